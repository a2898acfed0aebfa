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

func (r *Row) columns() columns {
	return append(r.Origin.columns(), columns{
		{"row_no", &r.Number},
		{"kind", &r.Kind},
		{"place", &r.Place},
		{"cells", cells{&r.Cells}},
	}...)
}

// Rows lists the rows of a kind, or with "" of all, in order. The void ones are among them.
func (tx *StudyTx) Rows(kind study.Kind) ([]*Row, error) {
	return selectAll[Row](tx.Tx, "sheet_rows",
		"WHERE study_id = $1 AND ($2 = '' OR kind = $2) ORDER BY place, id", tx.Study.ID, kind)
}

// Row returns one row, void or not.
func (tx *StudyTx) Row(id int64) (*Row, error) {
	return selectOne[Row](tx.Tx, "sheet_rows", byID, tx.Study.ID, id)
}

// AddRows adds rows. Those with no place go last.
func (tx *StudyTx) AddRows(rows ...*Row) error {
	if len(rows) == 0 {
		return nil
	}
	first, err := tx.reserveIDs("sheet_rows", len(rows))
	if err != nil {
		return err
	}
	in := tx.inserter("sheet_rows")
	for i, r := range rows {
		r.ID, r.Version = first+int64(i), 1
		if r.Place == 0 {
			r.Place = float64(r.ID)
		}
		if err := in.add(tx.withStudy(r.columns())); err != nil {
			return err
		}
	}
	return errors.Join(in.flush(), tx.touch(SheetsKey))
}

// SaveRow writes a row, or returns ErrStale if it has changed since it was read.
func (tx *StudyTx) SaveRow(r *Row) error {
	err := tx.execOr(ErrStale, "checking a row's version",
		"UPDATE sheet_rows SET version = version "+byID+" AND version = $3", tx.Study.ID, r.ID, r.Version)
	if err != nil {
		return err
	}
	r.Version++
	return errors.Join(tx.save("sheet_rows", r.columns()), tx.touch(SheetsKey))
}
