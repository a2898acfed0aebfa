package chart

import (
	"math"
	"strconv"
	"testing"

	"github.com/confia-rcm/confia/internal/testkit"
)

func plain(x float64) string { return strconv.FormatFloat(x, 'g', 6, 64) }

func TestTicksAreRoundAndCoverTheValues(t *testing.T) {
	for _, c := range []struct {
		name string
		axis Axis
		want []float64
	}{
		{"steps of 20", Linear("", 0, 87, 0, plain), []float64{0, 20, 40, 60, 80, 100}},
		{"an end that is already round", Linear("", 0, 1, 0, plain), []float64{0, 0.2, 0.4, 0.6, 0.8, 1}},
		{"across zero", Linear("", -7, 12, 0, plain), []float64{-10, -5, 0, 5, 10, 15}},
		{"counts have no fractions", Linear("", 0, 2, 1, plain), []float64{0, 1, 2}},
		{"only zeros", Linear("", 0, 0, 1, plain), []float64{0, 1}},
		{"an undefined end", Linear("", 0, math.NaN(), 1, plain), []float64{0, 1}},
		{"an infinite end", Linear("", 0, math.Inf(1), 1, plain), []float64{0, 1}},
		{"part of a decade", Logarithmic("", 120, 450, plain), []float64{100, 150, 200, 300, 500}},
		{"a decade or two", Logarithmic("", 3, 80, plain), []float64{2, 5, 10, 20, 50, 100}},
		{"many decades", Logarithmic("", 3, 4000, plain), []float64{1, 10, 100, 1000, 10000}},
		{"probability paper", Probability("", 0.07, 0.8, math.Log, plain), []float64{0.05, 0.1, 0.2, 0.4, 0.632, 0.9}},
	} {
		t.Run(c.name, func(t *testing.T) {
			if len(c.axis.Ticks) != len(c.want) {
				t.Fatalf("ticks = %v, want %v", c.axis.Ticks, c.want)
			}
			for i, tick := range c.axis.Ticks {
				testkit.Near(t, "tick", tick.Value, c.want[i], 1e-12)
			}
			testkit.Near(t, "Min", c.axis.Min, c.want[0], 1e-12)
			testkit.Near(t, "Max", c.axis.Max, c.want[len(c.want)-1], 1e-12)
		})
	}
}

func TestValuesArePlacedByTheScale(t *testing.T) {
	linear := Linear("", 0, 100, 0, plain)
	logarithmic := Logarithmic("", 1, 10000, plain)
	testkit.Near(t, "linear", linear.fraction(25), 0.25, 1e-12)
	testkit.Near(t, "reversed", linear.Reversed().fraction(25), 0.75, 1e-12)
	testkit.Near(t, "logarithmic", logarithmic.fraction(10), 0.25, 1e-12)
	testkit.Near(t, "the first of two categories", Categories("", []string{"a", "b"}).fraction(0), 0.25, 1e-12)
	testkit.Near(t, "the middle linear sample", linear.Sample(3)[1], 50, 1e-12)
	testkit.Near(t, "the middle logarithmic sample", logarithmic.Sample(3)[1], 100, 1e-12)
}
