package stats

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/mathext"

	"github.com/confia-rcm/confia/internal/stats/internal/check"
)

// NormalDeviate returns z such that ±z holds a share of a standard normal, for 0 < confidence < 1.
func NormalDeviate(confidence float64) (float64, error) {
	if err := check.Confidence(confidence); err != nil {
		return math.NaN(), err
	}
	return mathext.NormalQuantile((1 + confidence) / 2), nil
}

// MeanLifeBounds bounds the mean time between events of a constant rate, when
// observation stopped at a set time: 2T/χ²(1−α/2; 2n+2) to 2T/χ²(α/2; 2n).
// The exposure T must be finite, and both it and the events n at least 0. With no event only the
// lower bound exists. With no exposure, or an error, both sides are open.
func MeanLifeBounds(exposure float64, events int, confidence float64) (Interval, error) {
	bounds := Unbounded()
	n := float64(events)
	err := cmp.Or(check.NonNegative("exposure", exposure), check.NonNegative("events", n), check.Confidence(confidence))
	if err != nil || exposure == 0 {
		return bounds, err
	}
	tail := (1 - confidence) / 2
	bounds.Lower = Number(exposure / gammaQuantile(n+1, 1-tail))
	if events > 0 {
		bounds.Upper = Number(exposure / gammaQuantile(n, tail))
	}
	return bounds, nil
}

type cachedQuantile struct{ shape, p, x float64 }

// quantileCache keeps the latest quantile of each slot. A fleet asks for the same few many times.
var quantileCache [2048]atomic.Pointer[cachedQuantile]

// gammaQuantile returns a quantile of the gamma distribution of scale 1.
func gammaQuantile(shape, p float64) float64 {
	slot := &quantileCache[(2*uint(shape)+uint(2*p))%uint(len(quantileCache))]
	if known := slot.Load(); known != nil && known.shape == shape && known.p == p {
		return known.x
	}
	x := mathext.GammaIncRegInv(shape, p)
	slot.Store(&cachedQuantile{shape, p, x})
	return x
}

// RateRatioBounds bounds one constant rate divided by another, from their events ≥ 0 and their
// exposures > 0. Given the sum of the events, the first count is binomial, and these are its
// exact bounds. The lower one is 0 where events is 0, and the upper one is open where
// otherEvents is 0. With an error, both are open.
func RateRatioBounds(
	events int, exposure float64, otherEvents int, otherExposure float64, confidence float64,
) (Interval, error) {
	n := float64(events)
	m := float64(otherEvents)
	err := cmp.Or(
		check.NonNegative("events", n), check.Positive("exposure", exposure),
		check.NonNegative("other events", m), check.Positive("other exposure", otherExposure),
		check.Confidence(confidence),
	)
	if err != nil {
		return Unbounded(), err
	}
	tail := (1 - confidence) / 2
	ratio := func(share float64) float64 { return share / (1 - share) * otherExposure / exposure }
	lower, upper := 0.0, math.Inf(1)
	if events > 0 {
		lower = ratio(mathext.InvRegIncBeta(n, m+1, tail))
	}
	if otherEvents > 0 {
		upper = ratio(mathext.InvRegIncBeta(n+1, m, 1-tail))
	}
	return Between(lower, upper), nil
}

// ShareBounds returns Wilson's bounds on the chance of what was seen k times in n trials,
// for 0 ≤ k ≤ n and n > 0. With an error, both are open.
func ShareBounds(k, n int, confidence float64) (Interval, error) {
	if n <= 0 || k < 0 || k > n {
		return Unbounded(), check.Invalid("%d times in %d trials", k, n)
	}
	z, err := NormalDeviate(confidence)
	if err != nil {
		return Unbounded(), err
	}
	size := float64(n)
	p := float64(k) / size
	weight := z * z / size
	centre := p + weight/2
	half := z * math.Sqrt(p*(1-p)/size+weight/(4*size))
	return Between(max((centre-half)/(1+weight), 0), min((centre+half)/(1+weight), 1)), nil
}

// CentralRange returns the central range that holds a share of the values, for 0 < share < 1.
// There must be at least one value, and no NaN. An infinite value may leave a side open, and
// an error leaves both.
func CentralRange(values []float64, share float64) (Interval, error) {
	if err := check.Confidence(share); err != nil {
		return Unbounded(), err
	}
	if len(values) == 0 || slices.ContainsFunc(values, math.IsNaN) {
		return Unbounded(), check.Invalid("a range needs at least one value, and no NaN")
	}
	sorted := slices.Sorted(slices.Values(values))
	cut := int((1 - share) / 2 * float64(len(sorted)))
	return Between(sorted[cut], sorted[len(sorted)-1-cut]), nil
}
