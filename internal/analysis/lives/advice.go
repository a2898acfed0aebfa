package lives

import (
	"slices"

	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/stats/trend"
)

// Advice is what a fit says to do.
type Advice string

// The kinds of advice. Those of a phase are given only when the bounds on β
// leave 1 out.
const (
	AdviseNothing   Advice = "none"
	AdviseWorsening Advice = "worsening"
	AdviseImproving Advice = "improving"
	AdviseNotShown  Advice = "wear_out_not_shown"
	AdviseRandom    Advice = Advice(life.Random)
	AdviseEarly     Advice = Advice(life.EarlyFailures)
	AdviseRegular   Advice = "regular"
	AdviseIrregular Advice = "irregular"
)

// Trending reports whether a trend has set the fit aside.
func (a Advice) Trending() bool { return a == AdviseWorsening || a == AdviseImproving }

func (f *Fit) advise(confidence float64) Advice {
	beta, hasBeta := f.Bounds[life.Beta]
	switch {
	case f.Trend == trend.Worsening:
		return AdviseWorsening
	case f.Trend == trend.Improving:
		return AdviseImproving
	case f.Status != OK:
		return AdviseNothing
	case f.Kind != history.BetweenFailures && hasBeta:
		if f.Params[life.Beta] >= 2 {
			return AdviseRegular
		}
		return AdviseIrregular
	case f.Phase == "":
		return AdviseNothing
	case !beta.Holds(float64(f.Params[life.Beta])): // a regression, far from the likelihood
		f.report(finding.LineDisagrees, float64(f.Params[life.Beta]))
		return AdviseNothing
	case beta[0] >= 0.7 && beta[1] <= 1.4 && beta.Holds(1): // close enough around 1 to call
		return AdviseRandom
	case beta.Holds(1):
		return AdviseNotShown
	case f.SmallSample && !f.KnownShape && f.BoundsMethod != life.Calibrated:
		// Other bounds are too narrow here, and would find wear-out by chance.
		if strict := f.Model.Bounds(life.Calibrated, confidence).Param(life.Beta); strict.Holds(1) {
			f.Strict = &strict
			return AdviseNotShown
		}
	}
	return Advice(f.Phase)
}

// showsWear reports whether the bounds on β lie above 1, with no trend to set that aside.
func (f *Fit) showsWear() bool {
	return f.Advice == Advice(f.Phase) && f.Phase != life.Random && f.Interval(life.Beta)[0] > 1
}

func Worn(parts []*Fit) []*Fit {
	return slices.DeleteFunc(slices.Clone(parts), func(f *Fit) bool { return !f.showsWear() })
}

// HiddenWear returns the components that wear out although the fit of their asset, in
// which their failures mix, shows no wear. It is empty for a fit of anything else.
func (s *Builder) HiddenWear(f *Fit) []*Fit {
	r := s.Log.Record(f.Group)
	if r == nil || f.Kind != history.BetweenFailures || !slices.Contains([]Advice{AdviseRandom, AdviseNotShown, AdviseEarly}, f.Advice) {
		return nil
	}
	return Worn(s.FitComponents(r, SizedFit()))
}
