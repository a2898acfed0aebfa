package life

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/confia-rcm/confia/internal/testkit"
)

func residual(l Life) Life {
	l.Residual = true
	return l
}

// Expected values: SciPy's weibull_min, with ∫R by quadrature, under Nelder-Mead, and the
// bounds from the profile likelihood. The lives are made up.
func TestResidualLivesAgreeWithSciPy(t *testing.T) {
	ended := append(failures(410, 620, 750, 880, 1010).and(300, 520, 940), residual(Failure(120)),
		residual(Failure(350)), residual(Failure(560)))
	open := append(slices.Clone(ended), residual(Suspension(700)), residual(Suspension(1300)))
	for _, c := range []struct {
		sample                          Sample
		beta, eta, logLik, lower, upper float64
	}{
		{ended, 4.23214676, 859.82545, -55.5610448, 2.2766748, 7.1244893},
		{open, 2.34895936, 1066.22332, -61.5122737, 1.2134300, 4.0752157},
	} {
		fit := testkit.OK(MaxLikelihood(c.sample, FamilyWeibull))
		testkit.Near(t, "β", fit.Param(Beta), c.beta, 1e-5)
		testkit.Near(t, "η", fit.Param(Eta), c.eta, 1e-5)
		testkit.Near(t, "ln L", fit.LogLik, c.logLik, 1e-8)
		bounds := testkit.OK(fit.Bounds(LikelihoodRatio, 0.9)).Param(Beta)
		testkit.Near(t, "lower β", bounds.Lower, c.lower, 1e-5)
		testkit.Near(t, "upper β", bounds.Upper, c.upper, 1e-5)
	}
	testkit.Near(t, "the mean at a constant rate", testkit.OK(MaxLikelihood(open, FamilyExponential)).Dist.Mean(),
		8460.0/8, 1e-9)
	known := testkit.OK(MaxLikelihood(open.WithoutResiduals(), FamilyLogNormal))
	testkit.Equal(t, "another family leaves them out", testkit.OK(MaxLikelihood(open, FamilyLogNormal)).Dist,
		known.Dist)
}

// Expected values: the numerical Hessian of the same likelihood in SciPy, over ln β and ln η.
func TestFisherBoundsAllowForResidualLives(t *testing.T) {
	s := append(failures(410, 620, 750, 880, 1010).and(300, 520, 940),
		residual(Failure(120)), residual(Failure(350)), residual(Failure(560)),
		residual(Suspension(700)), residual(Suspension(1300)))
	fit := testkit.OK(MaxLikelihood(s, FamilyWeibull))
	bounds := testkit.OK(fit.Bounds(Fisher, 0.9)).Param(Beta)
	testkit.Near(t, "lower β", bounds.Lower, 1.277671, 1e-4)
	testkit.Near(t, "upper β", bounds.Upper, 4.318492, 1e-4)
}

// watched returns the lives of a machine that had long been running, over some use.
func watched(rng *rand.Rand, w Weibull, use float64) Sample {
	var s Sample
	for start := -40 * w.Eta * (1 + rng.Float64()); start < use; {
		end := start + w.AgeAt(rng.ExpFloat64())
		l := Failure(end - max(start, 0))
		if end > use {
			l = Suspension(use - max(start, 0))
		}
		if end > 0 {
			l.Residual = start < 0
			s = append(s, l)
		}
		start = end
	}
	return s
}

func TestBoundsOnAPlantMetInMidLifeCoverAboutWhatTheyClaim(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, c := range []struct {
		beta, use float64
		machines  int
	}{{1, 700, 1}, {2.5, 600, 1}, {2.5, 130, 20}, {1, 55, 30}} {
		held, fitted := 0, 0
		for fitted < 300 {
			var s Sample
			for range c.machines {
				s = append(s, watched(rng, Weibull{Beta: c.beta, Eta: 100}, c.use)...)
			}
			if fit, err := MaxLikelihood(s, FamilyWeibull); err == nil {
				fitted++
				if testkit.OK(fit.Bounds(Calibrated, 0.9)).Param(Beta).Contains(c.beta) {
					held++
				}
			}
		}
		testkit.Near(t, fmt.Sprintf("coverage of %+v", c), float64(held)/float64(fitted), 0.9, 0.06)
	}
}

func TestUnlikeRatesAreToldFromEarlyFailures(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	rejected := func(beta, spread float64) (times int) {
		for range 60 {
			members := make([]Sample, 15)
			for i := range members {
				members[i] = watched(rng, Weibull{Beta: beta, Eta: 100 * math.Exp(spread*rng.NormFloat64())}, 1000)
			}
			if testkit.OK(EqualRates(members)) < 0.05 {
				times++
			}
		}
		return times
	}
	testkit.Equal(t, "like units with early failures seldom differ", rejected(0.6, 0) <= 6, true)
	testkit.Equal(t, "unlike units with constant rates mostly do", rejected(1, 0.6) >= 50, true)
}

func TestOnlyAFitFarFromItsLivesIsPlainlyWrong(t *testing.T) {
	var sound, twoKinds Sample
	for i := range 60 {
		age := Weibull{Beta: 4, Eta: 100}.Quantile((float64(i) + 0.5) / 60)
		sound = append(sound, Failure(age))
		twoKinds = append(twoKinds, Failure(age*float64(1+4*(i%2))))
	}
	testkit.Equal(t, "a Weibull's own quantiles",
		testkit.OK(MaxLikelihood(sound, FamilyWeibull)).QuickReject(1), false)
	testkit.Equal(t, "two kinds of life", testkit.OK(MaxLikelihood(twoKinds, FamilyWeibull)).QuickReject(1), true)
}
