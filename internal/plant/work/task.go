package work

import (
	"cmp"
	"math"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/stats"
)

// Task is one task of an approved plan, with when it is next due.
type Task struct {
	ID        int64  `json:"id,omitempty"`
	Asset     string `json:"asset" doc:"Empty for a round of checks."`
	Code      string `json:"code"`
	Title     string `json:"title"`
	Component string `json:"component"`
	Mode      string `json:"mode"`
	Trade     string `json:"trade"`

	Days float64 `json:"interval_days"`
	// Grace is how many days late it may be done, and still be on time.
	Grace  int  `json:"grace_days"`
	Strict bool `json:"strict"`
	Stops  bool `json:"stops"`
	Renews bool `json:"renews"`

	Labour    float64 `json:"labour_hours"`
	Cost      float64 `json:"cost"`
	Parts     []Part  `json:"parts"`
	Checklist []Check `json:"checklist"`

	Last  clock.Time `json:"last_done"`
	Due   clock.Time `json:"due"`
	Order int64      `json:"open_order,omitempty"`
}

// Key identifies the task across the versions of the plan.
func (t *Task) Key() string {
	return asset.Key(t.Asset) + "|" + asset.Key(t.Component) + "|" + asset.Key(t.Title)
}

// codeKey is Key with the code, where there is one, in place of the title.
func (t *Task) codeKey() string {
	return asset.Key(t.Asset) + "|" + asset.Key(t.Component) + "|" + cmp.Or(t.Code, t.Title)
}

// interval is in whole days, and never longer than was planned.
func (t *Task) interval() clock.Time { return clock.Time(max(1, math.Floor(t.Days+1e-6))) * clock.Day }

// IssueOn returns the day on which its next order is issued: some days ahead, but
// less than half an interval.
func (t *Task) IssueOn(leadDays int) clock.Time {
	return t.Due - min(clock.Time(leadDays)*clock.Day, (t.interval()/2).Midnight())
}

// Issue returns the order for the task's next turn.
func (t *Task) Issue(now clock.Time, plan *Version) *Order {
	o := NewOrder(now, "")
	o.SetType(Preventive)
	if !t.Renews && !t.Stops {
		o.SetType(Inspection)
	}
	o.State = Approved
	o.ApprovedBy = plan.Who
	o.Task, o.Plan = t.ID, plan.ID
	o.Due = t.Due
	o.Latest = t.Due + clock.Time(t.Grace)*clock.Day
	o.LastDone = t.Last
	o.Asset = t.Asset
	o.Title = t.Title
	o.Component, o.Mode = t.Component, t.Mode
	o.Trade = t.Trade
	o.Stops, o.Renews = t.Stops, t.Renews
	o.PlannedCost = t.Cost
	o.Parts = append(o.Parts, t.Parts...)
	o.Checklist = append(o.Checklist, t.Checklist...)
	if t.Strict {
		o.WorkCode = Preventive.WorkCode()
	}
	return o
}

// Done moves the next date to an interval after the day on which the work ended.
func (t *Task) Done(end clock.Time) {
	t.Last = max(t.Last, end.Midnight())
	t.Due = t.Last + t.interval()
	t.Order = 0
}

// Skip passes over the turn that was due, and any that would already be late.
func (t *Task) Skip(today clock.Time) {
	turns := max(1, (today-t.Due+t.interval()-1)/t.interval())
	t.Due += turns * t.interval()
	t.Order = 0
}

// RenewedSince reports whether the history shows a later renewal than the same task in an
// earlier version knew of.
func (t *Task) RenewedSince(old *Task) bool {
	return t.Last != clock.Never && t.Last.Midnight() > old.Last
}

// Succeed takes over the dates and the open order of the same task in an earlier version.
func (t *Task) Succeed(old *Task, today clock.Time) {
	t.ID, t.Order = old.ID, old.Order
	switch {
	case t.RenewedSince(old) && old.Order == 0: // its own dates are the newer
	case t.interval() == old.interval() || old.Order != 0:
		t.Last, t.Due = old.Last, old.Due
	default:
		// The new interval counts from where the old one did, but does not make the task overdue.
		t.Last = old.Last
		t.Due = max(old.Due-old.interval()+t.interval(), min(old.Due, today))
	}
}

