package history

import (
	"cmp"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
)

// spreadDays gives hours to an asset's stops of one day that have only a date and
// a duration. Left at midnight they would overlap, and count as one. It reports
// the first such day of each table.
func (l *Log) spreadDays(events []Event, id string) []finding.Finding {
	if !slices.ContainsFunc(l.Sources, func(s Source) bool { return s.DaysOnly }) {
		return nil
	}
	var stops []*Event
	for i := range events {
		e := &events[i]
		if l.Sources[e.Source].DaysOnly && e.State.Down() && e.End > e.Start && e.Start == e.Start.Midnight() {
			stops = append(stops, e)
		}
	}
	slices.SortStableFunc(stops, func(a, b *Event) int { return cmp.Compare(a.Start, b.Start) })
	var findings []finding.Finding
	for len(stops) > 0 {
		n := 1
		for n < len(stops) && stops[n].Start == stops[0].Start {
			n++
		}
		moved := l.spreadDay(stops[:n])
		if moved {
			findings = addOncePerSource(findings, l.Finding(finding.SameDay, stops[n-1].Origin(), id))
		}
		stops = stops[n:]
	}
	return findings
}

// addOncePerSource adds a finding, unless its table has one already.
func addOncePerSource(findings []finding.Finding, f finding.Finding) []finding.Finding {
	if slices.ContainsFunc(findings, func(old finding.Finding) bool { return old.Source == f.Source }) {
		return findings
	}
	return append(findings, f)
}

func sameDayFindings(rows []*assetRows) (findings []finding.Finding) {
	for _, own := range rows {
		for _, f := range own.sameDayFindings {
			findings = addOncePerSource(findings, f)
		}
	}
	return findings
}

// spreadDay lays one day's stops in their order, with equal gaps, and reports
// whether it moved any. A repair follows its wait at once, and a repeated row
// stays with the row that it repeats.
func (l *Log) spreadDay(stops []*Event) bool {
	const maxStops = 200 // one machine cannot stop more often in a day
	if len(stops) < 2 || len(stops) > maxStops {
		return false
	}
	original := make([]int, len(stops)) // the index of the first row that is the same
	free := clock.Day
	var distinct clock.Time
	for i, e := range stops {
		original[i] = slices.IndexFunc(stops, func(other *Event) bool { return l.isDuplicate(other, e) })
		if original[i] == i {
			free -= e.End - e.Start
			distinct++
		}
	}
	gap, next := max(free/distinct, 1), stops[0].Start
	for i, e := range stops {
		if first := stops[original[i]]; first != e {
			e.Start, e.End = first.Start, first.End
			continue
		}
		e.Start, e.End = next, next+e.End-e.Start
		next = e.End
		if e.State != Waiting {
			next += gap
		}
	}
	return distinct > 1
}
