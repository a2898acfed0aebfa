package life

import (
	"math"

	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/internal/check"
)

// BoundsMethod is a way of working out confidence bounds.
type BoundsMethod string

// The methods.
const (
	LikelihoodRatio BoundsMethod = "likelihood"
	Fisher          BoundsMethod = "fisher"
	Calibrated      BoundsMethod = "calibrated"
)

// Bounds gives two-sided confidence bounds on anything read from a fit. Fit.Bounds makes
// one. A side is open where the sample sets no limit.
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

// Bounds prepares bounds by one of the three methods, for 0 < confidence < 1. Where calibrated
// bounds do not exist (one failure, or a failure-free period) it uses the likelihood ratio.
// A fit by ranks has the bounds of the same sample's likelihood.
func (f *Fit) Bounds(method BoundsMethod, confidence float64) (Bounds, error) {
	open := Bounds{method, f, openRegion{}}
	if method != LikelihoodRatio && method != Fisher && method != Calibrated {
		return open, check.Invalid("unknown method of bounds %q", string(method))
	}
	z, err := stats.NormalDeviate(confidence)
	if err != nil {
		return open, err
	}
	f, err = f.byLikelihood()
	if err != nil {
		return open, nil //nolint:nilerr // a likelihood with no maximum rules nothing out
	}
	if method == Fisher {
		return Bounds{Fisher, f, newFisherRegion(f, z)}, nil
	}
	if f.Family == FamilyWeibull3 {
		return Bounds{LikelihoodRatio, f, newThresholdRegion(f, z*z/2)}, nil
	}
	if method == Calibrated {
		if pivots, ok := newPivots(f); ok {
			return Bounds{Calibrated, f, pivotRegion{pivots, (1 - confidence) / 2}}, nil
		}
	}
	return Bounds{LikelihoodRatio, f, newRatioRegion(f, z*z/2)}, nil
}

func (b Bounds) of(q quantity) stats.Interval {
	lower, upper := b.region.bound(q)
	if q.value(0) > q.value(1) {
		lower, upper = upper, lower
	}
	return stats.Between(q.value(lower), q.value(upper))
}

// ofAge leaves open a side that lies a billion times beyond the lives seen,
// since such a number is no useful bound.
func (b Bounds) ofAge(q quantity) stats.Interval {
	const far = 1e9
	shortest, longest := b.fit.sample.Range()
	ifNear := func(age stats.Number) stats.Number {
		if float64(age) > longest*far || float64(age) < shortest/far {
			return stats.Undefined()
		}
		return age
	}
	bounds := b.of(q)
	return stats.Interval{Lower: ifNear(bounds.Lower), Upper: ifNear(bounds.Upper)}
}

// Param bounds a parameter of the fit's family. Both sides are open for any other.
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

// Quantile bounds the age by which the share p has failed. Both sides are open for p outside 0 to 1.
func (b Bounds) Quantile(p float64) stats.Interval {
	if !(p >= 0 && p <= 1) {
		return stats.Unbounded()
	}
	return b.ofAge(b.fit.form.ageQuantity(func(d Distribution) float64 { return d.Quantile(p) }))
}

// Mean bounds the mean life.
func (b Bounds) Mean() stats.Interval { return b.ofAge(b.fit.form.ageQuantity(Distribution.Mean)) }

// Reliability bounds R(t). Both sides are open unless t is finite.
func (b Bounds) Reliability(t float64) stats.Interval {
	if !stats.Number(t).Defined() {
		return stats.Unbounded()
	}
	if t <= 0 && b.fit.form.logarithmic {
		return stats.Between(1, 1)
	}
	return b.of(b.fit.form.reliabilityQuantity(t))
}