// Version is a plan as it was approved. It never changes.
type Version struct {
	ID       int64      `json:"version"`
	Approved clock.Time `json:"approved"`
	Who      string     `json:"who"`
	Reason   string     `json:"reason"`
	Language string     `json:"language" doc:"Of the titles that confia gives tasks. Every version keeps the first's."`
	Tasks    []*Task    `json:"tasks"`
	// What the decisions rested on, to tell when that has changed.
	Bases   []Basis `json:"bases"`
	History Extent  `json:"history"`
	// What an average year should bring, for the failures whose life is known.
	YearlyFailures stats.Number `json:"yearly_failures"`
	YearlyCost     stats.Number `json:"yearly_cost"`
	Estimated      int          `json:"modes_estimated"`
}

// Extent is how much history there is.
type Extent struct {
	Use      float64    `json:"use"`
	Unit     clock.Unit `json:"unit"`
	Failures int        `json:"failures"`
}

// Outgrows reports whether it has a tenth more use than another, or a tenth more failures.
func (e Extent) Outgrows(old Extent) bool {
	return e.Unit == old.Unit && e.Use > 0 && e.Use >= 1.1*old.Use ||
		e.Failures > old.Failures && 10*e.Failures >= 11*old.Failures
}

// Basis is one decision, with what the history said of it.
type Basis struct {
	Subject string `json:"subject"` // the same in every version
	Name    string `json:"name"`
	// Lives names the group of lives that it rests on.
	Lives    string         `json:"lives"`
	Policy   string         `json:"policy"`
	Interval stats.Number   `json:"interval"`
	Unit     clock.Unit     `json:"unit"`
	Failures int            `json:"failures"`
	Beta     stats.Number   `json:"beta"`
	Verdict  string         `json:"verdict"`
	Ground   string         `json:"reason"`
	Optimum  stats.Number   `json:"optimum"`
	Near     stats.Interval `json:"within_5_percent"`
}

// Difference is a task in two versions, in one of which it may be nil.
type Difference struct{ Before, After *Task }

// Pair matches the tasks of two versions, by their Key, or else by their code if the title has
// changed.
func Pair(before, after []*Task) []Difference {
	pairs := make([]Difference, len(after))
	taken := map[*Task]bool{}
	for _, key := range []func(*Task) string{(*Task).Key, (*Task).codeKey} {
		waiting := map[string][]*Task{}
		for _, t := range before {
			if !taken[t] {
				waiting[key(t)] = append(waiting[key(t)], t)
			}
		}
		for i, t := range after {
			pairs[i].After = t
			matches := waiting[key(t)]
			if pairs[i].Before == nil && len(matches) > 0 {
				pairs[i].Before = matches[0]
				waiting[key(t)] = matches[1:]
				taken[pairs[i].Before] = true
			}
		}
	}
	for _, t := range before {
		if !taken[t] {
			pairs = append(pairs, Difference{Before: t})
		}
	}
	return pairs
}

// Changes returns the tasks that were added, dropped or changed.
func Changes(before, after []*Task) []Difference {
	return slices.DeleteFunc(Pair(before, after), func(d Difference) bool {
		return d.Before != nil && d.After != nil && sameTerms(d.Before, d.After)
	})
}

// sameTerms reports whether two tasks ask for the same work. An interval in days drifts with its
// asset's use, so a small change in it is ignored.
func sameTerms(a, b *Task) bool {
	const maxDrift = 0.02
	return math.Abs(b.Days/a.Days-1) < maxDrift &&
		a.Title == b.Title && a.Trade == b.Trade &&
		a.Stops == b.Stops && a.Strict == b.Strict &&
		a.Labour == b.Labour && a.Cost == b.Cost &&
		slices.Equal(a.Parts, b.Parts) && slices.Equal(a.Checklist, b.Checklist)
}
