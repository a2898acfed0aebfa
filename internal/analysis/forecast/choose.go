package forecast

import (
	"math"
	"slices"

	"github.com/confia-rcm/confia/internal/stats"
)

// losses says how badly each candidate forecast one span from one day. Each is a negative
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

// poissonLoss is the loss of a mean. It is fair to counts of any variance.
func poissonLoss(mean float64, outcome int) float64 {
	if outcome == 0 {
		return mean
	}
	return mean - float64(outcome)*math.Log(mean+1e-9)
}

// choose returns what had forecast best by a day. Each departure from the usual choice has a
// small cost, so that a short history does not chase its noise.
func choose(all []*losses, day float64) *choice {
	known := slices.DeleteFunc(slices.Clone(all), func(l *losses) bool { return l.known > day })
	near := slices.DeleteFunc(slices.Clone(known), func(l *losses) bool { return l.span == len(spans)-1 })
	// Counts that scatter more than Poisson's are that much weaker evidence.
	chiSquare, assets := sum(near, func(l *losses) float64 {
		return l.chiSquare
	}), sum(near, func(l *losses) float64 { return l.assets })
	const nearSpans = float64(len(spans) - 1) // which score the same failures
	scale := nearSpans * min(max(stats.Ratio(chiSquare, assets).Or(1), 1), 10)

	c := &choice{rate: chooseRate(near, scale)}
	least := math.Inf(1)
	for i, b := range blends {
		if loss := sum(near, func(l *losses) float64 { return l.blends[i] })/scale + b.penalty; loss < least {
			c.blend, least = i, loss
		}
	}
	usual, fleetDrift := usualScatter, 0.0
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
			loss += steps(h, usualRate.halfLife) + steps(p, usualRate.pull)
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
	// So few spans understate it as often as not.
	return max(drift, 0) * (1 + 2/independent)
}
