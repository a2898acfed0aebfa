package stats

import (
	"encoding/json"
	"errors"
	"math"
	"testing"

	"github.com/confia-rcm/confia/internal/testkit"
)

func TestUndefinedIsNull(t *testing.T) {
	got := testkit.OK(json.Marshal([]Number{Ratio(1, 0), Number(math.Inf(1)), 0.25, 1e-9, 1234567}))
	testkit.Equal(t, "JSON", string(got), "[null,null,0.25,1e-09,1234567]")
}

// Expected values: SciPy's chi2.ppf, and −T/ln(0.05) for no event.
func TestMeanLifeBounds(t *testing.T) {
	five := testkit.OK(MeanLifeBounds(1000, 5, 0.9))
	none := testkit.OK(MeanLifeBounds(1000, 0, 0.9))
	testkit.Near(t, "lower", five.Lower, 95.12001136, 1e-8)
	testkit.Near(t, "upper", five.Upper, 507.5756766, 1e-8)
	testkit.Near(t, "lower with no event", none.Lower, -1000/math.Log(0.05), 1e-9)
	testkit.Equal(t, "an upper bound with no event", none.Upper.Defined(), false)
}

func TestArgumentsOutOfRangeAreErrors(t *testing.T) {
	for name, err := range map[string]error{
		"a ratio with no exposure":     errOf(RateRatioBounds(1, 0, 1, 10, 0.9)),
		"a ratio of negative events":   errOf(RateRatioBounds(1, 10, -1, 10, 0.9)),
		"a negative exposure":          errOf(MeanLifeBounds(-1, 1, 0.9)),
		"negative events":              errOf(MeanLifeBounds(10, -1, 0.9)),
		"a share of no trials":         errOf(ShareBounds(0, 0, 0.9)),
		"more times than trials":       errOf(ShareBounds(5, 4, 0.9)),
		"a range of no values":         errOf(CentralRange(nil, 0.9)),
		"a range with a NaN":           errOf(CentralRange([]float64{1, math.NaN()}, 0.9)),
		"a count's quantile at 1":      errOf(Count{Mean: 1, Variance: 1}.Quantile(1)),
		"a count with a negative mean": errOf(Count{Mean: -1, Variance: 1}.Range(0.9)),
	} {
		if !errors.Is(err, ErrInvalid) {
			t.Errorf("%s: %v, want ErrInvalid", name, err)
		}
	}
}

func TestAConfidenceIsAFraction(t *testing.T) {
	for _, confidence := range []float64{90, 1, 0, -0.9, math.NaN()} {
		for name, err := range map[string]error{
			"NormalDeviate":   errOf(NormalDeviate(confidence)),
			"RateRatioBounds": errOf(RateRatioBounds(1, 10, 1, 10, confidence)),
			"MeanLifeBounds":  errOf(MeanLifeBounds(10, 1, confidence)),
			"ShareBounds":     errOf(ShareBounds(1, 4, confidence)),
			"CentralRange":    errOf(CentralRange([]float64{1, 2}, confidence)),
			"Count.Range":     errOf(Count{Mean: 1, Variance: 1}.Range(confidence)),
			"Moments.Bounds":  errOf(Moments{}.Bounds(confidence)),
		} {
			if !errors.Is(err, ErrConfidence) || !errors.Is(err, ErrInvalid) {
				t.Errorf("%s at %v: %v, want ErrConfidence", name, confidence, err)
			}
		}
	}
}

func TestFormulasAreNaNOutsideTheirRange(t *testing.T) {
	for name, got := range map[string]float64{
		"the CDF of a negative mean":        Count{Mean: -1, Variance: 1}.CDF(2),
		"the chance at a negative variance": Count{Mean: 1, Variance: -1}.LogProb(2),
		"a discovery rate of 5":             BenjaminiHochberg([]float64{0.01}, 5),
		"a p-value of 2":                    BenjaminiHochberg([]float64{2}, 0.05),
	} {
		if !math.IsNaN(got) {
			t.Errorf("%s = %v, want NaN", name, got)
		}
	}
	testkit.Equal(t, "the chance of −1 events", Count{Mean: 2, Variance: 5}.LogProb(-1), math.Inf(-1))
}

func TestCentralRangeLeavesItsValuesAlone(t *testing.T) {
	values := []float64{5, 1, 4, 2, 3}
	testkit.Equal(t, "range", testkit.OK(CentralRange(values, 0.5)), Between(2, 4))
	testkit.Equal(t, "the first value", values[0], 5)
}

// Expected values: R's poisson.test(c(11, 23), c(800, 3011)).
func TestRateRatioBoundsAgreeWithR(t *testing.T) {
	bounds := testkit.OK(RateRatioBounds(11, 800, 23, 3011, 0.95))
	testkit.Near(t, "lower", bounds.Lower, 0.79220509, 1e-6)
	testkit.Near(t, "upper", bounds.Upper, 3.84386274, 1e-6)
}

func TestAnIntervalIsAnArrayInJSON(t *testing.T) {
	text := testkit.OK(json.Marshal(Interval{Lower: 2.5, Upper: Undefined()}))
	testkit.Equal(t, "JSON", string(text), "[2.5,null]")
	var read Interval
	testkit.Must(t, json.Unmarshal(text, &read))
	testkit.Equal(t, "lower", read.Lower, 2.5)
	testkit.Equal(t, "an upper end", read.Upper.Defined(), false)
	if err := json.Unmarshal([]byte("[1]"), &read); !errors.Is(err, ErrInvalid) {
		t.Errorf("one end: %v, want ErrInvalid", err)
	}
}

func errOf[T any](_ T, err error) error { return err }
