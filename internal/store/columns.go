package store

import (
	"strconv"
	"strings"
)

// column pairs a column's name with its field: a pointer or a converter from column_types.go
// or, for a column that is only written, a plain value.
type column struct {
	name  string
	field any
}

// columns is a row's columns. Statements take both names and arguments from it, so the two
// cannot get out of step.
type columns []column

// names returns the names as an SQL list.
func (cs columns) names() string {
	names := make([]string, len(cs))
	for i, c := range cs {
		names[i] = c.name
	}
	return strings.Join(names, ", ")
}

// fields returns the fields, to scan into or to pass as arguments.
func (cs columns) fields() []any {
	fields := make([]any, len(cs))
	for i, c := range cs {
		fields[i] = c.field
	}
	return fields
}

// record is a pointer to a struct that declares its columns.
type record[T any] interface {
	*T
	columns() columns
}

// selectOne reads the record that some clauses pick from a table, or returns ErrNotFound.
func selectOne[T any, R record[T]](tx *Tx, table, clauses string, args ...any) (*T, error) {
	var row T
	cs := R(&row).columns()
	if err := tx.scan("reading "+table, cs.fields(), selectSQL(table, cs, clauses), args...); err != nil {
		return nil, err
	}
	return &row, nil
}

// selectAll reads the records that some clauses pick from a table. The list is never nil.
func selectAll[T any, R record[T]](tx *Tx, table, clauses string, args ...any) ([]*T, error) {
	var row, zero T
	list := []*T{}
	collect := func() error {
		list = append(list, new(row))
		row = zero
		return nil
	}
	err := tx.each(table, R(&row).columns(), collect, clauses, args...)
	return list, err
}

func selectSQL(table string, cs columns, clauses string) string {
	return "SELECT " + cs.names() + " FROM " + table + " " + clauses
}

func insertSQL(table string, cs columns) string {
	return "INSERT INTO " + table + " (" + cs.names() + ") VALUES (" + placeholders(0, len(cs)) + ")"
}

func (tx *Tx) insert(table string, cs columns) error {
	return tx.exec("adding to "+table, insertSQL(table, cs), cs.fields()...)
}

// placeholders returns "$1, $2, …" for n arguments, skipping the first after numbers.
func placeholders(after, n int) string {
	marks := make([]string, n)
	for i := range marks {
		marks[i] = "$" + strconv.Itoa(after+i+1)
	}
	return strings.Join(marks, ", ")
}
