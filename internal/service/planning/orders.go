package planning

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/confia-rcm/confia/internal/analysis/criticality"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// saveOrder writes an order that had some cells before, and records that.
func saveOrder(tx *store.StudyTx, o *work.Order, before study.Cells) error {
	if err := tx.SaveOrder(o); err != nil {
		return err
	}
	return tx.Record(store.Change{
		Entity:   store.OfOrder,
		EntityID: store.Number(o.ID),
		Before:   before,
		After:    OrderCells(o),
		Reason:   o.Reason,
	})
}

// AddOrder raises an order.
func (d Planner) AddOrder(ctx context.Context, edit OrderEdit) (*work.Order, error) {
	v, err := d.Current(ctx)
	if err != nil {
		return nil, err
	}
	o := work.NewOrder(d.Now().Whole(), d.Who)
	if err := edit.apply(o, v); err != nil {
		return nil, err
	}
	o.RequestedBy = cmp.Or(o.RequestedBy, d.Who)
	err = d.Update(ctx, func(tx *store.StudyTx) error {
		if err := saveOrder(tx, o, nil); err != nil {
			return err
		}
		if raised, err := d.addOrder(tx, o); err != nil || !raised {
			return err
		}
		return tx.SaveOrder(o)
	})
	return o, err
}

// addOrder makes a request of each check that has failed, unless one like it is open.
func (d Planner) addOrder(tx *store.StudyTx, o *work.Order) (raised bool, err error) {
	for i := range o.Checklist {
		c := &o.Checklist[i]
		if c.Result != work.Failed || c.Request != 0 {
			continue
		}
		open, err := tx.Orders(store.OrderFilter{States: work.OpenStates, Asset: cmp.Or(c.Asset, o.Asset)}, store.Whole)
		raised = true
		if err != nil {
			return false, err
		}
		if k := slices.IndexFunc(open, func(other *work.Order) bool {
			return other.RaisedBy != 0 && other.Title == c.Text
		}); k >= 0 {
			c.Request = open[k].ID
			continue
		}
		request := work.NewOrder(d.Now().Whole(), cmp.Or(o.DoneBy, d.Who))
		request.SetType(work.Repair)
		request.Asset, request.Component, request.Title, request.Symptoms, request.RaisedBy = cmp.Or(c.Asset, o.Asset),
			c.Component, c.Text, c.Note, o.ID
		if err := saveOrder(tx, request, nil); err != nil {
			return false, err
		}
		c.Request = request.ID
	}
	return raised, nil
}

// Step is something done to an order.
type Step string

// The steps.
const (
	Save    Step = "save"
	Approve Step = "approve"
	Start   Step = "start"
	Close   Step = "close"
	Cancel  Step = "cancel"
	Reopen  Step = "reopen"
)

// Steps lists what can be done to an order. Only an engineer approves, cancels or reopens, or
// starts or closes one that is not approved.
func Steps(o *work.Order, engineer bool) (steps []Step) {
	if engineer && o.State == work.Closed {
		return []Step{Reopen}
	}
	if !o.State.Open() {
		return nil
	}
	steps = append(steps, Save)
	if engineer && o.State == work.Requested {
		steps = append(steps, Approve)
	}
	if o.State == work.Approved || engineer && o.State == work.Requested {
		steps = append(steps, Start)
	}
	if engineer || o.State != work.Requested {
		steps = append(steps, Close)
	}
	if engineer {
		steps = append(steps, Cancel)
	}
	return steps
}

// ErrNotApproved is the error of a step that only an engineer may take.
var ErrNotApproved = errors.New("the order is not approved")

