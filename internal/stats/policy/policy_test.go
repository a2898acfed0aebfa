package policy

import (
	"errors"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// Expected values: SciPy's quad, minimize_scalar and brentq, with Cp = 100 and Cf = 1000.
func TestAgeReplacement(t *testing.T) {
	for _, c := range []struct {
		life                 life.Distribution
		best, cost, from, to float64
	}{
		{life.Weibull{Beta: 2.5, Eta: 1000}, 354.574404, 0.47505468, 271.24379, 460.575445},
		{life.LogNormal{Mu: 7, Sigma: 0.4}, 489.391652, 0.245204755, 415.382358, 568.990518},
		{life.Gamma{Shape: 4, Scale: 250}, 350.184846, 0.429448322, 274.457598, 446.74279},
		{life.Normal{Mu: 1000, Sigma: 150}, 653.385285, 0.167542484, 582.255356, 713.381316},
	} {
		r := testkit.OK(NewReplacement(Age, c.life, 100, 1000))
		best := testkit.OK(r.Best())
		near := r.Near(best, 0.05)
		testkit.Near(t, "best", best, c.best, 1e-5)
		testkit.Near(t, "cost", r.Cost(best), c.cost, 1e-6)
		testkit.Near(t, "from", near.Lower, c.from, 1e-5)
		testkit.Near(t, "to", near.Upper, c.to, 1e-5)
	}
}

// A gamma life of shape 2 has the renewal function t/2θ − (1 − e^(−2t/θ))/4.
func TestBlockReplacement(t *testing.T) {
	r := testkit.OK(NewReplacement(Block, life.Gamma{Shape: 2, Scale: 500}, 100, 1000))
	for _, at := range []float64{50, 400, 2000, 9000} {
		testkit.Near(t, "cost", r.Cost(at), (100+1000*(at/1000+math.Expm1(-at/250)/4))/at, 1e-3)
	}
}

func TestMinimalRepairHasItsClosedForm(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		beta := rapid.Float64Range(1.2, 8).Draw(rt, "β")
		eta := rapid.Float64Range(1, 1e6).Draw(rt, "η")
		ratio := rapid.Float64Range(0.2, 500).Draw(rt, "Cf/Cp")
		best, _ := testkit.OK(NewReplacement(MinimalRepair, life.Weibull{Beta: beta, Eta: eta}, 1, ratio)).Best()
		testkit.Near(t, "best", best, eta*math.Pow(1/(ratio*(beta-1)), 1/beta), 1e-5)
	})
}

func TestNothingBeatsTheBest(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		d := life.Weibull{Beta: rapid.Float64Range(0.4, 8).Draw(rt, "β"), Eta: 1000}
		r := testkit.OK(NewReplacement(Age, d, 1, rapid.Float64Range(0.5, 200).Draw(rt, "Cf")))
		least := float64(r.RunToFailure())
		best, err := r.Best()
		if err == nil {
			if d.Beta <= 1 || r.Failure <= 1 {
				rt.Fatalf("replacing at %g is said to pay", best)
			}
			least = r.Cost(best)
		}
		if at := rapid.Float64Range(1, 5000).Draw(rt, "t"); r.Cost(at) < least*(1-1e-3) {
			rt.Fatalf("%g costs %g, below the least, %g", at, r.Cost(at), least)
		}
	})
}

func TestFailureFinding(t *testing.T) {
	testkit.Near(t, "at the MTBF", HiddenUnavailability(100, 100), 1/math.E, 1e-12)
	rapid.Check(t, func(rt *rapid.T) {
		u := rapid.Float64Range(1e-7, 0.95).Draw(rt, "unavailability")
		testkit.Near(t, "inverse", HiddenUnavailability(5000, TestInterval(5000, u)), u, 1e-6)
	})
}

func TestInspection(t *testing.T) {
	testkit.Equal(t, "90 % to 99 %", testkit.OK(Inspections(0.9, 0.99)), 2)
	testkit.Equal(t, "50 % to 99 %", testkit.OK(Inspections(0.5, 0.99)), 7)
	testkit.Near(t, "two or three looks", CatchChance(25, 10, 0.8), 1-(0.2*0.2+0.2*0.2*0.2)/2, 1e-12)
	testkit.Near(t, "a look in four", CatchChance(10, 40, 1), 0.25, 1e-6)
}

// Expected values: SciPy's poisson.
func TestStock(t *testing.T) {
	spares, chance, err := Stock(3.2, 0.95)
	testkit.Must(t, err)
	testkit.Equal(t, "spares", spares, 6)
	testkit.Near(t, "chance", chance, 0.955380899, 1e-8)
	spares, _, err = Stock(5000, 0.99)
	testkit.Must(t, err)
	testkit.Equal(t, "many spares", spares, 5165)
}

func errOf[T any](_ T, err error) error { return err }

func TestArgumentsOutOfRangeAreErrors(t *testing.T) {
	w := life.Weibull{Beta: 2, Eta: 100}
	stock := func(demand, wanted float64) error {
		_, _, err := Stock(demand, wanted)
		return err
	}
	for name, err := range map[string]error{
		"a misspelt model":          errOf(NewReplacement("blok", w, 1, 10)),
		"a model of inspection":     errOf(NewReplacement(Inspection, w, 1, 10)),
		"no life":                   errOf(NewReplacement(Age, nil, 1, 10)),
		"a life with no scale":      errOf(NewReplacement(Age, life.Weibull{Beta: 2}, 1, 10)),
		"blocks of negative lives":  errOf(NewReplacement(Block, life.Normal{Mu: -50, Sigma: 5}, 1, 10)),
		"a negative cost":           errOf(NewReplacement(Age, w, -1, 10)),
		"a cost of NaN":             errOf(NewReplacement(Age, w, 1, math.NaN())),
		"a blind inspection":        errOf(Inspections(0, 0.99)),
		"a nearly blind inspection": errOf(Inspections(1e-300, 0.99)),
		"a detection of 90":         errOf(Inspections(90, 0.99)),
		"a sure catch":              errOf(Inspections(0.9, 1)),
		"a service level of 95":     stock(3, 95),
		"a negative demand":         stock(-1, 0.95),
		"an infinite demand":        stock(math.Inf(1), 0.95),
	} {
		if !errors.Is(err, stats.ErrInvalid) {
			t.Errorf("%s: %v, want ErrInvalid", name, err)
		}
	}
	testkit.Equal(t, "sure inspections", testkit.OK(Inspections(1, 0.99)), 1)
}

func TestFormulasAreNaNOutsideTheirRange(t *testing.T) {
	r := testkit.OK(NewReplacement(Age, life.Weibull{Beta: 2, Eta: 100}, 1, 10))
	for name, got := range map[string]float64{
		"the cost of a negative interval": r.Cost(-1),
		"the range of a negative share":   float64(r.Near(30, -0.05).Lower),
		"a hidden function with no MTBF":  HiddenUnavailability(0, 10),
		"a negative test interval":        HiddenUnavailability(100, -10),
		"an unavailability of 5":          TestInterval(100, 5),
		"inspections with no interval":    CatchChance(10, 0, 0.9),
		"a detection of 90":               CatchChance(10, 5, 90),
	} {
		if !math.IsNaN(got) {
			t.Errorf("%s = %v, want NaN", name, got)
		}
	}
}

func TestAConstantRateHasNoOptimum(t *testing.T) {
	_, err := testkit.OK(NewReplacement(Age, life.Weibull{Beta: 1, Eta: 100}, 1, 10)).Best()
	testkit.Equal(t, "error", err, ErrNoOptimum)
}
