package life

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/confia-rcm/confia/internal/stats/internal/check"
	"github.com/confia-rcm/confia/internal/stats/internal/solve"
)

// Gamma has a density proportional to t^(k−1)·exp(−t/θ), with shape k > 0 and
// scale θ > 0.
type Gamma struct{ Shape, Scale float64 }

// Validate returns an error unless the parameters are finite and in range.
func (g Gamma) Validate() error {
	return cmp.Or(check.Positive("shape", g.Shape), check.Positive("scale", g.Scale))
}

// LogProb returns ln f(t), which is −Inf for t ≤ 0.
func (g Gamma) LogProb(t float64) float64 {
	if t <= 0 {
		return math.Inf(-1)
	}
	k, x := g.Shape, t/g.Scale
	if k > 1e4 { // the plain formula subtracts huge terms: use Stirling's series
		d := x/k - 1
		return k*(math.Log1p(d)-d) + math.Log(k)/2 - logRootTwoPi - 1/(12*k) - math.Log(t)
	}
	logGamma, _ := math.Lgamma(k)
	return k*math.Log(x) - x - logGamma - math.Log(t)
}

// LogSurvival returns ln R(t).
func (g Gamma) LogSurvival(t float64) float64 {
	x := t / g.Scale
	if x < g.Shape {
		return math.Log1p(-gammaBelow(g.Shape, x))
	}
	if r := gammaAbove(g.Shape, x); r > 1e-290 || math.IsInf(x, 1) {
		return math.Log(r)
	}
	return g.LogProb(t) + math.Log(t/(x-g.Shape+1)) // the tail's leading term
}

// LogCDF returns ln F(t).
func (g Gamma) LogCDF(t float64) float64 {
	x := t / g.Scale
	if f := gammaBelow(g.Shape, x); f > 1e-290 || x <= 0 {
		return math.Log(f)
	}
	return g.LogProb(t) + math.Log(t/(g.Shape-x)) // the tail's leading term
}

// Quantile returns the age by which the share p has failed.
func (g Gamma) Quantile(p float64) float64 {
	if !(p >= 0 && p <= 1 && g.Shape > 0 && g.Scale > 0) {
		return math.NaN()
	}
	if p > 1e-4 && p < 1 && g.Shape > 0.1 && g.Shape < 1e5 {
		return g.Scale * mathext.GammaIncRegInv(g.Shape, p)
	}
	// Farther out, gonum's inverse may panic.
	logP := math.Log(p)
	excess := func(y float64) float64 { return logP - g.LogCDF(math.Exp(y)) }
	logAge, err := solve.DecreasingRoot(excess, math.Log(g.Mean()), 1/math.Sqrt(g.Shape), 700)
	if err != nil || p == 0 || p == 1 { // 0 in the lower tail, and +Inf in the upper
		return math.Exp(math.Copysign(math.Inf(1), p-0.5))
	}
	return math.Exp(logAge)
}

// Mean returns kθ.
func (g Gamma) Mean() float64 { return g.Shape * g.Scale }

// gammaBelow and gammaAbove are the regularised incomplete gamma functions,
// extended to the arguments at which gonum's panic.
func gammaBelow(k, x float64) float64 {
	if x > 0 && k > 0 && !math.IsInf(x+k, 1) {
		return mathext.GammaIncReg(k, x)
	}
	switch {
	case math.IsNaN(x):
		return x
	case x > k:
		return 1
	}
	return 0
}

func gammaAbove(k, x float64) float64 {
	if x > 0 && k > 0 && !math.IsInf(x+k, 1) {
		return mathext.GammaIncRegComp(k, x)
	}
	return 1 - gammaBelow(k, x)
}
