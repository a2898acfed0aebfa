package editing

import (
	"cmp"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// AssetLog is one asset's events within a transaction, for checking and writing them.
type AssetLog struct {
	// History is the asset's record in the study, or nil if it has none.
	History *history.Record
	// Events are those that are not void, the latest first, and then any that Add has added.
	Events []*store.Event

	tx      *store.StudyTx
	view    *service.View
	now     clock.Time
	asset   asset.Asset
	sources map[int64]*store.Source
}

// HasEndTimes reports whether a table of this form gives the time at which a stop ended.
func HasEndTimes(form study.Form) bool {
	return form.Manual || form.Kind == study.Kind(history.OutageLog) && form.HasDurations
}

// OpenAssetLog reads the events of an asset, which must be one that RecordableAsset accepts.
func OpenAssetLog(tx *store.StudyTx, v *service.View, id string, now clock.Time) (l *AssetLog, err error) {
	l = &AssetLog{tx: tx, view: v, now: now}
	l.asset, err = RecordableAsset(v, id)
	if err != nil {
		return nil, err
	}
	l.History = v.Log.Record(l.asset.ID)
	l.sources, err = tx.SourceForms()
	if err != nil {
		return nil, err
	}
	l.Events, err = tx.Events(store.EventFilter{AssetKeys: []string{asset.Key(l.asset.ID)}}, store.All)
	return l, err
}

// FormOf returns the form of the table that a stored event belongs to.
func (l *AssetLog) FormOf(e *store.Event) study.Form { return l.sources[e.Source].Form }

// Metered reports whether the asset's history runs on a meter, and not on the calendar.
func (l *AssetLog) Metered() bool { return l.History != nil && l.History.Shape == history.MeterLog }

// Ongoing reports whether a stored event is a stop that has not ended.
func (l *AssetLog) Ongoing(e *store.Event) bool {
	if e.End != clock.Never || e.State <= history.Operating {
		return false
	}
	form := l.FormOf(e)
	return form.Manual || HasEndTimes(form) && l.view.Ongoing
}

// EntryForm returns the form of the typed-in table that an entry goes to: a meter log or an outage
// log. The unit is used only for an asset's first reading.
func (l *AssetLog) EntryForm(e *history.Entry, unit clock.Unit) study.Form {
	if !e.Meter.Defined() || !l.Metered() && e.State != history.Note {
		return study.Form{Kind: study.Kind(history.OutageLog), HasDurations: true, Manual: true}
	}
	for _, other := range l.Events { // an asset has one meter
		unit = cmp.Or(l.FormOf(other).Unit, unit)
	}
	unit = cmp.Or(unit, clock.Hours)
	if l.Metered() {
		unit = l.History.Unit
	}
	return study.Form{Kind: study.Kind(history.MeterLog), Unit: unit, Manual: true}
}

// Add saves an entry as a typed-in event of the asset, and records the change.
func (l *AssetLog) Add(entry history.Entry, form study.Form, reason string) (*store.Event, error) {
	source, err := l.typedSource(form)
	if err != nil {
		return nil, err
	}
	e := &store.Event{Origin: store.Origin{Source: source.ID}, Entry: entry}
	e.Asset = l.asset.ID
	e.Code = e.State.String()
	if err := l.tx.AddEvent(e); err != nil {
		return nil, err
	}
	l.Events = append(l.Events, e)
	return e, l.tx.Record(store.Change{
		Entity:   store.OfEvent,
		EntityID: store.IDText(e.ID),
		After:    schema.Events.Encode(&e.Entry),
		Reason:   reason,
	})
}

// typedSource returns the source of the typed-in events of a form. It adds one if there is none.
func (l *AssetLog) typedSource(form study.Form) (*store.Source, error) {
	for _, source := range l.sources {
		if source.Import == 0 && source.Form == form {
			return source, nil
		}
	}
	source := &store.Source{
		Name: finding.Source{File: finding.ManualEntriesFile, Sheet: string(form.Unit)},
		Form: form,
		Live: true,
		Table: study.Table{
			Kind:    form.Kind,
			Format:  "entries",
			Columns: []study.Column{},
			Unused:  []string{},
			Codes:   []study.Code{},
		},
	}
	if err := l.tx.AddSource(source); err != nil {
		return nil, err
	}
	l.sources[source.ID] = source
	return source, nil
}

// EndStops ends those of the stops going on at a time that pick accepts, and returns them.
func (l *AssetLog) EndStops(at clock.Time, pick func(*store.Event) bool, reason string) ([]*store.Event, error) {
	var ended []*store.Event
	for _, e := range l.Events {
		if !l.Ongoing(e) || e.Start > at || !pick(e) {
			continue
		}
		was := *e
		e.End = at
		if err := SaveEditedEvent(l.tx, e, was, reason); err != nil {
			return nil, err
		}
		ended = append(ended, e)
	}
	return ended, nil
}

// ComponentsMatch reports whether two components are the same, or either is not named.
func ComponentsMatch(a, b string) bool { return a == "" || b == "" || asset.Key(a) == asset.Key(b) }

// SameKindOfStop reports whether two states are both failures, or both other kinds of downtime.
func SameKindOfStop(a, b history.State) bool { return a.Down() && b.Down() && a.Failed() == b.Failed() }
