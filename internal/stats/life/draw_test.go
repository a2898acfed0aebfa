package life

import (
	"errors"
	"slices"
	"testing"

	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/testkit"
)

func TestDrawsAreAsManyAsAskedFor(t *testing.T) {
	fit := testkit.OK(MaxLikelihood(fans, FamilyWeibull))
	for _, n := range []int{1, 7, 8, 9, 20} {
		draws := testkit.OK(fit.Draws(n, 1))
		testkit.Equal(t, "draws", len(draws), n)
		for _, d := range draws {
			testkit.Must(t, Validate(d))
		}
	}
}

// After five failures in 1,000 hours, 2000/mean is χ² on ten degrees of freedom.
func TestDrawsOfAnExponentialFollowChiSquare(t *testing.T) {
	fit := testkit.OK(MaxLikelihood(failures(100, 150, 200, 250, 300), FamilyExponential))
	var means []float64
	for _, d := range testkit.OK(fit.Draws(4001, 1)) {
		means = append(means, d.Mean())
	}
	central := testkit.OK(stats.CentralRange(means, 0.9))
	testkit.Near(t, "lower", central.Lower, 2000/18.30703805, 0.03)
	testkit.Near(t, "upper", central.Upper, 2000/3.94029914, 0.05)
}

// The mean of these ten lives is 168.3, with a standard error of 10.4.
func TestDrawsOfAThreeParameterWeibullScatterAsItsMeanDoes(t *testing.T) {
	fit := testkit.OK(MaxLikelihood(failures(225, 171, 198, 189, 189, 135, 162, 135, 117, 162), FamilyWeibull3))
	draws := testkit.OK(fit.Draws(200, 1))
	testkit.Equal(t, "draws", len(draws), 200)
	testkit.Equal(t, "the same seed repeats", slices.Equal(draws[:5], testkit.OK(fit.Draws(5, 1))), true)
	var means []float64
	for _, d := range draws {
		means = append(means, d.Mean())
	}
	central := testkit.OK(stats.CentralRange(means, 0.9))
	testkit.Near(t, "lower", central.Lower, 168.3-1.645*10.4, 0.03)
	testkit.Near(t, "upper", central.Upper, 168.3+1.645*10.4, 0.03)
}

func TestOneFailureGivesNoDraws(t *testing.T) {
	fit := testkit.OK(MaxLikelihood(failures(100).and(200, 300), FamilyWeibull))
	if _, err := fit.Draws(8, 1); !errors.Is(err, ErrTooFewFailures) {
		t.Errorf("got %v, want too few failures", err)
	}
}
