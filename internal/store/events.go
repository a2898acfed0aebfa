package store

import (
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/study"
)

// Origin is where a row came from, and what has become of it.
type Origin struct {
	ID     int64
	Source int64 // the table that last gave it
	Import int64 // that added it; 0 for one typed in
	// AsImported is the row as its file last gave it; nil until someone edits it.
	AsImported study.Cells
	Void       bool
	Version    int64
}

// Edited reports whether someone has changed the row since it came.
func (o *Origin) Edited() bool { return o.AsImported != nil || o.Import == 0 && o.Version > 1 }

// Event is one row of a log.
type Event struct {
	Origin
	history.Entry
}

const (
	eventColumns = "id, source_id, import_id, row_no, asset, asset_name, class, start_time, end_time, meter, " +
		"state, code, component, mode, action, order_no, note, " +
		"cost, lost, lost_is_share, variant, as_imported, void, version"
	// indexedColumns are worked out from the others.
	indexedColumns = eventColumns + ", asset_key, sort_time"
	inLiveSource   = "source_id IN (SELECT id FROM sources WHERE study_id = $1 AND live)"
)

func (e *Event) fields() []any {
	return []any{
		&e.ID, &e.Source, &e.Import, &e.Row, &e.Asset, &e.Name, &e.Class, wallTime{&e.Start},
		wallTime{&e.End}, number{&e.Meter}, state{&e.State}, &e.Code,
		&e.Component, &e.Mode, action{&e.Action}, &e.Order, &e.Note, number{&e.Cost},
		number{&e.Lost}, &e.LostIsShare, &e.Rest, cells{&e.AsImported}, &e.Void, &e.Version,
	}
}

func (e *Event) indexed() []any { return append(e.fields(), asset.Key(e.Asset), int64(e.Start)) }

// EventFilter picks events. What is left empty picks all.
type EventFilter struct {
	AssetKeys       []string
	States          []history.State
	Component, Mode string
	OrderOrRow      string        // its work order, or its row in a file
	Window          *clock.Window // that they touch
	Import          int64         // that added them
	WithVoid        bool
	Edited          bool
}

func (tx *StudyTx) eventsWhere(f EventFilter) *where {
	w := tx.where()
	w.add(inLiveSource)
	var states []string
	for _, s := range f.States {
		states = append(states, s.String())
	}
	if len(f.AssetKeys) > 0 { // a plant may have more assets than a query may have arguments
		w.add(map[bool]string{
			true:  "asset_key IN (SELECT jsonb_array_elements_text(CAST(CAST(? AS TEXT) AS JSONB)))",
			false: "asset_key IN (SELECT value FROM json_each(?))",
		}[tx.postgres], asJSON(&f.AssetKeys))
	}
	among(w, "state", states)
	for column, text := range map[string]string{"component": f.Component, "mode": f.Mode} {
		if text != "" {
			w.add("lower("+column+") = lower(?)", text)
		}
	}
	if f.OrderOrRow != "" {
		w.add("(order_no = ? OR CAST(row_no AS TEXT) = ?)", f.OrderOrRow, f.OrderOrRow)
	}
	if f.Window != nil && f.Window.From != clock.Never {
		w.add("(start_time >= ? OR end_time > ?)", f.Window.From, f.Window.From)
	}
	if f.Window != nil && f.Window.To != clock.Never {
		w.add("sort_time < ?", f.Window.To)
	}
	if f.Import != 0 {
		w.add("import_id = ?", f.Import)
	}
	if f.Edited {
		w.add("as_imported IS NOT NULL")
	}
	if !f.WithVoid {
		w.add("NOT void")
	}
	return w
}

// Events lists events, the latest first.
func (tx *StudyTx) Events(f EventFilter, p Page) ([]*Event, error) {
	w, order := tx.eventsWhere(f), " ORDER BY sort_time DESC, id DESC"
	if len(f.AssetKeys) > 0 { // the sum keeps the database from walking the whole study by time
		order = " ORDER BY sort_time + 0 DESC, meter DESC, id DESC"
	}
	return all[Event](tx.Tx, "SELECT "+eventColumns+" FROM events"+w.sql()+order+p.sql(), w.args...)
}

