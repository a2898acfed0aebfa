package store

import (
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

// Import is a set of files that were uploaded to a study.
type Import struct {
	ID      int64
	State   ImportState
	Who     string
	Files   []File
	Mapping string // YAML, with the settings that say how to read them
	Outcome Outcome
	// Attempt identifies the job at work on it, so that a job which was replaced cannot write.
	Attempt    string
	Done, ToDo int       // events written, and in all
	Heartbeat  time.Time // the job's last heartbeat
	Uploaded   time.Time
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
	// DependsOn lists the imports whose rows it repeats or changes. They cannot be undone before it.
	DependsOn []int64 `json:"leans_on"`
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

func (i *Import) columns() columns {
	return columns{
		{"id", &i.ID},
		{"state", &i.State},
		{"who", &i.Who},
		{"files", asJSON(&i.Files)},
		{"mapping", &i.Mapping},
		{"outcome", asJSON(&i.Outcome)},
		{"attempt", &i.Attempt},
		{"rows_done", &i.Done},
		{"rows_to_do", &i.ToDo},
		{"beat_at", unixTime{&i.Heartbeat}},
		{"created_at", unixTime{&i.Uploaded}},
	}
}

// AddImport adds an import with the contents of its files.
func (tx *StudyTx) AddImport(i *Import, contents [][]byte) error {
	const chunkBytes = 1 << 20
	i.Who, i.Heartbeat, i.Uploaded = tx.Who, tx.Now, tx.Now
	if err := tx.add("imports", &i.ID, i.columns()); err != nil {
		return err
	}
	in := tx.inserter("file_chunks")
	for file, content := range contents {
		for n, chunk := range slices.Collect(slices.Chunk(content, chunkBytes)) {
			row := columns{{"import_id", i.ID}, {"file", file}, {"chunk", n}, {"content", chunk}}
			if err := in.add(tx.withStudy(row)); err != nil {
				return err
			}
		}
	}
	return in.flush()
}

// SaveImport writes an import.
func (tx *StudyTx) SaveImport(i *Import) error { return tx.save("imports", i.columns()) }

// Heartbeat notes that an attempt is alive, and how far it has come. It returns ErrStale
// if another attempt has replaced it.
func (tx *StudyTx) Heartbeat(i *Import, done, toDo int) error {
	return tx.execOr(ErrStale, "noting an import's progress",
		"UPDATE imports SET beat_at = $4, rows_done = $5, rows_to_do = $6 "+byID+" AND attempt = $3",
		tx.Study.ID, i.ID, i.Attempt, tx.Now.Unix(), done, toDo)
}

// Import returns an import.
func (tx *StudyTx) Import(id int64) (*Import, error) {
	return selectOne[Import](tx.Tx, "imports", byID, tx.Study.ID, id)
}

// Imports lists the imports in some states, or in any, the latest first.
func (tx *StudyTx) Imports(p Page, states ...ImportState) ([]*Import, error) {
	w := tx.where()
	whereIn(w, "state", states)
	return selectAll[Import](tx.Tx, "imports", w.sql()+" ORDER BY id DESC"+p.sql(), w.args...)
}

// Content returns one of an import's files, as it came.
func (tx *StudyTx) Content(i *Import, file int) ([]byte, error) {
	if file < 0 || file >= len(i.Files) {
		return nil, ErrNotFound
	}
	var chunk []byte
	content := make([]byte, 0, i.Files[file].Size)
	err := tx.each("file_chunks", columns{{"content", &chunk}}, func() error {
		content = append(content, chunk...)
		return nil
	}, byImport+" AND file = $3 ORDER BY chunk", tx.Study.ID, i.ID, file)
	return content, err
}

// DropImport deletes an import that has no rows, and its files.
func (tx *StudyTx) DropImport(id int64) error {
	return tx.exec("deleting an import", "DELETE FROM imports "+byID, tx.Study.ID, id)
}

// DropRows removes the sources and the rows that an import added, or only staged.
func (tx *StudyTx) DropRows(importID int64) error {
	var sources int
	err := tx.scan("counting sources", []any{&sources}, "SELECT count(*) FROM sources "+byImport, tx.Study.ID, importID)
	if err != nil || sources == 0 {
		return err
	}
	for _, table := range []string{"events", "sheet_rows", "sources"} {
		if err := tx.deleteOfImport(table, importID); err != nil {
			return err
		}
	}
	return nil
}

func (tx *StudyTx) deleteOfImport(table string, importID int64) error {
	return tx.exec("deleting from "+table, "DELETE FROM "+table+" "+byImport, tx.Study.ID, importID)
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

// AddReplaced stores what undoing an import will need.
func (tx *StudyTx) AddReplaced(importID int64, r Replaced) error {
	return tx.insert("replaced", tx.withStudy(append(r.columns(), column{"import_id", importID})))
}

func (r *Replaced) columns() columns {
	return columns{
		{"entity", &r.Entity},
		{"entity_id", &r.EntityID},
		{"source_id", &r.Source},
		{"row_no", &r.Row},
		{"cells_before", cells{&r.Before}},
		{"cells_after", cells{&r.After}},
	}
}

// TakeReplaced returns what AddReplaced stored for an import, and deletes it.
func (tx *StudyTx) TakeReplaced(importID int64) ([]*Replaced, error) {
	list, err := selectAll[Replaced](tx.Tx, "replaced", byImport+" ORDER BY entity, entity_id", tx.Study.ID, importID)
	if err != nil {
		return nil, err
	}
	return list, tx.deleteOfImport("replaced", importID)
}

// byImport picks an import's records. Its arguments are the study's id and the import's.
const byImport = "WHERE study_id = $1 AND import_id = $2"
