package policy

import (
	"math"
	"testing"

	"pgregory.net/rapid"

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
		r := NewReplacement(Age, c.life, 100, 1000)
		best, _ := r.Best()
		near := r.Near(best, 0.05)
		testkit.Near(t, "best", best, c.best, 1e-5)
		testkit.Near(t, "cost", r.Cost(best), c.cost, 1e-6)
		testkit.Near(t, "from", near[0], c.from, 1e-5)
		testkit.Near(t, "to", near[1], c.to, 1e-5)
	}
}

// A gamma life of shape 2 has the renewal function t/2θ − (1 − e^(−2t/θ))/4.
func TestBlockReplacement(t *testing.T) {
	r := NewReplacement(Block, life.Gamma{Shape: 2, Scale: 500}, 100, 1000)
	for _, at := range []float64{50, 400, 2000, 9000} {
		testkit.Near(t, "cost", r.Cost(at), (100+1000*(at/1000+math.Expm1(-at/250)/4))/at, 1e-3)
	}
}

func TestMinimalRepairHasItsClosedForm(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		beta, eta, ratio := rapid.Float64Range(1.2, 8).Draw(rt, "β"), rapid.Float64Range(1, 1e6).Draw(rt, "η"),
			rapid.Float64Range(0.2, 500).Draw(rt, "Cf/Cp")
		best, _ := NewReplacement(MinimalRepair, life.Weibull{Beta: beta, Eta: eta}, 1, ratio).Best()
		testkit.Near(t, "best", best, eta*math.Pow(1/(ratio*(beta-1)), 1/beta), 1e-5)
	})
}

func TestNothingBeatsTheBest(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		d := life.Weibull{Beta: rapid.Float64Range(0.4, 8).Draw(rt, "β"), Eta: 1000}
		r := NewReplacement(Age, d, 1, rapid.Float64Range(0.5, 200).Draw(rt, "Cf"))
		least := float64(r.RunToFailure())
		if best, pays := r.Best(); pays && (d.Beta <= 1 || r.Failure <= 1) {
			rt.Fatalf("replacing at %g is said to pay", best)
		} else if pays {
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
	testkit.Equal(t, "90 % to 99 %", Inspections(0.9, 0.99), 2)
	testkit.Equal(t, "50 % to 99 %", Inspections(0.5, 0.99), 7)
	testkit.Near(t, "two or three looks", CatchChance(25, 10, 0.8), 1-(0.2*0.2+0.2*0.2*0.2)/2, 1e-12)
	testkit.Near(t, "a look in four", CatchChance(10, 40, 1), 0.25, 1e-6)
}

// Expected values: SciPy's poisson.
func TestStock(t *testing.T) {
	spares, chance := Stock(3.2, 0.95)
	testkit.Equal(t, "spares", spares, 6)
	testkit.Near(t, "chance", chance, 0.955380899, 1e-8)
	spares, _ = Stock(5000, 0.99)
	testkit.Equal(t, "many spares", spares, 5165)
}
