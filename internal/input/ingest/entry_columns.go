package ingest

import (
	"strings"

	"github.com/confia-rcm/confia/internal/input/detect"
	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/input/vocabulary"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats"
)

// entryColumns reads what the rows of every kind of log have in common.
type entryColumns struct {
	assetColumns
	source                       uint16
	kind, stopped, orderStatus   *detect.Column
	component, mode, order, note *detect.Column
	cost, action                 *detect.Column
	actions                      map[actionKey]history.Action
	sawUp                        bool // some row says that the asset is running or standing by
	learn                        func(*code)
	notStopped, cancelled        finding.Finding
}

func (r *tableReader) bindEntries() *entryColumns {
	e := &entryColumns{assetColumns: r.bindAssetColumns(), source: r.loader.nextSource()}
	e.kind = r.Take(r.HoldsStates, "type")
	if e.kind == nil {
		e.kind = r.Choose(detect.Anything, "type")
	}
	e.stopped, e.orderStatus = r.Peek(detect.IsFlag, "stopped"), r.Peek(detect.Labels, "order_status")
	if e.kind == nil && e.stopped != nil {
		e.stopped.Field = "stopped"
	}
	e.component, e.mode = r.Take(detect.Anything, "component"), r.Take(detect.Anything, "mode")
	e.order, e.note, e.cost = r.Take(detect.Anything, "order"), r.Take(detect.Anything, "note"),
		r.Take(detect.Numeric, "cost")
	e.action, e.actions = r.Take(detect.Prose, "action"), map[actionKey]history.Action{}
	e.learn = func(c *code) {
		state, found := r.Config.NamedState(c.Text)
		if !found {
			state, found = r.Config.Codes["*"]
		}
		c.number, c.state = r.loader.codeNumber(c.Text), state
		if found {
			c.Meaning = state.String()
		}
	}
	return e
}

// read fills in an event's state and details. It reports false for a row that
// cannot be used.
func (e *entryColumns) read(event *history.Event) bool {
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
	event.Component, event.Mode = b.ComponentLabel(e.text(e.component)), b.ModeLabel(e.text(e.mode))
	event.Order, event.Note, event.Cost = b.AddText(e.text(e.order)), b.AddText(e.text(e.note)), e.optional(e.cost)
	event.Action = e.readAction(event.Component)
	e.sawUp = e.sawUp || event.State == history.Operating || event.State == history.Standby
	return true
}

type actionKey struct {
	text string
	part history.Label
}

// readAction reads what the row's action column says was done to its part.
func (e *entryColumns) readAction(part history.Label) history.Action {
	const maxRemembered = 10_000
	text := e.text(e.action)
	if text == "" {
		return history.NoAction
	}
	action, known := e.actions[actionKey{text, part}]
	if known {
		return action
	}
	action = history.ParseAction(strings.ToLower(text))
	if action == history.NoAction {
		action = history.DetectAction(text, e.text(e.component))
	}
	if len(e.actions) < maxRemembered {
		e.actions[actionKey{strings.Clone(text), part}] = action
	}
	return action
}

func (e *entryColumns) readState(event *history.Event) bool {
	if state, ruled := e.ruledState(); ruled {
		event.State, event.Code = state, e.loader.codeNumber("=>"+state.String())
		return true
	}
	if e.kind == nil {
		event.State = history.Corrective
		if e.stopped != nil && vocabulary.FlagOf(e.text(e.stopped)) != vocabulary.Yes {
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
		e.warnOfUnclearStop()
	}
	return true
}

// warnOfUnclearStop counts the stops that another column seems to deny. Whether to
// believe that column is the user's choice.
func (e *entryColumns) warnOfUnclearStop() {
	count := func(f *finding.Finding, code *finding.Code, c *detect.Column) {
		f.Count++
		if f.Code == nil {
			f.Code, f.Row, f.Column, f.Value = code, e.row.Number, c.Name(), vocabulary.Shorten(e.cell(c).Text)
		}
	}
	if e.stopped != nil && e.kind != nil {
		// In a column of crosses, a blank is a no.
		if text := e.text(e.stopped); text == "" && strings.EqualFold(e.stopped.Sample[0].Text, "x") ||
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
func (e *entryColumns) finish(source history.Source) {
	if _, named := e.Named["type"]; e.kind == nil && e.stopped == nil && !named {
		f := finding.Finding{Code: finding.AllFailures}
		f.Other, _ = e.Suggest("type", func(c *detect.Column) bool {
			return c.Share(func(cell table.Cell) bool {
				_, isState := e.Config.NamedState(cell.Text)
				return isState
			}) > 0.2
		})
		e.Layout.Note(f)
	}
	e.noteAssumedAsset()
	for _, f := range []finding.Finding{e.notStopped, e.cancelled} {
		if f.Code != nil {
			e.Layout.Note(f)
		}
	}
	e.codes.dropUnused()
	e.loader.unknownCodes = append(e.loader.unknownCodes,
		e.codes.unknown(finding.UnknownCode, e.Table.Source, e.kind)...)
	source.Source, source.LogName = e.Table.Source, e.logName
	if f := e.Form; f != nil {
		source.DaysOnly, source.Manual, source.HasDurations = f.DaysOnly, f.Manual, f.HasDurations
	}
	e.loader.history.Sources = append(e.loader.history.Sources, source)
}
