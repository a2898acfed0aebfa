package kpi

import (
	"slices"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
)

// PartTally is the tally of one component or failure mode. Label 0 has the rows that name none.
type PartTally struct {
	Label history.Label
	Tally
	Periods []Period
}

// CountParts tallies each part of an asset from its own rows, over the hours of
// the whole, and also period by period if asked.
func CountParts(r *history.Record, whole Tally, labelOf history.LabelFunc, by clock.Period) []PartTally {
	if r.Shape == history.Totals {
		return countTotalParts(r, labelOf, by)
	}
	labels, records := r.SplitBy(labelOf)
	if len(labels) == 1 && labels[0] == 0 {
		return []PartTally{{Tally: whole}}
	}
	var wholes []Period
	if by != clock.WholeWindow {
		wholes = CountBy(r, by)
	}
	parts := make([]PartTally, len(labels))
	for i, own := range records {
		parts[i] = PartTally{Label: labels[i], Tally: Count(own)}
		parts[i].takeAssetHours(&whole)
		if wholes != nil && own.HasTimeline() {
			parts[i].Periods = partPeriods(CountBy(own, by), wholes)
		} else if wholes != nil {
			parts[i].Periods = partPeriods(countMeter(own, by), wholes)
		}
	}
	return parts
}

// partPeriods returns a part's tally for every period of its asset, also those in which it has no rows.
func partPeriods(own, wholes []Period) []Period {
	periods := make([]Period, len(wholes))
	for i := range wholes {
		periods[i] = Period{Label: wholes[i].Label, Start: wholes[i].Start}
		if len(own) > 0 && own[0].Label == wholes[i].Label {
			periods[i], own = own[0], own[1:]
		}
		periods[i].takeAssetHours(&wholes[i].Tally)
	}
	return periods
}

// takeAssetHours gives the tally of a part's own rows its asset's hours: the part runs when the asset runs, and
// stands by when something else has stopped the asset.
func (t *Tally) takeAssetHours(whole *Tally) {
	t.Hours.Operating = whole.Hours.Operating
	t.Untimed = whole.Untimed
	t.Metered = whole.Metered
	t.Hours.Standby = max(0, whole.Hours.Observed()-whole.Hours.Operating-t.Hours.Down())
	if whole.Cost.known {
		t.Cost.Add(0)
	}
}

func countTotalParts(r *history.Record, labelOf history.LabelFunc, by clock.Period) []PartTally {
	sums := r.PeriodTotals(true)
	if len(sums) == 0 {
		sums = r.PeriodTotals(false)
	}
	var labels []history.Label
	own := map[history.Label][]history.PeriodTotal{}
	for _, s := range sums {
		for i, row := range s.Rows {
			label := labelOf(&history.Event{Component: row.Component})
			if own[label] == nil {
				labels = append(labels, label)
			}
			own[label] = append(own[label], history.PeriodTotal{Rows: s.Rows[i : i+1], Hours: row.Hours})
		}
	}
	slices.Sort(labels)
	whole := sum(countTotals(sums, r.HasDurations, clock.WholeWindow))
	parts := make([]PartTally, len(labels))
	for i, label := range labels {
		parts[i] = PartTally{Label: label, Tally: sum(countTotals(own[label], r.HasDurations, clock.WholeWindow))}
		parts[i].takeAssetHours(&whole)
		if by != clock.WholeWindow {
			parts[i].Periods = partPeriods(countTotals(own[label], r.HasDurations, by),
				countTotals(sums, r.HasDurations, by))
		}
	}
	return parts
}
