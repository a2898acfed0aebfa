package store

import (
	"errors"
	"slices"
	"time"

	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/study"
)

// ImportState is how far an import has come.
type ImportState string

// The states. Only a committed import's rows count.
const (
	Reading      ImportState = "reading"
	NeedsMapping ImportState = "needs_mapping" // or cannot be used at all
	Ready        ImportState = "ready"
	Committing   ImportState = "committing"
	Committed    ImportState = "committed"
	Undone       ImportState = "undone"
	Interrupted  ImportState = "interrupted"
)

// Busy reports whether a server is at work on an import in this state.
func (s ImportState) Busy() bool { return s == Reading || s == Committing }

// Import is some files that were brought to a study.
type Import struct {
	ID      int64
	State   ImportState
	Who     string
	Files   []File
	Mapping string // YAML, with the settings that say how to read them
	Outcome Outcome
	// Attempt names the work in progress, so that one which was given up cannot go on.
	Attempt        string
	Done, ToDo     int
	Beat, Uploaded time.Time
}

// File is one file of an import.
type File struct {
	Name string `json:"name"`
	Size int    `json:"size"`
}

// Outcome is what reading an import gave, and what committing it does.
type Outcome struct {
	Heads []study.Head `json:"heads"`
	// Findings are the first few of each code, which Counts counts in full.
	Findings []finding.Finding `json:"findings"`
	Counts   map[string]int    `json:"counts"`
	Tables   []TableOutcome    `json:"tables"`
	Changes  []Change          `json:"changes"` // the first few
	// Documents names those that it changes.
	Documents []string `json:"documents"`
	// LeansOn lists the imports whose rows it also has, or changes.
	LeansOn []int64 `json:"leans_on"`
}

// TableOutcome counts the rows of one of an import's tables.
type TableOutcome struct {
	finding.Source
	Kind      study.Kind `json:"shape"`
	Added     int        `json:"added"`
	Changed   int        `json:"changed"`
	Unchanged int        `json:"unchanged"`
	Removed   int        `json:"removed"`
	LeftOut   int        `json:"left_out"`
}

const importColumns = "id, state, who, files, mapping, outcome, attempt, rows_done, rows_to_do, beat_at, created_at"

func (i *Import) fields() []any {
	return []any{
		&i.ID, &i.State, &i.Who, asJSON(&i.Files), &i.Mapping, asJSON(&i.Outcome), &i.Attempt,
		&i.Done, &i.ToDo, instant{&i.Beat}, instant{&i.Uploaded},
	}
}

// AddImport adds an import with the contents of its files.
func (tx *StudyTx) AddImport(i *Import, contents [][]byte) error {
	const chunkBytes = 1 << 20
	i.Who, i.Beat, i.Uploaded = tx.Who, tx.Now, tx.Now
	if err := tx.add("imports", importColumns, &i.ID, i.fields()); err != nil {
		return err
	}
	in := tx.inserter("file_chunks", "study_id, import_id, file, chunk, content")
	for file, content := range contents {
		for n, chunk := range slices.Collect(slices.Chunk(content, chunkBytes)) {
			if err := in.add(tx.Study.ID, i.ID, file, n, chunk); err != nil {
				return err
			}
		}
	}
	return in.flush()
}

// SaveImport writes an import.
func (tx *StudyTx) SaveImport(i *Import) error { return tx.save("imports", importColumns, i.fields()) }

// Beat notes that an attempt is alive, and how far it has come. It is ErrStale for
// one that was given up.
func (tx *StudyTx) Beat(i *Import, done, toDo int) error {
	return tx.change(ErrStale, "UPDATE imports SET beat_at = $4, rows_done = $5, rows_to_do = $6 WHERE study_id "+
		"= $1 AND id = $2 AND attempt = $3",
		tx.Study.ID, i.ID, i.Attempt, tx.Now.Unix(), done, toDo)
}

// Import returns an import.
func (tx *StudyTx) Import(id int64) (*Import, error) {
	return one[Import](tx.Tx, "SELECT "+importColumns+" FROM imports WHERE study_id = $1 AND id = $2", tx.Study.ID, id)
}

// Imports lists the imports in some states, or in any, the latest first.
func (tx *StudyTx) Imports(p Page, states ...ImportState) ([]*Import, error) {
	w := tx.where()
	among(w, "state", states)
	return all[Import](tx.Tx, "SELECT "+importColumns+" FROM imports"+w.sql()+" ORDER BY id DESC"+p.sql(), w.args...)
}

