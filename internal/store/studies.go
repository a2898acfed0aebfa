package store

import (
	"context"
	"errors"
	"strconv"
	"time"

	"github.com/confia-rcm/confia/internal/study"
)

// Study is a study's own row.
type Study struct {
	ID           string    `json:"id"`
	Name         string    `json:"name"`
	CapacityUnit string    `json:"-"`
	Revision     int64     `json:"revision" doc:"Counts the writes that can move a figure."`
	Epoch        string    `json:"-"`
	Created      time.Time `json:"created"`
}

const studyColumns = "id, name, capacity_unit, revision, epoch, created_at"

func (s *Study) fields() []any {
	return []any{&s.ID, &s.Name, &s.CapacityUnit, &s.Revision, &s.Epoch, instant{&s.Created}}
}

// AddStudy adds an empty study.
func (tx *Tx) AddStudy(name string) (*Study, error) {
	s := &Study{ID: NewID(), Name: name, Epoch: NewID(), Created: tx.Now}
	return s, tx.insert("studies", studyColumns, s.fields()...)
}

// Study returns a study.
func (tx *Tx) Study(id string) (*Study, error) {
	return one[Study](tx, "SELECT "+studyColumns+" FROM studies WHERE id = $1", id)
}

// Studies lists the studies by name: those of a member, or with "" all of them.
func (tx *Tx) Studies(userID string, p Page) ([]*Study, error) {
	return all[Study](tx, "SELECT "+studyColumns+" FROM studies WHERE $1 = '' OR id IN (SELECT study_id FROM "+
		"members WHERE user_id = $1) ORDER BY lower(name), id"+p.sql(), userID)
}

// StudyTx is a transaction on one study.
type StudyTx struct {
	*Tx
	Study *Study
	Who   string // for the record of changes
	dirty bool
}

// View runs some reads on a study.
func (s *Store) View(ctx context.Context, id string, do func(*StudyTx) error) error {
	return s.Read(ctx, func(tx *Tx) error {
		own, err := tx.Study(id)
		if err != nil {
			return err
		}
		return do(&StudyTx{Tx: tx, Study: own})
	})
}

// Update runs some writes on a study, all or none. Those on one study take turns,
// also between servers, so that what one has read stays true until it ends.
func (s *Store) Update(ctx context.Context, id, who string, do func(*StudyTx) error) error {
	return s.Write(ctx, func(tx *Tx) error {
		own, err := one[Study](tx, "SELECT "+studyColumns+" FROM studies WHERE id = $1"+tx.forUpdate(), id)
		if err != nil {
			return err
		}
		before, in := *own, &StudyTx{Tx: tx, Study: own, Who: who}
		if err := do(in); err != nil || *own == before {
			return err
		}
		return tx.exec("UPDATE studies SET name = $2, capacity_unit = $3, revision = $4, epoch = $5 WHERE id = $1",
			id, own.Name, own.CapacityUnit, own.Revision, own.Epoch)
	})
}

// forUpdate locks the rows that a query reads. In SQLite a writer is alone anyway.
func (tx *Tx) forUpdate() string {
	if tx.postgres {
		return " FOR UPDATE"
	}
	return ""
}

// revise notes that figures may have moved.
func (tx *StudyTx) revise() {
	if !tx.dirty {
		tx.Study.Revision, tx.dirty = tx.Study.Revision+1, true
	}
}

// NewEpoch notes that rows have come or gone in bulk.
func (tx *StudyTx) NewEpoch() {
	tx.revise()
	tx.Study.Epoch = NewID()
}

// Rename gives the study another name.
func (tx *StudyTx) Rename(name string) error {
	old := tx.Study.Name
	if name == old {
		return nil
	}
	tx.revise()
	tx.Study.Name = name
	return tx.Record(Change{Entity: OfStudy, Before: study.Cells{"name": old}, After: study.Cells{"name": name}})
}

// Delete removes the study and all that it holds.
func (tx *StudyTx) Delete() error {
	return errors.Join(tx.exec("DELETE FROM events WHERE study_id = $1", tx.Study.ID),
		tx.exec("DELETE FROM studies WHERE id = $1", tx.Study.ID))
}

// take returns the first of the next n numbers of a kind of record.
func (tx *StudyTx) take(counter string, n int) (first int64, err error) {
	err = tx.scan([]any{&first}, `INSERT INTO counters (study_id, name, last) VALUES ($1, $2, $3)
		ON CONFLICT (study_id, name) DO UPDATE SET last = counters.last + excluded.last RETURNING last`,
		tx.Study.ID, counter, n)
	return first - int64(n) + 1, err
}

