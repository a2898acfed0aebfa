package importing

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// applySheets adds the new rows of the tables that are not logs, and changes those
// that differ.
func (j *job) applySheets(tx *store.StudyTx) error {
	sources, err := tx.Sources(0)
	if err != nil {
		return err
	}
	m := &sheetMatch{job: j, tx: tx, sources: map[int64]*store.Source{}, taken: map[*store.Row]bool{}}
	for _, s := range sources {
		m.sources[s.ID] = s
	}
	m.stored, err = tx.Rows("")
	if err != nil {
		return err
	}
	for _, p := range j.tables {
		if !p.Form.Kind.IsLog() {
			m.pairOff(p)
		}
	}
	for _, each := range m.matches {
		if err := m.apply(each); err != nil {
			return err
		}
	}
	return nil
}

// sheetMatch sets an import's sheets against the stored rows.
type sheetMatch struct {
	*job
	tx      *store.StudyTx
	sources map[int64]*store.Source
	stored  []*store.Row
	taken   map[*store.Row]bool
	matches []sheetPairs
}

// sheetPairs has the stored row that each row of a sheet is, or nil.
type sheetPairs struct {
	*importedTable
	pairs []*store.Row
	// outdated are the rows of the earlier versions of this table.
	outdated []*store.Row
}

func (m *sheetMatch) pairOff(p *importedTable) {
	kind := p.Form.Kind
	own := slices.DeleteFunc(slices.Clone(m.stored), func(r *store.Row) bool {
		return r.Kind != kind || !kind.IsGrid() && m.sources[r.Source].Form != p.Form
	})
	match := sheetPairs{importedTable: p, pairs: make([]*store.Row, len(p.Rows))}
	identities := []func(study.Cells) string{
		func(c study.Cells) string { return fmt.Sprintf("%q", c) },
		func(c study.Cells) string { return schema.KeyOf(kind, c) },
	}
	if kind == study.RCMWorksheet { // a mode that was reworded
		identities = append(identities, func(c study.Cells) string {
			return asset.Key(c["asset"]) + "|" + asset.Key(c["mode_code"])
		})
	}
	paired := map[*store.Row]bool{}
	for pass, of := range identities {
		waiting := map[string][]*store.Row{}
		for _, r := range own {
			// Codes are often numbered by place, so alone they tell only within one table.
			if !m.taken[r] && !paired[r] &&
				(pass < 2 || len(paired) > 0 && r.Source != 0 && sameTable(m.sources[r.Source], p.source)) {
				waiting[of(editing.ImportedCells(r))] = append(waiting[of(editing.ImportedCells(r))], r)
			}
		}
		for i, row := range p.Rows {
			if id := of(row.Cells); match.pairs[i] == nil && len(waiting[id]) > 0 {
				match.pairs[i], waiting[id] = waiting[id][0], waiting[id][1:]
				paired[match.pairs[i]] = true
			}
		}
	}
	match.findVersions(own, paired)
	for _, r := range match.pairs {
		m.taken[r] = r != nil
	}
	m.matches = append(m.matches, match)
}

// findVersions takes a table for a new version of the stored rows with which it
// shares half or more. Lives have nothing but their values to tell them by, so any
// others that are equal are so by chance.
func (s *sheetPairs) findVersions(stored []*store.Row, paired map[*store.Row]bool) {
	isLives := s.Form.Kind == study.LifeData
	family := func(r *store.Row) string {
		if isLives {
			return asset.Key(r.Cells["group"])
		}
		return asset.Key(editing.ImportedCells(r)["asset"])
	}
	held, shared := map[string]int{}, map[string]int{}
	for _, r := range stored {
		// a suspension grows from one export to the next
		if running := isLives && r.Cells["to"] == ""; r.Void || running && !paired[r] {
			continue
		}
		held[family(r)]++
		if paired[r] {
			shared[family(r)]++
		}
	}
	isVersion := func(r *store.Row) bool { return shared[family(r)] > 0 && 2*shared[family(r)] >= held[family(r)] }
	for i, r := range s.pairs {
		if r != nil && isLives && !isVersion(r) {
			s.pairs[i] = nil
		}
	}
	for _, r := range stored {
		if (isLives || s.Form.Kind == study.RCMWorksheet) && isVersion(r) && !r.Void &&
			r.AsImported == nil && r.Source != 0 {
			s.outdated = append(s.outdated, r)
		}
	}
}

func (m *sheetMatch) apply(s sheetPairs) error {
	for _, r := range s.pairs {
		if r != nil && r.Source != 0 && !slices.Contains(s.source.Supersedes, r.Source) {
			s.source.Supersedes = append(s.source.Supersedes, r.Source)
		}
	}
	if err := m.tx.AddSource(s.source); err != nil {
		return err
	}
	var added []*store.Row
	columns := s.columns()
	for i, row := range s.Rows {
		r := s.pairs[i]
		if r == nil {
			added = append(added, &store.Row{
				Origin: store.Origin{Source: s.source.ID, Import: m.Import.ID},
				Number: row.Number,
				Kind:   s.Form.Kind,
				Cells:  row.Cells,
			})
			continue
		}
		m.dependOnRow(r)
		if r.AsImported != nil {
			m.editsKept++
		}
		cells := maps.Clone(row.Cells)
		for f, text := range editing.ImportedCells(r) { // a file says nothing of the columns that it lacks
			if !columns[strings.TrimSuffix(f, schema.RawSuffix)] && s.Form.Kind.IsGrid() {
				cells[f] = text
			}
		}
		if maps.Equal(cells, editing.ImportedCells(r)) && (!r.Void || r.AsImported != nil) {
			s.count.Unchanged++
			continue
		}
		s.count.Changed++
		if err := m.replace(r, s.source.ID, row.Number, cells); err != nil {
			return err
		}
	}
	for _, r := range s.outdated {
		if m.taken[r] || r.Void {
			continue
		}
		m.dependOnRow(r)
		s.count.Removed++
		if err := m.replace(r, r.Source, r.Number, nil); err != nil {
			return err
		}
	}
	s.count.Added = len(added)
	return m.tx.AddRows(added...)
}

// columns returns the fields that the table has a column for.
func (s *sheetPairs) columns() map[string]bool {
	has := map[string]bool{}
	for _, f := range schema.UsedFields(&s.Sheet) {
		has[strings.TrimSuffix(f, schema.RawSuffix)] = true
	}
	for _, c := range s.Table.Columns {
		has[c.Field] = true
	}
	return has
}

func (m *sheetMatch) dependOnRow(r *store.Row) {
	m.dependOn(r.Import)
	if r.Source != 0 {
		m.dependOn(m.sources[r.Source].Import)
	}
}

func (m *sheetMatch) replace(r *store.Row, source int64, number int, cells study.Cells) error {
	was := store.Replaced{
		Entity:   store.Entity(r.Kind),
		EntityID: store.Number(r.ID),
		Source:   r.Source,
		Row:      r.Number,
		Before:   editing.ImportedCells(r),
		After:    cells,
	}
	if r.Void && r.AsImported == nil {
		was.Before = nil
	}
	m.show(was)
	r.Source, r.Number = source, number
	return errors.Join(m.tx.AddReplaced(m.Import.ID, was), changeRow(m.tx, m.Import.ID, r, cells))
}
