package history

import (
	"slices"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/stats"
)

// OperatingHistory is an asset's stops, placed by its use and not by the calendar: by operating hours, or
// by the meter.
type OperatingHistory struct {
	Length            float64 // the use observed
	Failures, Planned []Stop
}

// OperatingHistory returns the record's stops by use. It is empty for a record of totals.
func (r *Record) OperatingHistory() OperatingHistory {
	if r.HasTimeline() {
		return r.Timeline().OperatingHistory()
	}
	var c OperatingHistory
	if len(r.Readings) == 0 {
		return c
	}
	c.Length = r.Readings[len(r.Readings)-1].Meter - r.MeterStart
	counted := r.EventReadings()
	for i := range counted {
		m := &counted[i]
		stop := Stop{Event: &m.Event, Age: m.Meter - r.MeterStart, Hours: stats.Undefined(), Cost: m.Cost}
		if m.State.Failed() {
			c.addMeterFailure(stop, r.MergeWithin.Hours(), r.Unit)
		} else if m.State.IsPlanned() {
			c.Planned = append(c.Planned, stop)
		}
	}
	return c
}

// addMeterFailure adds a failure, or joins it to the last if that came within some hours
// of running.
func (c *OperatingHistory) addMeterFailure(stop Stop, within float64, unit clock.Unit) {
	n := len(c.Failures)
	if n == 0 || within == 0 || unit.InHours() == 0 || (stop.Age-c.Failures[n-1].Age)*unit.InHours() > within {
		c.Failures = append(c.Failures, stop)
	} else if stop.Cost.Defined() {
		c.Failures[n-1].Cost = stats.Number(c.Failures[n-1].Cost.Or(0)) + stop.Cost
	}
}

// AgeAt returns the use from the start of observation to an instant, if the rows have the dates to
// tell. Between two readings, a meter is taken to run evenly.
func (r *Record) AgeAt(at clock.Time) (age float64, dated bool) {
	at = min(max(at, r.Window.From), r.Window.To)
	if r.HasTimeline() {
		return r.Timeline().AgeAt(at), true
	}
	if r.Shape != MeterLog || !r.HasDates() {
		return 0, false
	}
	next := slices.IndexFunc(r.Readings, func(m Reading) bool { return m.Start >= at })
	before, after := r.Readings[max(next-1, 0)], r.Readings[next]
	shareLeft := stats.Ratio(float64(after.Start-at), float64(after.Start-before.Start)).Or(0)
	return after.Meter - r.MeterStart - (after.Meter-before.Meter)*shareLeft, true
}

// OperatingHistory returns the timeline's stops by operating hours.
func (t *Timeline) OperatingHistory() OperatingHistory {
	return OperatingHistory{Length: t.AgeAt(t.Record.Window.To), Failures: t.Failures(), Planned: t.PlannedStops()}
}

// UsePerDay returns the asset's use in a calendar day, by the history or, for a meter, by the
// register's usage. It is undefined where neither tells.
func (r *Record) UsePerDay(c OperatingHistory) stats.Number {
	switch {
	case r.Shape == MeterLog && r.Asset.Usage > 0:
		return stats.Number(r.Asset.Usage / 365)
	case r.HasTimeline():
		return stats.Ratio(c.Length, r.Window.LengthWithout(r.Excluded).Hours()/24)
	case r.Shape == MeterLog && r.HasDates():
		return stats.Ratio(r.Readings[len(r.Readings)-1].Meter-r.Readings[0].Meter, r.Window.Hours()/24)
	case r.Unit.InHours() >= 24: // a meter in days or longer is the calendar itself
		return stats.Number(24 / r.Unit.InHours())
	}
	return stats.Undefined()
}
