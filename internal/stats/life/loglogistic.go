package life

import (
	"cmp"
	"math"

	"github.com/confia-rcm/confia/internal/stats/internal/check"
)

// LogLogistic has R(t) = 1/(1 + (t/η)^β), with shape β > 0 and median η > 0.
type LogLogistic struct{ Beta, Eta float64 }

// Validate returns an error unless the parameters are finite and in range.
func (l LogLogistic) Validate() error {
	return cmp.Or(check.Positive("beta", l.Beta), check.Positive("eta", l.Eta))
}

func (l LogLogistic) standard(t float64) float64 { return l.Beta * logAge(t/l.Eta) }

// LogProb returns ln f(t), which is −Inf for t ≤ 0.
func (l LogLogistic) LogProb(t float64) float64 {
	if t <= 0 {
		return math.Inf(-1)
	}
	z := l.standard(t)
	return math.Log(l.Beta/t) + z + 2*logistic{}.LogSurvival(z)
}

// LogSurvival returns ln R(t).
func (l LogLogistic) LogSurvival(t float64) float64 { return logistic{}.LogSurvival(l.standard(t)) }

// LogCDF returns ln F(t).
func (l LogLogistic) LogCDF(t float64) float64 { return logistic{}.LogSurvival(-l.standard(t)) }

// Quantile returns the age by which the share p has failed.
func (l LogLogistic) Quantile(p float64) float64 {
	return l.Eta * math.Exp(logistic{}.Quantile(p)/l.Beta)
}

// Mean returns η(π/β)/sin(π/β). It is +Inf for β ≤ 1.
func (l LogLogistic) Mean() float64 {
	if l.Beta <= 1 {
		return math.Inf(1)
	}
	return l.Eta * math.Pi / l.Beta / math.Sin(math.Pi/l.Beta)
}

// logistic is the standard logistic law: the paper of the log-logistic.
type logistic struct{}

func (logistic) LogSurvival(z float64) float64 {
	return -max(z, 0) - math.Log1p(math.Exp(-math.Abs(z)))
}

func (logistic) Quantile(p float64) float64 { return math.Log(p) - math.Log1p(-p) }
