package life

import (
	"math"

	"github.com/confia-rcm/confia/internal/stats"
)

// BoundsMethod is a way of working out confidence bounds.
type BoundsMethod string

// The methods.
const (
	LikelihoodRatio BoundsMethod = "likelihood"
	Fisher          BoundsMethod = "fisher"
	Calibrated      BoundsMethod = "calibrated"
)

// Bounds gives two-sided confidence bounds on anything read from a fit.
type Bounds struct {
	Method BoundsMethod // the one used, which may not be the one asked for
	fit    *Fit
	region region
}

// region is the set of distributions that a sample does not rule out.
type region interface {
	// bound returns the ends of a quantity on its own scale, infinite or NaN
	// where there is none.
	bound(quantity) (lower, upper float64)
}

// openRegion rules out nothing.
type openRegion struct{}

func (openRegion) bound(quantity) (float64, float64) { return math.NaN(), math.NaN() }

// Bounds prepares bounds at a confidence between 0 and 1. Where calibrated
// bounds do not exist (one failure, or a failure-free period) it uses the
// likelihood ratio. A fit by ranks has the bounds of the same sample's
// likelihood.
func (f *Fit) Bounds(method BoundsMethod, confidence float64) Bounds {
	if f.Line != nil {
		likeliest, err := MaxLikelihood(f.sample, f.Family)
		if err != nil {
			return Bounds{method, f, openRegion{}}
		}
		f = likeliest
	}
	z := stats.NormalDeviate(confidence)
	if method == Fisher {
		return Bounds{Fisher, f, newFisherRegion(f, z)}
	}
	if f.Family == FamilyWeibull3 {
		return Bounds{LikelihoodRatio, f, newThresholdRegion(f, z*z/2)}
	}
	if method == Calibrated {
		if pivots, ok := newPivots(f); ok {
			return Bounds{Calibrated, f, pivotRegion{pivots, (1 - confidence) / 2}}
		}
	}
	return Bounds{LikelihoodRatio, f, newRatioRegion(f, z*z/2)}
}

func (b Bounds) of(q quantity) stats.Interval {
	lower, upper := b.region.bound(q)
	if q.value(0) > q.value(1) {
		lower, upper = upper, lower
	}
	return stats.Between(q.value(lower), q.value(upper))
}

// ofAge leaves open a side that lies a billion times beyond the lives seen,
// since such a number only looks like a bound.
func (b Bounds) ofAge(q quantity) stats.Interval {
	const far = 1e9
	bounds := b.of(q)
	shortest, longest := b.fit.sample.Range()
	for i, end := range bounds {
		if float64(end) > longest*far || float64(end) < shortest/far {
			bounds[i] = stats.Undefined()
		}
	}
	return bounds
}

// Param bounds a parameter of the fit's family.
func (b Bounds) Param(name Param) stats.Interval {
	for _, p := range b.fit.form.params {
		switch {
		case p.name != name:
		case name == Eta || name == Scale:
			return b.ofAge(p.quantity)
		default:
			return b.of(p.quantity)
		}
	}
	return stats.Unbounded()
}

// Quantile bounds the age by which the share p has failed.
func (b Bounds) Quantile(p float64) stats.Interval {
	return b.ofAge(b.fit.form.ageQuantity(func(d Distribution) float64 { return d.Quantile(p) }))
}

// Mean bounds the mean life.
func (b Bounds) Mean() stats.Interval { return b.ofAge(b.fit.form.ageQuantity(Distribution.Mean)) }

// Reliability bounds R(t).
func (b Bounds) Reliability(t float64) stats.Interval {
	if t <= 0 && b.fit.form.logarithmic {
		return stats.Between(1, 1)
	}
	return b.of(b.fit.form.reliabilityQuantity(t))
}
