package schema

import (
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats"
)

// Variant numbers the rows of a log that differ only in columns which were not read.
const Variant Field = "variant"

// Events has the fields of a log's row. Decoding leaves an entry's row number as it is, and its
// code too unless the state changes.
var Events = Codec[history.Entry]{
	text("asset", func(e *history.Entry) *string { return &e.Asset }),
	text("name", func(e *history.Entry) *string { return &e.Name }),
	text("class", func(e *history.Entry) *string { return &e.Class }),
	date("start", func(e *history.Entry) *clock.Time { return &e.Start }),
	date("end", func(e *history.Entry) *clock.Time { return &e.End }),
	number("meter", func(e *history.Entry) *stats.Number { return &e.Meter }).in(TableUnit),
	{Column{Field: "type", Type: Text}, writeState, readState},
	text("component", func(e *history.Entry) *string { return &e.Component }),
	text("mode", func(e *history.Entry) *string { return &e.Mode }),
	bind("action", Text, func(e *history.Entry) *history.Action {
		return &e.Action
	}, history.Action.String, readAction),
	{Column{Field: "capacity_lost", Type: Number, Unit: CapacityUnit}, writeLost, readLost},
	number("cost", func(e *history.Entry) *stats.Number { return &e.Cost }),
	text("order", func(e *history.Entry) *string { return &e.Order }),
	text("note", func(e *history.Entry) *string { return &e.Note }),
	bind(Variant, Number, func(e *history.Entry) *uint16 { return &e.UnreadHash }, writeVariant, readVariant),
}

func writeState(e *history.Entry) string { return e.State.String() }

func readState(e *history.Entry, text string) bool {
	state, known := history.ParseState(text)
	if state != e.State || e.Code == "" {
		e.State, e.Code = state, state.String()
	}
	return known
}

func readAction(text string) (history.Action, bool) {
	action := history.ParseAction(text)
	return action, action.String() == text
}

func writeLost(e *history.Entry) string {
	if e.LostIsShare {
		return percentText(float64(e.Lost), 15)
	}
	return NumberText(e.Lost)
}

func readLost(e *history.Entry, text string) (ok bool) {
	e.Lost, e.LostIsShare, ok = parseShare(text)
	return ok
}

func writeVariant(n uint16) string { return NumberText(stats.Given(float64(n))) }

func readVariant(text string) (uint16, bool) {
	n, ok := ParseNumber(text)
	return uint16(n.Or(0)), ok
}
