package trend

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/testkit"
)

func processOf(gaps ...float64) Process {
	var p Process
	for _, gap := range gaps {
		p.End += gap
		p.Times = append(p.Times, p.End)
	}
	return p
}

// For one system, U is the correlation of the gaps with their order, times −√(n − 1).
func TestLewisRobinsonIsTheCorrelationOfGapsWithTheirOrder(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		gaps := rapid.SliceOfNDistinct(rapid.IntRange(1, 1000), 3, 30, rapid.ID).Draw(r, "gaps")
		var lengths, order []float64
		for i, gap := range gaps {
			lengths = append(lengths, float64(gap))
			order = append(order, float64(i))
		}
		want := -stat.Correlation(lengths, order, nil) * math.Sqrt(float64(len(gaps)-1))
		if got := testkit.OK(LewisRobinsonTest([]Process{processOf(lengths...)})).U; math.Abs(got-want) > 1e-9 {
			r.Fatalf("U = %v, want %v", got, want)
		}
	})
}

func TestAPartOfAGapIsNotCompared(t *testing.T) {
	p := processOf(1, 50, 60, 40, 55)
	p.MidLife = true
	testkit.Near(t, "U", testkit.OK(LewisRobinsonTest([]Process{p})).U,
		testkit.OK(LewisRobinsonTest([]Process{processOf(50, 60, 40, 55)})).U, 1e-12)
	wantError(t, "a test on two gaps", errOf(LewisRobinsonTest([]Process{processOf(5, 9)})), life.ErrTooFewFailures)
}

func TestRenewalsOfAnyShapeSeldomShowATrend(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, beta := range []float64{0.5, 1, 3} {
		const plants = 1000
		claims := 0
		for range plants {
			systems := kijima(rng, life.Weibull{Beta: beta, Eta: 100}, 0, 20, 800)
			if testkit.OK(LewisRobinsonTest(systems)).P <= 0.05 {
				claims++
			}
		}
		if claims < 30 || claims > 70 {
			t.Errorf("β = %v: %d trends in %d plants, want about 5 %%", beta, claims, plants)
		}
	}
}

func TestARateThatRoseAndFellAgainIsNotWorsening(t *testing.T) {
	rose := slices.Concat(slices.Repeat([]float64{30}, 10), slices.Repeat([]float64{3}, 100),
		slices.Repeat([]float64{4}, 75))
	test := testkit.OK(LewisRobinsonTest([]Process{processOf(rose...)}))
	testkit.Equal(t, "the test alone", test.U > 0 && test.P < 0.01, true)
	testkit.Equal(t, "verdict", test.Verdict(0.05), Stable)
}
