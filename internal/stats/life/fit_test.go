package life

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/testkit"
)

func failures(ages ...float64) Sample {
	s := make(Sample, len(ages))
	for i, age := range ages {
		s[i] = Failure(age)
	}
	return s
}

func (s Sample) and(suspended ...float64) Sample {
	for _, age := range suspended {
		s = append(s, Suspension(age))
	}
	return s
}

// fans is Nelson's 70 diesel generator fans, as shipped in R's survival package.
var fans = failures(450, 1150, 1150, 1600, 2070, 2070, 2080, 3100, 3450, 4600, 6100, 8750).and(
	460, 1560, 1660, 1850, 1850, 1850, 1850, 1850, 2030, 2030, 2030, 2200, 3000, 3000, 3000, 3000, 3200, 3750, 3750,
	4150, 4150, 4150, 4150, 4300, 4300, 4300, 4300, 4850, 4850, 4850, 4850, 5000, 5000, 5000,
	6100, 6100, 6100, 6300, 6450, 6450,
	6700, 7450, 7800, 7800, 8100, 8100, 8200, 8500, 8500, 8500, 8750, 8750, 9400, 9900, 10100, 10100, 10100, 11500)

// mixed is made up, with every kind of censoring, ages at entry and counts.
var mixed = Sample{
	{To: 12, Count: 2}, {From: 10, To: 25, Count: 3}, {From: 31, To: 31, Entry: 20, Count: 1},
	{From: 44, To: 44, Entry: 25, Count: 1},
	{From: 27, To: 27, Entry: 10, Count: 1}, Failure(38), {From: 50, To: math.Inf(1), Entry: 30, Count: 2},
	{From: 22, To: math.Inf(1), Count: 3}, {From: 35, To: 41, Entry: 28, Count: 1}, Failure(61),
}

// Expected values: SciPy's distributions under Nelder-Mead, with the bounds
// from the profile likelihood of B10.
func TestMaxLikelihoodAgreesWithSciPy(t *testing.T) {
	for _, c := range []struct {
		sample                              Sample
		family                              Family
		logLik, mean, median, lower, higher float64
	}{
		{fans, FamilyWeibull, -135.15272, 25715.611, 18600.238, 1666.8344, 5126.1088},
		{fans, FamilyLogNormal, -134.54965, 104167.43, 25418.667, 1679.6175, 4867.4673},
		{fans, FamilyLogLogistic, -135.00837, 159449.42, 21166.138, 1654.1865, 5022.1725},
		{fans, FamilyGamma, -135.13265, 25619.353, 18374.979, 1712.0528, 5120.3118},
		{fans, FamilyNormal, -139.97737, 11935.905, 11935.905, 0, 0},
		{fans, FamilyGumbel, -141.44171, 10686.144, 11523.559, 0, 0},
		{fans, FamilyExponential, -135.17722, 28703.334, 19895.635, 0, 0},
		{mixed, FamilyWeibull, -32.599759, 29.922778, 25.818669, 1.9145, 14.673542},
		{mixed, FamilyLogNormal, -32.896946, 31.757157, 23.800804, 3.6101803, 14.822647},
		{mixed, FamilyLogLogistic, -33.020781, 35.532775, 24.422429, 3.4268498, 15.392408},
		{mixed, FamilyGamma, -32.654247, 30.202803, 25.130507, 1.6151665, 14.793492},
		{mixed, FamilyNormal, -32.759875, 28.071349, 28.071349, 0, 0},
		{mixed, FamilyGumbel, -33.132169, 24.883051, 29.442867, 0, 0},
		{mixed, FamilyExponential, -33.362589, 29.42558, 20.396258, 0, 0},
	} {
		t.Run(string(c.family), func(t *testing.T) {
			fit := testkit.OK(MaxLikelihood(c.sample, c.family))
			testkit.Near(t, "log-likelihood", fit.LogLik, c.logLik, 1e-7)
			testkit.Near(t, "mean", fit.Dist.Mean(), c.mean, 1e-5)
			testkit.Near(t, "median", fit.Dist.Quantile(0.5), c.median, 1e-5)
			if c.lower == 0 {
				return
			}
			bounds := testkit.OK(fit.Bounds(LikelihoodRatio, 0.9))
			testkit.Near(t, "B10's lower bound", bounds.Quantile(0.1).Lower, c.lower, 1e-5)
			testkit.Near(t, "B10's upper bound", bounds.Quantile(0.1).Upper, c.higher, 1e-5)
			testkit.Near(t, "the lower bound of R there", bounds.Reliability(c.lower).Lower, 0.9, 1e-5)
		})
	}
	mean := testkit.OK(testkit.OK(MaxLikelihood(fans, FamilyWeibull)).Bounds(LikelihoodRatio, 0.9)).Mean()
	testkit.Near(t, "the mean's lower bound", mean.Lower, 13425.734, 1e-5)
	testkit.Near(t, "the mean's upper bound", mean.Upper, 98388.734, 1e-5)
}

