package importing

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// changedEvent is a stored event of which a file now says something else.
type changedEvent struct {
	stored *store.Event
	was    history.Entry // in its last file
	inFile *history.Entry
}

// candidate is a stored event that a row of a file may be.
type candidate struct {
	*store.Event
	was    *history.Entry // in its last file
	source *store.Source
	taken  bool
}

// match names the import's tables, and tells which of their events are new.
func (j *job) match(tx *store.StudyTx) error {
	if tx.Study.Epoch != j.seen.Epoch {
		return store.ErrStale
	}
	sources, err := tx.Sources(0)
	if err != nil {
		return err
	}
	if len(sources)+len(j.batch.Tables) > math.MaxUint16-table.MaxTables {
		return finding.Refuse(finding.Finding{Code: finding.TooManyTables, Limit: math.MaxUint16 - table.MaxTables})
	}
	j.sources, j.tables = sources, j.nameTables(sources)
	logs := slices.DeleteFunc(slices.Clone(j.tables), func(p *importedTable) bool { return !p.Form.Kind.IsLog() })
	if len(logs) == 0 {
		return nil
	}
	byID := map[int64]*store.Source{}
	for _, s := range sources {
		byID[s.ID] = s
	}
	var stored []*candidate
	err = tx.EachEvent(store.EventFilter{WithVoid: true}, func(e *store.Event) error {
		c := &candidate{Event: new(*e), source: byID[e.Source]}
		c.was = &c.Entry
		if e.AsImported != nil {
			c.was = new(e.Entry)
			schema.Events.Decode(e.AsImported, c.was)
		}
		stored = append(stored, c)
		return nil
	})
	for _, p := range logs {
		j.matchLog(p, stored)
	}
	return err
}

// nameTables gives each table a source. Next month's export often has last month's name.
func (j *job) nameTables(sources []*store.Source) (parts []*importedTable) {
	names, taken := map[string]string{}, map[string]bool{}
	for _, s := range sources {
		taken[s.Name.File] = !s.Form.Kind.IsGrid() || taken[s.Name.File]
	}
	for _, p := range j.batch.Tables {
		if names[p.Source.File] == "" {
			names[p.Source.File] = freeName(p.Source.File, func(name string) bool { return taken[name] })
			taken[names[p.Source.File]] = true
		}
		s := &store.Source{
			Import:   j.Import.ID,
			Name:     finding.Source{File: names[p.Source.File], Sheet: p.Source.Sheet},
			Form:     p.Form,
			Table:    p.Table,
			Findings: slices.Clone(p.Findings),
		}
		count := store.TableOutcome{Source: p.Source, Kind: p.Form.Kind}
		for i := range s.Findings {
			s.Findings[i].Source = s.Name
			if s.Findings[i].Code.LeavesOut {
				count.LeftOut++
			}
		}
		parts = append(parts, &importedTable{BatchTable: p, source: s, count: count})
	}
	return parts
}

// sameTable reports whether two tables are exports of one.
func sameTable(a, b *store.Source) bool {
	headers := func(t *study.Table) []string {
		names := slices.Clone(t.Unused)
		for _, c := range t.Columns {
			names = append(names, c.Header)
		}
		return names
	}
	return a.Form.Kind == b.Form.Kind && a.Form.Unit == b.Form.Unit && a.Form.Series == b.Form.Series &&
		headerSimilarity(headers(&a.Table), headers(&b.Table)) >= sameHeaders
}

// identity is what two rows must share to be one. Each pass fills in less of it.
type identity struct {
	asset, component, mode, order, note string
	start, end                          clock.Time
	meter, cost, lost                   float64
	state                               history.State
	action                              history.Action
}

// logMatch sets one log's rows against the stored events.
type logMatch struct {
	*job
	part    *importedTable
	stored  []*candidate     // that no row has been found to be
	rows    []*history.Entry // likewise
	span    clock.Window     // of the log's starts
	assets  map[string]bool
	sameLog map[*store.Source]bool
	matched map[*store.Source]int
	keys    map[string]string
	// asEdited makes a pass look at the events as they now are, and not as they came.
	asEdited bool
}

func (m *logMatch) key(name string) string {
	key, known := m.keys[name]
	if !known {
		key = asset.Key(name)
		m.keys[name] = key
	}
	return key
}

