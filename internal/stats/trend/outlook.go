package trend

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/confia-rcm/confia/internal/stats/life"
)

// Outlook is the future of one system from its present age.
type Outlook struct {
	life.Weibull
	Age float64
	// Renews is true when a repair makes the system new, and false when it
	// leaves it as old as it was.
	Renews bool
}

// Hazard returns the cumulative hazard over the span.
func (o Outlook) Hazard(span float64) float64 {
	if o.Age == 0 {
		return o.CumulativeHazard(span)
	}
	// As a product, so that a short span at a great age keeps its digits.
	return o.CumulativeHazard(o.Age+span) * -math.Expm1(-o.Beta*math.Log1p(span/o.Age))
}

// Chance returns the probability of at least one failure within the span.
func (o Outlook) Chance(span float64) float64 { return -math.Expm1(-o.Hazard(span)) }

// Expected returns the mean number of failures within the span.
func (o Outlook) Expected(span float64) float64 {
	if !o.Renews || o.Beta == 1 || span == 0 {
		return o.Hazard(span)
	}
	return NewRenewal(o.Weibull, span, 100).From(o.Age, span)
}

// Draw returns the number of failures in one possible future. It stops
// counting at most, since a steep trend has futures without end.
func (o Outlook) Draw(span float64, most int, rng *rand.Rand) int {
	if !o.Renews || o.Beta == 1 {
		mean := o.Hazard(span)
		if !(mean < float64(most)) {
			return most
		}
		return min(most, int(distuv.Poisson{Lambda: mean, Src: rng}.Rand()))
	}
	n := 0
	for t := o.AgeAt(o.CumulativeHazard(o.Age)+rng.ExpFloat64()) - o.Age; t <= span && n < most; n++ {
		t += o.AgeAt(rng.ExpFloat64())
	}
	return n
}
