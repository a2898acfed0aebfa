package history

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mathext"

	"github.com/confia-rcm/confia/internal/parallel"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
)

// farDates reports the few rows of a log that lie farther from the rest than
// the rest's whole span.
func (l *Log) farDates(spans *spans) []finding.Finding {
	rowsByDay := make([][]int32, len(l.Sources))
	day := func(e *Event) int { return int((e.Start - spans.of(e.Source).From) / clock.Day) }
	l.eachRow(func(_ *Record, e *Event) {
		head := spans.head(e.Source)
		if l.Sources[head].Entered { // these were checked as they were typed
			return
		}
		if rowsByDay[head] == nil {
			rowsByDay[head] = make([]int32, int(spans.of(head).Hours()/24)+1)
		}
		rowsByDay[head][day(e)]++
	})
	cores, trimmed := make([][2]int, len(l.Sources)), false
	for head, rows := range rowsByDay {
		first, last, far := core(rows)
		cores[head], trimmed = [2]int{first, last}, trimmed || far
	}
	var findings []finding.Finding
	if trimmed {
		l.eachRow(func(r *Record, e *Event) {
			if c := cores[spans.head(e.Source)]; !l.Sources[e.Source].Entered && (day(e) < c[0] || day(e) > c[1]) {
				f := l.Finding(finding.FarDate, e.Origin(), r.Asset.ID)
				f.Value = e.Start.String()
				findings = append(findings, f)
			}
		})
	}
	return findings
}

// core returns the first and last day of the bulk of the rows, and whether any
// row lies beyond them.
func core(rowsByDay []int32) (first, last int, trimmed bool) {
	var days []int
	total := 0
	for day, n := range rowsByDay {
		if n > 0 {
			days, total = append(days, day), total+int(n)
		}
	}
	if total < 4 {
		return 0, len(rowsByDay), false
	}
	// Start from the rows that are surely the bulk, and take in neighbours for
	// as long as they are near.
	few := max(1, total/20)
	lo, hi := 0, len(days)-1
	for n := 0; lo < hi && n+int(rowsByDay[days[lo]]) <= few; lo++ {
		n += int(rowsByDay[days[lo]])
	}
	for n := 0; hi > lo && n+int(rowsByDay[days[hi]]) <= few; hi-- {
		n += int(rowsByDay[days[hi]])
	}
	for {
		// A handful of rows leaves wide gaps by chance.
		near := max(180, int(float64(days[hi]-days[lo])*(1+12/float64(total))))
		switch {
		case lo > 0 && days[lo]-days[lo-1] <= near:
			lo--
		case hi < len(days)-1 && days[hi+1]-days[hi] <= near:
			hi++
		default:
			return days[lo], days[hi], lo > 0 || hi < len(days)-1
		}
	}
}

// eachRow visits the events that lie in their record's window.
func (l *Log) eachRow(visit func(*Record, *Event)) {
	for _, r := range l.Records {
		for i := range r.Events {
			if e := &r.Events[i]; r.Touches(e) {
				visit(r, e)
			}
		}
	}
}

// onsets sums up when some failures began.
type onsets struct {
	window clock.Window
	// offDay and offHour count those that an imported row does not put on the day, and on the hour.
	count, offDay, offHour int
}

func (l *Log) onsetsOf(r *Record) onsets {
	o := onsets{window: clock.Unset}
	for i := range r.Events {
		e := &r.Events[i]
		if !e.State.Failed() || !r.Touches(e) {
			continue
		}
		o.count++
		if o.count == 1 {
			o.window = r.Window.Union(clock.Window{From: e.Start, To: e.Start})
		}
		if e.Start%clock.Day != 0 && !l.Sources[e.Source].Entered {
			o.offDay++
			if e.Start%clock.Hour != 0 {
				o.offHour++
			}
		}
	}
	return o
}

// commonCauses reports moments at which more assets failed together than
// chance explains in a log of this size.
func (l *Log) commonCauses() []finding.Finding {
	all := onsets{window: clock.Unset}
	for _, own := range parallel.Map(len(l.Records), func(i int) onsets { return l.onsetsOf(l.Records[i]) }) {
		all = onsets{
			all.window.Union(own.window), all.count + own.count, all.offDay + own.offDay, all.offHour + own.offHour,
		}
	}
	window, failures := all.window, all.count
	// A few rows with the minute must not make all those with only the day seem to coincide.
	grain := clock.Day
	if 20*all.offHour > failures || !slices.ContainsFunc(l.Sources, func(s Source) bool { return !s.Entered }) {
		grain = 5 * clock.Minute
	} else if 20*all.offDay > failures {
		grain = clock.Hour
	}
	if len(l.Records) < 2 || failures < 2 {
		return nil
	}
	assetsBySlot := make([]uint16, int((window.To-window.From)/grain)+2)
	// eachOnset visits each asset's first failure in a slot, or in two in a row.
	eachOnset := func(visit func(r *Record, e *Event, slot int)) {
		var lastRecord *Record
		lastSlot := 0
		l.eachRow(func(r *Record, e *Event) {
			if slot := int((e.Start - window.From) / grain); e.State.Failed() &&
				(r != lastRecord || slot > lastSlot+1) {
				lastRecord, lastSlot = r, slot
				visit(r, e, slot)
			}
		})
	}
	eachOnset(func(_ *Record, _ *Event, slot int) { assetsBySlot[slot] = min(assetsBySlot[slot], 30000) + 1 })
	// Times to the minute may straddle two slots; coarser ones must be equal.
	width := 1
	if grain < clock.Hour {
		width = 2
	}
	slots, enough := float64(len(assetsBySlot)), 2.0
	for slots*mathext.GammaIncReg(enough, float64(width*failures)/slots) > 0.1 {
		enough++
	}
	crowdOf := map[int]int{}
	for i := 0; i+1 < len(assetsBySlot); i++ {
		if n := int(assetsBySlot[i]); n > 0 && float64(n+(width-1)*int(assetsBySlot[i+1])) >= enough {
			crowdOf[i], crowdOf[i+width-1] = i, i
			i += width - 1
		}
	}
	if len(crowdOf) == 0 {
		return nil
	}
	crowds := map[int][]onset{}
	eachOnset(func(r *Record, e *Event, slot int) {
		if crowd, is := crowdOf[slot]; is {
			crowds[crowd] = append(crowds[crowd], onset{r.Asset.ID, e})
		}
	})
	var findings []finding.Finding
	for _, crowd := range slices.Sorted(maps.Keys(crowds)) {
		findings = append(findings, l.commonCause(crowds[crowd]))
	}
	return findings
}

type onset struct {
	asset string
	event *Event
}

func (l *Log) commonCause(crowd []onset) finding.Finding {
	first := slices.MinFunc(crowd, func(a, b onset) int {
		return cmp.Or(cmp.Compare(a.event.Start, b.event.Start), cmp.Compare(a.event.Row, b.event.Row))
	})
	var names []string
	for _, o := range crowd[:min(len(crowd), 5)] {
		names = append(names, o.asset)
	}
	if len(crowd) > len(names) {
		names = append(names, "…")
	}
	f := l.Finding(finding.CommonCause, first.event.Origin(), "")
	f.Count, f.Value, f.Other = len(crowd), first.event.Start.String(), strings.Join(names, ", ")
	return f
}
