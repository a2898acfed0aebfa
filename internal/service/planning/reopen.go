package planning

import (
	"errors"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/store"
)

// reopen takes back what closing an order did, so that it can be closed again or cancelled.
func reopen(tx *store.StudyTx, v *service.View, o *work.Order, reason string) error {
	for _, id := range o.Events {
		if err := revertEvent(tx, o, id, reason); err != nil {
			return err
		}
	}
	o.Reopen(v.Planning.LabourRate)
	return revertTask(tx, o)
}

// revertEvent voids an event that an order added, or restores one that it changed.
func revertEvent(tx *store.StudyTx, o *work.Order, id int64, reason string) error {
	e, err := tx.Event(id)
	if errors.Is(err, store.ErrNotFound) { // its import was undone
		return nil
	}
	if err != nil {
		return err
	}
	changes, err := tx.Changes(store.OfEvent, store.IDText(id), store.All)
	if err != nil {
		return err
	}
	was := *e
	i := slices.IndexFunc(changes, func(c *store.Change) bool { return c.Reason == orderReason(o) })
	if i >= 0 && changes[i].Before != nil {
		schema.Events.Decode(changes[i].Before, &e.Entry)
	} else {
		e.Void = true
	}
	return editing.SaveEditedEvent(tx, e, was, reason)
}

// revertTask gives an order's task its former dates, unless it has left the plan, or later work
// on it was done or started.
func revertTask(tx *store.StudyTx, o *work.Order) error {
	t, err := tx.Task(o.Task)
	if errors.Is(err, store.ErrNotFound) {
		return nil
	}
	if err != nil {
		return err
	}
	if t.Last != o.End.Midnight() {
		return nil
	}
	if err := withdrawOrder(tx, t); err != nil {
		return err
	}
	if t.Order != 0 {
		return nil
	}
	t.Last = o.LastDone
	t.Due = o.Due
	t.Order = o.ID
	return tx.SaveTask(t, 0)
}
