package editing

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/confia-rcm/confia/internal/input/settings"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// EventEdit is an event as it is typed in. What is left out stays as it is.
type EventEdit struct {
	Asset     *string `json:"asset,omitempty"`
	Type      *string `json:"type,omitempty" doc:"A state. A bare meter reading is a note, and operating ends the asset's stops."`
	Start     *string `json:"start,omitempty" doc:"By default, now."`
	End       *string `json:"end,omitempty" doc:"With none, a stop is still going on."`
	Meter     Amount  `json:"meter,omitzero"`
	Unit      string  `json:"unit,omitempty" enum:"hours,km,miles,cycles" doc:"Of an asset's first reading. By default, hours."`
	Component *string `json:"component,omitempty"`
	Mode      *string `json:"mode,omitempty"`
	Cost      Amount  `json:"cost,omitzero"`
	Lost      Amount  `json:"capacity_lost,omitzero" doc:"In the study's unit."`
	Order     *string `json:"order,omitempty"`
	Note      *string `json:"note,omitempty"`
}

func (edit *EventEdit) apply(e *history.Entry) error {
	var s FieldSetter
	s.Text("asset", &e.Asset, edit.Asset)
	if edit.Type != nil {
		state, known := settings.StateOf(*edit.Type)
		if !known {
			s.Fail(finding.Wrong("type", "problem.state", *edit.Type))
		} else if state != e.State || e.Code == "" {
			e.State, e.Code = state, state.String()
		}
	}
	s.Time("start", &e.Start, edit.Start)
	s.Time("end", &e.End, edit.End)
	s.Number("meter", &e.Meter, edit.Meter)
	s.Text("component", &e.Component, edit.Component)
	s.Text("mode", &e.Mode, edit.Mode)
	s.Number("cost", &e.Cost, edit.Cost)
	s.Number("capacity_lost", &e.Lost, edit.Lost)
	if edit.Lost.Given {
		e.LostIsShare = false
	}
	s.Text("order", &e.Order, edit.Order)
	s.Text("note", &e.Note, edit.Note)
	return s.Err
}

// LogEvent adds an event, and returns it. One that says the asset is operating ends its
// stops instead, and returns one of those.
func (d Editor) LogEvent(ctx context.Context, edit EventEdit) (e *store.Event, err error) {
	e = &store.Event{Entry: history.NewEntry()}
	if edit.Type == nil && edit.Meter.Given {
		edit.Type = new(history.Note.String())
	} else if edit.Type == nil {
		return nil, finding.Wrong("type", "problem.required")
	}
	e.Start = d.Now().Whole()
	if err := edit.apply(&e.Entry); err != nil {
		return nil, err
	}
	v, err := d.Current(ctx)
	if err != nil {
		return nil, err
	}
	err = d.Update(ctx, func(tx *store.StudyTx) error {
		l, err := OpenAssetLog(d.StudyHandle, tx, v, e.Asset)
		if err != nil {
			return err
		}
		if err := cmp.Or(CheckTimes(l.asset, e.Start, e.End, l.now), l.checkStart(e.Start)); err != nil {
			return err
		}
		if e.State == history.Operating {
			e, err = l.resume(e)
		} else {
			e, err = l.log(e, clock.Unit(edit.Unit))
		}
		return err
	})
	return e, err
}

func (l *AssetLog) log(e *store.Event, unit clock.Unit) (*store.Event, error) {
	form := l.FormFor(&e.Entry, unit)
	switch {
	case l.Metered() && !e.Meter.Defined():
		return nil, finding.Wrong("meter", "problem.needs_meter", l.asset.ID)
	case e.State == history.Note && !e.Meter.Defined() && !e.Cost.Defined() && e.Note == "":
		return nil, finding.Wrong("meter", "problem.empty_note")
	case l.asset.Capacity > 0 && float64(e.Lost) > l.asset.Capacity:
		return nil, finding.Wrong("capacity_lost", "problem.over_capacity", stats.Number(l.asset.Capacity).String())
	}
	if err := cmp.Or(l.CheckMeter(e, cmp.Or(form.Unit, unit)), l.checkTwice(e)); err != nil {
		return nil, err
	}
	// What was waiting is now in repair, and what stood by has now failed.
	if e.State.Down() && e.End == clock.Never {
		if _, err := l.EndStops(e.Start, func(other *store.Event) bool {
			return other.State != e.State && other.Start < e.Start
		}, ""); err != nil {
			return nil, err
		}
	}
	return l.Add(e.Entry, form, "")
}

// resume notes that the asset is running again.
func (l *AssetLog) resume(e *store.Event) (*store.Event, error) {
	if i := slices.IndexFunc(l.Events, func(other *store.Event) bool {
		return l.Open(other) && other.Start > e.Start
	}); i >= 0 {
		return nil, finding.Wrong("start", "problem.before_stop", l.Events[i].Start.String())
	}
	ended, err := l.EndStops(e.Start, func(*store.Event) bool { return true }, e.Note)
	switch {
	case err != nil:
		return nil, err
		// its last state lasts until it is told otherwise
	case l.Record != nil && l.Record.Shape == history.StateLog && l.Record.Stays() != history.Operating:
		e.End = e.Start
		return l.Add(e.Entry, l.FormFor(&e.Entry, ""), "")
	case len(ended) == 0:
		return nil, finding.Conflict("problem.not_down", l.asset.ID)
	}
	return ended[0], nil
}

