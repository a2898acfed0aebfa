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

// candidate is a stored event that may match a row of a file.
type candidate struct {
	*store.Event
	was    *history.Entry // in its last file
	source *store.Source
	taken  bool
}

// match names the import's tables, and sorts their events into new, changed and unchanged.
func (j *job) match(tx *store.StudyTx) error {
	if tx.Study.Epoch != j.studyRow.Epoch {
		return store.ErrStale
	}
	sources, err := tx.Sources(0)
	if err != nil {
		return err
	}
	const maxSources = math.MaxUint16 - table.MaxTables
	if len(sources)+len(j.batch.Tables) > maxSources {
		return finding.Refuse(finding.Finding{Code: finding.TooManyTables, Limit: maxSources})
	}
	j.sources = sources
	j.tables = j.nameTables(sources)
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
	if err != nil {
		return err
	}
	for _, p := range logs {
		j.matchLog(p, stored)
	}
	return nil
}

// nameTables gives each table a source. Next month's export often has last month's name.
func (j *job) nameTables(sources []*store.Source) (tables []*importedTable) {
	names, taken := map[string]string{}, map[string]bool{}
	for _, s := range sources {
		if !s.Form.Kind.IsGrid() {
			taken[s.Name.File] = true
		}
	}
	for _, p := range j.batch.Tables {
		if names[p.Source.File] == "" {
			names[p.Source.File] = uniqueName(p.Source.File, func(name string) bool { return taken[name] })
			taken[names[p.Source.File]] = true
		}
		s := &store.Source{
			Import:   j.Import.ID,
			Name:     finding.Source{File: names[p.Source.File], Sheet: p.Source.Sheet},
			Form:     p.Form,
			Table:    p.Table,
			Findings: slices.Clone(p.Findings),
		}
		count := store.TableOutcome{Source: p.Source, Kind: p.Form.Kind, LeftOut: s.LeftOut()}
		for i := range s.Findings {
			s.Findings[i].Source = s.Name
		}
		tables = append(tables, &importedTable{BatchTable: p, source: s, count: count})
	}
	return tables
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
		headerSimilarity(headers(&a.Table), headers(&b.Table)) >= minHeaderSimilarity
}

// logMatch matches one log's rows with the stored events.
type logMatch struct {
	*job
	table   *importedTable
	stored  []*candidate           // not matched yet
	rows    []*history.Entry       // not matched yet
	span    clock.Window           // from the log's first start to its last
	assets  map[string]bool        // the keys of the log's assets
	sameLog map[*store.Source]bool // the earlier exports of this log
	matched map[*store.Source]int  // how many events of each source were matched
	keys    map[string]string      // caches asset.Key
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
		table:   p,
		span:    clock.Unset,
		assets:  map[string]bool{},
		sameLog: map[*store.Source]bool{},
		matched: map[*store.Source]int{},
		keys:    map[string]string{},
	}
	for i := range p.Entries {
		e := &p.Entries[i]
		m.rows = append(m.rows, e)
		m.span = m.span.Union(clock.Window{From: e.Start, To: e.Start})
		m.assets[m.key(e.Asset)] = true
	}
	candidates := map[*store.Source]int{}
	for _, c := range stored {
		if !c.taken && c.source.Form.Kind == p.Form.Kind && c.source.Form.Unit == p.Form.Unit {
			m.stored = append(m.stored, c)
			candidates[c.source]++
		}
	}
	for source := range candidates {
		m.sameLog[source] = sameTable(source, p.source)
	}
	if len(m.stored) > 0 {
		for _, pass := range m.passes() {
			m.runPass(pass)
		}
		m.pairTyped()
		m.reportMissing()
		m.reportRepeatedOrders()
	}
	p.added = m.rows
	p.count.Added = len(m.rows)
	m.linkSource(candidates)
}

// linkSource notes which log the table continues, and which earlier exports it supersedes: those
// that had at least 90% of their candidates matched.
func (m *logMatch) linkSource(candidates map[*store.Source]int) {
	own := m.table.source
	own.Form.Log = cmp.Or(m.table.Form.Log, store.NewID())
	latestFirst := func(a, b *store.Source) int { return cmp.Compare(b.ID, a.ID) }
	for _, source := range slices.SortedFunc(maps.Keys(m.matched), latestFirst) {
		if source.Import == 0 {
			continue
		}
		// Its new rows alone may share no asset with the log that it continues.
		own.Form.Log = source.Form.Log
		if 10*m.matched[source] >= 9*candidates[source] {
			own.Supersedes = append(own.Supersedes, source.ID)
		}
	}
	// An export that added no row has no candidates, so it goes with the export that it superseded.
	for _, earlier := range m.sources {
		addedNothing := len(earlier.Supersedes) > 0 && candidates[earlier] == 0
		if addedNothing && slices.Contains(own.Supersedes, earlier.Supersedes[0]) {
			own.Supersedes = append(own.Supersedes, earlier.ID)
		}
	}
}
