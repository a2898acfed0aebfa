package history

import (
	"cmp"
	"slices"
	"sort"
	"sync"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/stats"
)

// Span is a stretch of time in one state.
type Span struct {
	clock.Window
	State State // Note for time that is excluded
	// Lost is the capacity lost, and Share that as a fraction of the whole.
	// Either is undefined where the rows and the register do not tell.
	Lost, Share stats.Number
	age         clock.Time // operating time before the span
}

// Stop is one failure or one planned stop, however many rows describe it.
type Stop struct {
	Event *Event  // its first row
	Age   float64 // operating time or meter since observation began
	// Hours is the time down, undefined where no row of the stop has an end.
	Hours stats.Number
	Cost  stats.Number
	Open  bool // it had not ended when observation did
}

// Timeline gives an asset one state at every instant of its window.
type Timeline struct {
	Record     *Record
	Events     []Event
	Spans      []Span
	stopBuffer []Stop // backs the slices that Failures and PlannedStops return
}

var timelinePool = sync.Pool{New: func() any { return &Timeline{} }}

// Release returns the timeline's memory to a pool. Neither it nor its stops may be used afterwards.
// Without the pool, counting a fleet spends half its time allocating.
func (t *Timeline) Release() {
	t.Record, t.Events = nil, nil
	timelinePool.Put(t)
}

// Timeline resolves the record's overlaps. It is only for a state log or an outage log.
func (r *Record) Timeline() *Timeline { return r.TimelineOf(r.Events) }

// TimelineOf is Timeline for some of the record's events, such as one
// component's.
func (r *Record) TimelineOf(events []Event) *Timeline {
	t := timelinePool.Get().(*Timeline)
	t.Record = r
	t.Events = events
	t.Spans = slices.Grow(t.Spans[:0], 2*len(events)+1)
	t.stopBuffer = t.stopBuffer[:0]
	// The rows in force, the winner last. One that has ended is dropped when it
	// comes to the top.
	var active []*Event
	next, age := 0, clock.Time(0)
	for now := r.Window.From; now < r.Window.To; {
		for ; next < len(events) && events[next].Start <= now; next++ {
			if e := &events[next]; e.State > Operating && e.End > now {
				at := sort.Search(len(active), func(i int) bool { return r.outranks(active[i], e) })
				active = slices.Insert(active, at, e)
			}
		}
		for len(active) > 0 && active[len(active)-1].End <= now {
			active = active[:len(active)-1]
		}
		span := Span{Window: clock.Window{From: now, To: r.Window.To}, State: Operating, age: age}
		if next < len(events) {
			span.To = min(span.To, events[next].Start)
		}
		if len(active) > 0 {
			e := active[len(active)-1]
			span.To = min(span.To, e.End)
			span.State = e.State
			span.Lost, span.Share = e.loss(r.Asset.Capacity)
		}
		span.exclude(r.Excluded)
		if span.State.IsRunning() {
			age += span.To - now
		}
		t.add(span)
		now = span.To
	}
	return t
}

// exclude ends a span where excluded time begins, or makes it a stretch of that time.
func (s *Span) exclude(excluded []clock.Window) {
	for _, w := range excluded {
		if w.Contains(s.From) {
			s.To = min(s.To, w.To)
			s.State = Note
			s.Lost, s.Share = 0, 0
			return
		}
		if w.From > s.From {
			s.To = min(s.To, w.From)
			return
		}
	}
}

// outranks decides between overlapping rows: by state, then by the greater loss.
func (r *Record) outranks(a, b *Event) bool {
	if a.State != b.State {
		return a.State > b.State
	}
	amountA, shareA := a.loss(r.Asset.Capacity)
	amountB, shareB := b.loss(r.Asset.Capacity)
	return cmp.Or(cmp.Compare(amountA, amountB), cmp.Compare(shareA, shareB)) > 0
}

// add appends a span, or extends the last one if only their times differ.
func (t *Timeline) add(s Span) {
	if n := len(t.Spans); n > 0 {
		last := &t.Spans[n-1]
		if last.State == s.State && last.Lost.Or(-1) == s.Lost.Or(-1) && last.Share.Or(-1) == s.Share.Or(-1) {
			last.To = s.To
			return
		}
	}
	t.Spans = append(t.Spans, s)
}

