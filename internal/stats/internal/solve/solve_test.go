package solve

import (
	"errors"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/confia-rcm/confia/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func TestSolversFindKnownPoints(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		at := rapid.Float64Range(-50, 50).Draw(t, "at")
		start := rapid.Float64Range(-50, 50).Draw(t, "start")
		root, err := DecreasingRoot(func(x float64) float64 { return -math.Expm1(x - at) }, start, 0.3, 200)
		if err != nil || math.Abs(root-at) > 1e-9 {
			t.Errorf("root %v, %v", root, err)
		}
		top, _, err := MaximizeFrom(func(x float64) float64 { return x - at - math.Exp(x-at) }, start, 0.3, 400, 1e-9)
		if err != nil || math.Abs(top-at) > 1e-6 {
			t.Errorf("maximum %v, %v", top, err)
		}
	})
}

func TestRootInsideOrAtAnEnd(t *testing.T) {
	testkit.Near(t, "cos", testkit.OK(Root(math.Cos, 0, 3, 1e-12)), math.Pi/2, 1e-11)
	testkit.Equal(t, "at the first end", testkit.OK(Root(math.Log, 1, 3, 1e-12)), 1)
	testkit.Equal(t, "at the second end", testkit.OK(Root(math.Log, 3, 1, 1e-12)), 1)
}

func TestRootNeedsAChangeOfSign(t *testing.T) {
	for name, f := range map[string]func(float64) float64{
		"always positive": math.Exp,
		"always negative": func(x float64) float64 { return -1 - x*x },
		"NaN at one end":  math.Log,
	} {
		x, err := Root(f, -1, 2, 1e-9)
		if !errors.Is(err, ErrNoRoot) || !math.IsNaN(x) {
			t.Errorf("%s: %v, %v", name, x, err)
		}
	}
}

func TestSearchesGiveUpWhereThereIsNothing(t *testing.T) {
	_, err := FirstRoot(math.Exp, 0, 1, 100)
	testkit.Equal(t, "a root of exp", err, ErrNoRoot)
	_, err = DecreasingRoot(func(float64) float64 { return math.NaN() }, 0, 1, 100)
	testkit.Equal(t, "a root of NaN", err, ErrNoRoot)
	_, _, err = MaximizeFrom(func(x float64) float64 { return x }, 0, 1, 100, 1e-9)
	testkit.Equal(t, "the maximum of a line", err, ErrNoMaximum)
}
