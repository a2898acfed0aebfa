package store

import (
	"database/sql"
	"errors"
	"strings"
)

// postgresBatch is how many rows go in one statement to PostgreSQL, where each is a round trip.
const postgresBatch = 200

// inserter adds many rows to one table. Call flush after the last.
type inserter struct {
	tx        *Tx
	table     string
	batchSize int
	names     string    // of the columns
	pending   int       // rows not yet written
	args      []any     // of the pending rows
	prepared  *sql.Stmt // for a full batch
}

func (tx *Tx) inserter(table string) *inserter {
	in := &inserter{tx: tx, table: table, batchSize: 1}
	if tx.postgres && table != "file_chunks" { // a chunk is large enough by itself
		in.batchSize = postgresBatch
	}
	return in
}

// add copies a row's values. Every row must have the same columns.
func (in *inserter) add(row columns) error {
	if in.names == "" {
		in.names = row.names()
	}
	for _, c := range row {
		in.args = append(in.args, driverValue(c.field))
	}
	in.pending++
	if in.pending < in.batchSize {
		return nil
	}
	return in.flush()
}

// flush writes the pending rows.
func (in *inserter) flush() error {
	if in.pending == 0 {
		return nil
	}
	statement, err := in.statement()
	if err == nil {
		_, err = statement.Exec(in.args...)
	}
	in.args, in.pending = in.args[:0], 0
	return errors.Join(wrap("adding to "+in.table, err), in.tx.ctx.Err())
}

// statement returns a statement for the pending rows. The transaction closes it.
func (in *inserter) statement() (*sql.Stmt, error) {
	full := in.pending == in.batchSize
	if full && in.prepared != nil {
		return in.prepared, nil
	}
	width := len(in.args) / in.pending
	rows := make([]string, in.pending)
	for i := range rows {
		rows[i] = "(" + placeholders(i*width, width) + ")"
	}
	//nolint:gosec // the names are our own
	query := "INSERT INTO " + in.table + " (" + in.names + ") VALUES " + strings.Join(rows, ", ")
	statement, err := in.tx.tx.Prepare(query)
	if full {
		in.prepared = statement
	}
	return statement, err
}
