package importing

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
)

// Undo takes out the rows that an import added, and puts back those that it changed.
// Its files stay, so it can be committed again.
func (im Importer) Undo(ctx context.Context, id int64) error {
	return im.Update(ctx, func(tx *store.StudyTx) error {
		i, err := tx.Import(id)
		if err != nil {
			return err
		}
		if i.State != store.Committed {
			return finding.Conflict("problem.import_not_committed")
		}
		others, err := tx.Imports(store.All, store.Committed)
		if err != nil {
			return err
		}
		for _, later := range others {
			if slices.Contains(later.Outcome.DependsOn, id) {
				return finding.Conflict("problem.import_leant_on", store.IDText(later.ID), later.Files[0].Name)
			}
		}
		if err := errors.Join(restoreReplaced(tx, id), archiveEdits(tx, id)); err != nil {
			return err
		}
		tx.NewEpoch()
		i.State = store.Undone
		if err := errors.Join(tx.DropRows(id), tx.SaveImport(i), recordImport(tx, i, store.Committed)); err != nil {
			return err
		}
		return service.CheckSheets(tx, im.Now())
	})
}

// restoreReplaced undoes what an import changed, but for the cells that were edited since.
func restoreReplaced(tx *store.StudyTx, importID int64) error {
	list, err := tx.TakeReplaced(importID)
	if err != nil {
		return err
	}
	for _, r := range list {
		id, _ := strconv.ParseInt(r.EntityID, 10, 64) // a document has a name instead
		switch r.Entity {
		case store.OfDocument:
			err = restoreDocument(tx, importID, r)
		case store.OfEvent:
			err = restoreEvent(tx, importID, id, r)
		default:
			err = restoreRow(tx, importID, id, r)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func restoreEvent(tx *store.StudyTx, importID, id int64, r *store.Replaced) error {
	e, err := tx.Event(id)
	if err != nil {
		return err
	}
	e.Source, e.Row = r.Source, int32(r.Row)
	cells := r.Before
	if e.Import == 0 { // it was typed in, and the file only filled in its gaps
		cells = merge(r.After, schema.Events.Encode(&e.Entry), r.Before)
	}
	return changeEvent(tx, importID, e, cells)
}

func restoreRow(tx *store.StudyTx, importID, id int64, r *store.Replaced) error {
	row, err := tx.Row(id)
	if err != nil {
		return err
	}
	row.Source, row.Number = r.Source, r.Row
	return changeRow(tx, importID, row, r.Before)
}

func restoreDocument(tx *store.StudyTx, id int64, r *store.Replaced) error {
	d, err := tx.Document(r.EntityID)
	if err != nil || d.Content != r.After["content"] {
		return err
	}
	return tx.SaveDocument(d, r.Before["content"], id)
}
