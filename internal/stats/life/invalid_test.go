package life

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/testkit"
)

func errOf[T any](_ T, err error) error { return err }

func wantErrors(t *testing.T, want error, got map[string]error) {
	t.Helper()
	for name, err := range got {
		if !errors.Is(err, want) || !errors.Is(err, stats.ErrInvalid) {
			t.Errorf("%s: %v, want %v", name, err, want)
		}
	}
}

func TestAMisspeltFamilyIsAnError(t *testing.T) {
	for _, family := range []Family{"weibul", "Weibull", ""} {
		wantErrors(t, ErrUnknownFamily, map[string]error{
			"MaxLikelihood": errOf(MaxLikelihood(fans, family)),
			"Regress":       errOf(Regress(fans, family, OnY, MedianRanks)),
			"Paper":         errOf(family.Paper()),
			"New":           errOf(New(family, map[Param]float64{Beta: 2, Eta: 100})),
		})
	}
}

func TestAConfidenceIsAFraction(t *testing.T) {
	fit := testkit.OK(MaxLikelihood(fans, FamilyWeibull))
	shrunk := Shrunk{Weibull: Weibull{Beta: 2, Eta: 100}, Evidence: 5}
	for _, confidence := range []float64{90, 1, 0, -0.9, math.NaN()} {
		wantErrors(t, stats.ErrConfidence, map[string]error{
			"Bounds":      errOf(fit.Bounds(LikelihoodRatio, confidence)),
			"MinScale":    errOf(MinScale(Sample{Suspension(10)}, 2, confidence)),
			"KaplanMeier": errOf(KaplanMeier(fans, confidence)),
			"EtaBounds":   errOf(shrunk.EtaBounds(confidence)),
		})
	}
}

func TestEveryMethodRefusesAnImpossibleLife(t *testing.T) {
	for name, l := range map[string]Life{
		"empty":                   {},
		"negative":                Failure(-5),
		"NaN":                     Failure(math.NaN()),
		"infinite":                Failure(math.Inf(1)),
		"suspended at 0":          Suspension(0),
		"backwards":               {From: 9, To: 5},
		"entered after its end":   {From: 5, To: 5, Entry: 6},
		"negative entry":          {From: 5, To: 5, Entry: -1},
		"negative count":          {From: 5, To: 5, Count: -1},
		"half a life":             {From: 5, To: 5, Count: 0.5},
		"countless":               {From: 5, To: 5, Count: math.Inf(1)},
		"residual in an interval": {From: 5, To: 9, Residual: true},
	} {
		t.Run(name, func(t *testing.T) {
			s := append(slices.Clone(fans), l)
			wantErrors(t, ErrInvalidLife, map[string]error{
				"MaxLikelihood": errOf(MaxLikelihood(s, FamilyWeibull)),
				"KnownShape":    errOf(KnownShape(s, 2)),
				"MinScale":      errOf(MinScale(s, 2, 0.9)),
				"Regress":       errOf(Regress(s, FamilyWeibull, OnY, MedianRanks)),
				"Compare":       errOf(Compare(s)),
				"FitMixture":    errOf(FitMixture(s)),
				"LogLikelihood": errOf(LogLikelihood(Weibull{Beta: 1, Eta: 1}, s)),
				"KaplanMeier":   errOf(KaplanMeier(s, 0.9)),
				"Positions":     errOf(Positions(s, MedianRanks)),
				"Shrink":        errOf(Shrink([]Sample{fans, fans, s})),
				"EqualRates":    errOf(EqualRates([]Sample{fans, s})),
			})
		})
	}
}

func TestOtherArgumentsOutOfRangeAreErrors(t *testing.T) {
	fit := testkit.OK(MaxLikelihood(fans, FamilyWeibull))
	wantErrors(t, stats.ErrInvalid, map[string]error{
		"an unknown method of bounds":   errOf(fit.Bounds("wald", 0.9)),
		"an unknown direction":          errOf(Regress(fans, FamilyWeibull, "y", MedianRanks)),
		"unknown ranks":                 errOf(Regress(fans, FamilyWeibull, OnY, "bernard")),
		"positions by unknown ranks":    errOf(Positions(fans, "")),
		"a known shape of 0":            errOf(KnownShape(fans, 0)),
		"the least scale of nothing":    errOf(MinScale(nil, 2, 0.9)),
		"the least scale with failures": errOf(MinScale(fans, 2, 0.9)),
		"no draws":                      errOf(fit.Draws(0, 1)),
		"no distribution":               errOf(LogLikelihood(nil, fans)),
		"a residual life's likelihood":  errOf(LogLikelihood(fit.Dist, Sample{residual(Failure(5))})),
	})
}

