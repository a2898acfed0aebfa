package forecast

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/parallel"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
)

// Complete adds the ranges and the next planned stop to some of the forecasts.
func (r *Result) Complete(s *lives.Builder, forecasts []*Forecast) {
	for _, findings := range parallel.Map(len(forecasts), func(i int) []finding.Finding {
		f := forecasts[i]
		if f.Reason != Retired {
			f.NextPlanned = f.Subject.nextPlanned(s.Confidence)
		}
		if f.Status != lives.OK {
			return nil
		}
		f.simulate(s.Confidence, rand.New(rand.NewPCG(s.Seed, 0)))
		if at := slices.IndexFunc(f.Horizons, func(h Horizon) bool { return h.Extrapolated }); at >= 0 {
			return []finding.Finding{{Code: finding.Extrapolation, Subject: f.Asset, Number: f.Horizons[at].Days, Limit: float64(f.TrustedDays)}}
		}
		return nil
	}) {
		r.Findings = append(r.Findings, findings...)
	}
}

// simulate finds the ranges, from futures that each draw their own parameters,
// and each failure's downtime and cost from the asset's past ones.
func (f *Forecast) simulate(confidence float64, rng *rand.Rand) {
	downtimes, costs := f.Subject.consequences()
	draw := f.Outlook.belief.Sampler(rng)
	for i := range f.Horizons {
		h := &f.Horizons[i]
		span := h.Days * float64(f.UsePerDay)
		most := int(mostFailures(float64(f.Failures) * span / f.Subject.course.Length))
		expected := f.Outlook.Expected(span)
		runs := int(min(1000, max(200, 10_000/min(expected, float64(most)))))
		chances, counts, down, cost := make([]float64, runs), make([]float64, runs), make([]float64, runs), make([]float64, runs)
		for run := range runs {
			future := f.Outlook.Outlook
			future.Weibull = draw()
			n := future.Draw(span, most, rng)
			chances[run], counts[run], down[run], cost[run] = future.Chance(span), float64(n), total(downtimes, n, rng), total(costs, n, rng)
		}
		if h.ChanceBounds = stats.CentralRange(chances, confidence); !(expected < float64(most)) {
			continue
		}
		h.Failures = Expected{stats.Number(expected), stats.CentralRange(counts, confidence)}
		h.Downtime = Expected{stats.Number(expected) * mean(downtimes), stats.CentralRange(down, confidence)}
		h.Cost = Expected{stats.Number(expected) * mean(costs), stats.CentralRange(cost, confidence)}
		if h.Failures.Range[1] >= stats.Number(most) {
			h.Failures.Range[1], h.Downtime.Range[1], h.Cost.Range[1] = stats.Undefined(), stats.Undefined(), stats.Undefined()
		}
		// It cannot be down for longer than the horizon.
		whole := stats.Number(24 * h.Days)
		h.Downtime = Expected{min(h.Downtime.Value, whole), stats.Interval{min(h.Downtime.Range[0], whole), min(h.Downtime.Range[1], whole)}}
	}
}

// mostFailures is where a trend has led so far beyond the failures that the past
// rate would give that it has stopped being a forecast.
func mostFailures(atPastRate float64) float64 { return min(100+50*atPastRate, 1e6) }

// consequences returns the known downtimes and costs of past failures.
func (u *Subject) consequences() (downtimes, costs []float64) {
	for _, stop := range u.course.Failures {
		if stop.Hours.Defined() {
			downtimes = append(downtimes, float64(stop.Hours))
		}
		if stop.Cost.Defined() {
			costs = append(costs, float64(stop.Cost))
		}
	}
	for _, row := range u.record.Totals {
		for range min(row.Failures, 1000) {
			if row.HasRepair && !row.Detail {
				downtimes = append(downtimes, (row.Hours.Corrective+row.Hours.Waiting)/float64(row.Failures))
			}
		}
	}
	return downtimes, costs
}

// total adds n values drawn from a list. It is NaN for an empty list.
func total(values []float64, n int, rng *rand.Rand) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	sum := 0.0
	for range n {
		sum += values[rng.IntN(len(values))]
	}
	return sum
}

func mean(values []float64) stats.Number {
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	return stats.Ratio(sum, float64(len(values)))
}

// nextPlanned carries on the habit of the past planned stops, from the time run
// since the last. It returns nil with fewer than three intervals.
func (u *Subject) nextPlanned(confidence float64) *NextStop {
	lives := u.course.Lives(history.BetweenPlanned, true).Sample
	if seen, _ := lives.Counts(); seen < 3 || !(u.usePerDay > 0) {
		return nil
	}
	since := u.course.Length - u.course.Planned[len(u.course.Planned)-1].Age
	_, longest := lives.Range()
	ageAt := func(float64) float64 { return longest } // all the intervals were equal
	if fit, err := life.MaxLikelihood(lives, life.FamilyWeibull); err == nil {
		belief, _ := fit.Belief()
		ageAt = func(p float64) float64 { return belief.AgeAt(belief.CumulativeHazard(since) - math.Log1p(-p)) }
	}
	days := func(p float64) stats.Number { return stats.Number(max(0, ageAt(p)-since)) / u.usePerDay }
	next := &NextStop{Days: days(0.5), Range: stats.Interval{days((1 - confidence) / 2), days((1 + confidence) / 2)}, Date: clock.Never}
	if !(next.Days < 100*365) {
		return nil
	}
	if from := u.record.Window.To; from != clock.Never {
		next.Date = (from + clock.FromHours(24*float64(next.Days))).Midnight()
	}
	return next
}
