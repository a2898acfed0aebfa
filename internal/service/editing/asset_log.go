package editing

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
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// AssetLog is one asset's events, while one of them is being written.
type AssetLog struct {
	Tx      *store.StudyTx
	view    *service.View
	now     clock.Time
	asset   asset.Asset
	Record  *history.Record // nil if it has no history
	Events  []*store.Event  // that are not void
	sources map[int64]*store.Source
}

// AssetFor returns the asset that work can be recorded on. A study with no assets at
// all takes any.
func AssetFor(v *service.View, id string) (asset.Asset, error) {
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

func OpenAssetLog(d service.StudyHandle, tx *store.StudyTx, v *service.View, id string) (l *AssetLog, err error) {
	l = &AssetLog{Tx: tx, view: v, now: d.Now()}
	l.asset, err = AssetFor(v, id)
	if err != nil {
		return nil, err
	}
	l.Record = v.Log.Record(l.asset.ID)
	l.sources, err = tx.SourceForms()
	if err != nil {
		return nil, err
	}
	l.Events, err = tx.Events(store.EventFilter{AssetKeys: []string{asset.Key(l.asset.ID)}}, store.Whole)
	return l, err
}

func (l *AssetLog) Form(e *store.Event) study.Form { return l.sources[e.Source].Form }

func (l *AssetLog) Metered() bool { return l.Record != nil && l.Record.Shape == history.MeterLog }

// clockSlack forgives a phone whose clock runs ahead.
const clockSlack = 10 * clock.Minute

// CheckTimes refuses times that cannot be.
func CheckTimes(a asset.Asset, start, end, now clock.Time) error {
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
func (l *AssetLog) checkStart(start clock.Time) error {
	if r := l.Record; r != nil && r.OnCalendar() && r.Window.Known() && start < r.Window.From-history.LongestSilence &&
		slices.ContainsFunc(l.view.Log.Sources, func(s history.Source) bool { return !s.Entered }) {
		return finding.Wrong("start", "problem.before_history", r.Window.From.Midnight().String())
	}
	return nil
}

// CheckMeter refuses a reading that runs backwards, or faster than the clock.
func (l *AssetLog) CheckMeter(e *store.Event, unit clock.Unit) error {
	for _, other := range l.Events {
		if !e.Meter.Defined() || other.ID == e.ID || !other.Meter.Defined() ||
			cmp.Or(l.Form(other).Unit, unit) != unit {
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

// Open reports whether a stored event is a stop that is still going on.
func (l *AssetLog) Open(e *store.Event) bool {
	form := l.Form(e)
	return e.End == clock.Never && e.State > history.Operating &&
		(form.Entered || form.Kind == study.Kind(history.OutageLog) && form.Timed && l.view.Ongoing)
}

// checkTwice refuses the same thing entered again.
func (l *AssetLog) checkTwice(e *store.Event) error {
	until := func(e *store.Event, open bool) clock.Time {
		if open {
			return math.MaxInt64
		}
		return max(e.Start+1, e.End)
	}
	for _, other := range l.Events {
		switch {
		case other.ID == e.ID || other.State != e.State || asset.Key(other.Component) != asset.Key(e.Component) ||
			other.Start == clock.Never:
		case e.State <= history.Operating:
			if other.Start == e.Start && other.Meter.Or(-1) == e.Meter.Or(-1) && other.Note == e.Note {
				return finding.Conflict("problem.entered_twice", store.Number(other.ID))
			}
		case other.Start < until(e, e.End == clock.Never) && e.Start < until(other, l.Open(other)):
			return finding.Conflict("problem.already_down", l.asset.ID, other.Start.String(),
				other.End.String(), store.Number(other.ID))
		}
	}
	return nil
}

// FormFor returns the kind of entries that an event belongs with.
func (l *AssetLog) FormFor(e *history.Entry, unit clock.Unit) study.Form {
	if !e.Meter.Defined() || !l.Metered() && e.State != history.Note {
		return study.Form{Kind: study.Kind(history.OutageLog), Timed: true, Entered: true}
	}
	for _, other := range l.Events { // an asset has one meter
		unit = cmp.Or(l.Form(other).Unit, unit)
	}
	unit = cmp.Or(unit, clock.Hours)
	if l.Metered() {
		unit = l.Record.Unit
	}
	return study.Form{Kind: study.Kind(history.MeterLog), Unit: unit, Entered: true}
}

// Add writes an event that was typed in, and records that.
func (l *AssetLog) Add(entry history.Entry, form study.Form, reason string) (*store.Event, error) {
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
		if err := l.Tx.AddSource(source); err != nil {
			return nil, err
		}
		e.Source, l.sources[source.ID] = source.ID, source
	}
	if err := l.Tx.AddEvent(e); err != nil {
		return nil, err
	}
	l.Events = append(l.Events, e)
	return e, l.Tx.Record(store.Change{
		Entity:   store.OfEvent,
		EntityID: store.Number(e.ID),
		After:    schema.Events.Encode(&e.Entry),
		Reason:   reason,
	})
}

// SaveEdited writes an event that was edited, and records that.
func SaveEdited(tx *store.StudyTx, e *store.Event, was store.Event, reason string) error {
	change := store.Change{
		Entity:   store.OfEvent,
		EntityID: store.Number(e.ID),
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

// EndStops ends at a time the stops that were going on then, and returns them.
func (l *AssetLog) EndStops(
	at clock.Time, which func(*store.Event) bool, reason string,
) (ended []*store.Event, err error) {
	for _, e := range l.Events {
		if was := *e; l.Open(e) && e.Start <= at && which(e) {
			e.End, ended = at, append(ended, e)
			err = errors.Join(err, SaveEdited(l.Tx, e, was, reason))
		}
	}
	return ended, err
}

func SameOrUnnamed(a, b string) bool { return a == "" || b == "" || asset.Key(a) == asset.Key(b) }

// Alike reports whether two states may be those of one stop.
func Alike(a, b history.State) bool { return a.Down() && b.Down() && a.Failed() == b.Failed() }
