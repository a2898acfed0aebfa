// Package review freezes a plan for approval, and later says what has changed since.
package review

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/confia-rcm/confia/internal/analysis"
	"github.com/confia-rcm/confia/internal/analysis/interval"
	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/analysis/rcm"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/stats/policy"
)

// Trigger is why a plan needs looking at again.
type Trigger string

// The triggers.
const (
	NowContradicted Trigger = "contradicted"
	Unsupported     Trigger = "no_longer_supported"
	OutOfRange      Trigger = "out_of_range"
	LongerHistory   Trigger = "longer_history"
)

// Item is something that has changed since a plan was approved.
type Item struct {
	ID      string  `json:"id" doc:"It changes with the proposal, so that only what was seen can be accepted."`
	Trigger Trigger `json:"trigger" enum:"contradicted,no_longer_supported,out_of_range,longer_history"`
	// Then and Now are nil for a longer history, and Proposal too.
	Then     *work.Basis   `json:"then"`
	Now      *work.Basis   `json:"now"`
	Proposal *rcm.Proposal `json:"proposal" doc:"Null where the team must decide."`
	// What the proposal is worth in a year, over all the assets that it is for.
	Saving          stats.Number `json:"yearly_saving"`
	FailuresAvoided stats.Number `json:"yearly_failures_avoided"`
	Assets          int          `json:"assets"`

	HistoryThen work.Extent  `json:"history_then"`
	HistoryNow  work.Extent  `json:"history_now"`
	CostThen    stats.Number `json:"yearly_cost_then"`
	CostNow     stats.Number `json:"yearly_cost_now"`

	// The rows of the worksheet that have the mode and its task; 0 where there are none.
	ModeRow, TaskRow int `json:"-"`
}

// Key is what the item is about, whatever is proposed.
func (i *Item) Key() string {
	if i.Now == nil {
		return string(i.Trigger)
	}
	return string(i.Trigger) + " " + i.Now.Subject
}

// Acceptable reports whether the item has something to accept.
func (i *Item) Acceptable() bool { return i.Proposal != nil || i.Trigger == LongerHistory }

// decision is the policy of a failure mode, or an interval that makes a task of its own.
type decision struct {
	work.Basis
	mode      *rcm.Mode          // nil for an interval
	economics *interval.Interval // may be nil for a mode
}

func decisionsOf(r *analysis.Results) (all []decision) {
	var modes []*rcm.Mode
	if r.RCM != nil {
		modes = r.RCM.Modes
	}
	for _, m := range modes {
		if m.Policy == nil || m.Evidence == nil {
			continue
		}
		_, unit := m.Life()
		d := decision{mode: m, economics: m.Economics, Basis: work.Basis{
			Subject:  asset.Key(m.Asset) + "|" + asset.Key(m.Component) + "|" + asset.Key(m.Name),
			Name:     strings.Join(strings.Fields(m.Code+" "+m.Asset+": "+m.Name), " "),
			Policy:   string(*m.Policy),
			Interval: stats.Given(m.IntervalIn(unit)),
			Unit:     unit,
			Verdict:  string(m.Evidence.Verdict),
			Reason:   string(m.Evidence.Reason),
		}}
		all = append(all, d.withFit(m.Evidence.Fit))
	}
	for _, i := range r.Intervals {
		// One that is no longer advised has left the plan, but may be in the approved one.
		dropped := i.Replacement != nil && !i.Interval.Defined()
		if i.Fit != nil && (dropped || r.Plan != nil && slices.Contains(r.Plan.OwnIntervals, i)) {
			d := decision{
				economics: i,
				Basis: work.Basis{
					Subject:  asset.Key(i.Group),
					Name:     i.Group,
					Policy:   string(fmea.Discard),
					Interval: i.Interval,
					Unit:     i.Unit,
				},
			}
			all = append(all, d.withFit(i.Fit))
		}
	}
	return all
}

func (d decision) withFit(f *lives.Fit) decision {
	d.Lives = f.Group
	d.Failures = f.Failures
	d.Beta = f.Value(life.Beta)
	d.Optimum = stats.Undefined()
	d.NearOptimum = stats.Unbounded()
	if e := d.economics; e != nil && e.Optimum != nil && e.Worthwhile {
		d.Optimum, d.NearOptimum = e.Optimum.Interval, e.Near
	}
	return d
}

// Items sets the decisions as they now stand against an approved plan. extent is the
// study's own.
func Items(b *lives.Builder, approved *work.Version, r *analysis.Results, extent work.Extent) []*Item {
	items := []*Item{}
	none := stats.Undefined()
	start := func(t Trigger) *Item {
		i := &Item{
			Trigger:         t,
			Saving:          none,
			FailuresAvoided: none,
			HistoryThen:     approved.History,
			HistoryNow:      extent,
			CostThen:        approved.YearlyCost,
			CostNow:         none,
		}
		// The two costs are comparable only if they cover as many failure modes.
		if r.Plan != nil && r.Plan.Outlook != nil && r.Plan.Outlook.Estimated == approved.Estimated {
			i.CostNow = r.Plan.Outlook.With.Cost
		}
		items = append(items, i)
		return i
	}
	for _, d := range decisionsOf(r) {
		at := slices.IndexFunc(approved.Bases, func(basis work.Basis) bool { return basis.Subject == d.Subject })
		if at < 0 {
			continue
		}
		then := approved.Bases[at]
		if trigger := d.trigger(then); trigger != "" {
			i := start(trigger)
			i.Then, i.Now = &then, &d.Basis
			d.propose(i, b)
		}
	}
	if extent.Outgrows(approved.History) {
		saving := none
		for _, i := range items {
			if i.Saving.Defined() {
				saving = stats.Number(saving.Or(0)) + i.Saving
			}
		}
		start(LongerHistory).Saving = saving
	}
	for _, i := range items {
		hash := fnv.New64a()
		_, _ = fmt.Fprint(hash, i.Key(), i.Proposal) // a hash cannot fail
		i.ID = strconv.FormatUint(hash.Sum64(), 36)
	}
	return items
}

