package ingest

import (
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats"
)

// owners reads whose row it is.
type owners struct {
	*reading
	ids                 []*column
	location, className *column
}

func (r *reading) bindOwners() owners {
	o := owners{reading: r, ids: r.takeAll("asset")}
	if _, named := r.given["asset"]; !named {
		if o.location = r.take(anything, "location"); o.ids == nil && o.location != nil {
			o.location.field, o.ids, o.location = "asset", []*column{o.location}, nil
		}
	}
	// "id" is an asset only where it repeats; otherwise it numbers the rows.
	if _, named := r.given["asset"]; !named && o.ids == nil {
		if c := r.take(func(c *column) bool { return c.distinct() < len(c.sample) }, "asset", "id"); c != nil {
			o.ids = []*column{c}
		}
	}
	o.className = r.take(anything, "class")
	return o
}

// explain says why the rows all belong to one asset. Call it when every other
// column has been taken.
func (o owners) explain() {
	if _, named := o.given["asset"]; named || o.ids != nil {
		return
	}
	f := finding.Finding{Code: finding.AssetAssumed, Subject: o.name}
	if flag, c := o.suggest("asset", labels); c != nil && c.distinct() > 1 {
		f.Code, f.Other = finding.AssetUnclear, flag
	}
	o.note(f)
}

// id returns the row's asset, and rejects a row that has none.
func (o owners) id() string {
	if o.ids == nil {
		return o.name
	}
	id := o.joined(o.ids)
	if id == "" {
		if id = o.text(o.location); id == "" {
			o.reject(finding.MissingAsset, o.ids[0])
		} else {
			o.warn(finding.FallbackUsed, o.location).Other = o.ids[0].name()
		}
	}
	return id
}

// add counts the row as its asset's, and returns the asset's number.
func (o owners) add(id string) int32 {
	owner := o.loader.history.Assets.Add(id)
	if class := o.text(o.className); class != "" {
		if _, has := o.loader.classes[owner]; !has {
			o.loader.classes[owner] = o.loader.classNames.Add(class)
		}
	}
	return owner
}

// entries reads what the rows of every kind of log have in common.
type entries struct {
	owners
	source                       uint16
	kind, stopped, orderStatus   *column
	component, mode, order, note *column
	cost                         *column
	sawUp                        bool // some row says that the asset is running or standing by
	learn                        func(*code)
	notStopped, cancelled        finding.Finding
}

func (r *reading) bindEntries() *entries {
	e := &entries{owners: r.bindOwners(), source: r.loader.nextSource()}
	if e.kind = r.take(r.coded, "type"); e.kind == nil {
		e.kind = r.choose(anything, "type")
	}
	e.stopped, e.orderStatus = r.peek(isFlag, "stopped"), r.peek(labels, "order_status")
	if e.kind == nil && e.stopped != nil {
		e.stopped.field = "stopped"
	}
	e.component, e.mode = r.take(anything, "component"), r.take(anything, "mode")
	e.order, e.note, e.cost = r.take(anything, "order"), r.take(anything, "note"), r.take(numeric, "cost")
	e.learn = func(c *code) {
		state, found := r.settings.namedState(c.Text)
		if !found {
			state, found = r.settings.Codes["*"]
		}
		if c.number, c.state = r.loader.codeNumber(c.Text), state; found {
			c.Meaning = state.String()
		}
	}
	return e
}

func isFlag(c *column) bool {
	return c.share(func(cell table.Cell) bool { return flagOf(cell.Text) != "" }) == 1 && len(c.sample) > 0
}

// flagOf reads yes or no, where S is "sí".
func flagOf(text string) status {
	switch s := known().statuses[codeKey(text)]; {
	case strings.EqualFold(text, "s"):
		return yes
	case s == yes || s == no:
		return s
	}
	return ""
}

// read fills in an event's state and details. It reports false for a row that
// cannot be used.
func (e *entries) read(event *history.Event) bool {
	*event = history.Event{Start: event.Start, End: clock.Never, Row: int32(e.row.Number), Source: e.source, Lost: stats.Undefined()}
	if !e.readState(event) {
		return false
	}
	b := &e.loader.history
	event.Component, event.Mode = b.Component(e.text(e.component)), b.Mode(e.text(e.mode))
	event.Order, event.Note, event.Cost = b.Text(e.text(e.order)), b.Text(e.text(e.note)), e.optional(e.cost)
	e.sawUp = e.sawUp || event.State == history.Operating || event.State == history.Standby
	return true
}

