package service

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/confia-rcm/confia/internal/input/ingest"
	"github.com/confia-rcm/confia/internal/input/settings"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/plant/scoring"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// Snapshot is a study's rows at one revision. It never changes.
type Snapshot struct {
	*store.Study
	Settings, Diagram *store.Document
	Rows              []*store.Row // of all the sheets

	now     clock.Time
	sources []*store.Source
	logs    *history.Archive
	// earlier is the latest view made of this study, whose unchanged results the next one reuses.
	earlier *atomic.Pointer[View]
	whole   func() (*View, error)
	views   memo
}

func emptySnapshot() *Snapshot {
	return &Snapshot{logs: &history.Archive{}, earlier: &atomic.Pointer[View]{}}
}

// readWithoutLogs reads the documents, the new sources and, if asked, the sheets. The rest is
// shared with the last snapshot.
func readWithoutLogs(tx *store.StudyTx, last *Snapshot, sheets bool, now clock.Time) (s *Snapshot, err error) {
	s = &Snapshot{
		Study:   tx.Study,
		Rows:    last.Rows,
		now:     now,
		logs:    last.logs,
		earlier: last.earlier,
		views:   memo{limit: maxViews},
	}
	s.whole = sync.OnceValues(func() (*View, error) { return s.assemble(nil) })
	s.Settings, err = tx.Document(store.Settings)
	if err != nil {
		return nil, err
	}
	s.Diagram, err = tx.Document(store.Diagram)
	if err != nil {
		return nil, err
	}
	after := int64(0)
	if n := len(last.sources); n > 0 {
		after = last.sources[n-1].ID
	}
	s.sources, err = tx.Sources(after)
	if err != nil {
		return nil, err
	}
	s.sources = slices.Concat(last.sources, s.sources)
	if sheets {
		s.Rows, err = tx.Rows("")
	}
	return s, err
}

func (s *Snapshot) logSources() []*store.Source {
	return slices.DeleteFunc(slices.Clone(s.sources), func(source *store.Source) bool {
		return !source.Form.Kind.IsLog()
	})
}

// HasLogs reports whether any events were imported or typed in.
func (s *Snapshot) HasLogs() bool { return len(s.logSources()) > 0 }

// Source returns the table that a row came from, or nil.
func (s *Snapshot) Source(id int64) *store.Source {
	byID := func(source *store.Source, id int64) int { return cmp.Compare(source.ID, id) }
	i, found := slices.BinarySearchFunc(s.sources, id, byID)
	if !found {
		return nil
	}
	return s.sources[i]
}

// FirstGridRow is the number of a grid's first row, as its exported file has it.
const FirstGridRow = 3

// sheets puts together the rows that are not void: a sheet for each grid, and for
// each other table that was imported.
func (s *Snapshot) sheets() []*study.Sheet {
	var all []*study.Sheet
	byName := map[string]*study.Sheet{}
	for _, r := range s.Rows {
		if r.Void {
			continue
		}
		name, source := string(r.Kind), s.Source(r.Source)
		if !r.Kind.IsGrid() {
			name = store.IDText(r.Source)
		}
		sheet := byName[name]
		if sheet == nil {
			sheet = &study.Sheet{Source: finding.Source{File: schema.Of(r.Kind).File}, Form: study.Form{Kind: r.Kind}}
			if !r.Kind.IsGrid() {
				sheet.Source, sheet.Form = source.Name, source.Form
			}
			byName[name] = sheet
			all = append(all, sheet)
		}
		number := r.Number
		if r.Kind.IsGrid() {
			number = FirstGridRow + len(sheet.Rows)
		}
		sheet.Rows = append(sheet.Rows, study.SheetRow{Number: number, Cells: r.Cells})
	}
	if scores := byName[string(study.CriticalityTable)]; scores != nil {
		scores.Form = s.ScoresForm()
	}
	return all
}

// ScoresForm returns the form in which scores were last imported.
func (s *Snapshot) ScoresForm() study.Form {
	for _, source := range slices.Backward(s.sources) {
		if source.Form.Kind == study.CriticalityTable {
			return source.Form
		}
	}
	return study.Form{Kind: study.CriticalityTable}
}

// stored returns the rows, with the tables that they came from and the findings of reading those.
func (s *Snapshot) stored() ingest.Stored {
	stored := ingest.Stored{Logs: s.logs, Sheets: s.sheets()}
	rows := s.countRows(stored.Sheets)
	superseded := map[int64]bool{}
	for _, source := range s.sources {
		for _, id := range source.Supersedes {
			superseded[id] = true
		}
	}
	listed := map[finding.Source]bool{}
	for _, source := range s.sources {
		if source.Form.Kind.IsGrid() || listed[source.Name] {
			continue
		}
		table := source.Table
		table.Source = source.Name
		table.Read = rows[source.Name]
		if !superseded[source.ID] {
			stored.Findings = append(stored.Findings, source.Findings...)
			table.Read += source.LeftOut()
		}
		if table.Read > 0 {
			stored.Tables = append(stored.Tables, table)
			listed[source.Name] = true
		}
	}
	return stored
}

// countRows counts the stored rows of each imported table that is not a grid.
func (s *Snapshot) countRows(sheets []*study.Sheet) map[finding.Source]int {
	rows := map[finding.Source]int{}
	logs := s.logSources()
	for i, n := range s.logs.Count() {
		rows[logs[i].Name] = n
	}
	type fileRow struct {
		source finding.Source
		number int
	}
	seen := map[fileRow]bool{} // one row of a file may give several lives
	for _, sheet := range sheets {
		if sheet.Form.Kind.IsGrid() {
			continue
		}
		for _, row := range sheet.Rows {
			at := fileRow{sheet.Source, row.Number}
			if !seen[at] {
				seen[at] = true
				rows[sheet.Source]++
			}
		}
	}
	return rows
}

// Grid returns the rows of a table that people edit, in order. The first is FirstGridRow.
func (s *Snapshot) Grid(kind study.Kind) []*store.Row {
	return slices.DeleteFunc(slices.Clone(s.Rows), func(r *store.Row) bool { return r.Kind != kind || r.Void })
}

// Scheme returns the scheme by which the study is scored, or would be.
func (s *Snapshot) Scheme() *scoring.Scheme {
	config, err := SettingsOf(s.Study, s.Settings, s.now)
	if err == nil && config.Scheme != nil {
		return config.Scheme
	}
	return settings.SchemeNamed(s.ScoresForm().Scheme)
}
