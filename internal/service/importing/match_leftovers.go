package importing

import (
	"maps"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service/editing"
)

// This file deals with the rows that no pass could pair, but that may still be stored ones.

// pairTyped finds the stops that were typed in before a file had them. They stay as
// they were typed, and the file fills in only what they lack.
func (m *logMatch) pairTyped() {
	typed := map[string][]*candidate{}
	for _, c := range m.stored {
		if c.Import == 0 && !c.Void && c.State.Down() {
			typed[m.key(c.Asset)] = append(typed[m.key(c.Asset)], c)
		}
	}
	if len(typed) == 0 {
		return
	}
	f := finding.Finding{Code: finding.TypedBefore, Source: m.table.Source}
	m.rows = slices.DeleteFunc(m.rows, func(e *history.Entry) bool {
		var found *candidate
		for _, c := range typed[m.key(e.Asset)] {
			// Of an order's wait and repair, the latter has the cost.
			if !c.taken && m.sameStop(&c.Entry, e) && (found == nil || c.State == e.State) {
				found = c
			}
		}
		if found == nil {
			return false
		}
		f.Count++
		if f.Count == 1 {
			f.Row, f.Subject, f.Value = int(e.Row), found.Asset, found.Start.String()
		}
		filled := fillIn(&found.Entry, e)
		changed := !maps.Equal(schema.Events.Encode(filled), schema.Events.Encode(&found.Entry))
		m.pair(found, filled, changed)
		return true
	})
	if f.Count > 0 {
		m.matchFindings = append(m.matchFindings, f)
	}
}

// fillIn returns a typed-in event with its empty fields taken from a file's row.
func fillIn(typed, row *history.Entry) *history.Entry {
	cells := schema.Events.Encode(row)
	maps.Copy(cells, schema.Events.Encode(typed))
	filled := *typed
	schema.Events.Decode(cells, &filled)
	if filled.End != clock.Never && filled.End < filled.Start {
		filled.End = typed.End
	}
	filled.UnreadHash, filled.AssetInfo = typed.UnreadHash, typed.AssetInfo
	return &filled
}

// sameStop reports whether a typed event and a file's row describe the same stop.
func (m *logMatch) sameStop(typed, row *history.Entry) bool {
	switch {
	case !editing.SameKindOfStop(typed.State, row.State) || !editing.ComponentsMatch(typed.Component, row.Component):
		return false
	case row.Meter.Defined() && row.Meter == typed.Meter:
		return true
	case m.table.Form.DaysOnly:
		return row.Start == typed.Start.Midnight()
	case typed.End == clock.Never || row.End == clock.Never: // people round a start, and log it late
		return row.Start <= max(typed.End, typed.Start+clock.Hour) && typed.Start <= max(row.End, row.Start+clock.Hour)
	}
	return row.Start == typed.Start || row.Start < typed.End && typed.Start < row.End
}

// reportMissing adds a finding for the stored events that the file should have, and lacks.
func (m *logMatch) reportMissing() {
	f := finding.Finding{Code: finding.RowsNotInFile, Source: m.table.Source}
	for _, c := range m.stored {
		// At either end, another export may have the rest of that day.
		inside := m.covers(c) && c.was.Start > m.span.From && c.was.Start < m.span.To
		if inside && m.sameLog[c.source] && !c.Void && !c.taken {
			f.Count++
			if f.Count == 1 {
				f.Subject, f.Value = c.Asset, c.Start.String()
			}
		}
	}
	if f.Count > 0 && len(m.matched) > 0 {
		m.matchFindings = append(m.matchFindings, f)
	}
}

// reportRepeatedOrders adds a finding for new rows whose order already has an event. Each
// may be another stop of that order, or the same one with its date mended.
func (m *logMatch) reportRepeatedOrders() {
	earlier := map[identity]*candidate{}
	for _, c := range m.stored {
		if c.was.Order != "" && m.sameLog[c.source] && !c.Void && !c.taken {
			earlier[identity{asset: m.key(c.Asset), order: c.was.Order}] = c
		}
	}
	f := finding.Finding{Code: finding.OrderSeenBefore, Source: m.table.Source}
	for _, e := range m.rows {
		if c := earlier[identity{asset: m.key(e.Asset), order: e.Order}]; c != nil {
			f.Count++
			if f.Count == 1 {
				f.Row, f.Subject, f.Value, f.Other = int(e.Row), e.Asset, e.Order, c.Start.String()
			}
		}
	}
	if f.Count > 0 {
		m.matchFindings = append(m.matchFindings, f)
	}
}
