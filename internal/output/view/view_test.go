package view

import (
	"reflect"
	"slices"
	"testing"

	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/testkit"
)

func row(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i].Text = text
	}
	return cells
}

func TestColumnsWithNoValueAreDroppedButNotTheFirst(t *testing.T) {
	got := &Table{
		Headers: []string{"Asset", "Name", "MTBF", "Cost", "Failures"},
		Rows:    [][]Cell{row("", "", locale.None, locale.None, "0"), row("", "", "120", "", "0")},
	}
	want := &Table{
		Headers: []string{"Asset", "MTBF", "Failures"},
		Rows:    [][]Cell{row("", locale.None, "0"), row("", "120", "0")},
	}
	got.DropEmptyColumns()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestAColumnIsNumericIfAnyCellIs(t *testing.T) {
	table := &Table{Rows: [][]Cell{row("P1", "n/a"), {{Text: "P2"}, {Text: "1 to 2", Kind: Range}}}}
	testkit.Equal(t, "names", table.Numeric(0), false)
	testkit.Equal(t, "ranges", table.Numeric(1), true)
	testkit.Equal(t, "beyond the last column", table.Numeric(2), false)
}

func TestEmptyBlocksAreLeftOut(t *testing.T) {
	var noTable *Table
	s := new(Section).Add(Paragraph(""), Remark(""), Statements{}, Figures{}, Charts{}, noTable,
		&Table{Headers: []string{"Asset"}}, Remark("kept"))
	if want := []Block{Remark("kept")}; !reflect.DeepEqual(s.Blocks, want) {
		t.Errorf("blocks = %v, want %v", s.Blocks, want)
	}
}

func TestEmptySectionsAreLeftOut(t *testing.T) {
	parent := new(Section).Nest(new(Section).Add(Paragraph("text")))
	hollow := new(Section).Nest(&Section{Title: "Only a title"})
	if got := NonEmpty(nil, hollow, parent); !slices.Equal(got, []*Section{parent}) {
		t.Errorf("got %v, want only the section with text below it", got)
	}
}
