package trend

import (
	"cmp"
	"math"

	"github.com/confia-rcm/confia/internal/stats/internal/check"
	"github.com/confia-rcm/confia/internal/stats/life"
)

// Renewal is the renewal function M(t): the failures expected by time t when
// each one is followed by a new item.
type Renewal struct {
	dist life.Distribution
	step float64
	// later has M less F at multiples of step: the second and later failures,
	// which are the smoother part.
	later []float64
}

// NewRenewal solves M(t) = F(t) + ∫F(t−x)dM(x) up to the horizon, by Xie's
// method in so many steps. Beyond many mean lives M is a straight line, and is not tabulated.
// The horizon and the steps must be positive, and so must the mean life. Time grows as steps².
func NewRenewal(d life.Distribution, horizon float64, steps int) (*Renewal, error) {
	err := cmp.Or(life.Validate(d), check.Positive("horizon", horizon), check.Positive("steps", float64(steps)))
	if err != nil {
		return nil, err
	}
	if !(d.Mean() > 0) {
		return nil, check.Invalid("the mean life must be positive, not %v", d.Mean())
	}
	reach := min(horizon, 20*d.Mean())
	r := &Renewal{d, reach / float64(steps), make([]float64, steps+1)}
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
	rises := make([]float64, steps+1)
	m := 0.0
	for i := 1; i <= steps; i++ {
		first := life.CDF(d, float64(i)*r.step)
		sum := first - shares[0]*m
		for j := 1; j < i; j++ {
			sum += shares[i-j] * rises[j]
		}
		rises[i] = sum/(1-shares[0]) - m
		m += rises[i]
		r.later[i] = m - first
	}
	return r, nil
}

// At returns M(t), which is 0 for t ≤ 0. Beyond the horizon it goes on at one failure per mean life.
func (r *Renewal) At(t float64) float64 {
	last := len(r.later) - 1
	place := t / r.step
	end := float64(last) * r.step
	switch {
	case math.IsNaN(place):
		return math.NaN()
	case place <= 0:
		return 0
	case place >= float64(last):
		return life.CDF(r.dist, end) + r.later[last] + (t-end)/r.dist.Mean()
	}
	i := int(place)
	return life.CDF(r.dist, t) + r.later[i] + (place-float64(i))*(r.later[i+1]-r.later[i])
}
