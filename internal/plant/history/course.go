package history

import (
	"math"
	"slices"
	"sort"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/stats/trend"
)

// Course is a history on the asset's own clock, which stands still while the
// asset does: operating hours, or the meter.
type Course struct {
	Length            float64
	Failures, Planned []Stop
	// New is true when the asset is known to have been new, or just repaired,
	// when observation began.
	New bool
}

// Course returns the record on its own clock. Totals have none.
func (r *Record) Course() Course {
	if r.OnCalendar() {
		return r.Timeline().Course()
	}
	c := Course{New: r.MeterStart == 0}
	if len(r.Readings) == 0 {
		return c
	}
	c.Length = r.Readings[len(r.Readings)-1].Meter - r.MeterStart
	if first := r.Readings[0].State; r.startsAtRow {
		c.New = c.New || first.Failed() || first == Overhaul
	}
	counted := r.Counted()
	for i := range counted {
		m := &counted[i]
		stop := Stop{Event: &m.Event, Age: m.Meter - r.MeterStart, Hours: stats.Undefined(), Cost: m.Cost, Renews: m.State == Overhaul}
		if m.State.Failed() {
			c.Failures = append(c.Failures, stop)
		} else if m.State.IsPlanned() {
			c.Planned = append(c.Planned, stop)
		}
	}
	return c
}

// AgeAt returns the record's own clock at an instant, if its rows have the dates to tell.
// Between two readings, a meter is taken to run evenly.
func (r *Record) AgeAt(at clock.Time) (age float64, dated bool) {
	at = min(max(at, r.Window.From), r.Window.To)
	if r.OnCalendar() {
		return r.Timeline().AgeAt(at), true
	}
	if r.Shape != MeterLog || !r.Dated() {
		return 0, false
	}
	next := slices.IndexFunc(r.Readings, func(m Reading) bool { return m.Start >= at })
	a, b := r.Readings[max(next-1, 0)], r.Readings[next]
	return b.Meter - r.MeterStart - (b.Meter-a.Meter)*stats.Ratio(float64(b.Start-at), float64(b.Start-a.Start)).Or(0), true
}

// Course returns the timeline on the asset's own clock.
func (t *Timeline) Course() Course {
	w := t.Record.Window
	inRepair := len(t.Spans) > 0 && (t.Spans[0].State.Failed() || t.Spans[0].State == Overhaul)
	return Course{
		Length: t.AgeAt(w.To), Failures: t.Failures(), Planned: t.PlannedStops(),
		New: inRepair || t.Record.Asset.Installed >= w.From,
	}
}

// PartCourses returns each named part's stops on the asset's clock. An overhaul
// that names no part renews them all.
func (r *Record) PartCourses(divide Part) (labels []Label, courses []Course) {
	whole := r.Course()
	var timeline *Timeline
	if r.OnCalendar() {
		timeline = r.Timeline()
	}
	var general []Stop
	all, parts := r.Divide(divide)
	for i, part := range parts {
		c := part.Course()
		if c.Length = whole.Length; timeline != nil {
			for _, stops := range [][]Stop{c.Failures, c.Planned} {
				for j := range stops {
					stops[j].Age = timeline.AgeAt(stops[j].Event.Start)
				}
			}
		} else if first := &r.Readings[0]; r.startsAtRow && divide(&first.Event) == all[i] {
			c.New = whole.New
		}
		if all[i] == 0 {
			general = slices.DeleteFunc(c.Planned, func(s Stop) bool { return !s.Renews })
			continue
		}
		c.Planned = inOrder(c.Planned, general)
		labels, courses = append(labels, all[i]), append(courses, c)
	}
	return labels, courses
}

// inOrder merges two lists of stops by age and then by date.
func inOrder(a, b []Stop) []Stop {
	merged := make([]Stop, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		if b[0].Age < a[0].Age || b[0].Age == a[0].Age && b[0].Event.Start < a[0].Event.Start {
			merged, b = append(merged, b[0]), b[1:]
		} else {
			merged, a = append(merged, a[0]), a[1:]
		}
	}
	return append(append(merged, a...), b...)
}

// Series is one of the four sets of times that a history gives.
type Series string

// The series.
const (
	BetweenFailures Series = "tbf" // operating time between failures
	ToRestore       Series = "ttr" // waiting plus corrective
	BetweenPlanned  Series = "tbp" // operating time between planned stops
	PlannedDuration Series = "tpm"
)

// AllSeries lists the series.
var AllSeries = []Series{BetweenFailures, ToRestore, BetweenPlanned, PlannedDuration}