func (e *entries) readState(event *history.Event) bool {
	if state, ruled := e.ruledState(); ruled {
		event.State, event.Code = state, e.loader.codeNumber("=>"+state.String())
		return true
	}
	if e.kind == nil {
		if event.State = history.Corrective; e.stopped != nil && flagOf(e.text(e.stopped)) != yes {
			event.State = history.Note
		}
	} else {
		text := e.cell(e.kind).Text
		c := e.codes.get(text, e.row.Number, e.learn)
		if c.Meaning == "" && e.text(e.kind) == "" {
			c.Rows = 0
			e.reject(finding.MissingValue, e.kind)
		}
		if event.State, event.Code = c.state, c.number; c.Meaning == "" {
			return false
		}
	}
	if event.State.Down() {
		e.doubtStop()
	}
	return true
}

// doubtStop counts the stops that another column seems to deny. Whether to
// believe that column is the user's choice.
func (e *entries) doubtStop() {
	count := func(f *finding.Finding, code *finding.Code, c *column) {
		if f.Count++; f.Code == nil {
			f.Code, f.Row, f.Column, f.Value = code, e.row.Number, c.name(), shorten(e.cell(c).Text)
		}
	}
	if e.stopped != nil && e.kind != nil {
		// In a column of crosses, a blank is a no.
		if text := e.text(e.stopped); text == "" && strings.EqualFold(e.stopped.sample[0].Text, "x") || text != "" && strings.ContainsAny(text[:1], "nNfF0") {
			count(&e.notStopped, finding.NotStopped, e.stopped)
		}
	}
	if text := e.text(e.orderStatus); len(text) >= 3 && (strings.EqualFold(text[:3], "can") || strings.EqualFold(text[:3], "anu")) {
		count(&e.cancelled, finding.Cancelled, e.orderStatus)
	}
}

// finish registers the table as a source of history.
func (e *entries) finish(source history.Source) {
	if _, named := e.given["type"]; e.kind == nil && e.stopped == nil && !named {
		f := finding.Finding{Code: finding.AllFailures}
		f.Other, _ = e.suggest("type", func(c *column) bool {
			return c.share(func(cell table.Cell) bool {
				_, isState := e.settings.namedState(cell.Text)
				return isState
			}) > 0.2
		})
		e.layout.note(f)
	}
	e.explain()
	for _, f := range []finding.Finding{e.notStopped, e.cancelled} {
		if f.Code != nil {
			e.layout.note(f)
		}
	}
	e.codes.dropUnused()
	e.loader.unknown = append(e.loader.unknown, e.codes.unknown(finding.UnknownCode, e.table.Source, e.kind)...)
	source.Source = e.table.Source
	e.loader.history.Sources = append(e.loader.history.Sources, source)
}

// readMeters reads a meter log.
func (r *reading) readMeters() error {
	meter := r.take(numeric, "meter", "time")
	if err := r.need(meter, "meter"); err != nil {
		return err
	}
	when, e, unit := r.bindMoment(), r.bindEntries(), r.unitFor(meter)
	if unit == clock.NoUnit {
		unit = meterUnit(meter.header)
		meter.unit = unit
	}
	err := r.each(func() {
		m := history.Reading{Event: history.Event{Start: clock.Never}}
		var given bool
		if m.Meter, given = r.length(meter, unit); !given {
			r.reject(finding.MissingValue, meter)
		}
		if !r.rejected && r.text(when.date) != "" {
			m.Start, _ = when.read()
		}
		if id := e.id(); !r.rejected && e.read(&m.Event) {
			r.loader.history.AddReading(e.add(id), m)
		}
	})
	e.finish(history.Source{Shape: history.MeterLog, Unit: unit})
	return err
}

// meterUnit tells an hour meter from an odometer by its name.
func meterUnit(header string) clock.Unit {
	switch name := table.Fold(header); {
	case strings.Contains(name, "hor"), strings.Contains(name, "hour"), strings.Contains(name, "smu"):
		return clock.Hours
	case strings.Contains(name, "ilometr"), strings.Contains(name, "odometro"):
		return clock.Km
	}
	return clock.NoUnit
}
