// Package view is the one model of what a person reads: a document of
// sentences, figures, tables and charts, already in their language. Each output
// format only has to draw it.
package view

import (
	"github.com/confia-rcm/confia/internal/output/chart"
	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/stats"
)

// Document is a report, or the answer of one command.
type Document struct {
	Locale          locale.Locale
	Title, Subtitle string
	Sections        []*Section
	Footer          []string
	// Workings are for a format that can calculate.
	Workings []Working
}

// Working is a Weibull fit by maximum likelihood, with the lives to redo it from.
type Working struct {
	Name, Unit           string
	Times                []float64 // rising, a failure before a suspension of its age
	Failed               []bool
	Beta, Eta, Mean, B10 float64
}

// Section is a part of a document, with parts of its own.
type Section struct {
	ID, Title string
	Aside     string // a few words beside the title
	// Folded is true for what stays one click down, and out of a short output.
	Folded bool
	// Subject is true for one of many alike, such as an asset. It is printed even
	// when folded.
	Subject  bool
	Blocks   []Block
	Sections []*Section
}

// Add adds blocks to the section, leaving out those with nothing in them.
func (s *Section) Add(blocks ...Block) *Section {
	for _, b := range blocks {
		if !b.empty() {
			s.Blocks = append(s.Blocks, b)
		}
	}
	return s
}

// Nest adds sections within the section, leaving out those with nothing in them.
func (s *Section) Nest(sections ...*Section) *Section {
	s.Sections = Filled(append(s.Sections, sections...)...)
	return s
}

// Filled returns the sections that have something in them.
func Filled(sections ...*Section) []*Section {
	var kept []*Section
	for _, s := range sections {
		if s != nil && len(s.Blocks)+len(s.Sections) > 0 {
			kept = append(kept, s)
		}
	}
	return kept
}

// Block is a Paragraph, a Remark, Statements, Figures, Charts or a *Table.
type Block interface{ empty() bool }

// Tone says how something should strike the reader.
type Tone string

// The tones.
const (
	Plain   Tone = ""
	Good    Tone = "good"
	Caution Tone = "caution"
	Bad     Tone = "bad"
)

// Paragraph is running text.
type Paragraph string

// Remark is small print: a definition or a limit.
type Remark string

// Statements are conclusions or findings.
type Statements []Statement

// Statement is one point: what it comes to, and why.
type Statement struct {
	Tone       Tone
	Lead, Text string
	Items      []string
	Remedy     string
	Link       string // the ID of a section, or a page, that says more
}

// Figures are indicators, each of which opens to show how it was worked out.
type Figures []Figure

// Figure is one indicator.
type Figure struct {
	Label, Value string
	// Number is the value unrounded, where Kind is not Text.
	Number stats.Number
	Kind   CellKind
	Note   string // its bounds, or its target
	Tone   Tone

	Meaning string
	Steps   []string // the formula, and then with the numbers filled in
	Rows    string   // the rows of the file behind it
	Link    string   // the ID of the section, or the page, that lists them
}

// Charts are pictures that go side by side where there is room.
type Charts []*chart.Chart

// Table is rows of cells under headers.
type Table struct {
	Title   string
	Headers []string
	Rows    [][]Cell
	// Searchable is true for a table too long to read through.
	Searchable bool
	// Verbatim is true for a table whose cells keep their lines and spaces.
	Verbatim bool
	// Wall is not nil for a calendar, whose columns after the first are weeks.
	Wall *Wall
}

// Wall is what a calendar has besides its rows. A cell's tone is its colour.
type Wall struct {
	Months []Month
	Legend string
}

// Month is a name over some weeks.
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

// Tidy drops the columns that have nothing in any row.
func (t *Table) Tidy() *Table {
	for column := len(t.Headers) - 1; column > 0; column-- {
		used := false
		for _, row := range t.Rows {
			used = used || row[column].Text != "" && row[column].Text != locale.None
		}
		if !used {
			t.Headers = append(t.Headers[:column], t.Headers[column+1:]...)
			for i, row := range t.Rows {
				t.Rows[i] = append(row[:column], row[column+1:]...)
			}
		}
	}
	return t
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

func (p Paragraph) empty() bool  { return p == "" }
func (r Remark) empty() bool     { return r == "" }
func (s Statements) empty() bool { return len(s) == 0 }
func (f Figures) empty() bool    { return len(f) == 0 }
func (c Charts) empty() bool     { return len(c) == 0 }
func (t *Table) empty() bool     { return t == nil || len(t.Rows) == 0 }