// Advance edits an order and takes a step, in one transaction. So closing writes its
// event and moves its task's date exactly once.
func (d Planner) Advance(
	ctx context.Context, id int64, step Step, edit OrderEdit, engineer bool,
) (o *work.Order, err error) {
	v, err := d.Current(ctx)
	if err != nil {
		return nil, err
	}
	err = d.Update(ctx, func(tx *store.StudyTx) error {
		o, err = tx.Order(id)
		if err != nil {
			return err
		}
		before := OrderCells(o)
		if !slices.Contains(Steps(o, true), step) {
			return finding.Conflict("problem.order_" + string(o.State))
		}
		if !slices.Contains(Steps(o, engineer), step) {
			return ErrNotApproved
		}
		if step == Reopen { // it must first be as it was closed
			edit = OrderEdit{Reason: edit.Reason}
		}
		if err := edit.apply(o, v); err != nil {
			return err
		}
		if after := OrderCells(o); !engineer && o.State != work.Requested &&
			(after["asset"] != before["asset"] || after["work_type"] != before["work_type"]) {
			return finding.Wrong("type", "problem.approved_as")
		}
		if edit.Version != nil && *edit.Version != o.Version {
			return service.NewConflict(tx, store.OfOrder, store.Number(id), o.Version, before, OrderCells(o))
		}
		if err := d.applyStep(tx, v, o, step, edit.Reason); err != nil {
			return err
		}
		if _, err := d.addOrder(tx, o); err != nil || maps.Equal(before, OrderCells(o)) {
			return err
		}
		return saveOrder(tx, o, before)
	})
	return o, err
}

func (d Planner) applyStep(tx *store.StudyTx, v *service.View, o *work.Order, step Step, reason string) (err error) {
	if o.State == work.Requested && step != Save && step != Cancel {
		o.State, o.ApprovedBy = work.Approved, d.Who
	}
	o.Reason = ""
	if step == Cancel || step == Reopen {
		o.Reason, err = editing.TypedText("reason", reason)
		if err != nil || o.Reason == "" {
			return cmp.Or(err, finding.Wrong("reason", "problem.reason"))
		}
	}
	switch step {
	case Reopen:
		return reopen(tx, v, o, o.Reason)
	case Start:
		o.State, o.DoneBy = work.InProgress, cmp.Or(o.DoneBy, d.Who)
		if o.Start == clock.Never {
			o.Start = d.Now().Whole()
		}
	case Cancel:
		o.State = work.Cancelled
		return moveTask(tx, v, o, func(t *work.Task) { t.Skip(d.Now().Midnight()) })
	case Close:
		o.DoneBy = cmp.Or(o.DoneBy, d.Who)
		if err := d.close(tx, v, o); err != nil {
			return err
		}
		return moveTask(tx, v, o, func(t *work.Task) { t.Done(o.End) })
	}
	return nil
}

// moveTask gives the task that issued an order its next date, if the plan still has it.
func moveTask(tx *store.StudyTx, v *service.View, o *work.Order, move func(*work.Task)) error {
	t, err := tx.Task(o.Task)
	if errors.Is(err, store.ErrNotFound) || err == nil && t.Order != o.ID {
		return nil
	}
	if err != nil {
		return err
	}
	dates := func() study.Cells {
		c := study.Cells{"asset": t.Asset, "task": t.Title, "due": t.Due.String()}
		c.Set("last_done", t.Last.String())
		return c
	}
	change := store.Change{Entity: store.OfTask, EntityID: store.Number(t.ID), Before: dates(), Reason: byOrder(o)}
	move(t)
	change.After = dates()
	return errors.Join(tx.SaveTask(t, v.Programme.Lead()), tx.Record(change))
}

// Backlog lists some orders with their priorities: the open ones by priority, and any
// others the latest first.
func (d Planner) Backlog(ctx context.Context, f store.OrderFilter, p store.Page) ([]work.Ranked, error) {
	open, read := len(f.States) > 0 && !slices.ContainsFunc(f.States, func(s work.State) bool { return !s.Open() }), p
	if open {
		read = store.Whole
	}
	orders, err := service.Read(ctx, d.StudyHandle, func(tx *store.StudyTx) ([]*work.Order, error) {
		return tx.Orders(f, read)
	})
	if err != nil {
		return nil, err
	}
	ranked, codes := make([]work.Ranked, len(orders)), d.MachineCodes(ctx)
	for i, o := range orders {
		ranked[i] = work.Rank(o, codes)
	}
	if !open {
		return ranked, nil
	}
	slices.SortFunc(ranked, work.ByPriority)
	return store.Slice(ranked, p), nil
}

// MachineCodes returns what gives each asset its code. Work goes on also where the
// criticality cannot be worked out.
func (d Planner) MachineCodes(ctx context.Context) func(string) int {
	v, err := d.Current(ctx)
	if err != nil {
		return criticality.MachineCodes((&study.Study{}), nil)
	}
	codes, _ := service.Memoize(v, "machine codes", func() (func(string) int, error) {
		ranking, _ := v.Ranking()
		return criticality.MachineCodes(v.Study, ranking), nil
	})
	return codes
}
