package stats

import (
	"math"
	"testing"

	"github.com/confia-rcm/confia/internal/testkit"
)

// Expected values: SciPy's nbinom(4, 0.4), poisson(6) and binom(13, 6/13).
func TestCountsAgreeWithSciPy(t *testing.T) {
	testkit.Near(t, "negative binomial", Count{6, 15}.CDF(7), 0.7037157376, 1e-9)
	testkit.Near(t, "its probability", math.Exp(Count{6, 15}.LogProb(3)), 0.110592, 1e-9)
	testkit.Near(t, "Poisson", Count{6, 6}.CDF(7), 0.743979760453717, 1e-9)
	testkit.Near(t, "binomial", Count{6, 3}.CDF(7), 0.7980652199819303, 1e-9)
	testkit.Equal(t, "Poisson's 95th percentile", testkit.OK(Count{100, 100}.Quantile(0.95)), 117)
}

func TestARangeHoldsItsShareAndNoEndToSpare(t *testing.T) {
	for _, mean := range []float64{0.01, 0.4, 3, 250} {
		for _, ratio := range []float64{0.3, 1, 5} {
			c := Count{mean, ratio * mean}
			r := testkit.OK(c.Range(0.9))
			lower, upper := int(r.Lower), int(r.Upper)
			held := func(lower, upper int) float64 { return c.CDF(upper) - c.CDF(lower-1) }
			if held(lower, upper) < 0.9 || max(held(lower+1, upper), held(lower, upper-1)) >= 0.9 {
				t.Errorf("%+v: the range %v holds %v", c, r, held(lower, upper))
			}
		}
	}
}

// The example of Benjamini and Hochberg (1995), in which four of fifteen are discoveries at 5 %.
func TestBenjaminiHochberg(t *testing.T) {
	p := []float64{
		0.0001, 0.0004, 0.0019, 0.0095, 0.0201, 0.0278, 0.0298, 0.0344, 0.0459, 0.324, 0.4262, 0.5719, 0.6528, 0.759, 1,
	}
	testkit.Near(t, "limit", BenjaminiHochberg(p, 0.05), 4*0.05/15, 1e-12)
	withNaN := []float64{math.NaN(), 0.02, 0.04}
	testkit.Near(t, "a NaN is a test, and no discovery", BenjaminiHochberg(withNaN, 0.05), 0.05/3, 1e-12)
	testkit.Near(t, "with none", BenjaminiHochberg(p[9:], 0.06), 0.01, 1e-12)
}
