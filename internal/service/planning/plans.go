package planning

import (
	"cmp"
	"context"
	"errors"
	"strconv"
	"time"

	"github.com/confia-rcm/confia/internal/analysis/ram"
	"github.com/confia-rcm/confia/internal/analysis/review"
	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/schedule"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

func wording(l locale.Locale) review.Wording {
	return review.Wording{
		Task: func(t *schedule.Task) string { return report.TaskText(l, t) },
		Round: func(trade, area string, days float64) string {
			name := l.T("work.round.days", l.Int(int(days)))
			if key := "work.round." + l.Int(int(days)); l.Has(key) {
				name = l.T(key)
			}
			return l.T("work.round", name, area, trade)
		},
	}
}

// Draft returns the version that approving the plan would make. It is in the language of the
// one in force, if there is one, or its tasks would all seem new.
func Draft(v *service.View, l locale.Locale, inForce *work.Version, now clock.Time) (*work.Version, error) {
	if inForce != nil {
		l, _ = locale.Match(inForce.Language, string(l))
	}
	return service.Memoize(v, "draft "+string(l), func() (*work.Version, error) {
		draft, err := review.Freeze(v.Study, now.Midnight(), wording(l))
		if err == nil {
			draft.Language = string(l)
		}
		return draft, err
	})
}

// PlanInForce returns the latest version of the plan, or nil if none was approved.
func (d Planner) PlanInForce(ctx context.Context) (*work.Version, error) {
	return service.Read(ctx, d.StudyHandle, func(tx *store.StudyTx) (*work.Version, error) {
		id, err := tx.LatestPlan()
		if err != nil || id == 0 {
			return nil, err
		}
		return tx.Plan(id)
	})
}

// Approval is what is said on approving a plan.
type Approval struct {
	Reason   string `json:"reason,omitempty"`
	Replaces *int64 `json:"replaces,omitempty" doc:"The version that was seen to be in force, 0 for none. Any other is a conflict."`
}

// ApprovePlan freezes the plan as the next version, and issues the orders that are due.
func (d Planner) ApprovePlan(ctx context.Context, l locale.Locale, a Approval) (*work.Version, error) {
	reason, err := editing.TypedText("reason", a.Reason)
	if err != nil {
		return nil, err
	}
	r, err := d.Review(ctx)
	if err != nil {
		return nil, err
	}
	draft, err := Draft(r.View, l, r.Plan, d.Now())
	if err != nil {
		return nil, err
	}
	if a.Replaces != nil && *a.Replaces != r.number() {
		return nil, finding.Conflict("problem.plan_moved")
	}
	next := r.succeed(*draft, nil, reason)
	return next, d.Update(ctx, func(tx *store.StudyTx) error { return d.putInForce(tx, r, next) })
}

// putInForce adds a version, and makes its tasks those that issue orders.
func (d Planner) putInForce(tx *store.StudyTx, r *Review, next *work.Version) error {
	if latest, err := tx.LatestPlan(); err != nil || latest != r.number() {
		return cmp.Or(err, finding.Conflict("problem.plan_moved"))
	}
	old, err := tx.Tasks(store.Whole)
	if err != nil {
		return err
	}
	next.Approved, next.Who = d.Now().Whole(), d.Who
	for _, pair := range work.Pair(old, next.Tasks) {
		switch {
		case pair.After == nil:
			err = errors.Join(tx.DropTask(pair.Before.ID), withdraw(tx, pair.Before))
		case pair.Before != nil:
			if pair.After.RenewedSince(pair.Before) {
				err = withdraw(tx, pair.Before)
			}
			pair.After.Succeed(pair.Before, d.Now().Midnight())
			fallthrough
		default:
			err = errors.Join(err, tx.SaveTask(pair.After, r.View.Programme.Lead()))
		}
		if err != nil {
			return err
		}
	}
	if err := tx.AddPlan(next); err != nil {
		return err
	}
	change := store.Change{
		Entity:   store.OfPlan,
		EntityID: store.Number(next.ID),
		Reason:   next.Reason,
		After:    study.Cells{"version": store.Number(next.ID), "tasks": strconv.Itoa(len(next.Tasks))},
	}
	if r.Plan != nil {
		change.Before = study.Cells{"version": store.Number(r.Plan.ID), "tasks": strconv.Itoa(len(r.Plan.Tasks))}
	}
	if err := tx.Record(change); err != nil {
		return err
	}
	_, err = d.issue(tx)
	return err
}

// withdraw cancels the order of a task that is gone, or whose part has been renewed, unless
// it has been started. It no longer counts as due.
func withdraw(tx *store.StudyTx, t *work.Task) error {
	if t.Order == 0 {
		return nil
	}
	o, err := tx.Order(t.Order)
	if err != nil || o.State != work.Approved {
		return err
	}
	before := OrderCells(o)
	o.State, o.Task, t.Order = work.Cancelled, 0, 0
	return saveOrder(tx, o, before)
}

// issue makes an order of each task whose day has come. A task has one at a time.
func (d Planner) issue(tx *store.StudyTx) (issued []*work.Order, err error) {
	tasks, err := tx.TasksToIssue(d.Now())
	if err != nil || len(tasks) == 0 {
		return nil, err
	}
	id, err := tx.LatestPlan()
	if err != nil {
		return nil, err
	}
	version, err := tx.Plan(id)
	if err != nil {
		return nil, err
	}
	for _, t := range tasks {
		o := t.Issue(d.Now().Whole(), version)
		if err := saveOrder(tx, o, nil); err != nil {
			return nil, err
		}
		t.Order, issued = o.ID, append(issued, o)
		if err := tx.SaveTask(t, 0); err != nil {
			return nil, err
		}
	}
	return issued, nil
}

// Issue issues the study's orders that are due, and returns them.
func (d Planner) Issue(ctx context.Context) (issued []*work.Order, err error) {
	err = d.Update(ctx, func(tx *store.StudyTx) error {
		issued, err = d.issue(tx)
		return err
	})
	return issued, err
}

// IssueAll issues the orders that are due in every study.
func IssueAll(s *service.Studies, ctx context.Context) error {
	var due []*store.Study
	err := s.DB.Read(ctx, func(tx *store.Tx) (err error) {
		due, err = tx.StudiesToIssue(s.Now())
		return err
	})
	for _, each := range due {
		_, failed := Planner{s.Handle(each.ID, "")}.Issue(ctx)
		err = errors.Join(err, failed)
	}
	return err
}

// KeepIssuing does so now, and every minute until the studies are closed.
func KeepIssuing(s *service.Studies) {
	s.Every(time.Minute, func(ctx context.Context) error { return IssueAll(s, ctx) })
}

// Monthly makes the sheet of the month that holds a day.
func (d Planner) Monthly(ctx context.Context, v *service.View, day clock.Time) (*ram.Monthly, error) {
	fleet, _ := service.Memoize(v, "months", func() (*ram.Summary, error) {
		if r, err := ram.Analyze(v.Study, ram.Options{By: clock.Month, FleetPeriodsOnly: true}); err == nil {
			return r.Fleet, nil
		}
		return &ram.Summary{Unit: clock.Hours, Window: clock.Unset}, nil // there may still be orders
	})
	since := clock.Month.Around(day - 31*ram.MonthsShown*clock.Day).From
	orders, err := service.Read(ctx, d.StudyHandle, func(tx *store.StudyTx) ([]*work.Order, error) {
		return tx.Orders(store.OrderFilter{Since: &since}, store.Whole)
	})
	return ram.MonthlySheet(v.Study, day, d.Now().Midnight(), fleet, orders), err
}
