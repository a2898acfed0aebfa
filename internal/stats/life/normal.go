package life

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/confia-rcm/confia/internal/stats/internal/check"
)

// Normal has mean μ and standard deviation σ > 0. It allows negative ages.
type Normal struct{ Mu, Sigma float64 }

// Validate returns an error unless the parameters are finite and in range.
func (n Normal) Validate() error {
	return cmp.Or(check.Finite("mu", n.Mu), check.Positive("sigma", n.Sigma))
}

const logRootTwoPi = 0.9189385332046728

// LogProb returns ln f(t).
func (n Normal) LogProb(t float64) float64 {
	z := (t - n.Mu) / n.Sigma
	return -z*z/2 - logRootTwoPi - math.Log(n.Sigma)
}

// LogSurvival returns ln R(t).
func (n Normal) LogSurvival(t float64) float64 { return logNormalTail((t - n.Mu) / n.Sigma) }

// LogCDF returns ln F(t).
func (n Normal) LogCDF(t float64) float64 { return logNormalTail((n.Mu - t) / n.Sigma) }

// Quantile returns the age by which the share p has failed.
func (n Normal) Quantile(p float64) float64 {
	if !(p >= 0 && p <= 1) {
		return math.NaN()
	}
	return n.Mu + n.Sigma*mathext.NormalQuantile(p)
}

// Mean returns μ.
func (n Normal) Mean() float64 { return n.Mu }

// logNormalTail returns ln P(Z > z).
func logNormalTail(z float64) float64 {
	switch {
	case z < 0:
		return math.Log1p(-math.Erfc(-z/math.Sqrt2) / 2)
	case z < 35:
		return math.Log(math.Erfc(z/math.Sqrt2) / 2)
	}
	w := 1 / (z * z) // erfc underflows: use its asymptotic series
	return -z*z/2 - logRootTwoPi - math.Log(z) + math.Log1p(w*(-1+w*(3-15*w)))
}