// Expected values: R's survreg, with confint and predict.
func TestFisherBoundsAgreeWithR(t *testing.T) {
	b := testkit.OK(testkit.OK(MaxLikelihood(fans, FamilyWeibull)).Bounds(Fisher, 0.9))
	for name, c := range map[string]struct{ got, want stats.Interval }{
		"β":   {b.Param(Beta), stats.Between(0.697629136, 1.60587848)},
		"η":   {b.Param(Eta), stats.Between(12220.6687, 56586.434)},
		"B10": {b.Quantile(0.1), stats.Between(1863.20851, 5282.436)},
	} {
		testkit.Near(t, name+", lower", c.got.Lower, c.want.Lower, 1e-5)
		testkit.Near(t, name+", upper", c.got.Upper, c.want.Upper, 1e-5)
	}
}

// For a complete normal sample the pivots are Student's t and χ², and for an
// exponential one χ².
func TestCalibratedBoundsAreTheExactOnes(t *testing.T) {
	b := testkit.OK(testkit.OK(MaxLikelihood(failures(96, 98, 100, 102, 104), FamilyNormal)).Bounds(Calibrated, 0.9))
	testkit.Near(t, "μ's margin", b.Param(Mu).Upper-100, 2.13184679*math.Sqrt(10.0/5), 2e-3)
	testkit.Near(t, "σ's lower bound", b.Param(Sigma).Lower, math.Sqrt(40/9.48772904), 2e-3)
	testkit.Near(t, "σ's upper bound", b.Param(Sigma).Upper, math.Sqrt(40/0.71072302), 2e-3)
	exponential := testkit.OK(MaxLikelihood(failures(100, 150, 200, 250, 300), FamilyExponential))
	mean := testkit.OK(exponential.Bounds(Calibrated, 0.9)).Mean()
	testkit.Near(t, "the exponential's lower bound", mean.Lower, 2000/18.30703805, 1e-7)
	testkit.Near(t, "the exponential's upper bound", mean.Upper, 2000/3.94029914, 1e-7)
}

// Two failures have the closed form β = 2.3993573/ln(t₂/t₁).
func TestWeibullHoldsAtAnyScaleAndSteepness(t *testing.T) {
	for _, scale := range []float64{1e-9, 1, 1e12} {
		for _, ratio := range []float64{1 + 1e-9, 1.001, 2, 1e9} {
			fit := testkit.OK(MaxLikelihood(failures(scale, scale*ratio), FamilyWeibull))
			testkit.Near(t, "β", fit.Param(Beta), 2.3993572805/math.Log(ratio), 1e-6)
			for _, method := range []BoundsMethod{LikelihoodRatio, Calibrated} {
				b := testkit.OK(fit.Bounds(method, 0.9)).Param(Beta)
				if !b.Lower.Defined() || !b.Upper.Defined() || !b.Contains(float64(fit.Param(Beta))) {
					t.Errorf("%s bounds %v on β = %v", method, b, fit.Param(Beta))
				}
			}
		}
	}
}

