package stats

import (
	"cmp"
	"math"
	"sort"

	"gonum.org/v1/gonum/mathext"

	"github.com/confia-rcm/confia/internal/stats/internal/check"
)

// Count is a distribution of a number of events, given by its mean and its variance:
// negative binomial where the variance is the greater, Poisson where they are equal, and
// binomial where events are more regular than that. Both must be finite and at least 0.
type Count struct{ Mean, Variance float64 }

// Validate returns an error unless the mean and the variance are in range.
func (c Count) Validate() error {
	return cmp.Or(check.NonNegative("mean", c.Mean), check.NonNegative("variance", c.Variance))
}

// poisson reports whether the variance is too close to the mean for the other forms.
func (c Count) poisson() bool { return math.Abs(c.Variance-c.Mean) <= 1e-6*c.Mean }

// binomial returns the trials and the chance that come nearest to a variance below the mean.
func (c Count) binomial() (trials, p float64) {
	trials = math.Floor(c.Mean*c.Mean/(c.Mean-c.Variance)) + 1
	return trials, c.Mean / trials
}

func (c Count) negativeBinomial() (shape, p float64) {
	return c.Mean * c.Mean / (c.Variance - c.Mean), c.Mean / c.Variance
}

func logFactorial(x float64) float64 {
	logGamma, _ := math.Lgamma(x + 1)
	return logGamma
}

// LogProb returns the logarithm of the chance of exactly n events. It is −Inf for n < 0, and
// NaN for an invalid Count.
func (c Count) LogProb(n int) float64 {
	k := float64(n)
	switch {
	case c.Validate() != nil:
		return math.NaN()
	case n < 0, c.Mean == 0 && n > 0:
		return math.Inf(-1)
	case c.Mean == 0:
		return 0
	case c.poisson():
		return k*math.Log(c.Mean) - c.Mean - logFactorial(k)
	case c.Variance > c.Mean:
		shape, p := c.negativeBinomial()
		if n == 0 {
			return shape * math.Log(p)
		}
		return logFactorial(k+shape-1) - logFactorial(shape-1) - logFactorial(k) + shape*math.Log(p) + k*math.Log1p(-p)
	}
	trials, p := c.binomial()
	if k > trials {
		return math.Inf(-1)
	}
	return logFactorial(trials) - logFactorial(k) - logFactorial(trials-k) + k*math.Log(p) + (trials-k)*math.Log1p(-p)
}

// CDF returns the chance of at most n events. It is NaN for an invalid Count.
func (c Count) CDF(n int) float64 {
	k := float64(n)
	switch {
	case c.Validate() != nil:
		return math.NaN()
	case n < 0:
		return 0
	case c.Mean*c.Mean == 0: // also a mean so small that the shape would underflow
		return 1
	case c.poisson():
		return mathext.GammaIncRegComp(k+1, c.Mean)
	case c.Variance > c.Mean:
		shape, p := c.negativeBinomial()
		return mathext.RegIncBeta(shape, k+1, p)
	}
	trials, p := c.binomial()
	if k >= trials {
		return 1
	}
	return mathext.RegIncBeta(trials-k, k+1, 1-p)
}

// Quantile returns the least count whose CDF reaches p, for 0 < p < 1.
func (c Count) Quantile(p float64) (int, error) {
	if err := cmp.Or(c.Validate(), check.OpenProbability("p", p)); err != nil {
		return 0, err
	}
	return c.quantile(p), nil
}

func (c Count) quantile(p float64) int {
	beyond := c.Mean + math.Sqrt(max(c.Variance, c.Mean)*p/(1-p)) // by Cantelli's inequality
	return sort.Search(int(min(beyond, 1e15))+1, func(n int) bool { return c.CDF(n) >= p })
}

// Range returns a range that holds at least a share of the outcomes, and as little more as
// whole numbers allow. It is the central range, less the ends that it does not need. The share
// must be above 0 and below 1. With an error, both sides are open.
func (c Count) Range(share float64) (Interval, error) {
	if err := cmp.Or(c.Validate(), check.Confidence(share)); err != nil {
		return Unbounded(), err
	}
	lower := c.quantile((1 - share) / 2)
	upper := c.quantile((1 + share) / 2)
	spare := c.CDF(upper) - c.CDF(lower-1) - share
	for lower < upper {
		atLower := math.Exp(c.LogProb(lower))
		atUpper := math.Exp(c.LogProb(upper))
		spare -= min(atLower, atUpper)
		if spare < 0 {
			break
		}
		if atLower < atUpper {
			lower++
		} else {
			upper--
		}
	}
	return Between(float64(lower), float64(upper)), nil
}
