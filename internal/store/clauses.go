package store

import (
	"strconv"
	"strings"
)

// Page is a part of a list.
type Page struct{ Offset, Limit int }

// All is the page that has all of a list.
var All = Page{Limit: 1 << 40}

// PageOf returns a page of a list that is already in memory.
func PageOf[T any](all []T, p Page) []T {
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

// whereIn adds the test that a column has one of some values, unless there are none.
func whereIn[T any](w *where, column string, values []T) {
	if len(values) > 0 {
		w.tests = append(w.tests, column+" IN ("+placeholders(len(w.args), len(values))+")")
	}
	for _, value := range values {
		w.args = append(w.args, value)
	}
}

func (w *where) sql() string { return " WHERE " + strings.Join(w.tests, " AND ") }