func (d decision) trigger(then work.Basis) Trigger {
	// A decision that someone has edited since the approval is not reviewed here.
	if d.mode != nil && (d.Policy != then.Policy || math.Abs(float64(d.Interval/then.Interval)-1) > 0.05) {
		return ""
	}
	planned := float64(then.Interval)
	switch {
	case d.Verdict == string(rcm.Contradicted) && (then.Verdict != d.Verdict || then.Reason != d.Reason):
		return NowContradicted
	case d.Verdict == string(rcm.Inconclusive) && then.Verdict == string(rcm.Supported) &&
		d.Failures > then.Failures && d.mode.Decision.Policy.ByAge():
		return Unsupported
	case d.mode == nil && d.economics.Basis == interval.ByReliability:
		if d.Interval < 0.95*then.Interval {
			return OutOfRange
		}
	case d.mode == nil && d.economics.Basis != interval.ByCost && d.economics.Basis != interval.ByAvailability,
		d.mode != nil && !d.mode.Decision.Policy.ByAge(), !then.Interval.Defined():
	case d.mode == nil && d.economics.NotAdvised != "" && d.economics.NotAdvised != interval.NoWear:
		return Unsupported
	case d.mode == nil && !d.Optimum.Defined(): // it no longer pays
		return OutOfRange
	// One that was approved outside its range comes up again only when the range has moved on.
	case d.Optimum.Defined() && !d.NearOptimum.Contains(planned) &&
		(then.NearOptimum.Contains(planned) || !then.NearOptimum.Contains(float64(d.Optimum))):
		return OutOfRange
	}
	return ""
}

// propose fills in what to do about an item, and what that is worth.
func (d decision) propose(i *Item, b *lives.Builder) {
	if d.mode == nil {
		e := d.economics
		owner, _, _ := strings.Cut(e.Group, "/")
		i.Proposal = &rcm.Proposal{
			Policy: fmea.RunToFailure, Reason: rcm.ReasonNoSaving,
		}
		i.Assets = max(1, len(b.RecordsOrAll(owner)))
		if i.Trigger == Unsupported { // the data no longer say what to do
			i.Proposal = nil
			return
		}
		if e.Interval.Defined() {
			i.Proposal = &rcm.Proposal{
				Policy:   fmea.Discard,
				Interval: clock.Span{Amount: float64(e.Interval), Unit: e.Unit},
				Reason:   rcm.ReasonPays,
			}
		}
		i.estimateSaving(e.Life, e.Model, e.Spec.PreventiveCost, e.Spec.FailureCost,
			e.YearlyUse(), float64(i.Then.Interval))
		i.Proposal.Interval.Amount = stats.Number(rcm.RoundedDown(i.Proposal.Interval.Amount)).Or(0)
		return
	}
	m := d.mode
	dist, unit := m.Life()
	i.Proposal = m.Remedy(dist, unit)
	i.Assets = max(1, len(b.RecordsOrAll(m.Asset)))
	i.ModeRow = m.Row.Row
	i.TaskRow = m.Row.Row
	if i.Trigger == Unsupported { // the data no longer say what to do
		i.Proposal = nil
	}
	cost := 0.0
	if len(m.Tasks) > 0 {
		task := cmp.Or(m.FirstTask(), m.Tasks[0])
		i.TaskRow, cost = task.Row.Row, task.Cost
	}
	use := m.UsePerYear(unit)
	switch {
	case i.Proposal == nil || dist == nil || m.Decision.Policy == fmea.FailureFinding:
	case m.Decision.Policy == fmea.OnCondition: // a lower bound: as if the task had prevented every failure
		i.Saving = stats.Given(use * float64(i.Assets) * (cost/float64(d.Interval) - m.FailureCost/dist.Mean()))
	default:
		i.estimateSaving(dist, policy.Age, cost, m.FailureCost, use, d.Interval.Or(0))
	}
}

// estimateSaving works out what the proposal saves over today's interval. An interval of 0 is running to failure.
func (i *Item) estimateSaving(dist life.Distribution, model policy.Model, taskCost, failureCost, use, today float64) {
	rates := func(every float64) (tasks, failures float64) {
		if every == 0 {
			return 0, 1 / dist.Mean()
		}
		return interval.ReplacementRates(model, dist, every)
	}
	tasksNow, failuresNow := rates(today)
	tasks, failures := rates(i.Proposal.Interval.Amount)
	all := stats.Given(use * float64(i.Assets))
	i.FailuresAvoided = all * stats.Number(failuresNow-failures)
	i.Saving = all*stats.Given(taskCost)*stats.Number(tasksNow-tasks) + i.FailuresAvoided*stats.Given(failureCost)
}