// IsDuration reports whether the series times stops, not the running between them.
func (s Series) IsDuration() bool { return s == ToRestore || s == PlannedDuration }

// Lives is a series, with the row that ended each life.
type Lives struct {
	Sample life.Sample
	Ends   []*Event // nil for the life still going on
	// Zero has the rows of lives with no length, which no distribution can fit.
	Zero []*Event
	// FirstAssumed is true when the first life is taken as whole although the
	// asset's age was unknown.
	FirstAssumed bool
}

func (l *Lives) add(length float64, suspended bool, end *Event) {
	switch {
	case length > 0 && suspended:
		l.Sample, l.Ends = append(l.Sample, life.Suspension(length)), append(l.Ends, end)
	case length > 0:
		l.Sample, l.Ends = append(l.Sample, life.Failure(length)), append(l.Ends, end)
	case !suspended:
		l.Zero = append(l.Zero, end)
	}
}

// between subtracts two ages, less the rounding that would make equal lives
// differ in their last digit.
func between(from, to float64) float64 { return math.Round((to-from)*1e8) / 1e8 }

// Lives returns a series. With suspendFirst, a first life whose beginning was
// not seen is a suspension.
func (c Course) Lives(series Series, suspendFirst bool) Lives {
	stops, counts := c.Planned, State.IsPlanned
	switch series {
	case BetweenFailures:
		stops, counts = c.lifeEnds(), State.Failed
	case ToRestore:
		stops = c.Failures
	}
	var l Lives
	if series.IsDuration() {
		for _, s := range stops {
			if s.Hours.Defined() {
				l.add(float64(s.Hours), s.Open, s.Event)
			}
		}
		return l
	}
	last := 0.0
	for i, s := range stops {
		if i == 0 && s.Age == 0 { // it only marks the start
			continue
		}
		suspended := !counts(s.Event.State)
		if i == 0 && !c.New && !suspended {
			suspended, l.FirstAssumed = suspendFirst, !suspendFirst
		}
		l.add(between(last, s.Age), suspended, s.Event)
		last = s.Age
	}
	l.add(between(last, c.Length), true, nil)
	return l
}

// lifeEnds returns the failures and the overhauls.
func (c Course) lifeEnds() []Stop {
	return inOrder(c.Failures, slices.DeleteFunc(slices.Clone(c.Planned), func(s Stop) bool { return !s.Renews }))
}

// Processes returns the failures as those of a repairable system. An overhaul
// starts a new process, so the last is the one that is running now.
func (c Course) Processes() []trend.Process {
	var all []trend.Process
	var p trend.Process
	origin := 0.0
	for _, s := range c.lifeEnds() {
		switch age := between(origin, s.Age); {
		case age == 0:
		case s.Renews:
			all = append(all, trend.Process{Times: p.Times, End: age})
			p, origin = trend.Process{}, s.Age
		default:
			p.Times = append(p.Times, age)
		}
	}
	p.End = between(origin, c.Length)
	return append(all, p)
}

// Age returns the time run since the last failure or overhaul.
func (c Course) Age() float64 {
	if n := len(c.Failures); n > 0 {
		return min(c.SinceOverhaul(), between(c.Failures[n-1].Age, c.Length))
	}
	return c.SinceOverhaul()
}

// SinceOverhaul returns the time run since the last overhaul, or all of it.
func (c Course) SinceOverhaul() float64 {
	for _, s := range slices.Backward(c.Planned) {
		if s.Renews {
			return between(s.Age, c.Length)
		}
	}
	return c.Length
}

// Until returns the course as it stood at an age.
func (c Course) Until(age float64) Course {
	before := func(stops []Stop) []Stop {
		return stops[:sort.Search(len(stops), func(i int) bool { return stops[i].Age > age })]
	}
	return Course{Length: age, Failures: before(c.Failures), Planned: before(c.Planned), New: c.New}
}

// UsePerDay returns how far the asset's own clock moves in a calendar day, by
// the history or, for a meter, by the register's usage. It is undefined where
// neither tells.
func (r *Record) UsePerDay(c Course) stats.Number {
	switch {
	case r.Shape == MeterLog && r.Asset.Usage > 0:
		return stats.Number(r.Asset.Usage / 365)
	case r.OnCalendar():
		return stats.Ratio(c.Length, r.Window.Hours()/24)
	case r.Shape == MeterLog && r.Dated():
		return stats.Ratio(r.Readings[len(r.Readings)-1].Meter-r.Readings[0].Meter, r.Window.Hours()/24)
	case r.Unit.InHours() >= 24: // a meter in days or longer is the calendar itself
		return stats.Number(24 / r.Unit.InHours())
	}
	return stats.Undefined()
}