func (j *job) matchLog(p *importedTable, stored []*candidate) {
	m := &logMatch{
		job:     j,
		part:    p,
		span:    clock.Unset,
		assets:  map[string]bool{},
		sameLog: map[*store.Source]bool{},
		matched: map[*store.Source]int{},
		keys:    map[string]string{},
	}
	for i := range p.Entries {
		e := &p.Entries[i]
		m.rows, m.span, m.assets[m.key(e.Asset)] = append(m.rows, e),
			m.span.Union(clock.Window{From: e.Start, To: e.Start}), true
	}
	held := map[*store.Source]int{}
	for _, c := range stored {
		if form := c.source.Form; !c.taken && form.Kind == p.Form.Kind && form.Unit == p.Form.Unit {
			m.stored, held[c.source] = append(m.stored, c), held[c.source]+1
		}
	}
	for source := range held {
		m.sameLog[source] = sameTable(source, p.source)
	}
	if len(m.stored) > 0 {
		m.passes()
		m.pairTyped()
		m.reportGone()
		m.reportOrders()
	}
	p.added, p.count.Added, p.source.Form.Log = m.rows, len(m.rows), cmp.Or(p.Form.Log, store.NewID())
	for _, source := range slices.SortedFunc(maps.Keys(m.matched), func(a, b *store.Source) int {
		return cmp.Compare(b.ID, a.ID)
	}) {
		if source.Import == 0 {
			continue
		}
		// Its new rows alone may share no asset with the log that it carries on.
		p.source.Form.Log = source.Form.Log
		if 10*m.matched[source] >= 9*held[source] {
			p.source.Supersedes = append(p.source.Supersedes, source.ID)
		}
	}
	// An export that added no row is known only by those that it included.
	for _, earlier := range j.sources {
		if len(earlier.Supersedes) > 0 && held[earlier] == 0 &&
			slices.Contains(p.source.Supersedes, earlier.Supersedes[0]) {
			p.source.Supersedes = append(p.source.Supersedes, earlier.ID)
		}
	}
}

// passes pairs the rows off, the surest way first.
func (m *logMatch) passes() {
	const none = -math.MaxFloat64
	m.pass(false, nil, func(e *history.Entry) identity {
		return identity{
			m.key(e.Asset), m.key(e.Component), m.key(e.Mode), e.Order, e.Note, e.Start,
			e.End, e.Meter.Or(none), e.Cost.Or(none), e.Lost.Or(none), e.State, e.Action,
		}
	})
	// A day without an hour tells little, unless both rows are of one log.
	timed := func(c *candidate) bool { return c.was.Start != clock.Never && c.was.Start != c.was.Start.Midnight() }
	m.pass(false, func(c *candidate, _ *history.Entry) bool {
		return m.sameLog[c.source] || timed(c) || c.was.Order != ""
	}, func(e *history.Entry) identity {
		return identity{
			asset:     m.key(e.Asset),
			component: m.key(e.Component),
			order:     e.Order,
			start:     e.Start,
			meter:     e.Meter.Or(none),
		}
	})
	// The file has caught up with a start that was corrected here.
	m.asEdited = true
	m.pass(false, func(c *candidate, _ *history.Entry) bool {
		return c.AsImported != nil
	}, func(e *history.Entry) identity {
		return identity{asset: m.key(e.Asset), component: m.key(e.Component), start: e.Start, meter: e.Meter.Or(none)}
	})
	m.asEdited = false
	// An order whose date or asset was mended, where the file would otherwise have the old row.
	m.pass(true, func(c *candidate, e *history.Entry) bool {
		return e.Order != "" && m.sameLog[c.source] &&
			(m.covers(c) && (m.key(c.was.Asset) == m.key(e.Asset) || c.was.Start == e.Start) ||
				m.part.Form.Timed && c.was.End == clock.Never && m.key(c.was.Asset) == m.key(e.Asset))
	}, func(e *history.Entry) identity { return identity{order: e.Order} })
	m.pass(true, func(c *candidate, e *history.Entry) bool {
		return m.sameLog[c.source] && (c.was.Order == "" || c.was.Order == e.Order) &&
			(timed(c) || m.covers(c) && c.was.Start > m.span.From)
	}, func(e *history.Entry) identity { return identity{asset: m.key(e.Asset), start: e.Start} })
}

// covers reports whether a stored event is of an asset and a time that the file has.
func (m *logMatch) covers(c *candidate) bool {
	return m.assets[m.key(c.was.Asset)] && m.span.Known() && c.was.Start >= m.span.From && c.was.Start <= m.span.To
}

// pass pairs the rows and events of one identity, in their order. With no test they
// are equal. With single, it pairs them only where there is one of each.
func (m *logMatch) pass(single bool, changed func(*candidate, *history.Entry) bool, of func(*history.Entry) identity) {
	if len(m.rows) == 0 {
		return
	}
	waiting, rows := map[identity][]*candidate{}, map[identity]int{}
	for _, c := range m.stored {
		e := c.was
		if m.asEdited {
			e = &c.Entry
		}
		// no file changes what was typed here
		if changed == nil || c.Import != 0 && (!m.asEdited || c.AsImported != nil) {
			waiting[of(e)] = append(waiting[of(e)], c)
		}
	}
	if len(waiting) == 0 {
		return
	}
	for _, e := range m.rows {
		if single {
			rows[of(e)]++
		}
	}
	m.rows = slices.DeleteFunc(m.rows, func(e *history.Entry) bool {
		id := of(e)
		queue := waiting[id]
		if len(queue) == 0 || single && len(queue)+rows[id] > 2 || changed != nil && !changed(queue[0], e) {
			return false
		}
		waiting[id] = queue[1:]
		m.pair(queue[0], e, changed != nil)
		return true
	})
	m.stored = slices.DeleteFunc(m.stored, func(c *candidate) bool { return c.taken })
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
		m.part.count.Unchanged++
		return
	}
	m.part.count.Changed++
	m.part.changed = append(m.part.changed, changedEvent{c.Event, *c.was, e})
}