func randomSample(t *rapid.T) Sample {
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	truth := Weibull{Beta: math.Exp(rapid.Float64Range(-1, 3).Draw(t, "lnβ")), Eta: 100}
	return suspendedAtRandom(rapid.IntRange(1, 25).Draw(t, "n"),
		rapid.Float64Range(0.01, 0.8).Draw(t, "suspended")).draw(truth, rng)
}

func TestNoNeighbourOfAFitIsLikelier(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := randomSample(t)
		family := rapid.SampledFrom(Families[1:]).Draw(t, "family")
		fit, err := MaxLikelihood(s, family)
		if err != nil {
			return
		}
		for _, move := range []point{{0.01, 0, 0}, {-0.01, 0, 0}, {0, 0.01, 0}, {0, -0.01, 0}} {
			near := point{fit.at.location + move.location*fit.at.sigma(), fit.at.spread + move.spread, fit.at.shift}
			if logLik := logLikelihood(fit.form.at(near), s); logLik > fit.LogLik+1e-8 {
				t.Errorf("%+v has %v, above the fit's %v", near, logLik, fit.LogLik)
			}
		}
		for _, method := range []BoundsMethod{LikelihoodRatio, Fisher} {
			median := fit.Dist.Quantile(0.5)
			bounds := testkit.OK(fit.Bounds(method, 0.9)).Quantile(0.5)
			if median > 0 && !bounds.Contains(median) {
				t.Errorf("%s bounds %v leave out the median %v", method, bounds, median)
			}
		}
	})
}

func TestAChangeOfUnitChangesOnlyTheScale(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := randomSample(t)
		unit := math.Pow10(rapid.IntRange(-11, 10).Draw(t, "unit"))
		scaled := make(Sample, len(s))
		for i, l := range s {
			scaled[i] = Life{From: l.From * unit, To: l.To * unit, Count: 1}
		}
		a, errA := MaxLikelihood(s, FamilyWeibull)
		b, errB := MaxLikelihood(scaled, FamilyWeibull)
		if !errors.Is(errA, errB) || errA == nil && (math.Abs(float64(b.Param(Beta)/a.Param(Beta))-1) > 1e-7 ||
			math.Abs(float64(b.Param(Eta)/a.Param(Eta))/unit-1) > 1e-7) {
			t.Errorf("%+v, %v became %+v, %v", a, errA, b, errB)
		}
	})
}

func TestNoEstimateSaysWhy(t *testing.T) {
	for name, c := range map[string]struct {
		sample Sample
		family Family
		want   NoEstimate
	}{
		"nothing":                {nil, FamilyWeibull, ErrNoFailures},
		"only suspensions":       {failures().and(1, 2), FamilyExponential, ErrNoFailures},
		"equal failures":         {failures(5, 5, 5), FamilyLogNormal, ErrNoSpread},
		"the failure is longest": {failures(9).and(5, 7, 9), FamilyWeibull, ErrNoSpread},
		"one interval holds all": {
			Sample{{From: 10, To: 20, Entry: 0, Count: 3}, {From: 15, To: 30, Entry: 0, Count: 1}},
			FamilyGamma, ErrNoSpread,
		},
		"only left censored": {Sample{{From: 0, To: 20, Entry: 0, Count: 3}}, FamilyExponential, ErrNoMaximum},
		"older ones fail less": {
			Sample{
				{From: 0, To: 10, Entry: 0, Count: 5}, {From: 10, To: math.Inf(1), Entry: 0, Count: 1},
				{From: 0, To: 50, Entry: 0, Count: 1}, {From: 50, To: math.Inf(1), Entry: 0, Count: 5},
			}, FamilyWeibull, ErrNoMaximum,
		},
		"no failure-free period": {failures(1, 3, 10, 40, 150, 700, 4000), FamilyWeibull3, ErrNoInteriorPeak},
	} {
		if _, err := MaxLikelihood(c.sample, c.family); !errors.Is(err, c.want) {
			t.Errorf("%s: %v, want %v", name, err, c.want)
		}
	}
}