// add inserts one of the study's records under the next number of its table.
func (tx *StudyTx) add(table, columns string, id *int64, fields []any) (err error) {
	*id, err = tx.take(table, 1)
	if err != nil {
		return err
	}
	return tx.insert(table, "study_id, "+columns, append([]any{tx.Study.ID}, fields...)...)
}

// save writes all the columns of one of the study's records. The first is its id.
func (tx *StudyTx) save(table, columns string, fields []any) error {
	return tx.change(ErrNotFound, "UPDATE "+table+" SET ("+columns+") = ("+
		placeholders(1, len(fields))+") WHERE study_id = $1 AND id = $2", append([]any{tx.Study.ID}, fields...)...)
}

// Document is a study's settings or its diagram, as YAML.
type Document struct {
	Name    string `json:"name"`
	Content string `json:"content"`
	Version int64  `json:"version" doc:"0 for one that was never written."`
}

// The documents.
const (
	Settings = "study.yaml"
	Diagram  = "system.yaml"
)

// Document returns a document, which is empty if it was never written.
func (tx *StudyTx) Document(name string) (*Document, error) {
	d := &Document{Name: name}
	err := tx.scan([]any{&d.Content, &d.Version},
		"SELECT content, version FROM documents WHERE study_id = $1 AND name = $2", tx.Study.ID, name)
	if errors.Is(err, ErrNotFound) {
		err = nil
	}
	return d, err
}

// SaveDocument gives a document that was just read another content.
func (tx *StudyTx) SaveDocument(d *Document, content string, importID int64) error {
	if content == d.Content {
		return nil
	}
	tx.revise()
	change := Change{
		Entity:   OfDocument,
		EntityID: d.Name,
		Before:   study.Cells{"content": d.Content},
		After:    study.Cells{"content": content},
		Import:   importID,
	}
	d.Content, d.Version = content, d.Version+1
	return errors.Join(tx.Record(change),
		tx.exec(`INSERT INTO documents (study_id, name, content, version) VALUES ($1, $2, $3, $4)
		ON CONFLICT (study_id, name) DO UPDATE SET content = excluded.content, version = excluded.version`,
			tx.Study.ID, d.Name, d.Content, d.Version))
}

// Entity is a kind of thing that can be changed. The rows of sheets go by their study.Kind.
type Entity string

// The entities.
const (
	OfStudy    Entity = "study"
	OfDocument Entity = "document"
	OfImport   Entity = "import"
	OfEvent    Entity = "event"
	OfMember   Entity = "member"
	OfOrder    Entity = "work_order"
	OfPlan     Entity = "plan"
	OfTask     Entity = "task"
	OfReview   Entity = "review"
	// OfEdit is an edit to a row that went with its import. Its id is the row's entity.
	OfEdit Entity = "edit"
)

// Change is who changed what, and when.
type Change struct {
	ID       int64       `json:"id"`
	Who      string      `json:"who"`
	Entity   Entity      `json:"entity"`
	EntityID string      `json:"entity_id"`
	Before   study.Cells `json:"before" nullable:"true" doc:"Null for something new."`
	After    study.Cells `json:"after" nullable:"true" doc:"Null for something removed or voided."`
	Reason   string      `json:"reason"`
	Import   int64       `json:"import,omitempty"`
	At       time.Time   `json:"at"`
}

const changeColumns = "id, who, entity, entity_id, cells_before, cells_after, reason, import_id, made_at"

func (c *Change) fields() []any {
	return []any{
		&c.ID, &c.Who, &c.Entity, &c.EntityID, cells{&c.Before}, cells{&c.After}, &c.Reason, &c.Import, instant{&c.At},
	}
}

// Number writes a record's number as a change's EntityID.
func Number(id int64) string { return strconv.FormatInt(id, 10) }

// Record adds to the record of changes.
func (tx *StudyTx) Record(c Change) error {
	c.Who, c.At = tx.Who, tx.Now
	return tx.add("changes", changeColumns, &c.ID, c.fields())
}

// Changes lists the changes, the latest first. An empty entity or id stands for all.
func (tx *StudyTx) Changes(entity Entity, id string, p Page) ([]*Change, error) {
	w := tx.where()
	if entity != "" {
		w.add("entity = ?", entity)
	}
	if id != "" {
		w.add("entity_id = ?", id)
	}
	return all[Change](tx.Tx, "SELECT "+changeColumns+" FROM changes"+w.sql()+" ORDER BY id DESC"+p.sql(), w.args...)
}

func (tx *StudyTx) where() *where {
	w := &where{}
	w.add("study_id = ?", tx.Study.ID)
	return w
}
