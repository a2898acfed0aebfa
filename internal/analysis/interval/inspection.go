package interval

import (
	"cmp"
	"fmt"
	"math"

	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/stats/policy"
)

// findFailures finds the failure-finding interval of a hidden function.
func (i *Interval) findFailures() error {
	spec, mean := i.Spec, i.Life.Mean()
	at, errAt := i.inUnit(spec.At, "at")
	current, errCurrent := i.inUnit(spec.Current, "current")
	option := func(t float64) *Option {
		o := noOption()
		o.Interval = stats.Number(t)
		o.Unavailability = stats.Number(policy.HiddenUnavailability(mean, t))
		o.Yearly = i.tasksYearly(t)
		return &o
	}
	switch {
	case at > 0:
		i.Basis, i.Option = AsGiven, *option(at)
	case spec.Unavailability > 0:
		i.Basis = ByUnavailability
		i.Option = *option(policy.TestInterval(mean, spec.Unavailability))
		if i.Fit != nil {
			bounds := i.Fit.Interval(lives.Mean)
			share := i.Interval / stats.Number(mean)
			i.Uncertainty = &Uncertainty{
				stats.Interval{Lower: bounds.Lower * share, Upper: bounds.Upper * share},
				stats.Undefined(), stats.Undefined(),
			}
		}
	default:
		return cmp.Or(errAt, i.refuseMissing("unavailability"))
	}
	i.Worthwhile = true
	if current > 0 {
		i.Current = option(current)
	}
	return errCurrent
}

func (i *Interval) tasksYearly(t float64) *Yearly {
	if i.Spec.Usage == 0 {
		return nil
	}
	tasks := stats.Number(i.YearlyUse() / t)
	none := stats.Undefined()
	y := &Yearly{tasks, none, none, none}
	if i.Spec.PreventiveCost > 0 {
		y.Cost = tasks * stats.Number(i.Spec.PreventiveCost)
	}
	return y
}

// defaultCatch is the chance wanted of seeing a failure in time.
const defaultCatch = 0.99

// inspect finds the inspection interval for a failure that gives warning.
func (i *Interval) inspect() error {
	spec := i.Spec
	if !spec.PF.IsSet() {
		return i.refuseMissing("pf")
	}
	pf, errPF := i.inUnit(spec.PF, "pf")
	action, errAction := i.inUnit(spec.ActionTime, "action_time")
	at, errAt := i.inUnit(spec.At, "at")
	current, errCurrent := i.inUnit(spec.Current, "current")
	if err := cmp.Or(errPF, errAction, errAt, errCurrent); err != nil {
		return err
	}
	warning := pf - action
	detection := cmp.Or(spec.Detection, 1)
	if warning <= 0 {
		i.Status, i.Reason = lives.NoEstimate, NoTimeToAct
		return nil
	}
	option := func(t float64) *Option {
		o := noOption()
		o.Interval = stats.Number(t)
		o.Catch = stats.Number(policy.CatchChance(warning, t, detection))
		o.Yearly = i.tasksYearly(t)
		return &o
	}
	inspections, err := policy.Inspections(detection, cmp.Or(spec.Catch, defaultCatch))
	if err != nil {
		return fmt.Errorf("counting the inspections of %q: %w", i.Group, err)
	}
	i.Basis, i.Worthwhile = ByWarning, true
	// However sure the inspection, half the P-F interval leaves a margin.
	i.Option = *option(min(pf/2, warning/float64(inspections)))
	if at > 0 {
		i.Basis = AsGiven
		i.Optimum = new(i.Option)
		i.Option = *option(at)
	}
	if current > 0 {
		i.Current = option(current)
	}
	return nil
}

// NoTimeToAct is the reason for no inspection interval.
const NoTimeToAct life.NoEstimate = "no_time_to_act"

const defaultServiceLevel = 0.95

// stock finds the spares for the failures that remain at the answer's interval. The parts of
// planned tasks can be ordered ahead.
func (i *Interval) stock() error {
	lead, err := i.inUnit(i.Spec.LeadTime, "lead_time")
	rate := 1 / i.Life.Mean()
	if i.Interval.Defined() && i.Model != policy.FailureFinding && i.Model != policy.Inspection {
		_, rate = ReplacementRates(i.Model, i.Life, float64(i.Interval))
	}
	demand := cmp.Or(i.Spec.Units, 1) * rate * lead
	if err != nil || !(demand < policy.MaxDemand) || math.IsInf(i.Life.Mean(), 0) {
		return cmp.Or(err, i.refuseMissing("mtbf"))
	}
	stock, serviceLevel, err := policy.Stock(max(demand, 0), cmp.Or(i.Spec.ServiceLevel, defaultServiceLevel))
	if err != nil {
		return fmt.Errorf("sizing the stock of %q: %w", i.Group, err)
	}
	i.Spares = &Spares{Stock: stock, Demand: demand, ServiceLevel: serviceLevel}
	return nil
}
