package stats

import (
	"encoding/json"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/confia-rcm/confia/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func TestUndefinedIsNull(t *testing.T) {
	got := testkit.OK(json.Marshal([]Number{Ratio(1, 0), Number(math.Inf(1)), 0.25, 1e-9, 1234567}))
	testkit.Equal(t, "JSON", string(got), "[null,null,0.25,1e-09,1234567]")
}

// Expected values: SciPy's chi2.ppf, and −T/ln(0.05) for no event.
func TestMeanLifeBounds(t *testing.T) {
	five, none := MeanLifeBounds(1000, 5, 0.9), MeanLifeBounds(1000, 0, 0.9)
	testkit.Near(t, "lower", five[0], 95.12001136, 1e-8)
	testkit.Near(t, "upper", five[1], 507.5756766, 1e-8)
	testkit.Near(t, "lower with no event", none[0], -1000/math.Log(0.05), 1e-9)
	testkit.Equal(t, "an upper bound with no event", none[1].Defined(), false)
}

func TestSolversFindKnownPoints(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		at, start := rapid.Float64Range(-50, 50).Draw(t, "at"), rapid.Float64Range(-50, 50).Draw(t, "start")
		root, found := Crossing(func(x float64) float64 { return -math.Expm1(x - at) }, start, 0.3, 200)
		if !found || math.Abs(root-at) > 1e-9 {
			t.Errorf("root %v, %v", root, found)
		}
		top, _, found := Climb(func(x float64) float64 { return x - at - math.Exp(x-at) }, start, 0.3, 400, 1e-9)
		if !found || math.Abs(top-at) > 1e-6 {
			t.Errorf("peak %v, %v", top, found)
		}
	})
}

func TestSolversGiveUpWhereThereIsNothing(t *testing.T) {
	_, found := Descend(math.Exp, 0, 1, 100)
	testkit.Equal(t, "found a root of exp", found, false)
	_, _, found = Climb(func(x float64) float64 { return x }, 0, 1, 100, 1e-9)
	testkit.Equal(t, "found the peak of a line", found, false)
}
