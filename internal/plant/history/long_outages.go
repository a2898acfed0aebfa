package history

import (
	"slices"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
)

// longOutageFactor is how many times as long as the usual ones a stop of over a day must be to be reported.
const longOutageFactor = 10

// checkLongOutages reports the stops that last far longer than the asset's others in the same
// state: often a mistyped end, an order that was closed late, or an alarm that stuck.
func (c *recordCheck) checkLongOutages() {
	for _, state := range []State{Corrective, Waiting, Planned} {
		overADay := func(e Event) bool { return e.State == state && e.length() > clock.Day }
		if slices.ContainsFunc(c.record.Events, overADay) {
			c.checkLongOutagesIn(state)
		}
	}
}

// length returns how long an event lasted, or 0 if that is not known.
func (e *Event) length() clock.Time {
	if e.Open {
		return 0
	}
	return e.knownEnd() - e.Start
}

func (c *recordCheck) checkLongOutagesIn(state State) {
	events := c.record.Events
	var stops []int
	var lengths []clock.Time // of the stops during which nothing else failed
	for i := range events {
		if e := &events[i]; e.State == state && e.length() > 0 && c.record.Overlaps(e) {
			stops = append(stops, i)
			if !spansFailures(events, i) {
				lengths = append(lengths, e.length())
			}
		}
	}
	if len(lengths) == 0 {
		return
	}
	slices.Sort(lengths)
	usual := lengths[:usualCount(lengths)]
	median, longest := usual[len(usual)/2], usual[len(usual)-1]
	for _, i := range stops {
		e, limit := &events[i], longest
		if spansFailures(events, i) {
			limit = median
		}
		if e.length() > clock.Day && e.length() > longOutageFactor*limit {
			f := c.report(finding.LongOutage, e.Origin())
			f.Number, f.Limit = e.length().Hours(), median.Hours()
		}
	}
}

// usualCount returns how many of some sorted lengths come before the first great leap. The
// usual ones are at least three, and the greater part.
func usualCount(lengths []clock.Time) int {
	for n := max(3, len(lengths)/2+1); n < len(lengths); n++ {
		if lengths[n] > clock.Day && lengths[n] > longOutageFactor*lengths[n-1] {
			return n
		}
	}
	return len(lengths)
}

// spansFailures reports whether two more failures began, on later days, during a failure.
// The asset must then have been running, whatever the row says.
func spansFailures(events []Event, i int) bool {
	const lookAhead = 200
	e, seen := &events[i], 0
	if !e.State.Failed() || e.length() <= clock.Day {
		return false
	}
	for j := i + 1; j < min(len(events), i+lookAhead) && events[j].Start < e.End && seen < 2; j++ {
		if events[j].State.Failed() && events[j].Start-e.Start >= clock.Day {
			seen++
		}
	}
	return seen == 2
}