func TestNewChecksEveryParameter(t *testing.T) {
	for _, family := range Families {
		valid := func() map[Param]float64 {
			return map[Param]float64{Beta: 2, Eta: 9, Threshold: 1, Lambda: 3, Mu: 4, Sigma: 1, Shape: 2, Scale: 5}
		}
		testkit.Must(t, errOf(New(family, valid())))
		for _, name := range family.Params() {
			params := valid()
			delete(params, name)
			if err := errOf(New(family, params)); !errors.Is(err, MissingParamError{name}) {
				t.Errorf("%s without %s: %v", family, name, err)
			}
			for _, value := range []float64{math.NaN(), math.Inf(1), -1} {
				params[name] = value
				allowed := name == Mu && value == -1
				if err := errOf(New(family, params)); errors.Is(err, stats.ErrInvalid) == allowed {
					t.Errorf("%s with %s = %v: %v", family, name, value, err)
				}
			}
		}
	}
}

func TestFormulasAreNaNOutsideTheirRange(t *testing.T) {
	for _, family := range Families {
		d := forms[family].at(point{location: 1})
		for _, p := range []float64{-0.1, 1.1, math.NaN()} {
			if age := d.Quantile(p); !math.IsNaN(age) {
				t.Errorf("%s: Quantile(%v) = %v", family, p, age)
			}
		}
		if r := Reliability(d, math.NaN()); !math.IsNaN(r) {
			t.Errorf("%s: R(NaN) = %v", family, r)
		}
	}
	for _, w := range []Weibull{{}, {Beta: -1, Eta: 1}, {Beta: 2, Eta: 1, Gamma: 1}} {
		if !math.IsNaN(w.ResidualSurvival(1)) || !math.IsNaN(w.MedianAgeAfter(1)) {
			t.Errorf("%+v has a residual life", w)
		}
	}
	bounds := testkit.OK(testkit.OK(MaxLikelihood(fans, FamilyLogNormal)).Bounds(LikelihoodRatio, 0.9))
	for _, open := range []stats.Interval{bounds.Quantile(10), bounds.Reliability(math.NaN()), bounds.Param(Beta)} {
		if open.Lower.Defined() || open.Upper.Defined() {
			t.Errorf("%v, want open bounds", open)
		}
	}
}

func TestALifeWithNoCountCountsAsOne(t *testing.T) {
	s := Sample{{From: 100, To: 100}, {From: 200, To: 200}, {From: 300, To: math.Inf(1)}}
	failed, suspended := s.Counts()
	testkit.Equal(t, "failures", failed, 2)
	testkit.Equal(t, "suspensions", suspended, 1)
	testkit.Equal(t, "exposure", s.Exposure(), 600)
	testkit.Near(t, "mean", testkit.OK(MaxLikelihood(s, FamilyExponential)).Dist.Mean(), 300, 1e-12)
	testkit.Near(t, "ln L", testkit.OK(LogLikelihood(Weibull{Beta: 1, Eta: 300}, s)), -2*math.Log(300)-2, 1e-12)
	testkit.Equal(t, "the caller's Count", s[0].Count, 0)
}

func TestChangingASampleLeavesItsFitAlone(t *testing.T) {
	for name, fitOf := range map[string]func(Sample) (*Fit, error){
		"MaxLikelihood": func(s Sample) (*Fit, error) { return MaxLikelihood(s, FamilyWeibull) },
		"KnownShape":    func(s Sample) (*Fit, error) { return KnownShape(s, 2) },
		"Regress":       func(s Sample) (*Fit, error) { return Regress(s, FamilyWeibull, OnY, MedianRanks) },
		"Compare":       func(s Sample) (*Fit, error) { return testkit.OK(Compare(s))[0].Fit, nil },
	} {
		s := failures(100, 150, 220, 300, 410, 500)
		fit := testkit.OK(fitOf(s))
		aicc := fit.AICc()
		mean := testkit.OK(fit.Bounds(Fisher, 0.9)).Mean()
		for i := range s {
			s[i] = Life{From: 1, To: 1, Count: 50}
		}
		testkit.Equal(t, name+": AICc", fit.AICc(), aicc)
		testkit.Equal(t, name+": bounds", testkit.OK(fit.Bounds(Fisher, 0.9)).Mean(), mean)
	}
}
