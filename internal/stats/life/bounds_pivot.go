package life

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/internal/solve"
)

// pivots is the distribution of a fit's errors given the sample's own pattern
// of lives (Lawless's conditional method). It is the likelihood read as a
// density over location and spread. Its bounds are exact, at any sample size,
// for a location-scale family whose lives are complete or suspended at
// failures; suspendedShares adapts it to the other samples.
type pivots struct {
	fit     *Fit
	nodes   []pivotNode
	spreads cumulative
}

type pivotNode struct {
	spread, weight float64
	cdf            func(location float64) float64
}

func newPivots(f *Fit) (*pivots, bool) {
	_, share := f.suspendedShares()
	weigh := f.surface.integrator(share)
	if f.fixed {
		_, cdf := weigh(f.at.spread)
		return &pivots{fit: f, nodes: []pivotNode{{f.at.spread, 1, cdf}}}, true
	}
	if failures, _ := f.sample.WithoutResiduals().Counts(); failures < 2 {
		return nil, false
	}
	// A section's mass is close to its height times its width.
	above := func(spread float64) float64 {
		_, logLik := f.surface.section(spread).peak()
		return logLik - f.LogLik + (1-share)*(spread-f.at.spread) + negligible
	}
	lowest := spreadLimit(f, above, negligible, -1)
	highest := spreadLimit(f, above, negligible, 1)
	if math.IsInf(highest-lowest, 0) {
		return nil, false
	}
	const cells = 64
	p := &pivots{fit: f, nodes: make([]pivotNode, cells+1)}
	logMass := make([]float64, cells+1)
	step := (highest - lowest) / cells
	for i := range p.nodes {
		spread := lowest + float64(i)*step
		p.nodes[i].spread = spread
		logMass[i], p.nodes[i].cdf = weigh(spread)
		logMass[i] -= f.LogLik + f.at.spread + share*(spread-f.at.spread)
	}
	p.spreads = newCumulative(lowest, step, logMass)
	for i := range p.nodes {
		p.nodes[i].weight = p.spreads.density[i] * step / p.spreads.total()
	}
	return p, p.spreads.total() > 0
}

// suspendedShares returns the parts of the sample's cumulative hazard that belong to
// suspended lives, and to those suspended at set times, not at a failure.
//
// When observation stops at a failure, that failure only fixes the scale, and
// r failures leave r−1 degrees of freedom for the shape. When nearly all the
// exposure stops at set times they leave r, and the count r is itself random,
// which adds half a failure to the scale's. The second share moves between these two
// exact cases; the coverage that results is measured in the tests.
func (f *Fit) suspendedShares() (all, atSetTimes float64) {
	if !slices.ContainsFunc(f.sample, Life.Suspended) {
		return 0, 0
	}
	failedAt := make([]float64, 0, 32)
	for _, l := range f.sample {
		if l.Exact() {
			failedAt = append(failedAt, l.To)
		}
	}
	slices.Sort(failedAt)
	total := 0.0
	for _, l := range f.sample {
		hazard := -l.Count * f.Dist.LogSurvival(l.Last())
		if l.Entry > 0 {
			hazard += l.Count * f.Dist.LogSurvival(l.Entry)
		}
		total += hazard
		if !l.Suspended() {
			continue
		}
		all += hazard
		if _, atFailure := slices.BinarySearch(failedAt, l.From); !atFailure {
			atSetTimes += hazard
		}
	}
	return stats.Ratio(all, total).Or(0), stats.Ratio(atSetTimes, total).Or(0)
}

// pivotRegion cuts the same tail off each side of the pivots' distribution.
type pivotRegion struct {
	*pivots
	tail float64
}

func (r pivotRegion) bound(q quantity) (float64, float64) {
	switch {
	case q.kind == ofSpread && r.fit.fixed:
		return r.fit.at.spread, r.fit.at.spread
	case q.kind == ofSpread:
		return r.spreads.quantile(r.tail), r.spreads.quantile(1 - r.tail)
	}
	locationFor := make([]func(float64) float64, len(r.nodes))
	for i, n := range r.nodes {
		locationFor[i] = q.locationFor(n.spread)
	}
	moved := r.fit.at
	moved.location += moved.sigma() / 2
	estimate := q.at(r.fit.at)
	step := q.at(moved) - estimate
	if !stats.Number(step).Defined() {
		return math.NaN(), math.NaN()
	}
	failures, _ := r.fit.sample.Counts()
	quantile := func(p float64) float64 {
		// As a normal deviate, the share below x is nearly linear in x, so few steps are needed.
		wanted := mathext.NormalQuantile(p)
		excess := func(x float64) float64 {
			below := 0.0
			for i, n := range r.nodes {
				below += n.weight * n.cdf(locationFor[i](x))
			}
			below = min(max(stats.Number(below).Or(1), 0), 1)
			return wanted - mathext.NormalQuantile(below)
		}
		x, err := solve.DecreasingRoot(excess, estimate, step*min(8/math.Sqrt(failures), 4), 1e6*step)
		if err != nil {
			return math.NaN()
		}
		return x
	}
	return quantile(r.tail), quantile(1 - r.tail)
}
