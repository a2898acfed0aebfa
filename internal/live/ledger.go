package live

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// ledger is one asset's events, while one of them is being written.
type ledger struct {
	tx      *store.StudyTx
	view    *View
	now     clock.Time
	asset   asset.Asset
	record  *history.Record // nil if it has no history
	events  []*store.Event  // that are not void
	sources map[int64]*store.Source
}

// assetFor returns the asset that work can be recorded on. A study with no assets at
// all takes any.
func (v *View) assetFor(id string) (asset.Asset, error) {
	a, exists := v.FindAsset(strings.Join(strings.Fields(id), " "))
	switch {
	case (table.Cell{Text: a.ID}).Blank():
		return a, finding.Wrong("asset", "problem.required")
	case !exists && (len(v.Register.Assets) > 0 ||
		slices.ContainsFunc(v.Log.Sources, func(s history.Source) bool { return !s.Entered })):
		return a, finding.Wrong("asset", "problem.unknown_asset", id)
	case len(v.Register.Children(a.ID)) > 0 && v.Log.Record(a.ID) == nil: // its hours would count beside its parts'
		return a, finding.Wrong("asset", "problem.has_parts", a.ID)
	}
	return a, nil
}

func (d Desk) ledger(tx *store.StudyTx, v *View, id string) (l *ledger, err error) {
	l = &ledger{tx: tx, view: v, now: d.Now()}
	l.asset, err = v.assetFor(id)
	if err != nil {
		return nil, err
	}
	l.record = v.Log.Record(l.asset.ID)
	l.sources, err = tx.SourceForms()
	if err != nil {
		return nil, err
	}
	l.events, err = tx.Events(store.EventFilter{AssetKeys: []string{asset.Key(l.asset.ID)}}, store.Whole)
	return l, err
}

func (l *ledger) form(e *store.Event) study.Form { return l.sources[e.Source].Form }

func (l *ledger) metered() bool { return l.record != nil && l.record.Shape == history.MeterLog }

// clockSlack forgives a phone whose clock runs ahead.
const clockSlack = 10 * clock.Minute

// checkTimes refuses times that cannot be.
func checkTimes(a asset.Asset, start, end, now clock.Time) error {
	switch {
	case start == clock.Never:
		return finding.Wrong("start", "problem.required")
	case start > now+clockSlack:
		return finding.Wrong("start", "problem.future", now.Whole().String())
	case end > now+clockSlack:
		return finding.Wrong("end", "problem.future", now.Whole().String())
	case end != clock.Never && end < start:
		return finding.Wrong("end", "problem.end_before_start")
	case start < a.Installed:
		return finding.Wrong("start", "problem.before_installed", a.ID, a.Installed.String())
	case a.Retired != clock.Never && start.Midnight() > a.Retired:
		return finding.Wrong("start", "problem.after_retired", a.ID, a.Retired.String())
	}
	return nil
}

// checkStart refuses a first entry from long before the history, which would add all the
// time between as faultless running. It is most often a wrong year.
func (l *ledger) checkStart(start clock.Time) error {
	if r := l.record; r != nil && r.OnCalendar() && r.Window.Known() && start < r.Window.From-history.LongestSilence &&
		slices.ContainsFunc(l.view.Log.Sources, func(s history.Source) bool { return !s.Entered }) {
		return finding.Wrong("start", "problem.before_history", r.Window.From.Midnight().String())
	}
	return nil
}

// checkMeter refuses a reading that runs backwards, or faster than the clock.
func (l *ledger) checkMeter(e *store.Event, unit clock.Unit) error {
	for _, other := range l.events {
		if !e.Meter.Defined() || other.ID == e.ID || !other.Meter.Defined() ||
			cmp.Or(l.form(other).Unit, unit) != unit {
			continue
		}
		gain, hours := float64(e.Meter-other.Meter), (e.Start - other.Start).Hours()
		switch {
		case other.Start == clock.Never || e.Start == clock.Never:
			if gain < 0 && e.ID == 0 {
				return finding.Wrong("meter", "problem.meter_back", other.Meter.String(), "")
			}
		case gain < 0 && hours >= 0:
			return finding.Wrong("meter", "problem.meter_back", other.Meter.String(), other.Start.String())
		case gain > 0 && hours < 0 && e.Start.Midnight() != other.Start.Midnight():
			return finding.Wrong("meter", "problem.meter_ahead", other.Meter.String(), other.Start.String())
		case unit == clock.Hours && math.Abs(gain) > math.Abs(hours)+24: // a day's slack, for a date with no hour
			return finding.Wrong("meter", "problem.meter_fast", other.Meter.String(), other.Start.String())
		}
	}
	return nil
}

