package trend

import (
	"errors"
	"math"
	"testing"

	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/testkit"
)

func errOf[T any](_ T, err error) error { return err }

func wantError(t *testing.T, what string, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Errorf("%s: %v, want %v", what, got, want)
	}
}

func TestEveryMethodRefusesAnImpossibleProcess(t *testing.T) {
	for name, p := range map[string]Process{
		"out of order":     {Times: []float64{5, 3}, End: 9},
		"a failure at 0":   {Times: []float64{0, 3}, End: 9},
		"a failure at NaN": {Times: []float64{math.NaN()}, End: 9},
		"no End":           {Times: []float64{3, 5}},
		"a negative End":   {End: -1},
		"an infinite End":  {Times: []float64{3}, End: math.Inf(1)},
	} {
		systems := []Process{growth[0], p}
		for method, err := range map[string]error{
			"Laplace":        errOf(LaplaceTest(systems)),
			"MIL-HDBK-189":   errOf(MILHDBK189Test(systems)),
			"Lewis-Robinson": errOf(LewisRobinsonTest(systems)),
			"power law":      errOf(FitPowerLaw(systems)),
			"Kijima":         errOf(FitKijima(systems, 0.9)),
			"MCF":            errOf(MeanCumulative(systems, 0.9)),
		} {
			wantError(t, name+", "+method, err, stats.ErrInvalid)
		}
	}
}

func TestNoSystemsHaveTooFewFailures(t *testing.T) {
	for method, err := range map[string]error{
		"Laplace":        errOf(LaplaceTest(nil)),
		"MIL-HDBK-189":   errOf(MILHDBK189Test(nil)),
		"Lewis-Robinson": errOf(LewisRobinsonTest(nil)),
		"power law":      errOf(FitPowerLaw(nil)),
		"Kijima":         errOf(FitKijima(nil, 0.9)),
	} {
		wantError(t, method, err, life.ErrTooFewFailures)
	}
}

// For one system, β = n/Σln(End/t).
func TestFailuresMayShareAnAge(t *testing.T) {
	law := testkit.OK(FitPowerLaw([]Process{{Times: []float64{10, 10, 40}, End: 80}}))
	testkit.Near(t, "β", law.Beta, 3/(7*math.Ln2), 1e-9)
}

func TestOtherArgumentsOutOfRange(t *testing.T) {
	w := life.Weibull{Beta: 2, Eta: 100}
	for name, err := range map[string]error{
		"Kijima at a confidence of 90": errOf(FitKijima(growth, 90)),
		"MCF at a confidence of 90":    errOf(MeanCumulative(growth, 90)),
		"renewals of no life":          errOf(NewRenewal(nil, 10, 10)),
		"renewals of a negative mean":  errOf(NewRenewal(life.Normal{Mu: -1, Sigma: 1}, 10, 10)),
		"renewals up to NaN":           errOf(NewRenewal(w, math.NaN(), 10)),
		"renewals in no steps":         errOf(NewRenewal(w, 10, 0)),
		"an item with no life":         errOf(NewRenewalProcess(life.Weibull{}, nil)),
		"a failure-free period":        errOf(NewRenewalProcess(life.Weibull{Beta: 2, Eta: 100, Gamma: 5}, nil)),
		"an empty planned age":         errOf(NewRenewalProcess(w, &life.Weibull{})),
	} {
		wantError(t, name, err, stats.ErrInvalid)
	}
	for _, bad := range []float64{-1, math.NaN(), math.Inf(1)} {
		expected, chance := testkit.OK(NewRenewalProcess(w, nil)).Forecast(10, bad)
		if !math.IsNaN(expected) || !math.IsNaN(chance) {
			t.Errorf("a span of %v gives %v and %v", bad, expected, chance)
		}
	}
	testkit.Equal(t, "a verdict at a level of 5", testkit.OK(LewisRobinsonTest(growth)).Verdict(5), "")
}
