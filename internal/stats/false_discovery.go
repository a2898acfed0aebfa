package stats

import (
	"math"
	"slices"
)

// BenjaminiHochberg returns the greatest p-value that counts as a discovery among some
// tests, so that on average no more than the share rate of the discoveries are false. It
// is never below rate over the number of tests. It is NaN unless rate and every p-value
// lie from 0 to 1. A p-value that is NaN counts as a test that found nothing.
func BenjaminiHochberg(pValues []float64, rate float64) float64 {
	outside := func(p float64) bool { return p < 0 || p > 1 }
	if outside(rate) || slices.ContainsFunc(pValues, outside) {
		return math.NaN()
	}
	step := rate / float64(max(len(pValues), 1))
	sorted := slices.DeleteFunc(slices.Sorted(slices.Values(pValues)), math.IsNaN)
	for i, p := range slices.Backward(sorted) {
		if limit := float64(i+1) * step; p <= limit {
			return limit
		}
	}
	return step
}
