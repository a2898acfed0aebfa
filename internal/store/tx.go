package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"strconv"
	"strings"
	"time"
)

// The errors that a caller can act on.
var (
	ErrNotFound = errors.New("not found")
	// ErrStale is that of a write to something which has changed since it was read.
	ErrStale = errors.New("changed meanwhile")
	ErrTaken = errors.New("already taken")
)

// Tx is a transaction.
type Tx struct {
	ctx      context.Context
	tx       *sql.Tx
	postgres bool
	Now      time.Time
}

// Read runs some reads, which see the database at one instant.
func (s *Store) Read(ctx context.Context, do func(*Tx) error) error {
	options := &sql.TxOptions{ReadOnly: true}
	if s.postgres {
		options.Isolation = sql.LevelRepeatableRead
	}
	return s.run(ctx, s.reader, options, do)
}

// Write runs some writes, all or none.
func (s *Store) Write(ctx context.Context, do func(*Tx) error) error {
	return s.run(ctx, s.writer, nil, do)
}

func (s *Store) run(ctx context.Context, db *sql.DB, options *sql.TxOptions, do func(*Tx) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	// A statement is never broken off, which would cost the connection. Long reads and
	// writes look at ctx between rows.
	tx, err := db.BeginTx(context.WithoutCancel(ctx), options)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // it does nothing after a commit
	if err := do(&Tx{ctx, tx, s.postgres, time.Now().Truncate(time.Second)}); err != nil {
		return err
	}
	return tx.Commit()
}

// values brings arguments to the few types that both drivers treat alike.
func values(args []any) []any {
	plain := make([]any, len(args))
	for i, arg := range args {
		value, err := driver.DefaultParameterConverter.ConvertValue(arg)
		if err != nil {
			value = arg // for the driver to refuse
		}
		if text, is := value.(string); is { // PostgreSQL takes neither a NUL nor broken UTF-8
			value = strings.ToValidUTF8(strings.ReplaceAll(text, "\x00", ""), "\uFFFD")
		}
		plain[i] = value
	}
	return plain
}

func (tx *Tx) exec(query string, args ...any) error {
	_, err := tx.tx.Exec(query, values(args)...)
	return err
}

// change is exec for a statement that must touch a row, and otherwise gives an error.
func (tx *Tx) change(otherwise error, query string, args ...any) error {
	result, err := tx.tx.Exec(query, values(args)...)
	if err != nil {
		return err
	}
	if n, err := result.RowsAffected(); err != nil || n > 0 {
		return err
	}
	return otherwise
}

// scan reads one row.
func (tx *Tx) scan(into []any, query string, args ...any) error {
	err := tx.tx.QueryRow(query, values(args)...).Scan(into...)
	if errors.Is(err, sql.ErrNoRows) {
		return ErrNotFound
	}
	return err
}

// each reads every row into the same places, and calls visit for it.
func (tx *Tx) each(into []any, visit func() error, query string, args ...any) error {
	rows, err := tx.tx.Query(query, values(args)...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for n := 1; rows.Next(); n++ {
		err = rows.Scan(into...)
		if err == nil {
			err = visit()
		}
		if err == nil && n%4096 == 0 {
			err = tx.ctx.Err()
		}
		if err != nil {
			return err
		}
	}
	return rows.Err()
}

// record is a pointer to a struct that stands for a row. fields gives its
// fields in the order of the columns, to read into and to write from.
type record[T any] interface {
	*T
	fields() []any
}

func one[T any, R record[T]](tx *Tx, query string, args ...any) (*T, error) {
	var row T
	if err := tx.scan(R(&row).fields(), query, args...); err != nil {
		return nil, err
	}
	return &row, nil
}

func all[T any, R record[T]](tx *Tx, query string, args ...any) ([]*T, error) {
	var row, zero T
	list := []*T{}
	err := tx.each(R(&row).fields(), func() error {
		list, row = append(list, new(row)), zero
		return nil
	}, query, args...)
	return list, err
}

// placeholders returns "$1, $2, …" for n values after the first so many.
func placeholders(after, n int) string {
	marks := make([]string, n)
	for i := range marks {
		marks[i] = "$" + strconv.Itoa(after+i+1)
	}
	return strings.Join(marks, ", ")
}

func (tx *Tx) insert(table, columns string, fields ...any) error {
	return tx.exec("INSERT INTO "+table+" ("+columns+") VALUES ("+placeholders(0, len(fields))+")", fields...)
}

// inserter adds many rows to one table.
type inserter struct {
	tx             *Tx
	table, columns string
	batch, held    int
	values         []any
	prepared       *sql.Stmt // for a whole batch
}

func (tx *Tx) inserter(table, columns string) *inserter {
	in := &inserter{tx: tx, table: table, columns: columns, batch: 1}
	if tx.postgres && table != "file_chunks" { // each statement is a round trip
		in.batch = 200
	}
	return in
}

func (in *inserter) add(fields ...any) error {
	in.values, in.held = append(in.values, values(fields)...), in.held+1
	if in.held < in.batch {
		return nil
	}
	return in.flush()
}

// flush writes the rows that are held. It must be called after the last.
func (in *inserter) flush() (err error) {
	if in.held == 0 {
		return nil
	}
	if in.prepared == nil || in.held < in.batch {
		rows, width := make([]string, in.held), len(in.values)/in.held
		for i := range rows {
			rows[i] = "(" + placeholders(i*width, width) + ")"
		}
		//nolint:gosec // the names are our own
		in.prepared, err = in.tx.tx.Prepare("INSERT INTO " + in.table + " (" + in.columns +
			") VALUES " + strings.Join(rows, ", "))
		if err != nil {
			return err
		}
	}
	_, err = in.prepared.Exec(in.values...)
	if in.held < in.batch {
		in.prepared = nil
	}
	in.values, in.held = in.values[:0], 0
	return errors.Join(err, in.tx.ctx.Err())
}

// Page is a part of a list.
type Page struct{ Offset, Limit int }

// Whole is the page that has all of a list.
var Whole = Page{Limit: 1 << 40}

// Slice returns a page of a list that is at hand.
func Slice[T any](all []T, p Page) []T {
	return all[min(p.Offset, len(all)):min(p.Offset+p.Limit, len(all))]
}

func (p Page) sql() string {
	return " LIMIT " + strconv.Itoa(p.Limit) + " OFFSET " + strconv.Itoa(p.Offset)
}

// where gathers the conditions of a query.
type where struct {
	tests []string
	args  []any
}

// add adds a test, in which each ? stands for the next argument.
func (w *where) add(test string, args ...any) {
	for _, arg := range args {
		w.args = append(w.args, arg)
		test = strings.Replace(test, "?", "$"+strconv.Itoa(len(w.args)), 1)
	}
	w.tests = append(w.tests, test)
}

// among adds the test that a column has one of some values, unless there are none.
func among[T any](w *where, column string, values []T) {
	if len(values) > 0 {
		w.tests = append(w.tests, column+" IN ("+placeholders(len(w.args), len(values))+")")
	}
	for _, value := range values {
		w.args = append(w.args, value)
	}
}

func (w *where) sql() string { return " WHERE " + strings.Join(w.tests, " AND ") }
