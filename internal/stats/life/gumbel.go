package life

import (
	"cmp"
	"math"

	"github.com/confia-rcm/confia/internal/stats/internal/check"
)

// Gumbel is the smallest-extreme-value distribution, the form used for
// lifetimes: R(t) = exp(−exp((t−μ)/σ)), σ > 0. It allows negative ages.
type Gumbel struct{ Mu, Sigma float64 }

var standardGumbel = Gumbel{0, 1}

// Validate returns an error unless the parameters are finite and in range.
func (g Gumbel) Validate() error {
	return cmp.Or(check.Finite("mu", g.Mu), check.Positive("sigma", g.Sigma))
}

// LogProb returns ln f(t).
func (g Gumbel) LogProb(t float64) float64 {
	z := (t - g.Mu) / g.Sigma
	return z - math.Exp(z) - math.Log(g.Sigma)
}

// LogSurvival returns ln R(t).
func (g Gumbel) LogSurvival(t float64) float64 { return -math.Exp((t - g.Mu) / g.Sigma) }

// LogCDF returns ln F(t).
func (g Gumbel) LogCDF(t float64) float64 {
	z := (t - g.Mu) / g.Sigma
	if z < -40 { // F equals e^z to the last digit, and e^z may underflow
		return z
	}
	return logComplement(-math.Exp(z))
}

// Quantile returns the age by which the share p has failed.
func (g Gumbel) Quantile(p float64) float64 { return g.Mu + g.Sigma*math.Log(-math.Log1p(-p)) }

// Mean returns μ less σ times Euler's constant.
func (g Gumbel) Mean() float64 { return g.Mu - 0.5772156649015329*g.Sigma }
