package life

import "math"

// LogNormal is the law of a life whose natural logarithm is normal with mean μ
// and standard deviation σ > 0.
type LogNormal struct{ Mu, Sigma float64 }

// Validate returns an error unless the parameters are finite and in range.
func (l LogNormal) Validate() error { return Normal(l).Validate() }

// LogProb returns ln f(t), which is −Inf for t ≤ 0.
func (l LogNormal) LogProb(t float64) float64 {
	if t <= 0 {
		return math.Inf(-1)
	}
	y := math.Log(t)
	return Normal(l).LogProb(y) - y
}

// LogSurvival returns ln R(t).
func (l LogNormal) LogSurvival(t float64) float64 { return Normal(l).LogSurvival(logAge(t)) }

// LogCDF returns ln F(t).
func (l LogNormal) LogCDF(t float64) float64 { return Normal(l).LogCDF(logAge(t)) }

// Quantile returns the age by which the share p has failed.
func (l LogNormal) Quantile(p float64) float64 { return math.Exp(Normal(l).Quantile(p)) }

// Mean returns exp(μ + σ²/2).
func (l LogNormal) Mean() float64 { return math.Exp(l.Mu + l.Sigma*l.Sigma/2) }
