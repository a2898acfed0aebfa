package store

import (
	"errors"
	"slices"

	"github.com/confia-rcm/confia/internal/study"
)

// Role is what a user may do in one study.
type Role string

// The roles. NoRole is that of someone who may not even see it.
const (
	NoRole     Role = ""
	Viewer     Role = "viewer"
	Technician Role = "technician"
	Engineer   Role = "engineer"
)

// Roles lists the roles. Each may do all that those before it may.
var Roles = []Role{Viewer, Technician, Engineer}

// Covers reports whether a role may do what another may.
func (r Role) Covers(other Role) bool { return slices.Index(Roles, r) >= slices.Index(Roles, other) }

// Role returns a user's role in a study.
func (tx *Tx) Role(studyID, userID string) (r Role, err error) {
	err = tx.scan("reading a role", []any{&r},
		"SELECT role FROM members WHERE study_id = $1 AND user_id = $2", studyID, userID)
	if errors.Is(err, ErrNotFound) {
		err = nil
	}
	return r, err
}

// Member is a user's role in a study.
type Member struct {
	UserID string `json:"user"`
	Name   string `json:"name"`
	Role   Role   `json:"role"`
}

func (m *Member) columns() columns {
	return columns{{"id", &m.UserID}, {"name", &m.Name}, {"role", &m.Role}}
}

// Members lists those who have a role in the study.
func (tx *StudyTx) Members(p Page) ([]*Member, error) {
	return selectAll[Member](tx.Tx, "members",
		"JOIN users ON id = user_id WHERE study_id = $1 ORDER BY name_key"+p.sql(), tx.Study.ID)
}

// SetRole gives a user a role in the study, or takes it away.
func (tx *StudyTx) SetRole(userID string, r Role) error {
	u, err := tx.User(userID)
	if err != nil {
		return err
	}
	was, err := tx.Role(tx.Study.ID, userID)
	if err != nil || was == r {
		return err
	}
	err = tx.exec("removing a role", "DELETE FROM members WHERE study_id = $1 AND user_id = $2", tx.Study.ID, userID)
	if err != nil {
		return err
	}
	if r != NoRole {
		if err := tx.insert("members", tx.withStudy(columns{{"user_id", userID}, {"role", r}})); err != nil {
			return err
		}
	}
	return tx.Record(Change{
		Entity:   OfMember,
		EntityID: u.Name,
		Before:   study.Cells{"role": string(was)},
		After:    study.Cells{"role": string(r)},
	})
}
