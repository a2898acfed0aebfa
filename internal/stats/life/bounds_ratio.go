package life

import (
	"math"

	"github.com/confia-rcm/confia/internal/stats"
)

// ratioRegion holds the points whose log-likelihood is within a drop of the
// maximum. A quantity's bounds are its least and greatest values there.
type ratioRegion struct {
	fit             *Fit
	level           float64
	lowest, highest float64 // spread; infinite where the region is open
}

func newRatioRegion(f *Fit, drop float64) *ratioRegion {
	r := &ratioRegion{f, f.LogLik - drop, f.at.spread, f.at.spread}
	if f.fixed || drop <= 0 {
		return r
	}
	above := func(spread float64) float64 {
		_, logLik := f.surface.section(spread).peak()
		return logLik - r.level
	}
	r.lowest, r.highest = spreadLimit(f, above, drop, -1), spreadLimit(f, above, drop, 1)
	return r
}

// spreadLimit finds the spread, on one side of the fit, at which above falls
// from about drop to zero.
func spreadLimit(f *Fit, above func(float64) float64, drop, side float64) float64 {
	const reach = 16 // a width nine million times the fitted one
	failures, _ := f.sample.Counts()
	spread, found := stats.Descend(above, f.at.spread, side*math.Sqrt(2*drop/failures), reach)
	if !found {
		return math.Inf(int(side))
	}
	return spread
}

func (r *ratioRegion) bound(q quantity) (float64, float64) { return r.extreme(q, -1), r.extreme(q, 1) }

// extreme returns the least (side −1) or greatest (+1) value of q, which lies
// on that side's rim of the region.
func (r *ratioRegion) extreme(q quantity, side float64) float64 {
	switch {
	case q.kind == ofSpread && side < 0:
		return r.lowest
	case q.kind == ofSpread:
		return r.highest
	case math.IsInf(r.highest-r.lowest, 0):
		return math.NaN()
	}
	// Going round by an angle takes the sharp bends out of the rim's two ends.
	reach := func(angle float64) float64 {
		spread := (r.lowest + r.highest + (r.highest-r.lowest)*math.Cos(angle)) / 2
		s := r.fit.surface.section(spread)
		_, logLik := s.peak()
		return side * q.at(point{s.edge(logLik-r.level, side), spread, r.fit.at.shift})
	}
	best := reach(0)
	if r.highest > r.lowest {
		_, inside := stats.Peak(reach, 0, math.Pi, 1e-4)
		best = max(best, inside)
	}
	return side * best
}
