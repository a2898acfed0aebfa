package trend

import (
	"cmp"
	"math"

	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/internal/solve"
	"github.com/confia-rcm/confia/internal/stats/life"
)

// KijimaType says what a repair acts on.
type KijimaType int

// In type I a repair undoes part of the ageing since the last failure; in
// type II, part of all the age.
const (
	KijimaI  KijimaType = 1
	KijimaII KijimaType = 2
)

// Kijima is a model of imperfect repair: Weibull failures at a virtual age.
type Kijima struct {
	Type KijimaType `json:"type"`
	Beta float64    `json:"beta"`
	Eta  float64    `json:"eta"`
	// Restoration is 1 − q: 1 is as good as new, 0 as bad as old.
	Restoration float64        `json:"restoration"`
	Bounds      stats.Interval `json:"restoration_bounds"`
	LogLik      float64        `json:"loglik"`
}

// virtualLives turns each stretch between failures into a life that enters at
// the system's virtual age, when a repair leaves the share q of the ageing.
func virtualLives(systems []Process, kind KijimaType, q float64) life.Sample {
	s := make(life.Sample, 0, Events(systems)+len(systems))
	for _, p := range systems {
		virtual, last := 0.0, 0.0
		add := func(l life.Life) {
			l.Entry = virtual
			s = append(s, l)
		}
		for _, t := range p.Times {
			age := virtual + (t - last)
			add(life.Failure(age))
			virtual, last = q*t, t
			if kind == KijimaII {
				virtual = q * age
			}
		}
		if p.End > last {
			add(life.Suspension(virtual + (p.End - last)))
		}
	}
	return s
}

// FitKijima estimates both types by maximum likelihood and returns the
// likelier, with likelihood-ratio bounds on the restoration. It needs five failures,
// and 0 < confidence < 1.
func FitKijima(systems []Process, confidence float64) (*Kijima, error) {
	z, err := stats.NormalDeviate(confidence)
	if err := cmp.Or(err, validate(systems)); err != nil {
		return nil, err
	}
	if Events(systems) < 5 {
		return nil, life.ErrTooFewFailures
	}
	systems = withoutTies(systems)
	var best *Kijima
	for _, kind := range []KijimaType{KijimaI, KijimaII} {
		k := fitKijimaType(systems, kind, z)
		if k != nil && (best == nil || k.LogLik > best.LogLik+1e-9) {
			best = k
		}
	}
	if best == nil {
		return nil, life.ErrNoMaximum
	}
	return best, nil
}

// withoutTies counts failures at one age once: a life of no length would make the
// likelihood infinite as the repair nears perfection.
func withoutTies(systems []Process) []Process {
	out := make([]Process, len(systems))
	for i, p := range systems {
		out[i].End = p.End
		for j, t := range p.Times {
			if j == 0 || t > p.Times[j-1] {
				out[i].Times = append(out[i].Times, t)
			}
		}
	}
	return out
}

// fitKijimaType gives the bounds that match the normal deviate z. It returns nil for no estimate.
func fitKijimaType(systems []Process, kind KijimaType, z float64) *Kijima {
	// The likelihood changes fastest near both ends of q, and may peak more than
	// once, so it is scanned on a grid that is dense there.
	const steps = 24
	q := func(step float64) float64 { return math.Pow(math.Sin(step/steps*math.Pi/2), 4) }
	height := func(step float64) float64 {
		fit, err := life.MaxLikelihood(virtualLives(systems, kind, q(step)), life.FamilyWeibull)
		if err != nil {
			return math.Inf(-1)
		}
		return fit.LogLik
	}
	var heights [steps + 1]float64
	top := 0
	for i := range heights {
		heights[i] = height(float64(i))
		if heights[i] > heights[top] {
			top = i
		}
	}
	at, logLik := solve.Maximize(height, float64(max(top-1, 0)), float64(min(top+1, steps)), 1e-5)
	if heights[top] >= logLik {
		at, logLik = float64(top), heights[top]
	}
	fit, err := life.MaxLikelihood(virtualLives(systems, kind, q(at)), life.FamilyWeibull)
	if err != nil {
		return nil
	}
	level := logLik - z*z/2
	// limit returns the step nearest to one end of the grid at which the likelihood reaches the level.
	limit := func(end, inward int) float64 {
		if heights[end] >= level {
			return float64(end)
		}
		for heights[end+inward] < level && (at-float64(end+inward))*float64(inward) > 0 {
			end += inward
		}
		inside := float64(end + inward)
		if heights[end+inward] < level {
			inside = at
		}
		crossing, err := solve.Root(func(step float64) float64 {
			return height(step) - level
		}, float64(end), inside, 1e-6)
		if err != nil {
			return float64(end)
		}
		return crossing
	}
	return &Kijima{
		Type:        kind,
		Beta:        float64(fit.Param(life.Beta)),
		Eta:         float64(fit.Param(life.Eta)),
		LogLik:      logLik,
		Restoration: 1 - q(at),
		Bounds:      stats.Between(1-q(limit(steps, -1)), 1-q(limit(0, 1))),
	}
}
