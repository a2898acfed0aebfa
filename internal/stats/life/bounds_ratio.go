package life

import (
	"math"

	"github.com/confia-rcm/confia/internal/stats/internal/solve"
)

// ratioRegion holds the points whose log-likelihood is within a drop of the
// maximum. A quantity's bounds are its least and greatest values there.
type ratioRegion struct {
	fit             *Fit
	level           float64
	lowest, highest float64    // spread; infinite where the region is open
	marks           [3]section // at its ends and its middle, which every bound looks at
}

func newRatioRegion(f *Fit, drop float64) *ratioRegion {
	r := &ratioRegion{fit: f, level: f.LogLik - drop, lowest: f.at.spread, highest: f.at.spread}
	if f.fixed || drop <= 0 {
		return r
	}
	above := func(spread float64) float64 {
		_, logLik := f.surface.section(spread).peak()
		return logLik - r.level
	}
	r.lowest = spreadLimit(f, above, drop, -1)
	r.highest = spreadLimit(f, above, drop, 1)
	for i := 0; i < len(r.marks) && !math.IsInf(r.highest-r.lowest, 0); i++ {
		_, r.marks[i] = r.sectionAt(float64(i) * math.Pi / 2)
	}
	return r
}

// sectionAt cuts the region at an angle: its widest spread at 0, and its narrowest at π.
func (r *ratioRegion) sectionAt(angle float64) (spread float64, s section) {
	spread = (r.lowest + r.highest + (r.highest-r.lowest)*math.Cos(angle)) / 2
	if i := int(angle / (math.Pi / 2)); angle == float64(i)*math.Pi/2 && r.marks[i] != nil {
		return spread, r.marks[i]
	}
	return spread, r.fit.surface.section(spread)
}

// spreadLimit finds the spread, on one side of the fit, at which above falls
// from about drop to zero.
func spreadLimit(f *Fit, above func(float64) float64, drop, side float64) float64 {
	const reach = 16 // a width nine million times the fitted one
	failures, _ := f.sample.Counts()
	spread, err := solve.FirstRoot(above, f.at.spread, side*math.Sqrt(2*drop/failures), reach)
	if err != nil {
		return math.Inf(int(side))
	}
	return spread
}

func (r *ratioRegion) bound(q quantity) (float64, float64) { return r.extreme(q, -1), r.extreme(q, 1) }

// extreme returns the least (side −1) or greatest (+1) value of q, which lies
// on that side's boundary of the region.
func (r *ratioRegion) extreme(q quantity, side float64) float64 {
	switch {
	case q.kind == ofSpread && side < 0:
		return r.lowest
	case q.kind == ofSpread:
		return r.highest
	case math.IsInf(r.highest-r.lowest, 0):
		return math.NaN()
	}
	// As a function of the angle, the boundary has no sharp bends at its two ends.
	reach := func(angle float64) float64 {
		spread, s := r.sectionAt(angle)
		_, logLik := s.peak()
		return side * q.at(point{s.edge(logLik-r.level, side), spread, r.fit.at.shift})
	}
	if r.highest == r.lowest {
		return side * reach(0)
	}
	if best, found := refine(reach); found {
		return side * best
	}
	_, inside := solve.Maximize(reach, 0, math.Pi, 1e-4)
	return side * max(reach(0), inside)
}

// refine maximises reach in half the steps of a general search. On an ellipse, reach would be a
// cosine of the angle, so it starts at that cosine's maximum and goes on by parabolas. It
// reports false for a boundary that is too unlike an ellipse.
func refine(reach func(angle float64) float64) (float64, bool) {
	const width = 0.08
	first := reach(0)
	middle := reach(math.Pi / 2)
	last := reach(math.Pi)
	top := math.Atan2(middle-(first+last)/2, (first-last)/2)
	if !(top > 2*width && top < math.Pi-2*width) {
		return 0, false
	}
	x := [3]float64{math.Pi / 2, top + math.Copysign(width, top-math.Pi/2), top}
	if math.Abs(top-math.Pi/2) < width || math.Abs(top-math.Pi/2) > 4*width {
		x[0] = top - math.Copysign(width, top-math.Pi/2)
		middle = reach(x[0])
	}
	y := [3]float64{middle, reach(x[1]), reach(x[2])}
	for range 6 {
		slope := (y[2] - y[1]) / (x[2] - x[1])
		bend := (slope - (y[1]-y[0])/(x[1]-x[0])) / (x[2] - x[0])
		vertex := (x[1]+x[2])/2 - slope/(2*bend)
		if !(bend < 0 && vertex > 0 && vertex < math.Pi) {
			break
		}
		if step := vertex - x[2]; math.Abs(step) < 1e-3 && math.Abs(x[2]-x[1]) < 0.9*width {
			return y[2] - bend*step*step, y[2] >= max(first, last)
		}
		x = [3]float64{x[1], x[2], vertex}
		y = [3]float64{y[1], y[2], reach(vertex)}
	}
	return 0, false
}