// Expected values: SciPy's weibull_min under Nelder-Mead.
func TestThreeParameterWeibull(t *testing.T) {
	fit := testkit.OK(MaxLikelihood(failures(225, 171, 198, 189, 189, 135, 162, 135, 117, 162), FamilyWeibull3))
	testkit.Near(t, "β", fit.Param(Beta), 2.3754689, 1e-4)
	testkit.Near(t, "γ", fit.Param(Threshold), 99.010914, 1e-4)
	testkit.Near(t, "η", fit.Param(Eta), 78.240046, 1e-4)
	for _, method := range []BoundsMethod{LikelihoodRatio, Fisher, Calibrated} {
		b := testkit.OK(fit.Bounds(method, 0.9))
		if !b.Param(Threshold).Contains(99) || !b.Mean().Contains(168) || b.Mean().Contains(130) ||
			b.Mean().Contains(210) {
			t.Errorf("%s: γ in %v, mean in %v", method, b.Param(Threshold), b.Mean())
		}
	}
}

func TestKnownShape(t *testing.T) {
	testkit.Near(t, "η", testkit.OK(KnownShape(failures(100, 200).and(300), 2)).Param(Eta),
		math.Sqrt(140000.0/2), 1e-12)
	testkit.Near(t, "least η", testkit.OK(MinScale(failures().and(100, 200, 300), 2, 0.9)).Eta,
		math.Sqrt(140000/-math.Log(0.05)), 1e-12)
}

// Johnson's ranks by hand: 1, then 1 + 5/4, then 2.25 + 3.75/2.
func TestPositionsAdjustForSuspensions(t *testing.T) {
	for i, p := range testkit.OK(Positions(failures(10, 30, 50).and(20, 40), MeanRanks)) {
		testkit.Near(t, "share failed", p.Failed, []float64{1, 2.25, 4.125}[i]/6, 1e-12)
	}
}

func TestRegressionRecoversAnExactLine(t *testing.T) {
	for _, family := range []Family{FamilyWeibull, FamilyLogNormal, FamilyLogLogistic, FamilyNormal, FamilyGumbel} {
		truth := forms[family].at(point{location: 6, spread: -0.5})
		var s Sample
		for j := 1.0; j <= 7; j++ {
			s = append(s, Failure(truth.Quantile((j-0.3)/7.4)))
		}
		for _, direction := range []Direction{OnY, OnX} {
			fit := testkit.OK(Regress(s, family, direction, MedianRanks))
			testkit.Near(t, "B10", fit.Dist.Quantile(0.1), truth.Quantile(0.1), 1e-10)
			testkit.Near(t, "r", fit.Line.R, 1, 1e-12)
		}
	}
	if _, err := Regress(mixed, FamilyWeibull, OnY, MedianRanks); !errors.Is(err, ErrNeedsExactTimes) {
		t.Errorf("intervals gave %v", err)
	}
}

func TestCompareRanksByAICcAndSurvivesAFailure(t *testing.T) {
	ranking := testkit.OK(Compare(fans))
	testkit.Equal(t, "best", ranking[0].Family, FamilyExponential)
	testkit.Near(t, "its AICc", ranking[0].AICc, 2*135.17722+2+4.0/68, 1e-7)
	testkit.Equal(t, "the lognormal is plausible", ranking[1].Family == FamilyLogNormal && ranking[1].Plausible, true)
	equal := testkit.OK(Compare(failures(5, 5, 5, 5)))
	testkit.Equal(t, "the one family that fits equal lives", equal[0].Family, FamilyExponential)
	testkit.Equal(t, "the next one's reason", equal[1].Reason, ErrNoSpread)
}
