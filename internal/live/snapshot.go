package live

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/confia-rcm/confia/internal/input/ingest"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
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
	// earlier is the last view to be made of this study, whose work can be used again.
	earlier *atomic.Pointer[View]
	whole   func() (*View, error)
	views   memo
}

// cache holds one study's latest snapshot.
type cache struct {
	refresh sync.Mutex
	latest  atomic.Pointer[Snapshot]
	used    time.Time
}

const (
	mostCached = 16 // studies
	// mostTouched is the most assets that are read one by one, and not all afresh.
	mostTouched = 500
)

func (d Desk) cache() *cache {
	d.lock.Lock()
	defer d.lock.Unlock()
	if d.caches[d.ID] == nil {
		if len(d.caches) == mostCached {
			delete(d.caches, slices.MinFunc(slices.Collect(maps.Keys(d.caches)), func(a, b string) int {
				return d.caches[a].used.Compare(d.caches[b].used)
			}))
		}
		d.caches[d.ID] = &cache{}
	}
	d.caches[d.ID].used = time.Now()
	return d.caches[d.ID]
}

// Snapshot returns the study as the database now has it. It reads only the rows
// that have changed since the last.
func (d Desk) Snapshot(ctx context.Context) (*Snapshot, error) {
	row, err := Read(ctx, d, func(tx *store.StudyTx) (*store.Study, error) { return tx.Study, nil })
	if err != nil {
		return nil, err
	}
	c, now := d.cache(), d.Now()
	current := func(s *Snapshot) bool {
		return s != nil && s.Epoch == row.Epoch && s.Revision >= row.Revision && s.now.Midnight() == now.Midnight()
	}
	if s := c.latest.Load(); current(s) {
		return s, nil
	}
	c.refresh.Lock()
	defer c.refresh.Unlock()
	if s := c.latest.Load(); current(s) {
		return s, nil
	}
	// Others may be waiting for it, so it goes on if this request gives up.
	s, err := Read(d.ctx, d, func(tx *store.StudyTx) (*Snapshot, error) {
		return nextSnapshot(tx, c.latest.Load(), now)
	})
	if err == nil {
		c.latest.Store(s)
	}
	return s, err
}

func nextSnapshot(tx *store.StudyTx, last *Snapshot, now clock.Time) (s *Snapshot, err error) {
	var touched []string
	afresh := last == nil || last.Epoch != tx.Study.Epoch
	if !afresh {
		touched, err = tx.Touched(last.Revision)
		if err != nil {
			return nil, err
		}
	}
	afresh = afresh || len(touched) > mostTouched
	if afresh {
		last, touched = emptySnapshot(), nil
	}
	s, err = withoutLogs(tx, last, afresh || slices.Contains(touched, store.SheetsKey), now)
	if err != nil {
		return nil, err
	}
	touched = slices.DeleteFunc(touched, func(key string) bool { return key == store.SheetsKey })
	if !afresh && len(touched) == 0 {
		return s, nil
	}
	var sources []history.Source
	index := map[int64]int{}
	for _, source := range s.logSources() {
		index[source.ID], sources = len(sources), append(sources, source.Form.Source(source.Name))
	}
	s.logs, err = last.logs.Revise(sources, touched, func(add func(int, *history.Entry)) error {
		return tx.EachEvent(store.EventFilter{AssetKeys: touched}, func(e *store.Event) error {
			add(index[e.Source], &e.Entry)
			return nil
		})
	})
	return s, err
}

func emptySnapshot() *Snapshot {
	return &Snapshot{logs: &history.Archive{}, earlier: &atomic.Pointer[View]{}}
}

// withoutLogs reads all but the events, which stay those of the last snapshot.
func withoutLogs(tx *store.StudyTx, last *Snapshot, sheets bool, now clock.Time) (s *Snapshot, err error) {
	s = &Snapshot{
		Study:   tx.Study,
		Rows:    last.Rows,
		now:     now,
		logs:    last.logs,
		earlier: last.earlier,
		views:   memo{most: mostViews},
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

// checkSheets refuses writes that would leave the settings or the sheets unusable.
func checkSheets(tx *store.StudyTx, now clock.Time) error {
	s, err := withoutLogs(tx, emptySnapshot(), true, now)
	if err != nil {
		return err
	}
	_, err = s.Whole()
	// the logs may have some
	if refusal, refused := errors.AsType[finding.Refusal](err); refused && refusal[0].Code == finding.NoRows {
		return nil
	}
	return err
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
	if i, found := slices.BinarySearchFunc(s.sources, id, func(source *store.Source, id int64) int {
		return cmp.Compare(source.ID, id)
	}); found {
		return s.sources[i]
	}
	return nil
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
			name = store.Number(r.Source)
		}
		sheet := byName[name]
		if sheet == nil {
			sheet = (&study.Sheet{Source: finding.Source{File: schema.Of(r.Kind).File}, Form: study.Form{Kind: r.Kind}})
			if !r.Kind.IsGrid() {
				sheet.Source, sheet.Form = source.Name, source.Form
			}
			byName[name], all = sheet, append(all, sheet)
		}
		number := r.Number
		if r.Kind.IsGrid() {
			number = FirstGridRow + len(sheet.Rows)
		}
		sheet.Rows = append(sheet.Rows, study.SheetRow{Number: number, Cells: r.Cells})
	}
	if scores := byName[string(study.CriticalityTable)]; scores != nil {
		scores.Form = s.scoresForm()
	}
	return all
}

// scoresForm returns the form in which scores were last imported.
func (s *Snapshot) scoresForm() study.Form {
	for _, source := range slices.Backward(s.sources) {
		if source.Form.Kind == study.CriticalityTable {
			return source.Form
		}
	}
	return study.Form{Kind: study.CriticalityTable}
}

// kept returns the rows, with what was found on reading their files.
func (s *Snapshot) kept() ingest.Stored {
	k := ingest.Stored{Logs: s.logs, Sheets: s.sheets()}
	rows, superseded := map[finding.Source]int{}, map[int64]bool{}
	logs := s.logSources()
	for i, n := range s.logs.Count() {
		rows[logs[i].Name] = n
	}
	seen := map[finding.Finding]bool{}
	for _, sheet := range k.Sheets {
		for _, row := range sheet.Rows {
			// a row may give several lives
			if at := (finding.Finding{Source: sheet.Source, Row: row.Number}); !sheet.Form.Kind.IsGrid() && !seen[at] {
				seen[at], rows[sheet.Source] = true, rows[sheet.Source]+1
			}
		}
	}
	for _, source := range s.sources {
		for _, id := range source.Supersedes {
			superseded[id] = true
		}
	}
	for _, source := range s.sources {
		t := source.Table
		t.Source, t.Read = source.Name, rows[source.Name]
		if source.Form.Kind.IsGrid() ||
			slices.ContainsFunc(k.Tables, func(other study.Table) bool { return other.Source == t.Source }) {
			continue
		}
		for _, f := range source.Findings {
			if superseded[source.ID] {
				break
			}
			k.Findings = append(k.Findings, f)
			if f.Code.LeavesOut {
				t.Read++
			}
		}
		if t.Read > 0 {
			k.Tables = append(k.Tables, t)
		}
	}
	return k
}
