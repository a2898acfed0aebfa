package planning

import (
	"cmp"
	"errors"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// close checks an order's times, and writes its history.
func (d Planner) close(tx *store.StudyTx, v *service.View, o *work.Order) error {
	switch err := editing.CheckTimes(v.Register.Get(o.Asset), o.Start, o.End, d.Now()); {
	case err != nil:
		return err
	case o.End == clock.Never:
		return finding.Wrong("end", "problem.required")
	case o.Waiting.Or(0) > (o.End - o.Start).Hours():
		return finding.Wrong("waiting_hours", "problem.waiting")
	}
	costed := o.Cost.Defined()
	o.Settle(v.Planning.LabourRate)
	// A plan's task may be for an area, or for the study as a whole, which have no history.
	if _, err := editing.AssetFor(v, o.Asset); o.Task != 0 &&
		(err != nil || o.Asset == v.Name && v.Log.Record(o.Asset) == nil) {
		return nil //nolint:nilerr // the order itself keeps the record
	}
	l, err := editing.OpenAssetLog(d.StudyHandle, tx, v, o.Asset)
	if err != nil {
		return err
	}
	if o.Type == work.Repair && o.RaisedBy == 0 && o.Stops && slices.ContainsFunc(l.Events, func(e *store.Event) bool {
		return l.Open(e) && e.State.Failed() && e.Start <= o.End && editing.SameOrUnnamed(e.Component, o.Component)
	}) { // what it repaired was a failure
		o.Type = work.Corrective
	}
	return write(l, o, costed)
}

// write adds a closed order's events. A stop that the history has already must neither
// count twice nor stay open.
func write(l *editing.AssetLog, o *work.Order, costed bool) error {
	reason, entries := byOrder(o), o.Entries()
	form, state := l.FormFor(&entries[0], ""), entries[0].State
	if err := l.CheckMeter(&store.Event{Entry: entries[0]}, form.Unit); err != nil {
		return err
	}
	same := func(e *store.Event) bool { return editing.Alike(state, e.State) }
	if i := slices.IndexFunc(l.Events, func(e *store.Event) bool { return same(e) && isStopOf(l, o, e) }); i >= 0 {
		e, was := l.Events[i], *l.Events[i]
		if !costed && e.Cost > stats.Number(o.Cost.Or(0)) { // what someone typed outweighs what was worked out
			o.Cost, entries[len(entries)-1].Cost = e.Cost, e.Cost
		}
		complete(e, o, entries)
		entries, o.Events = entries[1:], append(o.Events, e.ID)
		if err := editing.SaveEdited(l.Tx, e, was, reason); err != nil {
			return err
		}
	}
	_, before := l.EndStops(o.Start, same, reason)
	_, during := l.EndStops(o.End, same, reason)
	if l.Record != nil && l.Record.Shape == history.StateLog && editing.Alike(state, l.Record.Stays()) &&
		!slices.ContainsFunc(l.Events, func(e *store.Event) bool { return e.Start > o.End && !l.Form(e).Entered }) {
		running := history.NewEntry()
		running.State, running.Start, running.End = history.Operating, o.End, o.End
		entries = append(entries, running)
	}
	err := errors.Join(before, during)
	for _, entry := range entries {
		e, failed := l.Add(entry, form, reason)
		err = errors.Join(err, failed)
		if failed == nil {
			o.Events = append(o.Events, e.ID)
		}
	}
	return err
}

// isStopOf reports whether an event is the stop that an order was for, and no other order's.
func isStopOf(l *editing.AssetLog, o *work.Order, e *store.Event) bool {
	form, claimed := l.Form(e), e.AsImported != nil && e.Order != e.AsImported["order"]
	switch {
	case form.Entered && e.End != clock.Never && e.Order != "", claimed, e.Start > o.End,
		!editing.SameOrUnnamed(e.Component, o.Component):
		return false
	case l.Metered() || form.Entered && e.State == history.Corrective: // one failure, however their times differ
		return form.Entered && (e.End == clock.Never || e.End > o.Start)
	}
	return (form.Entered || form.Kind == study.Kind(history.OutageLog) && form.Timed) &&
		e.Start >= o.Start && e.End <= o.End
}

// complete makes an event the first of an order's entries. They all keep what only it knew.
func complete(e *store.Event, o *work.Order, entries []history.Entry) {
	for k := range entries {
		entries[k].Component, entries[k].Mode = cmp.Or(o.Component, e.Component), cmp.Or(o.Mode, e.Mode)
		entries[k].Lost, entries[k].LostIsShare = e.Lost, e.LostIsShare
	}
	first, last := &entries[0], &entries[len(entries)-1]
	last.End = max(last.End, e.End)
	if o.Cost.Defined() {
		e.Cost = first.Cost
	}
	e.State, e.Code, e.Component, e.Mode, e.Order = first.State, first.State.String(),
		first.Component, first.Mode, first.Order
	e.Start, e.End, e.Note = min(e.Start, first.Start), first.End, cmp.Or(e.Note, first.Note)
	if e.Meter.Defined() {
		e.Meter = stats.Number(first.Meter.Or(float64(e.Meter)))
	}
}

// byOrder is the reason of the changes that an order makes.
func byOrder(o *work.Order) string { return "#" + store.Number(o.ID) }

// reopen takes back what closing an order did, so that it can be closed again or cancelled.
func reopen(tx *store.StudyTx, v *service.View, o *work.Order, reason string) error {
	for _, id := range o.Events {
		e, err := tx.Event(id)
		if errors.Is(err, store.ErrNotFound) { // it went with its import
			continue
		}
		changes, failed := tx.Changes(store.OfEvent, store.Number(id), store.Whole)
		err = errors.Join(err, failed)
		if err != nil {
			return err
		}
		was := *e
		if i := slices.IndexFunc(changes, func(c *store.Change) bool { return c.Reason == byOrder(o) }); i >= 0 &&
			changes[i].Before != nil {
			schema.Events.Decode(changes[i].Before, &e.Entry)
		} else {
			e.Void = true
		}
		if err := editing.SaveEdited(tx, e, was, reason); err != nil {
			return err
		}
	}
	o.Reopen(v.Planning.LabourRate)
	t, err := tx.Task(o.Task)
	// it is gone, or has been done since
	if errors.Is(err, store.ErrNotFound) || err == nil && t.Last != o.End.Midnight() {
		return nil
	}
	if err != nil {
		return err
	}
	if err := withdraw(tx, t); err != nil || t.Order != 0 {
		return err
	}
	t.Last, t.Due, t.Order = o.LastDone, o.Due, o.ID
	return tx.SaveTask(t, 0)
}