// loss returns the capacity that the row loses, and its share of the asset's.
// An asset that is down loses all of it, unless the row says otherwise.
func (e *Event) loss(capacity float64) (amount, share stats.Number) {
	whole := stats.Number(capacity)
	if capacity <= 0 {
		whole = stats.Undefined()
	}
	switch {
	case e.LostIsShare:
		return e.Lost * whole, e.Lost
	case e.Lost.Defined():
		return e.Lost, min(e.Lost/whole, 1)
	case e.State.Down():
		return whole, 1
	}
	return stats.Undefined(), stats.Undefined()
}

// spanAt returns the index of the span that holds an instant, or of the last.
func (t *Timeline) spanAt(at clock.Time) int {
	return sort.Search(len(t.Spans)-1, func(i int) bool { return t.Spans[i].To > at })
}

// AgeAt returns the operating hours from the window's start to an instant in it.
func (t *Timeline) AgeAt(at clock.Time) float64 { return t.ageIn(t.spanAt(at), at) }

func (t *Timeline) ageIn(span int, at clock.Time) float64 {
	if len(t.Spans) == 0 {
		return 0
	}
	s := &t.Spans[span]
	if s.State.IsRunning() {
		return (s.age + min(at, s.To) - s.From).Hours()
	}
	return s.age.Hours()
}

// Failures returns the failures that began in the window. A new one is counted
// only after the asset has been up for some time.
func (t *Timeline) Failures() []Stop { return t.stops(State.Down, State.Failed, t.Record.MergeWithin) }

// PlannedStops returns the planned stops that began in the window. Planned rows
// that overlap or touch are one stop.
func (t *Timeline) PlannedStops() []Stop { return t.stops(State.IsPlanned, State.IsPlanned, 0) }

// stops groups the rows whose state passes joins into runs, with no break longer than within. Each run
// that has a row whose state passes counts is one stop, and only those rows give it hours and cost.
func (t *Timeline) stops(joins, counts func(State) bool, within clock.Time) []Stop {
	var stop Stop
	first := len(t.stopBuffer)
	reach := clock.Never // the end of the run so far
	at := 0              // the index of the span in which the last stop began
	if cap(t.stopBuffer) == 0 {
		t.stopBuffer = make([]Stop, 0, len(t.Events))
	}
	finish := func() {
		if stop.Event != nil && t.Record.InWindow(stop.Event.Start) {
			start := stop.Event.Start
			for at+1 < len(t.Spans) && t.Spans[at].To <= start {
				at++
			}
			stop.Age = t.ageIn(at, start)
			stop.Hours += stats.Number(t.hoursIn(at, start, reach, counts))
			t.stopBuffer = append(t.stopBuffer, stop)
		}
		stop.Event = nil
	}
	for i := range t.Events {
		e := &t.Events[i]
		if !joins(e.State) {
			continue
		}
		if e.Start > reach+within {
			finish()
		}
		reach = max(reach, e.knownEnd())
		if !counts(e.State) {
			continue
		}
		if stop.Event == nil {
			stop = Stop{Event: e, Hours: stats.Undefined(), Cost: stats.Undefined()}
		}
		if e.End != clock.Never {
			stop.Hours = 0
		}
		if e.Cost.Defined() {
			stop.Cost = stats.Number(stop.Cost.Or(0)) + e.Cost
		}
		stop.Open = stop.Open || e.Open || e.End > t.Record.Window.To
	}
	finish()
	return slices.Clip(t.stopBuffer[first:])
}

func (t *Timeline) hoursIn(span int, from, to clock.Time, counts func(State) bool) float64 {
	var sum clock.Time
	for i := span; i < len(t.Spans) && t.Spans[i].From < to; i++ {
		if s := &t.Spans[i]; counts(s.State) {
			sum += max(0, min(s.To, to)-max(s.From, from))
		}
	}
	return sum.Hours()
}
