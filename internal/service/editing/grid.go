package editing

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/confia-rcm/confia/internal/input/detect"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// RowEdit is some of a row's cells as they are typed in. An empty one clears its cell.
type RowEdit struct {
	Cells   study.Cells `json:"cells"`
	Version *int64      `json:"version,omitempty" doc:"The version that was read. Any other is a conflict."`
	After   int64       `json:"after,omitempty" doc:"The row that a new one follows. By default, the last."`
}

func (edit RowEdit) apply(columns []Column, to study.Cells) (study.Cells, error) {
	if detect.IsHeader(edit.Cells) {
		return nil, finding.Wrong("asset", "problem.header_row")
	}
	cells := study.Cells{}
	maps.Copy(cells, to)
	for _, f := range slices.Sorted(maps.Keys(edit.Cells)) {
		i := slices.IndexFunc(columns, func(c Column) bool { return c.Field == f })
		if i < 0 {
			return nil, finding.Wrong(f, "problem.no_column", f)
		}
		if edit.Cells[f] == to[f] {
			continue
		}
		text, err := columns[i].clean(edit.Cells[f])
		cells.Set(f, text)
		if err != nil {
			return nil, err
		}
	}
	return cells, nil
}

// EditRow gives a row other cells, or with nil voids it, and records that.
func EditRow(tx *store.StudyTx, r *store.Row, cells study.Cells, reason string) error {
	change := store.Change{
		Entity:   store.Entity(r.Kind),
		EntityID: store.Number(r.ID),
		Before:   VisibleCells(r),
		After:    cells,
		Reason:   reason,
	}
	if maps.Equal(change.Before, cells) {
		return nil
	}
	r.AsImported = ImportedCells(r)
	if cells != nil {
		r.Cells = cells
	}
	r.Void = cells == nil
	if err := tx.SaveRow(r); err != nil {
		return err
	}
	return tx.Record(change)
}

// addRow adds a row that was typed in. A file that later has it fills in only what it lacks.
func addRow(tx *store.StudyTx, r *store.Row) error {
	r.AsImported = study.Cells{}
	if err := tx.AddRows(r); err != nil {
		return err
	}
	return tx.Record(store.Change{Entity: store.Entity(r.Kind), EntityID: store.Number(r.ID), After: r.Cells})
}

// SaveRow edits a row of a grid or, with the number 0, adds one.
func (d Editor) SaveRow(ctx context.Context, kind study.Kind, id int64, edit RowEdit) (r *store.Row, err error) {
	s, err := d.Snapshot(ctx)
	if err != nil {
		return nil, err
	}
	v, _ := s.Default() // an edit may be what mends it
	err = d.Update(ctx, func(tx *store.StudyTx) error {
		rows, err := gridRows(tx, kind)
		r, err = rowOf(rows, id, err)
		if err != nil {
			return err
		}
		cells, err := edit.apply(Columns(s, kind), r.Cells)
		if err != nil {
			return err
		}
		if id != 0 && edit.Version != nil && *edit.Version != r.Version && !maps.Equal(cells, r.Cells) {
			return service.NewConflict(tx, store.Entity(kind), store.Number(id), r.Version, r.Cells, cells)
		}
		if name := cells["asset"]; kind != study.AssetRegister && name != "" &&
			name != r.Cells["asset"] && v != nil && len(v.Register.Assets) > 0 && !v.Names(name) {
			return finding.Wrong("asset", "problem.unknown_asset", name)
		}
		if kind == study.RCMWorksheet && cells["mode_code"] == "" && cells["mode"] != "" {
			cells["mode_code"] = nextCode(rows, cells)
		}
		if err := checkCells(tx, kind, rows, r, cells); err != nil {
			return err
		}
		if id != 0 {
			err = EditRow(tx, r, cells, "")
		} else {
			r.Kind, r.Cells, r.Place = kind, cells, placeAfter(rows, edit.After)
			err = addRow(tx, r)
		}
		return cmp.Or(err, d.checkRow(tx, r))
	})
	return r, err
}

func gridRows(tx *store.StudyTx, kind study.Kind) ([]*store.Row, error) {
	rows, err := tx.Rows(kind)
	return slices.DeleteFunc(rows, func(r *store.Row) bool { return r.Void }), err
}