// Correction is a change to an event.
type Correction struct {
	EventEdit
	Void    *bool  `json:"void,omitempty" doc:"A void event is kept, but does not count."`
	Reason  string `json:"reason,omitempty" doc:"Needed for all but ending a stop."`
	Version *int64 `json:"version,omitempty" doc:"The version that was read. Any other is a conflict."`
}

// CorrectEvent changes, reclassifies or voids an event. No later import undoes that.
func (d Editor) CorrectEvent(ctx context.Context, id int64, c Correction) (e *store.Event, err error) {
	v, err := d.Current(ctx)
	if err != nil {
		return nil, err
	}
	err = d.Update(ctx, func(tx *store.StudyTx) error {
		e, err = tx.Event(id)
		if err != nil {
			return err
		}
		was := *e
		if err := c.apply(&e.Entry); err != nil {
			return err
		}
		e.Void = *cmp.Or(c.Void, &e.Void)
		changed := service.ChangedFields(schema.Events.Encode(&was.Entry), schema.Events.Encode(&e.Entry))
		reason, err := TypedText("reason", c.Reason)
		switch {
		case err != nil || len(changed) == 0 && e.Void == was.Void:
			return err
		case c.Version != nil && *c.Version != was.Version:
			return service.NewConflict(tx, store.OfEvent, store.Number(id), was.Version,
				VisibleEventCells(&was), VisibleEventCells(e))
		case reason == "" && !(was.End == clock.Never && slices.Equal(changed, []string{"end"}) && e.Void == was.Void):
			return finding.Wrong("reason", "problem.reason")
		}
		if !e.Void {
			if err := d.checkCorrection(tx, v, e, &was, changed); err != nil {
				return err
			}
		}
		return errors.Join(SaveEdited(tx, e, was, reason), followTwin(tx, e, &was, reason))
	})
	return e, err
}

// followTwin keeps together the wait and the repair that one order wrote. Either would
// otherwise still count as a failure.
func followTwin(tx *store.StudyTx, e, was *store.Event, reason string) error {
	if was.Order == "" || !was.State.Failed() || e.Void == was.Void && e.State.Failed() && e.Asset == was.Asset {
		return nil
	}
	others, err := tx.Events(store.EventFilter{AssetKeys: []string{asset.Key(was.Asset)}, WithVoid: true}, store.Whole)
	for _, twin := range others {
		ours := twin.Import == 0 || was.Import == 0
		if old := *twin; ours && twin.ID != e.ID && twin.Order == was.Order && twin.State.Failed() &&
			twin.Void == was.Void && (twin.End == was.Start || twin.Start == was.End) {
			twin.Void, twin.Asset = e.Void, e.Asset
			if !e.State.Failed() {
				twin.State, twin.Code = e.State, e.Code
			}
			err = errors.Join(err, SaveEdited(tx, twin, old, reason))
		}
	}
	return err
}

// checkCorrection checks only what was changed, since an imported row may be odd already.
func (d Editor) checkCorrection(tx *store.StudyTx, v *service.View, e, was *store.Event, changed []string) error {
	touches := func(fields ...string) bool {
		return slices.ContainsFunc(changed, func(f string) bool { return slices.Contains(fields, f) })
	}
	if !touches("asset", "start", "end", "meter") {
		return nil
	}
	l, err := OpenAssetLog(d.StudyHandle, tx, v, e.Asset)
	if err != nil {
		return err
	}
	form := l.Form(e)
	onMeter := form.Kind == study.Kind(history.MeterLog)
	e.Asset = l.asset.ID
	switch {
	case onMeter && !e.Meter.Defined():
		return finding.Wrong("meter", "problem.required")
	case !onMeter && !form.Entered && e.Meter.Defined():
		return finding.Wrong("meter", "problem.other_shape")
	case e.End != clock.Never && !form.Entered && (form.Kind != study.Kind(history.OutageLog) || !form.Timed):
		return finding.Wrong("end", "problem.other_shape")
	case asset.Key(e.Asset) != asset.Key(was.Asset) && l.Record != nil && !form.Entered &&
		l.Record.Shape != history.Shape(form.Kind):
		return finding.Wrong("asset", "problem.other_shape")
	}
	if touches("start", "end") && (e.Start != clock.Never || !onMeter) {
		if err := CheckTimes(l.asset, e.Start, e.End, l.now); err != nil {
			return err
		}
		if err := l.checkStart(e.Start); touches("start") && err != nil {
			return err
		}
	}
	if form.Entered {
		return cmp.Or(l.CheckMeter(e, form.Unit), l.checkTwice(e))
	}
	return nil
}
