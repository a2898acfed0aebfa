package store

import (
	"errors"

	"github.com/confia-rcm/confia/internal/study"
)

// Row is one row of a table that is not a log.
type Row struct {
	Origin
	Number int // in its file
	Kind   study.Kind
	Place  float64 // orders the rows
	Cells  study.Cells
}

const rowColumns = "id, source_id, import_id, row_no, kind, place, cells, as_imported, void, version"

func (r *Row) fields() []any {
	return []any{
		&r.ID, &r.Source, &r.Import, &r.Number, &r.Kind, &r.Place, cells{&r.Cells},
		cells{&r.AsImported}, &r.Void, &r.Version,
	}
}

// Rows lists the rows of a kind, or with "" of all, in order. The void ones are among them.
func (tx *StudyTx) Rows(kind study.Kind) ([]*Row, error) {
	return all[Row](tx.Tx, "SELECT "+rowColumns+" FROM sheet_rows WHERE study_id = $1 AND ($2 = '' OR kind = $2) "+
		"ORDER BY place, id", tx.Study.ID, kind)
}

// Row returns one row, void or not.
func (tx *StudyTx) Row(id int64) (*Row, error) {
	return one[Row](tx.Tx, "SELECT "+rowColumns+" FROM sheet_rows WHERE study_id = $1 AND id = $2", tx.Study.ID, id)
}

// AddRows adds rows. Those with no place go last.
func (tx *StudyTx) AddRows(rows ...*Row) error {
	if len(rows) == 0 {
		return nil
	}
	first, err := tx.take("sheet_rows", len(rows))
	if err != nil {
		return err
	}
	in := tx.inserter("sheet_rows", "study_id, "+rowColumns)
	for i, r := range rows {
		r.ID, r.Version = first+int64(i), 1
		if r.Place == 0 {
			r.Place = float64(r.ID)
		}
		if err := in.add(append([]any{tx.Study.ID}, r.fields()...)...); err != nil {
			return err
		}
	}
	return errors.Join(in.flush(), tx.touch(SheetsKey))
}

// SaveRow writes a row that was read at its version.
func (tx *StudyTx) SaveRow(r *Row) error {
	if err := tx.change(ErrStale, "UPDATE sheet_rows SET version = version WHERE study_id = $1 AND id = $2 AND "+
		"version = $3", tx.Study.ID, r.ID, r.Version); err != nil {
		return err
	}
	r.Version++
	return errors.Join(tx.save("sheet_rows", rowColumns, r.fields()), tx.touch(SheetsKey))
}
