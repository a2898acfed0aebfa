package store

import (
	"strconv"
	"time"

	"github.com/confia-rcm/confia/internal/study"
)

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
	// OfEdit is an edit to a row that was removed when its import was undone. Its id is the row's entity.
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

func (c *Change) columns() columns {
	return columns{
		{"id", &c.ID},
		{"who", &c.Who},
		{"entity", &c.Entity},
		{"entity_id", &c.EntityID},
		{"cells_before", cells{&c.Before}},
		{"cells_after", cells{&c.After}},
		{"reason", &c.Reason},
		{"import_id", &c.Import},
		{"made_at", unixTime{&c.At}},
	}
}

// IDText writes a record's number as a change's EntityID.
func IDText(id int64) string { return strconv.FormatInt(id, 10) }

// Record adds to the record of changes.
func (tx *StudyTx) Record(c Change) error {
	c.Who, c.At = tx.Who, tx.Now
	return tx.add("changes", &c.ID, c.columns())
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
	return selectAll[Change](tx.Tx, "changes", w.sql()+" ORDER BY id DESC"+p.sql(), w.args...)
}
