package service

import (
	"maps"
	"slices"

	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// ChangedFields lists the fields in which two rows differ.
func ChangedFields(a, b study.Cells) []string {
	fields := slices.Concat(slices.Collect(maps.Keys(a)), slices.Collect(maps.Keys(b)))
	slices.Sort(fields)
	return slices.DeleteFunc(slices.Compact(fields), func(f string) bool { return a[f] == b[f] })
}

// ConflictError is the error of a write to something that someone else has changed meanwhile.
// It holds both versions. Nothing was saved.
type ConflictError struct {
	Who     string      `json:"who" doc:"Who made the other change."`
	Version int64       `json:"version" doc:"Send this version to write over it."`
	Stored  study.Cells `json:"stored"`
	Typed   study.Cells `json:"typed"`
}

func (c *ConflictError) Error() string { return "changed meanwhile by " + c.Who }

// NewConflict returns a *ConflictError that names whoever last changed an entity, or the error
// of looking that up.
func NewConflict(tx *store.StudyTx, entity store.Entity, id string, version int64, stored, typed study.Cells) error {
	c := &ConflictError{Version: version, Stored: stored, Typed: typed}
	last, err := tx.Changes(entity, id, store.Page{Limit: 1})
	if err != nil {
		return err
	}
	if len(last) > 0 {
		c.Who = last[0].Who
	}
	return c
}
