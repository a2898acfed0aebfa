package importing

import (
	"slices"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// archiveEdits records the edits made by hand to an import's rows, before those are deleted.
func archiveEdits(tx *store.StudyTx, importID int64) error {
	archive := func(entity store.Entity, imported, edited study.Cells) error {
		return tx.Record(store.Change{
			Entity: store.OfEdit, EntityID: string(entity), Before: imported, After: edited, Import: importID,
		})
	}
	events, err := tx.Events(store.EventFilter{Import: importID, Edited: true, WithVoid: true}, store.All)
	if err != nil {
		return err
	}
	for _, e := range events {
		if err := archive(store.OfEvent, e.AsImported, editing.VisibleEventCells(e)); err != nil {
			return err
		}
	}
	rows, err := tx.Rows("")
	if err != nil {
		return err
	}
	for _, r := range rows {
		if r.Import != importID || r.AsImported == nil {
			continue
		}
		if err := archive(store.Entity(r.Kind), r.AsImported, editing.VisibleCells(r)); err != nil {
			return err
		}
	}
	return nil
}

// reapplyEdits applies the archived edits to the rows that an import has added again, and counts them.
func reapplyEdits(tx *store.StudyTx, importID int64) (int, error) {
	edits, err := tx.Changes(store.OfEdit, "", store.All) // the latest first, so that it is the one applied
	if err != nil || len(edits) == 0 {
		return 0, err
	}
	rows, err := tx.Rows("")
	if err != nil {
		return 0, err
	}
	n := 0
	for _, edit := range edits {
		var applied bool
		if edit.EntityID == string(store.OfEvent) {
			applied, err = reapplyEventEdit(tx, importID, edit)
		} else {
			applied, err = reapplyRowEdit(tx, importID, edit, rows)
		}
		if err != nil {
			return 0, err
		}
		if applied {
			n++
		}
	}
	return n, nil
}

func reapplyEventEdit(tx *store.StudyTx, importID int64, edit *store.Change) (applied bool, err error) {
	e, err := findRestored(tx, importID, edit.Before)
	if err != nil || e == nil {
		return false, err
	}
	was := *e
	cells := schema.Events.Encode(&e.Entry)
	e.Void = edit.After == nil
	if !e.Void {
		cells = merge(edit.Before, edit.After, cells)
	}
	schema.Events.Decode(cells, &e.Entry)
	return true, editing.SaveEditedEvent(tx, e, was, "")
}

func reapplyRowEdit(tx *store.StudyTx, importID int64, edit *store.Change, rows []*store.Row) (bool, error) {
	kind := study.Kind(edit.EntityID)
	for _, r := range rows {
		unedited := r.Import == importID && r.Kind == kind && r.AsImported == nil
		if !unedited || schema.KeyOf(kind, r.Cells) != schema.KeyOf(kind, edit.Before) {
			continue
		}
		var cells study.Cells // nil voids it
		if edit.After != nil {
			cells = merge(edit.Before, edit.After, r.Cells)
		}
		return true, editing.SaveEditedRow(tx, r, cells, "")
	}
	return false, nil
}

// findRestored returns an import's unedited event that matches the cells from an earlier file, or nil.
func findRestored(tx *store.StudyTx, importID int64, cells study.Cells) (*store.Event, error) {
	filter := store.EventFilter{Import: importID, AssetKeys: []string{asset.Key(cells["asset"])}}
	events, err := tx.Events(filter, store.All)
	if err != nil {
		return nil, err
	}
	strict := []string{"start", "meter", "order", "component", "end", "type", "note"}
	loose := []string{"start", "meter", "order"}
	for _, fields := range [][]string{strict, loose} {
		for _, e := range events {
			own := schema.Events.Encode(&e.Entry)
			differs := slices.ContainsFunc(fields, func(f string) bool { return own[f] != cells[f] })
			if e.AsImported == nil && !differs {
				return e, nil
			}
		}
	}
	return nil, nil
}