// rowOf returns the row that has a number, or an empty one for 0.
func rowOf(rows []*store.Row, id int64, err error) (*store.Row, error) {
	if i := slices.IndexFunc(rows, func(r *store.Row) bool { return r.ID == id }); i >= 0 {
		return rows[i], err
	} else if id != 0 {
		return nil, cmp.Or(err, store.ErrNotFound)
	}
	return &store.Row{}, err
}

func placeAfter(rows []*store.Row, id int64) float64 {
	if i := slices.IndexFunc(rows, func(r *store.Row) bool { return r.ID == id }); i >= 0 && i+1 < len(rows) {
		return (rows[i].Place + rows[i+1].Place) / 2
	}
	return 0
}

// checkCells refuses a row that names nothing, or that would cut an asset off from its history.
func checkCells(tx *store.StudyTx, kind study.Kind, rows []*store.Row, r *store.Row, cells study.Cells) error {
	was := r.Cells["asset"]
	switch {
	case kind == study.RCMWorksheet && cells != nil && cells["mode"]+cells["task"]+r.Cells["mode_code"] == "":
		return finding.Wrong("mode", "problem.required")
	case kind == study.AssetRegister && cells != nil && cells["asset"] == "",
		kind == study.CriticalityTable && cells != nil && cells["asset"]+cells["component"] == "":
		return finding.Wrong("asset", "problem.required")
	case kind != study.AssetRegister || was == "" || asset.Key(was) == asset.Key(cells["asset"]):
		return nil
	case slices.ContainsFunc(rows, func(other *store.Row) bool {
		return asset.Key(other.Cells["parent"]) == asset.Key(was)
	}):
		return finding.Wrong("asset", "problem.asset_has_parts", was)
	}
	events, err := tx.Events(store.EventFilter{AssetKeys: []string{asset.Key(was)}}, store.Page{Limit: 1})
	if err != nil {
		return err
	}
	others, err := tx.Rows("")
	if len(events) > 0 || slices.ContainsFunc(others, func(other *store.Row) bool {
		return !other.Void && other.Kind != kind && asset.Key(other.Cells["asset"]) == asset.Key(was)
	}) {
		return finding.Wrong("asset", "problem.asset_in_use", was)
	}
	return err
}

// checkRow refuses a row that would be left out of the study, in whole or in part.
func (d Editor) checkRow(tx *store.StudyTx, r *store.Row) error {
	s, findings, err := d.CheckGrid(tx, r.Kind)
	if err != nil {
		return err
	}
	number := service.FirstGridRow + slices.IndexFunc(s.Grid(r.Kind), func(other *store.Row) bool {
		return other.ID == r.ID
	})
	for _, f := range findings {
		own := f.Row == number || f.OtherRow == number
		switch {
		case own && f.Code == finding.RepeatedAsset:
			return finding.Wrong("asset", "problem.repeated", f.Subject)
		case own && (f.Code == finding.ValueIgnored || f.Code.LeavesOut):
			return finding.Wrong(f.Column, "problem.not_understood", cmp.Or(f.Value, r.Cells["asset"]))
		}
	}
	return nil
}

// RemoveRow voids a row, so that no import brings it back.
func (d Editor) RemoveRow(ctx context.Context, kind study.Kind, id int64, version *int64) error {
	return d.Update(ctx, func(tx *store.StudyTx) error {
		rows, err := gridRows(tx, kind)
		r, err := rowOf(rows, max(id, 1), err)
		if err != nil || id == 0 {
			return cmp.Or(err, store.ErrNotFound)
		}
		if version != nil && *version != r.Version {
			return service.NewConflict(tx, store.Entity(kind), store.Number(id), r.Version, r.Cells, nil)
		}
		if err := checkCells(tx, kind, rows, r, nil); err != nil {
			return err
		}
		if err := EditRow(tx, r, nil, ""); err != nil {
			return err
		}
		_, _, err = d.CheckGrid(tx, kind)
		return err
	})
}

// ImportedCells returns a row's cells as its file last gave them.
func ImportedCells(r *store.Row) study.Cells {
	if r.AsImported != nil {
		return r.AsImported
	}
	return r.Cells
}

// VisibleCells returns a row's cells, or nil if it is void.
func VisibleCells(r *store.Row) study.Cells {
	if r.Void {
		return nil
	}
	return r.Cells
}
