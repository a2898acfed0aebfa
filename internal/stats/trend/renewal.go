package trend

import (
	"math"

	"github.com/confia-rcm/confia/internal/stats/life"
)

// Renewal is the renewal function M(t): the failures expected by time t when
// each one is followed by a new item.
type Renewal struct {
	dist  life.Distribution
	step  float64
	table []float64 // M at multiples of step
}

// NewRenewal solves M(t) = F(t) + ∫F(t−x)dM(x) up to the horizon, by Xie's
// method. Beyond many mean lives M is a straight line, and is not tabulated.
func NewRenewal(d life.Distribution, horizon float64) *Renewal {
	const steps = 400
	reach := min(horizon, 25*d.Mean())
	r := &Renewal{d, reach / steps, make([]float64, steps+1)}
	// shares[k] is the mean of F over the k-th step. The first is integrated
	// finely, since F is steep there when early failures are common.
	shares := make([]float64, steps)
	for k := range shares {
		shares[k] = life.CDF(d, (float64(k)+0.5)*r.step)
	}
	shares[0] = 0
	const parts = 16
	for i := range parts {
		u := (float64(i) + 0.5) / parts
		shares[0] += life.CDF(d, u*u*r.step) * 2 * u / parts
	}
	for i := 1; i <= steps; i++ {
		sum := life.CDF(d, float64(i)*r.step) - shares[0]*r.table[i-1]
		for j := 1; j < i; j++ {
			sum += shares[i-j] * (r.table[j] - r.table[j-1])
		}
		r.table[i] = sum / (1 - shares[0])
	}
	return r
}

// At returns M(t).
func (r *Renewal) At(t float64) float64 {
	last := len(r.table) - 1
	place := t / r.step
	switch {
	case !(place > 0):
		return 0
	case place >= float64(last):
		return r.table[last] + (t-float64(last)*r.step)/r.dist.Mean()
	}
	// What is left after F, the second and later failures, is the smoother part.
	i := int(place)
	later := func(i int) float64 { return r.table[i] - life.CDF(r.dist, float64(i)*r.step) }
	return life.CDF(r.dist, t) + later(i) + (place-float64(i))*(later(i+1)-later(i))
}

// From returns the failures expected within a span, starting with an item
// that has already reached an age.
func (r *Renewal) From(age, span float64) float64 {
	const steps = 200
	origin := r.dist.LogSurvival(age)
	expected, lasted := 0.0, 1.0
	for i := 1.0; i <= steps; i++ {
		// Short steps first: an old item may fail almost at once.
		from, to := span*math.Pow((i-1)/steps, 2), span*math.Pow(i/steps, 2)
		next := math.Exp(r.dist.LogSurvival(age+to) - origin)
		expected += (lasted - next) * (1 + r.At(span-(from+to)/2))
		lasted = next
	}
	return expected
}
