package planning

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/analysis/review"
	"github.com/confia-rcm/confia/internal/input/phrase"
	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// Review is how the plan in force stands against the study as it now is.
type Review struct {
	Plan  *work.Version // nil if none was approved
	Items []*review.Item
	View  *service.View

	snapshot *service.Snapshot
}

func (r *Review) number() int64 { return cmp.Or(r.Plan, &work.Version{}).ID }

// RowOf returns the worksheet's row of an item that has one.
func (r *Review) RowOf(item *review.Item) *store.Row {
	return r.snapshot.Grid(study.RCMWorksheet)[item.ModeRow-service.FirstGridRow]
}

// Review returns the items that are open.
func (d Planner) Review(ctx context.Context) (r *Review, err error) {
	r = &Review{Items: []*review.Item{}}
	r.Plan, err = d.PlanInForce(ctx)
	if err != nil {
		return nil, err
	}
	r.snapshot, err = d.Snapshot(ctx)
	if err != nil {
		return nil, err
	}
	r.View, err = r.snapshot.Default()
	if err != nil || r.Plan == nil {
		return r, err
	}
	items, err := service.Memoize(r.View, "review "+store.Number(r.Plan.ID), func() ([]*review.Item, error) {
		results, err := r.View.Decisions()
		if err != nil {
			return nil, err
		}
		return review.Items(r.View.Builder, r.Plan, results, review.Extent(r.View.Study)), nil
	})
	if err != nil {
		return nil, err
	}
	decided, err := service.Read(ctx, d.StudyHandle, func(tx *store.StudyTx) ([]*store.Review, error) {
		return tx.Reviews(store.Page{Limit: 1000})
	})
	for _, item := range items {
		if !slices.ContainsFunc(decided, func(old *store.Review) bool {
			return old.Plan == r.Plan.ID && old.Item.Key() == item.Key() &&
				!item.HistoryNow.Outgrows(old.Item.HistoryNow)
		}) {
			r.Items = append(r.Items, item)
		}
	}
	return r, err
}

// succeed makes the next version from a draft. The open items but one, which may be nil,
// stay open: their decisions keep the grounds on which they were first approved.
func (r *Review) succeed(draft work.Version, settled *review.Item, reason string) *work.Version {
	draft.Reason, draft.Bases, draft.Tasks = reason, slices.Clone(draft.Bases), slices.Clone(draft.Tasks)
	for i, t := range draft.Tasks {
		draft.Tasks[i] = new(*t)
	}
	for _, item := range r.Items {
		// an interval with no row in the worksheet has just been worked out afresh
		if item == settled || item.ModeRow == 0 {
			continue
		}
		if i := slices.IndexFunc(draft.Bases, func(b work.Basis) bool {
			return b.Subject == item.Then.Subject
		}); i >= 0 {
			draft.Bases[i] = *item.Then
		}
	}
	return &draft
}

// Decide accepts a review item, which makes a new version, or dismisses it for a reason.
// It returns the version then in force.
func (d Planner) Decide(
	ctx context.Context, l locale.Locale, id string, accept bool, reason string,
) (*work.Version, error) {
	reason, err := editing.TypedText("reason", reason)
	if err != nil {
		return nil, err
	}
	r, err := d.Review(ctx)
	if err != nil {
		return nil, err
	}
	at := slices.IndexFunc(r.Items, func(i *review.Item) bool { return i.ID == id })
	switch {
	case at < 0:
		return nil, finding.Conflict("problem.review_moved")
	case !accept && reason == "":
		return nil, finding.Wrong("reason", "problem.reason")
	case accept && !r.Items[at].Acceptable():
		return nil, finding.Conflict("problem.no_proposal")
	}
	item, next := r.Items[at], r.Plan
	decision := &store.Review{
		Item: item, Plan: r.Plan.ID, Accepted: accept, Who: d.Who, At: d.Now().Whole(), Reason: reason,
	}
	summary := report.NewPage(l, r.View.Study).Proposal(item)
	var edited map[*store.Row]study.Cells
	if accept {
		edited = r.edits(l, item)
		next, err = r.draftWith(edited, l, d.Now())
		if err != nil {
			return nil, err
		}
		next = r.succeed(*next, item, strings.TrimSpace(summary+" "+reason))
	}
	return next, d.Update(ctx, func(tx *store.StudyTx) error {
		for row, cells := range edited {
			if err := editing.EditRow(tx, new(*row), cells, summary); errors.Is(err, store.ErrStale) {
				return finding.Conflict("problem.review_moved")
			} else if err != nil {
				return err
			}
		}
		change := store.Change{
			Entity: store.OfReview,
			Reason: reason,
			After: study.Cells{
				"proposal": summary, "outcome": map[bool]string{true: "accepted", false: "dismissed"}[accept],
			},
		}
		if err := tx.AddReview(decision); err != nil {
			return err
		}
		change.EntityID = store.Number(decision.ID)
		if err := tx.Record(change); err != nil || !accept {
			return err
		}
		return d.putInForce(tx, r, next)
	})
}

// edits returns the rows of the worksheet as they would be with a proposal.
func (r *Review) edits(l locale.Locale, item *review.Item) map[*store.Row]study.Cells {
	if item.ModeRow == 0 {
		return nil
	}
	rows, p := r.snapshot.Grid(study.RCMWorksheet), item.Proposal
	modeRow, taskRow := rows[item.ModeRow-service.FirstGridRow], rows[item.TaskRow-service.FirstGridRow]
	edited := map[*store.Row]study.Cells{modeRow: maps.Clone(modeRow.Cells), taskRow: maps.Clone(taskRow.Cells)}
	mode, task := edited[modeRow], edited[taskRow]
	task.Set("interval", phrase.Text(p.Interval))
	if string(p.Policy) == item.Now.Policy {
		return edited
	}
	if mode["h1"]+mode["h2"]+mode["h3"] != "" {
		mode["h1"], mode["h2"], mode["h3"] = "N", "N", map[bool]string{true: "Y", false: "N"}[p.Policy == fmea.Discard]
	}
	if mode["policy"] != "" || mode["h3"] == "" {
		mode["policy"] = string(p.Policy)
	}
	task["task"] = l.T("work.task.none")
	if p.Policy == fmea.Discard {
		task["task"] = l.T("work.task.replace", cmp.Or(mode["component"], mode["mode"]))
		delete(task, "stops")
	}
	return edited
}

// draftWith makes the version that the study would have with some rows edited.
func (r *Review) draftWith(edited map[*store.Row]study.Cells, l locale.Locale, now clock.Time) (*work.Version, error) {
	v, err := r.snapshot.WithEdits(edited)
	if err != nil {
		return nil, err
	}
	draft, err := Draft(v, l, r.Plan, now)
	// its only task has gone
	if refusal, refused := errors.AsType[finding.Refusal](err); refused && refusal[0].Code == finding.NeedsTasks {
		return &work.Version{
			Language:       r.Plan.Language,
			Tasks:          []*work.Task{},
			Bases:          []work.Basis{},
			History:        review.Extent(v.Study),
			YearlyFailures: stats.Undefined(),
			YearlyCost:     stats.Undefined(),
		}, nil
	}
	return draft, err
}
