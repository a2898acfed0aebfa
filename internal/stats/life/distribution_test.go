package life

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/confia-rcm/confia/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func TestEveryDistributionIsConsistent(t *testing.T) {
	for _, family := range Families {
		t.Run(string(family), rapid.MakeCheck(func(t *rapid.T) {
			at := point{
				location: rapid.Float64Range(-5, 12).Draw(t, "location"),
				spread:   rapid.Float64Range(-2, 0.7).Draw(t, "spread"),
			}
			d := forms[family].at(at)
			p := rapid.Float64Range(1e-6, 1-1e-6).Draw(t, "p")
			age := d.Quantile(p)
			if math.Abs(CDF(d, age)/p-1) > 1e-7 || math.Abs(Reliability(d, age)/(1-p)-1) > 1e-7 {
				t.Errorf("%+v: F(Q(p)) = %v, R = %v", d, CDF(d, age), Reliability(d, age))
			}
			step := 1e-4 * min(p, 1-p)
			density := 2 * step / (d.Quantile(p+step) - d.Quantile(p-step))
			if math.Abs(math.Log(density)-d.LogProb(age)) > 1e-3 {
				t.Errorf("%+v: the density is %v, but F rises by %v", d, math.Exp(d.LogProb(age)), density)
			}
		}))
	}
}

func TestDistributionsAgreeWithGonum(t *testing.T) {
	type reference interface {
		CDF(float64) float64
		Mean() float64
	}
	for ours, theirs := range map[Distribution]reference{
		Weibull{Beta: 1.7, Eta: 40}: distuv.Weibull{K: 1.7, Lambda: 40},
		Normal{30, 8}:               distuv.Normal{Mu: 30, Sigma: 8},
		LogNormal{3, 0.6}:           distuv.LogNormal{Mu: 3, Sigma: 0.6},
		Gamma{2.5, 12}:              distuv.Gamma{Alpha: 2.5, Beta: 1.0 / 12},
	} {
		testkit.Near(t, "F(25)", CDF(ours, 25), theirs.CDF(25), 1e-12)
		testkit.Near(t, "mean", ours.Mean(), theirs.Mean(), 1e-12)
	}
}

func TestFarTailsKeepTheirDigits(t *testing.T) {
	// Closed forms: Mills's ratio, and e⁻ˣ(1+x) for a gamma of shape 2.
	testkit.Near(t, "normal", Normal{0, 1}.LogSurvival(50), -1250-logRootTwoPi-math.Log(50)+math.Log1p(-1.0/2500), 1e-9)
	testkit.Near(t, "gamma", Gamma{2, 1}.LogSurvival(2000), -2000+math.Log(2001), 1e-8)
	testkit.Near(t, "Weibull", Weibull{Beta: 2, Eta: 1}.LogCDF(1e-200), 2*math.Log(1e-200), 1e-12)
	testkit.Near(t, "gamma quantile", Gamma{2, 1}.Quantile(1e-40), math.Sqrt(2e-40), 1e-8)
}

func TestPhases(t *testing.T) {
	for beta, want := range map[float64]Phase{
		0.94: EarlyFailures, 0.95: Random, 1.05: Random, 1.95: EarlyWear, 2.05: SteadyWear, 2.06: Ageing,
		0: "", -1: "", math.NaN(): "",
	} {
		testkit.Equal(t, "phase", PhaseOf(beta), want)
	}
}
