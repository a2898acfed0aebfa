package interval

import (
	"slices"

	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/stats"
)

// Objection is why a fitted life does not justify replacing by age.
type Objection string

// The objections.
const (
	WearNotShown  Objection = "wear_out_not_shown"
	NoWear        Objection = "no_wear_out" // the failures are shown to be random, or early
	Trending      Objection = "trend"
	MixedParts    Objection = "by_part"
	UnlikeAssets  Objection = "unlike_assets"
	PlannedWork   Objection = "planned_work_unclear"
	FitRejected   Objection = "fit_rejected"
	UnlikelyToPay Objection = "unlikely_to_pay"
)

// ObjectionOf returns why a fit's shape must not be used, or "".
func ObjectionOf(f *lives.Fit) Objection {
	switch {
	case f.Advice.Trending():
		return Trending
	case f.Advice == lives.AdviseByPart:
		return MixedParts
	case f.Advice == lives.AdviseUnlike:
		return UnlikeAssets
	case f.Advice == lives.AdvisePlannedWorkUnclear:
		return PlannedWork
	case f.Rejected:
		return FitRejected
	}
	return ""
}

func objectionTo(i *Interval, showsWear bool) Objection {
	f := i.Fit
	switch {
	case f.ShapeUnusable():
		return ObjectionOf(f)
	case i.Replacement == nil: // no costs are being compared
		return ""
	case f.Advice == lives.AdviseRandom, f.Advice == lives.AdviseEarly:
		return NoWear
	case !showsWear:
		return WearNotShown
	case i.Worthwhile && i.Uncertainty != nil && i.Uncertainty.Pays <= 0.5:
		return UnlikelyToPay
	}
	return ""
}

// withhold takes back the least-cost interval, if there is an objection to it. One that was
// given, or that follows from a reliability, stays.
func (i *Interval) withhold(objection Objection) {
	if objection == "" {
		return
	}
	i.NotAdvised, i.Worthwhile = objection, false
	if i.Optimum == nil || i.Basis != ByCost && i.Basis != ByAvailability {
		return
	}
	i.Option = noOption()
	if i.RunToFailure != nil {
		i.Option = *i.RunToFailure
	}
	i.Saving = 1 - i.CostRate/i.RunToFailureCostRate
	i.SavingOnCurrent = stats.Undefined()
	i.Findings = slices.DeleteFunc(i.Findings, func(f finding.Finding) bool { return f.Code == finding.BeyondData })
}