// EachEvent visits events in the order in which they were added. visit must copy
// what it keeps, and make no query.
func (tx *StudyTx) EachEvent(f EventFilter, visit func(*Event) error) error {
	var e Event
	w, order := tx.eventsWhere(f), " ORDER BY id"
	if len(f.AssetKeys) > 0 {
		order += " + 0"
	}
	return tx.each(e.fields(), func() error { return visit(&e) },
		"SELECT "+eventColumns+" FROM events"+w.sql()+order, w.args...)
}

// Event returns one event, void or not.
func (tx *StudyTx) Event(id int64) (*Event, error) {
	return one[Event](tx.Tx, "SELECT "+eventColumns+" FROM events WHERE study_id = $1 AND id = $2 AND "+inLiveSource,
		tx.Study.ID, id)
}

// AddEvent adds an event that was typed in. Its number is also its row.
func (tx *StudyTx) AddEvent(e *Event) (err error) {
	e.ID, err = tx.take("events", 1)
	if err != nil {
		return err
	}
	e.Row, e.Version = int32(e.ID), 1
	if err := tx.insert("events", "study_id, "+indexedColumns,
		append([]any{tx.Study.ID}, e.indexed()...)...); err != nil {
		return err
	}
	return tx.touch(e.Asset)
}

// SaveEvent writes an event that was read at its version.
func (tx *StudyTx) SaveEvent(e *Event) error {
	var was string
	var version int64
	if err := tx.scan([]any{&was, &version}, "SELECT asset, version FROM events WHERE study_id = $1 AND id = $2",
		tx.Study.ID, e.ID); err != nil {
		return err
	}
	if version != e.Version {
		return ErrStale
	}
	e.Version++
	if err := tx.save("events", indexedColumns, e.indexed()); err != nil {
		return err
	}
	if err := tx.touch(was); err != nil || was == e.Asset {
		return err
	}
	return tx.touch(e.Asset)
}

func (tx *StudyTx) touch(id string) error {
	tx.revise()
	return tx.exec(`INSERT INTO touches (study_id, asset_key, revision) VALUES ($1, $2, $3)
		ON CONFLICT (study_id, asset_key) DO UPDATE SET revision = excluded.revision`,
		tx.Study.ID, asset.Key(id), tx.Study.Revision)
}

// SheetsKey is among the touched when a row of any sheet has changed.
const SheetsKey = ""

// Touched returns the keys of the assets whose events were changed one by one
// after a revision.
func (tx *StudyTx) Touched(after int64) (keys []string, err error) {
	var key string
	err = tx.each([]any{&key}, func() error {
		keys = append(keys, key)
		return nil
	}, "SELECT asset_key FROM touches WHERE study_id = $1 AND revision > $2", tx.Study.ID, after)
	return keys, err
}

// StageEvents adds some of an import's events, to a source that is not live yet.
func (tx *StudyTx) StageEvents(source *Source, entries []*history.Entry) error {
	first, err := tx.take("events", len(entries))
	if err != nil {
		return err
	}
	in, e := tx.inserter("events", "study_id, "+indexedColumns), Event{}
	fields, keys := append([]any{tx.Study.ID}, e.indexed()...), map[string]string{}
	for i, entry := range entries {
		e = Event{Origin{ID: first + int64(i), Source: source.ID, Import: source.Import, Version: 1}, *entry}
		if keys[e.Asset] == "" {
			keys[e.Asset] = asset.Key(e.Asset)
		}
		fields[len(fields)-2], fields[len(fields)-1] = keys[e.Asset], int64(e.Start)
		if err := in.add(fields...); err != nil {
			return err
		}
	}
	return in.flush()
}