// Content returns one of an import's files, as it came.
func (tx *StudyTx) Content(i *Import, file int) ([]byte, error) {
	if file < 0 || file >= len(i.Files) {
		return nil, ErrNotFound
	}
	var chunk []byte
	content := make([]byte, 0, i.Files[file].Size)
	err := tx.each([]any{&chunk}, func() error {
		content = append(content, chunk...)
		return nil
	}, "SELECT content FROM file_chunks WHERE study_id = $1 AND import_id = $2 AND file = $3 ORDER BY chunk",
		tx.Study.ID, i.ID, file)
	return content, err
}

// DropImport forgets an import that has no rows, and its files.
func (tx *StudyTx) DropImport(id int64) error {
	return tx.exec("DELETE FROM imports WHERE study_id = $1 AND id = $2", tx.Study.ID, id)
}

// DropRows removes the sources and the rows that an import added, or only staged.
func (tx *StudyTx) DropRows(importID int64) error {
	var sources int
	if err := tx.scan([]any{&sources}, "SELECT count(*) FROM sources WHERE study_id = $1 AND import_id = $2",
		tx.Study.ID, importID); err != nil || sources == 0 {
		return err
	}
	for _, table := range []string{"events", "sheet_rows", "sources"} {
		if err := tx.exec("DELETE FROM "+table+" WHERE study_id = $1 AND import_id = $2",
			tx.Study.ID, importID); err != nil {
			return err
		}
	}
	return nil
}

// Source is one table of an import, or the entries that were typed in.
type Source struct {
	ID, Import int64
	Name       finding.Source
	Form       study.Form
	Table      study.Table
	Findings   []finding.Finding // of reading it
	// Supersedes lists the earlier exports of the same table that this one includes. What
	// was found on reading those is no longer told.
	Supersedes []int64
	Live       bool
}

const sourceColumns = "id, import_id, file, sheet, form, description, findings, supersedes, live"

func (s *Source) fields() []any {
	return []any{
		&s.ID, &s.Import, &s.Name.File, &s.Name.Sheet, form{&s.Form}, asJSON(&s.Table),
		asJSON(&s.Findings), asJSON(&s.Supersedes), &s.Live,
	}
}

// AddSource adds a source.
func (tx *StudyTx) AddSource(s *Source) error {
	return tx.add("sources", sourceColumns, &s.ID, s.fields())
}

// Sources lists the live sources that came after one, in order.
func (tx *StudyTx) Sources(after int64) ([]*Source, error) {
	return all[Source](tx.Tx, "SELECT "+sourceColumns+
		" FROM sources WHERE study_id = $1 AND live AND id > $2 ORDER BY id", tx.Study.ID, after)
}

// SourceForms returns the live sources by their numbers, with no more than their names and forms.
func (tx *StudyTx) SourceForms() (map[int64]*Source, error) {
	var s Source
	byID := map[int64]*Source{}
	err := tx.each(s.fields()[:5], func() error {
		byID[s.ID] = new(s)
		return nil
	}, "SELECT id, import_id, file, sheet, form FROM sources WHERE study_id = $1 AND live", tx.Study.ID)
	return byID, err
}

// Publish makes all the rows that an import has staged count, at once.
func (tx *StudyTx) Publish(importID int64) error {
	tx.NewEpoch()
	return tx.exec("UPDATE sources SET live = $3 WHERE study_id = $1 AND import_id = $2", tx.Study.ID, importID, true)
}

// Replaced is how a row or a document stood in its file before an import changed
// it, and after.
type Replaced struct {
	Entity        Entity
	EntityID      string
	Source        int64
	Row           int
	Before, After study.Cells // After is nil for a row that was removed
}

const replacedColumns = "entity, entity_id, source_id, row_no, cells_before, cells_after"

func (r *Replaced) fields() []any {
	return []any{&r.Entity, &r.EntityID, &r.Source, &r.Row, cells{&r.Before}, cells{&r.After}}
}

// AddReplaced keeps what undoing an import will need.
func (tx *StudyTx) AddReplaced(importID int64, r Replaced) error {
	return tx.insert("replaced", "study_id, import_id, "+replacedColumns,
		append([]any{tx.Study.ID, importID}, r.fields()...)...)
}

// TakeReplaced returns what was kept for an import, and forgets it.
func (tx *StudyTx) TakeReplaced(importID int64) ([]*Replaced, error) {
	list, err := all[Replaced](tx.Tx, "SELECT "+replacedColumns+
		" FROM replaced WHERE study_id = $1 AND import_id = $2 ORDER BY entity, entity_id", tx.Study.ID, importID)
	return list, errors.Join(err,
		tx.exec("DELETE FROM replaced WHERE study_id = $1 AND import_id = $2", tx.Study.ID, importID))
}