// open reports whether a stored event is a stop that is still going on.
func (l *ledger) open(e *store.Event) bool {
	form := l.form(e)
	return e.End == clock.Never && e.State > history.Operating &&
		(form.Entered || form.Kind == study.Kind(history.OutageLog) && form.Timed && l.view.Ongoing)
}

// checkTwice refuses the same thing entered again.
func (l *ledger) checkTwice(e *store.Event) error {
	until := func(e *store.Event, open bool) clock.Time {
		if open {
			return math.MaxInt64
		}
		return max(e.Start+1, e.End)
	}
	for _, other := range l.events {
		switch {
		case other.ID == e.ID || other.State != e.State || asset.Key(other.Component) != asset.Key(e.Component) ||
			other.Start == clock.Never:
		case e.State <= history.Operating:
			if other.Start == e.Start && other.Meter.Or(-1) == e.Meter.Or(-1) && other.Note == e.Note {
				return finding.Conflict("problem.entered_twice", store.Number(other.ID))
			}
		case other.Start < until(e, e.End == clock.Never) && e.Start < until(other, l.open(other)):
			return finding.Conflict("problem.already_down", l.asset.ID, other.Start.String(),
				other.End.String(), store.Number(other.ID))
		}
	}
	return nil
}

// formFor returns the kind of entries that an event belongs with.
func (l *ledger) formFor(e *history.Entry, unit clock.Unit) study.Form {
	if !e.Meter.Defined() || !l.metered() && e.State != history.Note {
		return study.Form{Kind: study.Kind(history.OutageLog), Timed: true, Entered: true}
	}
	for _, other := range l.events { // an asset has one meter
		unit = cmp.Or(l.form(other).Unit, unit)
	}
	unit = cmp.Or(unit, clock.Hours)
	if l.metered() {
		unit = l.record.Unit
	}
	return study.Form{Kind: study.Kind(history.MeterLog), Unit: unit, Entered: true}
}

// add writes an event that was typed in, and records that.
func (l *ledger) add(entry history.Entry, form study.Form, reason string) (*store.Event, error) {
	e := &store.Event{Entry: entry}
	e.Asset, e.Code = l.asset.ID, e.State.String()
	for id, source := range l.sources {
		if source.Import == 0 && source.Form == form {
			e.Source = id
		}
	}
	if e.Source == 0 {
		source := &store.Source{
			Name: finding.Source{File: finding.Entries, Sheet: string(form.Unit)}, Form: form, Live: true,
		}
		source.Table = study.Table{
			Kind:    form.Kind,
			Format:  "entries",
			Columns: []study.Column{},
			Unused:  []string{},
			Codes:   []study.Code{},
		}
		if err := l.tx.AddSource(source); err != nil {
			return nil, err
		}
		e.Source, l.sources[source.ID] = source.ID, source
	}
	if err := l.tx.AddEvent(e); err != nil {
		return nil, err
	}
	l.events = append(l.events, e)
	return e, l.tx.Record(store.Change{
		Entity:   store.OfEvent,
		EntityID: store.Number(e.ID),
		After:    schema.Events.Encode(&e.Entry),
		Reason:   reason,
	})
}

// saveEdited writes an event that was edited, and records that.
func saveEdited(tx *store.StudyTx, e *store.Event, was store.Event, reason string) error {
	change := store.Change{
		Entity:   store.OfEvent,
		EntityID: store.Number(e.ID),
		Before:   shownEvent(&was),
		After:    shownEvent(e),
		Reason:   reason,
	}
	if e.AsImported == nil && e.Import != 0 {
		e.AsImported = schema.Events.Encode(&was.Entry)
	}
	return errors.Join(tx.SaveEvent(e), tx.Record(change))
}

// shownEvent returns an event's cells, or nil if it is void.
func shownEvent(e *store.Event) study.Cells {
	if e.Void {
		return nil
	}
	return schema.Events.Encode(&e.Entry)
}

// endStops ends at a time the stops that were going on then, and returns them.
func (l *ledger) endStops(
	at clock.Time, which func(*store.Event) bool, reason string,
) (ended []*store.Event, err error) {
	for _, e := range l.events {
		if was := *e; l.open(e) && e.Start <= at && which(e) {
			e.End, ended = at, append(ended, e)
			err = errors.Join(err, saveEdited(l.tx, e, was, reason))
		}
	}
	return ended, err
}
