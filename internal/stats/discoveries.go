package stats

import "slices"

// BenjaminiHochberg returns the greatest p-value that counts as a discovery among some
// tests, so that on average no more than the share rate of the discoveries are false. It
// is never below rate over the number of tests.
func BenjaminiHochberg(pValues []float64, rate float64) float64 {
	step := rate / float64(max(len(pValues), 1))
	for i, p := range slices.Backward(slices.Sorted(slices.Values(pValues))) {
		if limit := float64(i+1) * step; p <= limit {
			return limit
		}
	}
	return step
}
