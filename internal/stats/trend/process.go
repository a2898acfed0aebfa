// Package trend analyses repairable systems: whether failures are coming
// faster or slower, how much a repair restores, and how many failures lie ahead.
//
// Every function that takes systems and returns an error checks them with [Process.Validate].
// Valid systems that support no estimate give a [life.NoEstimate].
package trend

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/internal/check"
	"github.com/confia-rcm/confia/internal/stats/life"
)

// Process is one system watched from age 0 to End. Times holds the ages of its
// failures, in order, each in (0, End].
type Process struct {
	Times []float64
	End   float64
	// MidLife is true when age 0 is no renewal or failure, so that the time up to the
	// first failure is only part of a gap.
	MidLife bool
}

// Validate returns an error that wraps stats.ErrInvalid unless End is finite and at least 0, and
// the Times lie in (0, End] in order. Failures may share an age.
func (p Process) Validate() error {
	if err := check.NonNegative("End", p.End); err != nil {
		return err
	}
	last := 0.0
	for i, t := range p.Times {
		if !(t > 0 && t >= last && t <= p.End) {
			return check.Invalid("Times[%d] = %v is out of order, or outside (0, %v]", i, t, p.End)
		}
		last = t
	}
	return nil
}

func validate(systems []Process) error {
	for i, p := range systems {
		if err := p.Validate(); err != nil {
			return fmt.Errorf("system %d: %w", i, err)
		}
	}
	return nil
}

// Events counts the failures of all the systems.
func Events(systems []Process) int {
	n := 0
	for _, p := range systems {
		n += len(p.Times)
	}
	return n
}

// uncensoredTimes returns the failures that could have fallen anywhere. One that ended
// the observation could not, and says nothing about a trend.
func (p Process) uncensoredTimes() []float64 {
	if n := len(p.Times); n > 0 && p.Times[n-1] >= p.End {
		return p.Times[:n-1]
	}
	return p.Times
}

// Verdict is what a trend test concludes.
type Verdict string

// The verdicts.
const (
	Improving Verdict = "improving"
	Stable    Verdict = "stable"
	Worsening Verdict = "worsening"
)

// minLaplaceEvents is the fewest failures at which Laplace's normal law is usable.
const minLaplaceEvents = 3

// Laplace is the outcome of Laplace's test. U is positive when failures crowd
// toward the end of observation; P is two-sided.
type Laplace struct {
	U float64 `json:"u"`
	P float64 `json:"p"`
}

// LaplaceTest tests for a constant rate in each system:
// U = Σ(t − End/2) / √(Σ End²/12), over all failures. It needs three, besides any that
// ended the observation.
func LaplaceTest(systems []Process) (*Laplace, error) {
	if err := validate(systems); err != nil {
		return nil, err
	}
	var sum, variance float64
	n := 0
	for _, p := range systems {
		for _, t := range p.uncensoredTimes() {
			sum = sum + t - p.End/2
			variance += p.End * p.End / 12
			n++
		}
	}
	if n < minLaplaceEvents {
		return nil, life.ErrTooFewFailures
	}
	u := sum / math.Sqrt(variance)
	return &Laplace{U: u, P: math.Erfc(math.Abs(u) / math.Sqrt2)}, nil
}

// MILHDBK189 is the outcome of the test of MIL-HDBK-189. ChiSquare is small when
// failures crowd toward the end; P is two-sided.
type MILHDBK189 struct {
	ChiSquare float64 `json:"chi_square"`
	Degrees   int     `json:"degrees"`
	P         float64 `json:"p"`
}

// MILHDBK189Test returns χ² = 2Σln(End/t) on two degrees of freedom per failure.
// It needs one, besides any that ended the observation.
func MILHDBK189Test(systems []Process) (*MILHDBK189, error) {
	if err := validate(systems); err != nil {
		return nil, err
	}
	var h MILHDBK189
	for _, p := range systems {
		for _, t := range p.uncensoredTimes() {
			h.ChiSquare += 2 * math.Log(p.End/t)
			h.Degrees += 2
		}
	}
	if h.Degrees == 0 {
		return nil, life.ErrTooFewFailures
	}
	law := distuv.ChiSquared{K: float64(h.Degrees)}
	h.P = 2 * min(law.CDF(h.ChiSquare), law.Survival(h.ChiSquare))
	return &h, nil
}

// PowerLaw is the Crow-AMSAA model, N(t) = λt^β: a repair leaves the system as
// old as it was. Its failures are those of a Weibull that is never renewed,
// which is what Fit holds.
type PowerLaw struct {
	Beta   float64
	Lambda stats.Number // undefined where it is too small or large to write down
	Fit    *life.Fit
}

// FitPowerLaw estimates one power law for all the systems, each to its own end
// of observation, by maximum likelihood. It needs two failures.
func FitPowerLaw(systems []Process) (*PowerLaw, error) {
	if err := validate(systems); err != nil {
		return nil, err
	}
	if Events(systems) < 2 {
		return nil, life.ErrTooFewFailures
	}
	fit, err := life.MaxLikelihood(virtualLives(systems, KijimaI, 1), life.FamilyWeibull)
	if err != nil {
		return nil, err
	}
	law := &PowerLaw{Beta: float64(fit.Param(life.Beta)), Fit: fit}
	law.Lambda = stats.Given(math.Pow(float64(fit.Param(life.Eta)), -law.Beta))
	return law, nil
}

// Expected returns N(t), the failures expected of one system by age t. It is 0 for t ≤ 0.
func (p *PowerLaw) Expected(t float64) float64 { return -p.Fit.Dist.LogSurvival(t) }
