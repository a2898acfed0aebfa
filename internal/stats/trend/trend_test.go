package trend

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// growth is the example of the NIST/SEMATECH e-Handbook, section 8.2.3.4.
var growth = []Process{{Times: []float64{5, 40, 43, 175, 389, 712, 747, 795, 1299, 1478}, End: 1500}}

func TestTrendTestsOnTheHandbookExample(t *testing.T) {
	handbook := testkit.OK(MILHDBK189Test(growth))
	testkit.Near(t, "χ²", handbook.ChiSquare, 37.23, 1e-3)
	testkit.Equal(t, "degrees", handbook.Degrees, 20)
	testkit.Near(t, "U", testkit.OK(LaplaceTest(growth)).U, (568.3-750)/(1500*math.Sqrt(1.0/120)), 1e-12)
	law := testkit.OK(FitPowerLaw(growth))
	testkit.Near(t, "β", law.Beta, 2*10/handbook.ChiSquare, 1e-9)
	testkit.Near(t, "λ", law.Lambda, 10/math.Pow(1500, law.Beta), 1e-9)
}

func TestAFailureThatEndsObservationIsNotEvidence(t *testing.T) {
	testkit.Near(t, "U+1", 1+testkit.OK(LaplaceTest([]Process{{Times: []float64{10, 20, 30, 40}, End: 40}})).U,
		1, 1e-12)
	_, err := LaplaceTest([]Process{{Times: []float64{10, 20, 40}, End: 40}})
	wantError(t, "a test on two free failures", err, life.ErrTooFewFailures)
}

// kijima draws systems whose repairs leave the share q of all their age.
func kijima(rng *rand.Rand, w life.Weibull, q float64, systems int, longest float64) []Process {
	all := make([]Process, systems)
	for i := range all {
		p := &all[i]
		p.End = longest * (0.3 + 0.7*rng.Float64())
		for t, virtual := 0.0, 0.0; ; {
			age := w.AgeAt(w.CumulativeHazard(virtual) + rng.ExpFloat64())
			t += age - virtual
			if t > p.End {
				break
			}
			p.Times = append(p.Times, t)
			virtual = q * age
		}
	}
	return all
}

func TestPowerLawOfManySystemsSolvesItsEquations(t *testing.T) {
	systems := kijima(rand.New(rand.NewPCG(1, 1)), life.Weibull{Beta: 1.8, Eta: 100}, 1, 30, 500)
	law := testkit.OK(FitPowerLaw(systems))
	var expected, logs float64
	for _, p := range systems {
		expected += law.Expected(p.End)
		logs += law.Expected(p.End) * math.Log(p.End)
		for _, time := range p.Times {
			logs -= math.Log(time)
		}
	}
	testkit.Near(t, "failures expected", expected, Events(systems), 1e-8)
	testkit.Near(t, "β", law.Beta, float64(Events(systems))/logs, 1e-8)
	testkit.Equal(t, "verdict", testkit.OK(LewisRobinsonTest(systems)).Verdict(0.05), Worsening)
}

func TestKijimaRecoversHowMuchARepairRestores(t *testing.T) {
	for _, q := range []float64{0, 0.5, 1} {
		k := testkit.OK(FitKijima(kijima(rand.New(rand.NewPCG(2, 2)), life.Weibull{Beta: 3, Eta: 100}, q, 60, 400),
			0.99))
		if !k.Bounds.Contains(1-q) || math.Abs(k.Restoration-(1-q)) > 0.15 || math.Abs(k.Beta-3) > 0.5 {
			t.Errorf("q = %v gave %+v", q, k)
		}
	}
}

func TestMeanCumulativeAgreesWithItsDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		systems := kijima(rng, life.Weibull{Beta: 1.2, Eta: 100}, 1, rapid.IntRange(10, 15).Draw(t, "systems"), 300)
		mean := 0.0
		scores := make([]float64, len(systems))
		for _, point := range testkit.OK(MeanCumulative(systems, 0.9)) {
			observed := slices.DeleteFunc(slices.Clone(systems), func(p Process) bool { return p.End < point.Time })
			n := float64(len(observed))
			variance := 0.0
			mean += 1 / n
			for i, p := range systems {
				if slices.Contains(p.Times, point.Time) {
					scores[i] += 1 / n
				}
				if p.End >= point.Time {
					scores[i] -= 1 / (n * n)
				}
				variance += scores[i] * scores[i]
			}
			upper := mean * math.Exp(testkit.OK(stats.NormalDeviate(0.9))*math.Sqrt(variance)/mean)
			if math.Abs(point.Value-mean) > 1e-9 || math.Abs(float64(point.Bounds.Upper)-upper) > 1e-6 {
				t.Fatalf("%+v, want %v up to %v", point, mean, upper)
			}
		}
	})
}

// A gamma of shape 2 has M(t) = t/2 − (1 − e⁻²ᵗ)/4, and an exponential M(t) = t.
func TestRenewalFunction(t *testing.T) {
	for _, horizon := range []float64{0.3, 4, 500} {
		testkit.Near(t, "gamma", testkit.OK(NewRenewal(life.Gamma{Shape: 2, Scale: 1}, horizon, 400)).At(horizon),
			horizon/2+math.Expm1(-2*horizon)/4, 1e-3)
		testkit.Near(t, "exponential", testkit.OK(NewRenewal(life.Weibull{Beta: 1, Eta: 1}, horizon, 400)).At(horizon),
			horizon, 2e-3)
	}
}
