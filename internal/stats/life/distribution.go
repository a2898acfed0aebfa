package life

import (
	"cmp"
	"math"

	"github.com/confia-rcm/confia/internal/stats/internal/check"
)

// Distribution is a law of lifetimes. The methods work in logarithms, so that
// they keep their precision far into both tails.
//
// The distributions of this package are plain values, whose methods assume the ranges that their
// types document; [Validate] checks those. Quantile is NaN for p outside 0 to 1, and gives the
// ends of the support at 0 and 1.
type Distribution interface {
	LogProb(t float64) float64
	LogSurvival(t float64) float64
	LogCDF(t float64) float64
	Quantile(p float64) float64
	// Mean is +Inf where the distribution has none.
	Mean() float64
}

// Validate returns an error that wraps stats.ErrInvalid for a nil distribution, or for one of this
// package whose parameters are out of range. Of any other type it requires only a finite median.
func Validate(d Distribution) error {
	switch d := d.(type) {
	case nil:
		return check.Invalid("no distribution")
	case interface{ Validate() error }:
		return d.Validate()
	}
	return check.Finite("the median", d.Quantile(0.5))
}

// Reliability returns R(t), the chance of outliving t.
func Reliability(d Distribution, t float64) float64 { return math.Exp(d.LogSurvival(t)) }

// CDF returns F(t) = 1 − R(t).
func CDF(d Distribution, t float64) float64 { return -math.Expm1(d.LogSurvival(t)) }

// Hazard returns the failure rate at t among those that reach t.
func Hazard(d Distribution, t float64) float64 { return math.Exp(d.LogProb(t) - d.LogSurvival(t)) }

// LogLikelihood returns the logarithm of the chance of the sample under d. The sample must
// have no residual lives. It is −Inf for a sample that d rules out.
func LogLikelihood(d Distribution, s Sample) (float64, error) {
	if err := cmp.Or(Validate(d), s.Validate()); err != nil {
		return math.NaN(), err
	}
	if s.hasResiduals() {
		return math.NaN(), check.Invalid("the sample has residual lives")
	}
	return logLikelihood(d, s), nil
}

func logLikelihood(d Distribution, s Sample) float64 {
	sum := 0.0
	for _, l := range s {
		term := logChance(d, l)
		if l.Entry > 0 {
			term -= d.LogSurvival(l.Entry)
		}
		sum += l.count() * term
	}
	if math.IsNaN(sum) || math.IsInf(sum, 1) {
		return math.Inf(-1)
	}
	return sum
}

func logChance(d Distribution, l Life) float64 {
	switch {
	case l.Exact():
		return d.LogProb(l.To)
	case l.Suspended():
		return d.LogSurvival(l.From)
	case l.From == 0:
		return d.LogCDF(l.To)
	}
	// Subtract in the nearer tail, where the two chances keep their digits.
	if from := d.LogSurvival(l.From); from < -math.Ln2 {
		return from + logComplement(d.LogSurvival(l.To)-from)
	}
	to := d.LogCDF(l.To)
	return to + logComplement(d.LogCDF(l.From)-to)
}

// logComplement returns ln(1 − eˣ) for x ≤ 0.
func logComplement(x float64) float64 {
	if x > -math.Ln2 {
		return math.Log(-math.Expm1(x))
	}
	return math.Log1p(-math.Exp(x))
}

// logAge returns ln t, and −Inf for an age that is not positive.
func logAge(t float64) float64 { return math.Log(max(t, 0)) }
