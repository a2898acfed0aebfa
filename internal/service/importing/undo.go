package importing

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// Undo takes out the rows that an import added, and puts back those that it changed.
// Its files stay, so it can be committed again.
func (d Importer) Undo(ctx context.Context, id int64) error {
	return d.Update(ctx, func(tx *store.StudyTx) error {
		i, err := tx.Import(id)
		if err != nil {
			return err
		}
		if i.State != store.Committed {
			return finding.Conflict("problem.import_not_committed")
		}
		others, err := tx.Imports(store.Whole, store.Committed)
		if err != nil {
			return err
		}
		for _, later := range others {
			if slices.Contains(later.Outcome.DependsOn, id) {
				return finding.Conflict("problem.import_leant_on", store.Number(later.ID), later.Files[0].Name)
			}
		}
		if err := errors.Join(restoreReplaced(tx, id), setEditsAside(tx, id)); err != nil {
			return err
		}
		tx.NewEpoch()
		i.State = store.Undone
		if err := errors.Join(tx.DropRows(id), tx.SaveImport(i), recordImport(tx, i, store.Committed)); err != nil {
			return err
		}
		return service.CheckSheets(tx, d.Now())
	})
}

// restoreReplaced undoes what an import changed, but for the cells that were edited since.
func restoreReplaced(tx *store.StudyTx, id int64) error {
	list, err := tx.TakeReplaced(id)
	if err != nil {
		return err
	}
	for _, r := range list {
		number, _ := strconv.ParseInt(r.EntityID, 10, 64) // a document has a name instead
		switch r.Entity {
		case store.OfDocument:
			err = restoreDocument(tx, id, r)
		case store.OfEvent:
			var e *store.Event
			e, err = tx.Event(number)
			if err == nil {
				e.Source, e.Row = r.Source, int32(r.Row)
				if e.Import == 0 { // the file only filled it in
					r.Before = merge(r.After, schema.Events.Encode(&e.Entry), r.Before)
				}
				err = changeEvent(tx, id, e, r.Before)
			}
		default:
			var row *store.Row
			row, err = tx.Row(number)
			if err == nil {
				row.Source, row.Number = r.Source, r.Row
				err = changeRow(tx, id, row, r.Before)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func restoreDocument(tx *store.StudyTx, id int64, r *store.Replaced) error {
	d, err := tx.Document(r.EntityID)
	if err != nil || d.Content != r.After["content"] {
		return err
	}
	return tx.SaveDocument(d, r.Before["content"], id)
}

// setEditsAside keeps, among the changes, what people had done to the rows that go.
func setEditsAside(tx *store.StudyTx, id int64) error {
	keep := func(kind store.Entity, o *store.Origin, now study.Cells) error {
		return tx.Record(store.Change{
			Entity: store.OfEdit, EntityID: string(kind), Before: o.AsImported, After: now, Import: id,
		})
	}
	events, err := tx.Events(store.EventFilter{Import: id, Edited: true, WithVoid: true}, store.Whole)
	for _, e := range events {
		err = errors.Join(err, keep(store.OfEvent, &e.Origin, editing.VisibleEventCells(e)))
	}
	rows, failed := tx.Rows("")
	for _, r := range rows {
		if r.Import == id && r.AsImported != nil {
			err = errors.Join(err, keep(store.Entity(r.Kind), &r.Origin, editing.VisibleCells(r)))
		}
	}
	return errors.Join(err, failed)
}

// redoEdits does those again, to the rows that an import has brought back. It returns how many.
func redoEdits(tx *store.StudyTx, id int64) (n int, err error) {
	edits, err := tx.Changes(store.OfEdit, "", store.Whole) // the latest first, and that one stands
	if err != nil || len(edits) == 0 {
		return 0, err
	}
	rows, err := tx.Rows("")
	for _, edit := range edits {
		if err != nil {
			break
		}
		if kind := study.Kind(edit.EntityID); edit.EntityID == string(store.OfEvent) {
			var e *store.Event
			e, err = findRestored(tx, id, edit.Before)
			if e != nil {
				was := *e
				schema.Events.Decode(reapplied(edit, schema.Events.Encode(&e.Entry)), &e.Entry)
				e.Void = edit.After == nil
				n, err = n+1, editing.SaveEdited(tx, e, was, "")
			}
		} else if i := slices.IndexFunc(rows, func(r *store.Row) bool {
			return r.Import == id && r.Kind == kind && r.AsImported == nil &&
				schema.KeyOf(kind, r.Cells) == schema.KeyOf(kind, edit.Before)
		}); i >= 0 && edit.After == nil {
			n, err = n+1, editing.EditRow(tx, rows[i], nil, "")
		} else if i >= 0 {
			n, err = n+1, editing.EditRow(tx, rows[i], reapplied(edit, rows[i].Cells), "")
		}
	}
	return n, err
}

// reapplied returns a file's cells with an edit over them.
func reapplied(edit *store.Change, inFile study.Cells) study.Cells {
	if edit.After == nil {
		return inFile
	}
	return merge(edit.Before, edit.After, inFile)
}

// findRestored returns the event of an import that an earlier file had as some cells, or nil.
func findRestored(tx *store.StudyTx, id int64, cells study.Cells) (*store.Event, error) {
	events, err := tx.Events(store.EventFilter{Import: id, AssetKeys: []string{asset.Key(cells["asset"])}}, store.Whole)
	for _, fields := range [][]string{
		{"start", "meter", "order", "component", "end", "type", "note"}, {"start", "meter", "order"},
	} {
		for _, e := range events {
			if own := schema.Events.Encode(&e.Entry); e.AsImported == nil &&
				!slices.ContainsFunc(fields, func(f string) bool { return own[f] != cells[f] }) {
				return e, nil
			}
		}
	}
	return nil, err
}
