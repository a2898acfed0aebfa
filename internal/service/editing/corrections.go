package editing

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// Correction is a change to an event.
type Correction struct {
	EventEdit
	Void    *bool  `json:"void,omitempty" doc:"A void event is kept, but does not count."`
	Reason  string `json:"reason,omitempty" doc:"Needed for all but ending a stop."`
	Version *int64 `json:"version,omitempty" doc:"The version that was read. Any other is a conflict."`
}

// CorrectEvent changes, reclassifies or voids an event. No later import undoes that.
func (ed Editor) CorrectEvent(ctx context.Context, id int64, c Correction) (e *store.Event, err error) {
	v, err := ed.Current(ctx)
	if err != nil {
		return nil, err
	}
	err = ed.Update(ctx, func(tx *store.StudyTx) error {
		e, err = tx.Event(id)
		if err != nil {
			return err
		}
		return ed.correct(tx, v, e, c)
	})
	return e, err
}

func (ed Editor) correct(tx *store.StudyTx, v *service.View, e *store.Event, c Correction) error {
	was := *e
	if err := c.apply(&e.Entry); err != nil {
		return err
	}
	if c.Void != nil {
		e.Void = *c.Void
	}
	reason, err := CleanText("reason", c.Reason)
	if err != nil {
		return err
	}
	changed := service.ChangedFields(schema.Events.Encode(&was.Entry), schema.Events.Encode(&e.Entry))
	onlyEndsStop := was.End == clock.Never && slices.Equal(changed, []string{"end"}) && e.Void == was.Void
	switch {
	case len(changed) == 0 && e.Void == was.Void:
		return nil
	case c.Version != nil && *c.Version != was.Version:
		stored, typed := VisibleEventCells(&was), VisibleEventCells(e)
		return service.NewConflict(tx, store.OfEvent, store.IDText(e.ID), was.Version, stored, typed)
	case reason == "" && !onlyEndsStop:
		return finding.Invalid("reason", "problem.reason")
	}
	if !e.Void {
		if err := ed.checkCorrection(tx, v, e, &was, changed); err != nil {
			return err
		}
	}
	if err := SaveEditedEvent(tx, e, was, reason); err != nil {
		return err
	}
	return correctTwin(tx, e, &was, reason)
}

// correctTwin handles the wait and the repair that one order wrote. When one is voided, moved or
// made a planned stop, so is the other, which would otherwise still count as a failure.
func correctTwin(tx *store.StudyTx, e, was *store.Event, reason string) error {
	sameFailure := e.Void == was.Void && e.State.Failed() && e.Asset == was.Asset
	if was.Order == "" || !was.State.Failed() || sameFailure {
		return nil
	}
	others, err := tx.Events(store.EventFilter{AssetKeys: []string{asset.Key(was.Asset)}, WithVoid: true}, store.All)
	if err != nil {
		return err
	}
	for _, twin := range others {
		if !areTwins(was, twin) {
			continue
		}
		old := *twin
		twin.Void, twin.Asset = e.Void, e.Asset
		if !e.State.Failed() {
			twin.State, twin.Code = e.State, e.Code
		}
		if err := SaveEditedEvent(tx, twin, old, reason); err != nil {
			return err
		}
	}
	return nil
}

// areTwins reports whether another event is the other half of a failure's order.
func areTwins(failure, other *store.Event) bool {
	typedIn := failure.Import == 0 || other.Import == 0
	adjacent := other.End == failure.Start || other.Start == failure.End
	return other.ID != failure.ID && other.Order == failure.Order && other.State.Failed() &&
		other.Void == failure.Void && typedIn && adjacent
}

// checkCorrection checks only what was changed, since an imported row may be odd already.
func (ed Editor) checkCorrection(tx *store.StudyTx, v *service.View, e, was *store.Event, changed []string) error {
	touches := func(fields ...string) bool {
		return slices.ContainsFunc(changed, func(f string) bool { return slices.Contains(fields, f) })
	}
	if !touches("asset", "start", "end", "meter") {
		return nil
	}
	l, err := OpenAssetLog(tx, v, e.Asset, ed.Now())
	if err != nil {
		return err
	}
	form := l.FormOf(e)
	onMeter := form.Kind == study.Kind(history.MeterLog)
	e.Asset = l.asset.ID
	switch {
	case onMeter && !e.Meter.Defined():
		return finding.Invalid("meter", "problem.required")
	case !onMeter && !form.Manual && e.Meter.Defined():
		return finding.Invalid("meter", "problem.other_shape")
	case e.End != clock.Never && !HasEndTimes(form):
		return finding.Invalid("end", "problem.other_shape")
	case asset.Key(e.Asset) != asset.Key(was.Asset) && l.History != nil && !form.Manual &&
		l.History.Shape != history.Shape(form.Kind):
		return finding.Invalid("asset", "problem.other_shape")
	}
	if touches("start", "end") && (e.Start != clock.Never || !onMeter) {
		if err := CheckTimes(l.asset, e.Start, e.End, l.now); err != nil {
			return err
		}
		if touches("start") {
			if err := l.checkStart(e.Start); err != nil {
				return err
			}
		}
	}
	if form.Manual {
		return cmp.Or(l.CheckMeter(e, form.Unit), l.checkDuplicate(e))
	}
	return nil
}

// SaveEditedEvent saves an edited event, which was as given before, and records the change.
func SaveEditedEvent(tx *store.StudyTx, e *store.Event, was store.Event, reason string) error {
	change := store.Change{
		Entity:   store.OfEvent,
		EntityID: store.IDText(e.ID),
		Before:   VisibleEventCells(&was),
		After:    VisibleEventCells(e),
		Reason:   reason,
	}
	if e.AsImported == nil && e.Import != 0 {
		e.AsImported = schema.Events.Encode(&was.Entry)
	}
	return errors.Join(tx.SaveEvent(e), tx.Record(change))
}

// VisibleEventCells returns an event's cells, or nil if it is void.
func VisibleEventCells(e *store.Event) study.Cells {
	if e.Void {
		return nil
	}
	return schema.Events.Encode(&e.Entry)
}
