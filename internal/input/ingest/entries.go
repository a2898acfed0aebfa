package ingest

import (
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats"
)

// entries reads what the rows of every kind of log have in common.
type entries struct {
	owners
	source                       uint16
	kind, stopped, orderStatus   *column
	component, mode, order, note *column
	cost, action                 *column
	actions                      map[actionKey]history.Action
	sawUp                        bool // some row says that the asset is running or standing by
	learn                        func(*code)
	notStopped, cancelled        finding.Finding
}

func (r *reading) bindEntries() *entries {
	e := &entries{owners: r.bindOwners(), source: r.loader.nextSource()}
	e.kind = r.take(r.coded, "type")
	if e.kind == nil {
		e.kind = r.choose(anything, "type")
	}
	e.stopped, e.orderStatus = r.peek(isFlag, "stopped"), r.peek(labels, "order_status")
	if e.kind == nil && e.stopped != nil {
		e.stopped.field = "stopped"
	}
	e.component, e.mode = r.take(anything, "component"), r.take(anything, "mode")
	e.order, e.note, e.cost = r.take(anything, "order"), r.take(anything, "note"), r.take(numeric, "cost")
	e.action, e.actions = r.take(isText, "action"), map[actionKey]history.Action{}
	e.learn = func(c *code) {
		state, found := r.settings.namedState(c.Text)
		if !found {
			state, found = r.settings.Codes["*"]
		}
		c.number, c.state = r.loader.codeNumber(c.Text), state
		if found {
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
	*event = history.Event{
		Start:  event.Start,
		End:    clock.Never,
		Row:    int32(e.row.Number),
		Source: e.source,
		Lost:   stats.Undefined(),
	}
	if !e.readState(event) {
		return false
	}
	b := &e.loader.history
	event.Component, event.Mode = b.Component(e.text(e.component)), b.Mode(e.text(e.mode))
	event.Order, event.Note, event.Cost = b.Text(e.text(e.order)), b.Text(e.text(e.note)), e.optional(e.cost)
	event.Action = e.readAction(event.Component)
	e.sawUp = e.sawUp || event.State == history.Operating || event.State == history.Standby
	return true
}

func isText(c *column) bool { return c.content <= table.Prose }

type actionKey struct {
	text string
	part history.Label
}

// readAction reads what the row's action column says was done to its part.
func (e *entries) readAction(part history.Label) history.Action {
	const maxRemembered = 10_000
	text := e.text(e.action)
	if text == "" {
		return history.NoAction
	}
	action, known := e.actions[actionKey{text, part}]
	if known {
		return action
	}
	action = history.ActionNamed(strings.ToLower(text))
	if action == history.NoAction {
		action = history.ActionIn(text, e.text(e.component))
	}
	if len(e.actions) < maxRemembered {
		e.actions[actionKey{strings.Clone(text), part}] = action
	}
	return action
}

func (e *entries) readState(event *history.Event) bool {
	if state, ruled := e.ruledState(); ruled {
		event.State, event.Code = state, e.loader.codeNumber("=>"+state.String())
		return true
	}
	if e.kind == nil {
		event.State = history.Corrective
		if e.stopped != nil && flagOf(e.text(e.stopped)) != yes {
			event.State = history.Note
		}
	} else {
		text := e.cell(e.kind).Text
		c := e.codes.get(text, e.row.Number, e.learn)
		if c.Meaning == "" && e.text(e.kind) == "" {
			c.Rows = 0
			e.reject(finding.MissingValue, e.kind)
		}
		event.State, event.Code = c.state, c.number
		if c.Meaning == "" {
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
		f.Count++
		if f.Code == nil {
			f.Code, f.Row, f.Column, f.Value = code, e.row.Number, c.name(), shorten(e.cell(c).Text)
		}
	}
	if e.stopped != nil && e.kind != nil {
		// In a column of crosses, a blank is a no.
		if text := e.text(e.stopped); text == "" && strings.EqualFold(e.stopped.sample[0].Text, "x") ||
			text != "" && strings.ContainsAny(text[:1], "nNfF0") {
			count(&e.notStopped, finding.NotStopped, e.stopped)
		}
	}
	if text := e.text(e.orderStatus); len(text) >= 3 &&
		(strings.EqualFold(text[:3], "can") || strings.EqualFold(text[:3], "anu")) {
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
	source.Source, source.PartOf = e.table.Source, e.partOf
	if f := e.form; f != nil {
		source.DaysOnly, source.Entered, source.Timed = f.DaysOnly, f.Entered, f.Timed
	}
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
		m.Meter, given = r.length(meter, unit)
		if !given {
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
