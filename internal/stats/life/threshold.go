package life

import (
	"math"

	"github.com/confia-rcm/confia/internal/stats/internal/solve"
)

// thresholdProfile is the three-parameter Weibull likelihood along γ, from 0
// to the first failure. It always grows without limit at that end, so the
// estimate is a peak inside, if there is one.
type thresholdProfile struct {
	sample Sample
	first  float64
}

// The profile is scanned in steps of closeness = −ln(1 − γ/first).
const (
	closenessStep  = 0.2
	closenessSteps = 70
)

func newThresholdProfile(s Sample) thresholdProfile {
	p := thresholdProfile{s, math.Inf(1)}
	for _, l := range s {
		p.first = min(p.first, l.To)
	}
	return p
}

func (p thresholdProfile) shift(closeness float64) float64 { return -p.first * math.Expm1(-closeness) }

// fit returns the best two-parameter fit with γ held, or nil.
func (p thresholdProfile) fit(closeness float64) *Fit {
	f, err := maxLikelihood(p.sample.shifted(p.shift(closeness)), FamilyWeibull)
	if err != nil {
		return nil
	}
	f.at.shift = p.shift(closeness)
	return f
}

func (p thresholdProfile) height(closeness float64) float64 {
	if f := p.fit(closeness); f != nil {
		return f.LogLik
	}
	return math.Inf(-1)
}

func fitThreshold(s Sample) (*Fit, error) {
	if failures, _ := s.Counts(); failures < 3 {
		return nil, ErrTooFewFailures
	}
	p := newThresholdProfile(s)
	var best *Fit
	before := math.Inf(-1)
	here := p.height(0)
	for i := range closenessSteps {
		lower := max(0, float64(i-1)) * closenessStep
		upper := float64(i+1) * closenessStep
		next := p.height(upper)
		if here > before && here > next {
			closeness, height := solve.Maximize(p.height, lower, upper, 1e-7)
			stands := height > p.height(lower)+1e-7 && height > next+1e-7 && !math.IsInf(next, -1)
			if stands && (best == nil || height > best.LogLik) {
				best = p.fit(closeness)
			}
		}
		before, here = here, next
	}
	if best == nil {
		return nil, ErrNoInteriorPeak
	}
	form := forms[FamilyWeibull3]
	return &Fit{
		Family: FamilyWeibull3,
		Dist:   form.at(best.at),
		LogLik: best.LogLik,
		sample: s,
		form:   form,
		at:     best.at,
	}, nil
}

// thresholdRegion is the likelihood-ratio region of a three-parameter fit: the
// two-parameter regions of every plausible γ together.
type thresholdRegion struct {
	profile         thresholdProfile
	level           float64
	lowest, highest float64 // closeness
	toFirst         bool    // the likelihood never fell to the level on the way to the first failure
}

func newThresholdRegion(f *Fit, drop float64) *thresholdRegion {
	r := &thresholdRegion{profile: newThresholdProfile(f.sample), level: f.LogLik - drop}
	above := func(closeness float64) float64 { return r.profile.height(closeness) - r.level }
	best := -math.Log1p(-f.at.shift / r.profile.first)
	r.lowest, _ = solve.FirstRoot(above, best, -closenessStep, best)
	// Walk on until the level is crossed, or up to the trough beyond which the
	// likelihood rises without limit.
	r.highest, r.toFirst = best, true
	for here := drop; r.highest < closenessStep*closenessSteps; r.highest += closenessStep {
		next := above(r.highest + closenessStep)
		if next <= 0 {
			r.toFirst = false
			crossing, err := solve.Root(above, r.highest, r.highest+closenessStep, 1e-9)
			if err == nil {
				r.highest = crossing
			}
		}
		if next <= 0 || next > here {
			break
		}
		here = next
	}
	return r
}

func (r *thresholdRegion) bound(q quantity) (lower, upper float64) {
	if q.kind == ofShift {
		lower = r.profile.shift(r.lowest)
		upper = r.profile.shift(r.highest)
		if r.toFirst {
			upper = r.profile.first
		}
		return math.Log(lower), math.Log(upper)
	}
	extreme := func(side float64) float64 {
		reach := func(closeness float64) float64 {
			f := r.profile.fit(closeness)
			if f == nil {
				return math.Inf(-1)
			}
			return side * newRatioRegion(f, f.LogLik-r.level).extreme(q, side)
		}
		_, inside := solve.Maximize(reach, r.lowest, r.highest, 1e-3)
		return side * max(inside, reach(r.lowest), reach(r.highest))
	}
	return extreme(-1), extreme(1)
}
