package stats

import (
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/mathext"
)

// Interval is a lower and an upper bound. An undefined side is open.
type Interval [2]Number

// Between returns the interval with the given ends.
func Between(lower, upper float64) Interval { return Interval{Number(lower), Number(upper)} }

// Unbounded returns the interval that is open on both sides.
func Unbounded() Interval { return Interval{Undefined(), Undefined()} }

// Holds reports whether x lies in the interval.
func (i Interval) Holds(x float64) bool {
	return i[0].Or(math.Inf(-1)) <= x && x <= i[1].Or(math.Inf(1))
}

// NormalDeviate returns z such that ±z holds the given share of a standard normal.
func NormalDeviate(confidence float64) float64 { return mathext.NormalQuantile((1 + confidence) / 2) }

// MeanLifeBounds bounds the mean time between events of a constant rate, when
// observation stopped at a set time: 2T/χ²(1−α/2; 2n+2) to 2T/χ²(α/2; 2n).
// With no event only the lower bound exists.
func MeanLifeBounds(exposure float64, events int, confidence float64) Interval {
	bounds := Unbounded()
	if exposure <= 0 {
		return bounds
	}
	tail, n := (1-confidence)/2, float64(events)
	bounds[0] = Number(exposure / gammaQuantile(n+1, 1-tail))
	if events > 0 {
		bounds[1] = Number(exposure / gammaQuantile(n, tail))
	}
	return bounds
}

// quantiles remembers the last that fell to each place: a fleet asks for a few, many times over.
var quantiles [2048]atomic.Pointer[[3]float64]

func gammaQuantile(shape, p float64) float64 {
	place := &quantiles[(2*int(shape)+int(2*p))%len(quantiles)]
	if known := place.Load(); known != nil && known[0] == shape && known[1] == p {
		return known[2]
	}
	x := mathext.GammaIncRegInv(shape, p)
	place.Store(&[3]float64{shape, p, x})
	return x
}

// RateRatioBounds bounds one constant rate over another, from their events and exposures.
// Given their sum, the first's events are binomial, and these are its exact bounds.
func RateRatioBounds(
	events int, exposure float64, otherEvents int, otherExposure float64, confidence float64,
) Interval {
	tail, n, m, bounds := (1-confidence)/2, float64(events), float64(otherEvents), Between(0, math.Inf(1))
	ratio := func(share float64) Number { return Number(share / (1 - share) * otherExposure / exposure) }
	if events > 0 {
		bounds[0] = ratio(mathext.InvRegIncBeta(n, m+1, tail))
	}
	if otherEvents > 0 {
		bounds[1] = ratio(mathext.InvRegIncBeta(n+1, m, 1-tail))
	}
	return bounds
}

// ShareBounds returns Wilson's bounds on the chance of what was seen k times in n.
func ShareBounds(k, n int, confidence float64) Interval {
	z, size := NormalDeviate(confidence), float64(n)
	p, weight := float64(k)/size, z*z/size
	centre, half := p+weight/2, z*math.Sqrt(p*(1-p)/size+weight/(4*size))
	return Between(max((centre-half)/(1+weight), 0), min((centre+half)/(1+weight), 1))
}

// CentralRange returns the range that holds a share of the values, which it sorts.
func CentralRange(values []float64, share float64) Interval {
	slices.Sort(values)
	cut := int((1 - share) / 2 * float64(len(values)))
	return Between(values[cut], values[len(values)-1-cut])
}
