package importing

import (
	"math"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
)

// identity is the fields on which a pass matches a row with an event. Each pass uses fewer.
type identity struct {
	asset, component, mode, order, note string
	start, end                          clock.Time
	meter, cost, lost                   float64
	state                               history.State
	action                              history.Action
}

// pass is one way of pairing rows with stored events.
type pass struct {
	identity func(*history.Entry) identity
	// accepts is a further test of a pair, whose event then counts as changed. It is nil for the
	// pass that pairs equal rows.
	accepts func(*candidate, *history.Entry) bool
	// unique pairs only where one row and one event have the identity.
	unique bool
	// asEdited looks only at edited events, and as they now are rather than as they were imported.
	asEdited bool
}

// passes returns the ways of pairing, the surest first.
func (m *logMatch) passes() []pass {
	const none = -math.MaxFloat64 // NaN would not equal itself
	hasHour := func(c *candidate) bool { return c.was.Start != clock.Never && c.was.Start != c.was.Start.Midnight() }
	equal := pass{
		identity: func(e *history.Entry) identity {
			return identity{
				asset: m.key(e.Asset), component: m.key(e.Component), mode: m.key(e.Mode),
				order: e.Order, note: e.Note, start: e.Start, end: e.End,
				meter: e.Meter.Or(none), cost: e.Cost.Or(none), lost: e.Lost.Or(none),
				state: e.State, action: e.Action,
			}
		},
	}
	byStart := func(e *history.Entry) identity {
		return identity{asset: m.key(e.Asset), component: m.key(e.Component), start: e.Start, meter: e.Meter.Or(none)}
	}
	sameStartAndOrder := pass{
		identity: func(e *history.Entry) identity {
			id := byStart(e)
			id.order = e.Order
			return id
		},
		// A day with no hour and no order is weak evidence, unless both rows are of one log.
		accepts: func(c *candidate, _ *history.Entry) bool {
			return m.sameLog[c.source] || hasHour(c) || c.was.Order != ""
		},
	}
	// The file now has a start that was corrected here by hand.
	sameEditedStart := pass{
		identity: byStart,
		accepts:  func(*candidate, *history.Entry) bool { return true },
		asEdited: true,
	}
	sameOrder := pass{
		identity: func(e *history.Entry) identity { return identity{order: e.Order} },
		accepts:  m.isAmendedOrder,
		unique:   true,
	}
	sameAssetAndStart := pass{
		identity: func(e *history.Entry) identity { return identity{asset: m.key(e.Asset), start: e.Start} },
		accepts: func(c *candidate, e *history.Entry) bool {
			ordersAgree := c.was.Order == "" || c.was.Order == e.Order
			inside := m.covers(c) && c.was.Start > m.span.From
			return m.sameLog[c.source] && ordersAgree && (hasHour(c) || inside)
		},
		unique: true,
	}
	return []pass{equal, sameStartAndOrder, sameEditedStart, sameOrder, sameAssetAndStart}
}

// isAmendedOrder reports whether a row is a stored event of the same order, with its date or its
// asset corrected. Either the file would otherwise have the old row too, or the stop was still open.
func (m *logMatch) isAmendedOrder(c *candidate, e *history.Entry) bool {
	if e.Order == "" || !m.sameLog[c.source] {
		return false
	}
	sameAsset := m.key(c.was.Asset) == m.key(e.Asset)
	wasOpen := m.table.Form.HasDurations && c.was.End == clock.Never
	return m.covers(c) && (sameAsset || c.was.Start == e.Start) || wasOpen && sameAsset
}

// runPass pairs the rows and the events that share an identity, in their order.
func (m *logMatch) runPass(p pass) {
	if len(m.rows) == 0 {
		return
	}
	changed := p.accepts != nil
	waiting := map[identity][]*candidate{}
	for _, c := range m.stored {
		typedIn := c.Import == 0 // left to pairTyped, since no file changes those
		if changed && typedIn || p.asEdited && c.AsImported == nil {
			continue
		}
		e := c.was
		if p.asEdited {
			e = &c.Entry
		}
		id := p.identity(e)
		waiting[id] = append(waiting[id], c)
	}
	if len(waiting) == 0 {
		return
	}
	rowCount := map[identity]int{}
	if p.unique {
		for _, e := range m.rows {
			rowCount[p.identity(e)]++
		}
	}
	m.rows = slices.DeleteFunc(m.rows, func(e *history.Entry) bool {
		id := p.identity(e)
		queue := waiting[id]
		ambiguous := p.unique && (len(queue) > 1 || rowCount[id] > 1)
		if len(queue) == 0 || ambiguous || changed && !p.accepts(queue[0], e) {
			return false
		}
		waiting[id] = queue[1:]
		m.pair(queue[0], e, changed)
		return true
	})
	m.stored = slices.DeleteFunc(m.stored, func(c *candidate) bool { return c.taken })
}

// covers reports whether a stored event is of an asset and a time that the file has.
func (m *logMatch) covers(c *candidate) bool {
	return m.assets[m.key(c.was.Asset)] && m.span.Known() && c.was.Start >= m.span.From && c.was.Start <= m.span.To
}

func (m *logMatch) pair(c *candidate, e *history.Entry, changed bool) {
	c.taken = true
	m.dependOn(c.Import)
	m.dependOn(c.source.Import)
	m.matched[c.source]++
	if c.AsImported != nil {
		m.editsKept++
	}
	if !changed {
		m.table.count.Unchanged++
		return
	}
	m.table.count.Changed++
	m.table.changed = append(m.table.changed, changedEvent{c.Event, *c.was, e})
}
