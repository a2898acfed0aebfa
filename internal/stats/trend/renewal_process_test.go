package trend

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/testkit"
)

// simulatePart returns the mean failures within a span from an age, and the chance of any.
func simulatePart(w life.Weibull, planned *life.Weibull, age, span float64) (expected, chance float64) {
	const runs = 40_000
	rng := rand.New(rand.NewPCG(3, 3))
	remaining := func(w life.Weibull, age float64) float64 {
		return w.AgeAt(w.CumulativeHazard(age)+rng.ExpFloat64()) - age
	}
	for range runs {
		failures := 0.0
		for now, own := 0.0, age; ; own = 0 {
			fails := remaining(w, own)
			replaced := math.Inf(1)
			if planned != nil {
				replaced = remaining(*planned, own)
			}
			now += min(fails, replaced)
			if now > span {
				break
			}
			if fails < replaced {
				failures++
			}
		}
		expected += failures / runs
		chance += min(failures, 1) / runs
	}
	return expected, chance
}

func TestAPartsFutureAgreesWithSimulation(t *testing.T) {
	wearing := life.Weibull{Beta: 3, Eta: 100}
	for _, planned := range []*life.Weibull{nil, {Beta: 15, Eta: 70}} {
		part := testkit.OK(NewRenewalProcess(wearing, planned))
		for _, span := range []float64{30, 120, 900} {
			expected, chance := part.Forecast(55, span)
			wantExpected, wantChance := simulatePart(wearing, planned, 55, span)
			testkit.Near(t, "failures", expected, wantExpected, 0.03)
			testkit.Near(t, "chance", chance, wantChance, 0.03)
		}
	}
}

func TestWithNoPlanTheChanceIsThatOfTheLife(t *testing.T) {
	w := life.Weibull{Beta: 2.5, Eta: 100}
	_, chance := testkit.OK(NewRenewalProcess(w, nil)).Forecast(80, 30)
	testkit.Near(t, "chance", chance, 1-life.Reliability(w, 110)/life.Reliability(w, 80), 1e-10)
}
