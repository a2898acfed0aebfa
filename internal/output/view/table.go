package view

import (
	"slices"

	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/stats"
)

// Table is rows of cells under headers.
type Table struct {
	Title   string
	Headers []string
	Rows    [][]Cell
	// Searchable is true for a table too long to read through.
	Searchable bool
	// Verbatim is true for a table whose cells keep their lines and spaces.
	Verbatim bool
	// Calendar is not nil for a calendar, whose columns after the first are weeks.
	Calendar *Calendar
}

// Calendar holds the month headings and the legend of a table that is a wall calendar. A cell's tone is its
// colour.
type Calendar struct {
	Months []Month
	Legend string
}

// Month is a calendar's heading over a number of week columns.
type Month struct {
	Name  string
	Weeks int
}

// Add adds a row.
func (t *Table) Add(cells ...Cell) { t.Rows = append(t.Rows, cells) }

// Numeric reports whether a column holds figures, and so aligns to the right.
func (t *Table) Numeric(column int) bool {
	for _, row := range t.Rows {
		if column < len(row) && row[column].Kind != Text {
			return true
		}
	}
	return false
}

// DropEmptyColumns drops every column but the first that has no value in any row.
func (t *Table) DropEmptyColumns() *Table {
	for column := len(t.Headers) - 1; column > 0; column-- {
		hasValue := func(row []Cell) bool { return row[column].Text != "" && row[column].Text != locale.None }
		if !slices.ContainsFunc(t.Rows, hasValue) {
			t.DropColumn(column)
		}
	}
	return t
}

// DropColumn removes a column from the headers and from every row.
func (t *Table) DropColumn(column int) {
	t.Headers = slices.Delete(t.Headers, column, column+1)
	for i, row := range t.Rows {
		t.Rows[i] = slices.Delete(row, column, column+1)
	}
}

// CellKind is what a cell holds.
type CellKind uint8

// The kinds. A Range is two figures, and so has no one value.
const (
	Text CellKind = iota
	Number
	Fraction
	Range
	Date // its value is a clock.Time
)

// Cell is one cell. It keeps its unrounded value for formats that can hold it.
type Cell struct {
	Text   string
	Kind   CellKind
	Value  stats.Number
	Tone   Tone
	Link   string // the ID of a section, or a page
	Indent int    // its depth in a tree
}
