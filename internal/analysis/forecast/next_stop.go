package forecast

import (
	"math"

	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/stats"
)

// nextPlanned forecasts the next planned stop from the past intervals, and the time run
// since the last. It returns nil with fewer than three intervals.
func (f *Forecaster) nextPlanned(u *subject) *NextStop {
	if u.machine == nil || u.usePerDay == 0 {
		return nil
	}
	stops := f.builder.PlannedStops(u.machine)
	planned := fitPlannedAge([]*lives.Track{stops}, func(c lives.Cause) bool { return c == lives.PlannedStop })
	if planned == nil {
		return nil
	}
	since := stops.Current().Length
	confidence := f.builder.Confidence
	days := func(p float64) stats.Number {
		age := planned.AgeAt(planned.CumulativeHazard(since) - math.Log1p(-p))
		return stats.Number(max(0, age-since) / u.usePerDay)
	}
	next := &NextStop{
		Days:  days(0.5),
		Range: stats.Interval{Lower: days((1 - confidence) / 2), Upper: days((1 + confidence) / 2)},
		Date:  clock.Never,
	}
	if !(next.Days < 100*365) {
		return nil
	}
	if from := u.record.Window.To; from != clock.Never {
		next.Date = (from + clock.FromHours(24*float64(next.Days))).Midnight()
	}
	return next
}
