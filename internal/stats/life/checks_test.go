package life

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/confia-rcm/confia/internal/testkit"
)

// Expected values: R's survfit, with conf.type = "log-log".
func TestKaplanMeierAgreesWithR(t *testing.T) {
	steps := testkit.OK(KaplanMeier(fans, 0.9))
	last := steps[len(steps)-1]
	testkit.Equal(t, "steps", len(steps), 10)
	testkit.Near(t, "at risk", last.AtRisk, 9, 0)
	testkit.Near(t, "R", last.Reliability, 0.70703782, 1e-7)
	testkit.Near(t, "lower", last.Bounds.Lower, 0.51204183, 1e-7)
	testkit.Near(t, "upper", last.Bounds.Upper, 0.83564708, 1e-7)
	entered := Sample{
		{From: 31, To: 31, Entry: 20, Count: 1}, {From: 44, To: 44, Entry: 25, Count: 1},
		{From: 27, To: 27, Entry: 10, Count: 1}, {From: 38, To: 38, Entry: 0, Count: 1},
		{From: 50, To: math.Inf(1), Entry: 30, Count: 1}, Suspension(22),
	}
	for _, steps := range [][]Step{testkit.OK(KaplanMeier(entered, 0.9)), turnbull(entered)} {
		for i, step := range steps {
			testkit.Near(t, "R with ages at entry", step.Reliability, []float64{0.75, 0.5625, 0.375, 0.1875}[i], 1e-6)
		}
	}
}

// Inspections that all units share give the plain shares.
func TestTurnbullOfGroupedLives(t *testing.T) {
	steps := testkit.OK(KaplanMeier(Sample{
		{From: 0, To: 10, Entry: 0, Count: 2}, {From: 10, To: 20, Entry: 0, Count: 3},
		{From: 20, To: math.Inf(1), Entry: 0, Count: 5},
	}, 0.9))
	testkit.Near(t, "R(10)", steps[0].Reliability, 0.8, 1e-8)
	testkit.Near(t, "R(20)", steps[1].Reliability, 0.5, 1e-8)
}

// Expected values: SciPy's kstest and goodness_of_fit, on Curiel and Padilla's uptimes.
func TestGoodnessOfFitAgreesWithSciPy(t *testing.T) {
	uptimes := failures(8404, 8544, 2688, 4896, 1128, 2736, 4752, 1056, 3120, 4512, 1416, 2808, 4224, 1440, 2568)
	tests := testkit.OK(testkit.OK(MaxLikelihood(uptimes, FamilyWeibull)).Test(1))
	testkit.Near(t, "D", tests.KolmogorovSmirnov.Statistic, 0.13161399, 1e-6)
	testkit.Near(t, "A²", tests.AndersonDarling.Statistic, 0.40462552, 1e-6)
	testkit.Near(t, "its p-value", tests.AndersonDarling.P, 0.362, 0.15)
	testkit.Equal(t, "accepted, with no χ²", tests.Accepted && tests.ChiSquare == nil, true)
}

func TestGoodnessOfFitRejectsTheWrongAndKeepsTheRight(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(3, 4))
	rejected := 0
	const samples = 40
	for range samples {
		s := suspendedAtRandom(16, 0.3).draw(Weibull{Beta: 2, Eta: 100}, rng)
		if !testkit.OK(testkit.OK(MaxLikelihood(s, FamilyWeibull)).Test(1)).AndersonDarling.Passed {
			rejected++
		}
	}
	if rejected > 6 { // 2 are expected
		t.Errorf("%d of %d true models were rejected", rejected, samples)
	}
	worn := suspendedAtRandom(60, 0.3).draw(Weibull{Beta: 4, Eta: 100}, rng)
	tests := testkit.OK(testkit.OK(MaxLikelihood(worn, FamilyExponential)).Test(1))
	testkit.Equal(t, "an exponential accepted for wear", tests.Accepted || tests.ChiSquare.Passed, false)
}

func TestTwoModesAreSeenAndSeldomImagined(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(5, 6))
	seen, imagined := 0, 0
	for i := range 200 {
		n := 12 + i%50
		_, err := FitMixture(suspendedAtRandom(n, 0.2).draw(Weibull{Beta: 1.5, Eta: 100}, rng))
		if err == nil {
			imagined++
		}
		both := append(complete(12).draw(Weibull{Beta: 2, Eta: 50}, rng),
			complete(18).draw(Weibull{Beta: 4, Eta: 1000}, rng)...)
		m, err := FitMixture(both)
		if err == nil && math.Abs(m.EarlyShare-0.4) < 0.1 {
			seen++
		}
	}
	if seen < 190 || imagined > 4 {
		t.Errorf("of 200, %d mixtures were seen and %d imagined", seen, imagined)
	}
}

// shrinkErrors returns the root mean square error of ln(mean life) for machines
// with two failures in a class of twenty, each watched for one to seven typical lives: by
// their own fit, by pooling and by shrinking. held is how often the shrunk 90 %
// bounds hold η.
func shrinkErrors(scatter float64, classes int) (own, pooled, shrunk, held float64) {
	rng := rand.New(rand.NewPCG(7, 8))
	n := 0.0
	for range classes {
		truths := make([]Weibull, 20)
		members := make([]Sample, 20)
		all := Sample{}
		for i := range members {
			// Lognormal, so that the class is not the gamma that the method assumes.
			truths[i] = Weibull{Beta: 1.5, Eta: 1100 * math.Exp(scatter*distuv.Normal{Sigma: 1, Src: rng}.Rand())}
			members[i] = history((1000+6000*rng.Float64())/truths[i].Mean()).draw(truths[i], rng)
			all = append(all, members[i]...)
		}
		together := testkit.OK(MaxLikelihood(all, FamilyWeibull))
		estimates := testkit.OK(Shrink(members))
		for i, s := range members {
			alone, err := MaxLikelihood(s, FamilyWeibull)
			if count, _ := s.Counts(); count != 2 || err != nil {
				continue
			}
			miss := func(d Distribution) float64 { return math.Pow(math.Log(d.Mean()/truths[i].Mean()), 2) }
			n++
			own += miss(alone.Dist)
			pooled += miss(together.Dist)
			shrunk += miss(estimates[i].Weibull)
			if testkit.OK(estimates[i].EtaBounds(0.9)).Contains(truths[i].Eta) {
				held++
			}
		}
	}
	return math.Sqrt(own / n), math.Sqrt(pooled / n), math.Sqrt(shrunk / n), held / n
}

func TestShrinkingBeatsBothOwnFitAndPooling(t *testing.T) {
	t.Parallel()
	own, pooled, shrunk, held := shrinkErrors(0.6, 100)
	if shrunk >= own || shrunk >= pooled || held < 0.85 {
		t.Errorf("errors: own %.3f, pooled %.3f, shrunk %.3f; bounds held %.2f", own, pooled, shrunk, held)
	}
}

func TestShrinkTable(t *testing.T) {
	if !*tables {
		t.Skip("long: run with -tables")
	}
	for _, scatter := range []float64{0, 0.3, 0.6, 1} {
		own, pooled, shrunk, held := shrinkErrors(scatter, 2000)
		fmt.Printf("| %g | %.3f | %.3f | %.3f | %.0f %% |\n", scatter, own, pooled, shrunk, 100*held)
		if shrunk > 1.02*own {
			t.Errorf("scatter %g: shrinking lost to the machine's own fit", scatter)
		}
	}
}
