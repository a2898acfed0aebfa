package history

import (
	"cmp"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
)

// spreadDays gives hours to the stops of one day that have only a date and a
// duration. Left at midnight they would overlap, and count as one. It reports
// the first such day of each table.
func (l *Log) spreadDays(events [][]Event, assets *asset.Names) []finding.Finding {
	if !slices.ContainsFunc(l.Sources, func(s Source) bool { return s.DaysOnly }) {
		return nil
	}
	var findings []finding.Finding
	reported := map[uint16]bool{}
	for owner, own := range events {
		var stops []*Event
		for i := range own {
			if e := &own[i]; l.Sources[e.Source].DaysOnly && e.State.Down() && e.End > e.Start && e.Start == e.Start.Midnight() {
				stops = append(stops, e)
			}
		}
		slices.SortStableFunc(stops, func(a, b *Event) int { return cmp.Compare(a.Start, b.Start) })
		for len(stops) > 0 {
			n := 1
			for n < len(stops) && stops[n].Start == stops[0].Start {
				n++
			}
			if last := stops[n-1]; l.spread(stops[:n]) && !reported[last.Source] {
				reported[last.Source] = true
				findings = append(findings, l.Finding(finding.SameDay, last.Origin(), assets.Name(int32(owner))))
			}
			stops = stops[n:]
		}
	}
	return findings
}

// spread lays one day's stops in their order, with equal gaps, and reports
// whether it moved any. A repair follows its wait at once, and a repeated row
// stays with the row that it repeats.
func (l *Log) spread(stops []*Event) bool {
	const most = 200 // more in a day are no stops of one machine
	if len(stops) < 2 || len(stops) > most {
		return false
	}
	original, free := make([]int, len(stops)), clock.Day
	var distinct clock.Time
	for i, e := range stops {
		if original[i] = slices.IndexFunc(stops, func(other *Event) bool { return l.same(other, e) }); original[i] == i {
			free, distinct = free-(e.End-e.Start), distinct+1
		}
	}
	gap, next := max(free/distinct, 1), stops[0].Start
	for i, e := range stops {
		if first := stops[original[i]]; first != e {
			e.Start, e.End = first.Start, first.End
			continue
		}
		e.Start, e.End = next, next+e.End-e.Start
		if next = e.End; e.State != Waiting {
			next += gap
		}
	}
	return distinct > 1
}
