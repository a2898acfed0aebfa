package history

import (
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
)

// farDates reports the few rows of a log that lie farther from the rest than
// the rest's whole span.
func (l *Log) farDates(spans *logSpans) []finding.Finding {
	rowsByDay := make([][]int32, len(l.Sources))
	day := func(e *Event) int { return int((e.Start - spans.of(e.Source).From) / clock.Day) }
	l.eachRow(func(_ *Record, e *Event) {
		head := spans.head(e.Source)
		if l.Sources[head].Manual { // these were checked as they were typed
			return
		}
		if rowsByDay[head] == nil {
			rowsByDay[head] = make([]int32, int(spans.of(head).Hours()/24)+1)
		}
		rowsByDay[head][day(e)]++
	})
	type dayRange struct{ first, last int }
	cores := make([]dayRange, len(l.Sources))
	trimmed := false
	for head, rows := range rowsByDay {
		first, last, far := bulkOfDays(rows)
		cores[head] = dayRange{first, last}
		trimmed = trimmed || far
	}
	var findings []finding.Finding
	if trimmed {
		l.eachRow(func(r *Record, e *Event) {
			bulk := cores[spans.head(e.Source)]
			if !l.Sources[e.Source].Manual && (day(e) < bulk.first || day(e) > bulk.last) {
				f := l.Finding(finding.FarDate, e.Origin(), r.Asset.ID)
				f.Value = e.Start.String()
				findings = append(findings, f)
			}
		})
	}
	return findings
}

// bulkOfDays returns the first and last day of the bulk of the rows, and whether any
// row lies beyond them.
func bulkOfDays(rowsByDay []int32) (first, last int, trimmed bool) {
	var days []int
	total := 0
	for day, n := range rowsByDay {
		if n > 0 {
			days = append(days, day)
			total += int(n)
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
			if e := &r.Events[i]; r.Overlaps(e) {
				visit(r, e)
			}
		}
	}
}
