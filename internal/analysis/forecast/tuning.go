package forecast

import (
	"math"
	"slices"

	"github.com/confia-rcm/confia/internal/stats"
)

// losses has each candidate's loss on the forecasts of one span from one day. Each is a negative
// log-likelihood, summed over the assets.
type losses struct {
	known float64 // the day on which the span ended
	span  int
	// weight is below 1 where the spans from neighbouring days overlap.
	weight float64

	rates   [len(halfLives)][len(pulls)]float64
	blends  [len(blends)]float64
	scatter [len(bursts)][len(drifts)]float64
	// Of the forecasts that were made: the sums of their means, their variances and the
	// outcomes, and Pearson's χ² over so many assets.
	mean, variance, outcome float64
	chiSquare, assets       float64
}

// poissonLoss is the loss of a mean. It is least at the true mean, whatever the variance.
func poissonLoss(mean float64, outcome int) float64 {
	if outcome == 0 {
		return mean
	}
	return mean - float64(outcome)*math.Log(mean+1e-9)
}

// tune returns what had forecast best by a day. Each departure from the usual choice has a
// small cost, so that a short history is not overfitted.
func tune(all []*losses, day float64) *tuning {
	known := slices.DeleteFunc(slices.Clone(all), func(l *losses) bool { return l.known > day })
	near := slices.DeleteFunc(slices.Clone(known), func(l *losses) bool { return l.span == len(spans)-1 })
	// Counts that scatter more than Poisson's are that much weaker evidence.
	chiSquare := sum(near, func(l *losses) float64 { return l.chiSquare })
	assets := sum(near, func(l *losses) float64 { return l.assets })
	const nearSpans = float64(len(spans) - 1) // which score the same failures
	scale := nearSpans * min(max(stats.Ratio(chiSquare, assets).Or(1), 1), 10)

	c := &tuning{rate: chooseRate(near, scale)}
	least := math.Inf(1)
	for i, b := range blends {
		loss := sum(near, func(l *losses) float64 { return l.blends[i] })/scale + b.penalty
		if loss < least {
			c.blend, least = i, loss
		}
	}
	usual, fleetDrift := defaultScatter, 0.0
	for span := range spans {
		own := slices.DeleteFunc(slices.Clone(known), func(l *losses) bool { return l.span != span })
		usual = chooseScatter(own, usual)
		fleetDrift = sharedDrift(own, fleetDrift)
		c.scatter[span], c.fleetDrift[span] = usual, fleetDrift
	}
	return c
}

func sum(all []*losses, of func(*losses) float64) float64 {
	total := 0.0
	for _, l := range all {
		total += l.weight * of(l)
	}
	return total
}

// stepPenalty is the cost of each step along a list of candidates, in log-likelihood.
const stepPenalty = 0.3

func steps(a, b int) float64 { return stepPenalty * math.Abs(float64(a-b)) }

func chooseRate(all []*losses, scale float64) (best rateChoice) {
	least := math.Inf(1)
	for h := range halfLives {
		for p := range pulls {
			loss := sum(all, func(l *losses) float64 { return l.rates[h][p] }) / scale
			loss += steps(h, defaultRate.halfLife) + steps(p, defaultRate.pull)
			if loss < least {
				best, least = rateChoice{h, p}, loss
			}
		}
	}
	return best
}

func chooseScatter(all []*losses, usual scatter) (best scatter) {
	least := math.Inf(1)
	for b := range bursts {
		for d := range drifts {
			loss := sum(all, func(l *losses) float64 { return l.scatter[b][d] })
			loss += 3*steps(b, usual.burst) + steps(d, usual.drift)
			if loss < least {
				best, least = scatter{b, d}, loss
			}
		}
	}
	return best
}

// sharedDrift returns how much further the fleet's total strayed than independent assets
// would, as a share of its square. shorter is that of the span before.
func sharedDrift(all []*losses, shorter float64) float64 {
	independent := sum(all, func(*losses) float64 { return 1 })
	if independent < 2 {
		return shorter
	}
	// What lies within a standard error of the assets' own variance is no drift.
	byChance := 1 + math.Sqrt(2/independent)
	excess := sum(all, func(l *losses) float64 { return (l.outcome-l.mean)*(l.outcome-l.mean) - byChance*l.variance })
	drift := stats.Ratio(excess, sum(all, func(l *losses) float64 { return l.mean * l.mean })).Or(0)
	// An estimate from few spans is often too low, so it is inflated.
	return max(drift, 0) * (1 + 2/independent)
}
