package xlsx

import (
	"cmp"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/confia-rcm/confia/internal/output/chart"
	"github.com/confia-rcm/confia/internal/output/view"
)

func (b *book) proseSheet(title string) *sheet {
	s := b.newSheet(title)
	s.width(1, firstWidth)
	for column := 2; column <= proseColumns; column++ {
		s.width(column, otherWidth)
	}
	return s
}

func (s *sheet) line(text string, l look) {
	s.text(1, s.row, text, l)
	if l.size > 12 {
		s.check(s.file.SetRowHeight(s.name, s.row, 1.5*l.size))
	}
	s.row++
}

func (s *sheet) paragraph(text string, l look) {
	l.wrap = true
	s.text(1, s.row, text, l)
	s.span(1, text)
}

// span merges the row from a column to the last, and ends it.
func (s *sheet) span(from int, text string) {
	s.check(s.file.MergeCell(s.name, ref(from, s.row), ref(proseColumns, s.row)))
	width := proseWidth
	if from > 1 {
		width = (proseColumns + 1 - from) * otherWidth
	}
	height := 15*float64(linesOf(text, float64(width))) + 4
	s.check(s.file.SetRowHeight(s.name, s.row, min(height, excelize.MaxRowHeight)))
	s.row++
}

func (s *sheet) block(block view.Block) {
	switch block := block.(type) {
	case view.Paragraph:
		s.paragraph(string(block), look{})
	case view.Remark:
		s.paragraph(string(block), remarkLook)
	case view.Statements:
		for _, each := range block {
			s.statement(each)
		}
	case view.Figures:
		for _, f := range block {
			s.text(1, s.row, f.Label, look{ruled: true, wrap: true})
			s.cell(2, s.row, view.Cell{Text: f.Value, Kind: cmp.Or(f.Kind, view.Range), Value: f.Number, Tone: f.Tone},
				look{ruled: true, bold: true})
			s.text(3, s.row, "  "+f.Note, remarkLook)
			s.span(3, f.Note)
			s.lines(s.row-1, linesOf(f.Label, firstWidth))
		}
		s.row++
	case view.Charts:
		s.charts(block)
	}
}

func (s *sheet) statement(each view.Statement) {
	font := func(bold bool, color chart.Color) *excelize.Font {
		return &excelize.Font{Family: "Calibri", Size: 11, Bold: bold, Color: string(color)}
	}
	runs := []excelize.RichTextRun{
		{Text: each.Lead, Font: font(true, cmp.Or(toneColors[each.Tone], chart.Ink))},
		{Text: " " + each.Text, Font: font(false, chart.Ink)},
	}
	const maxRichText = 30_000 // a cell holds 32,767 characters
	whole := each.Lead + each.Text
	if each.Lead == "" || len(whole) > maxRichText {
		s.paragraph(whole, look{})
	} else {
		s.check(s.file.SetCellRichText(s.name, ref(1, s.row), runs))
		s.paint(1, s.row, look{wrap: true})
		s.span(1, whole)
	}
	for _, item := range each.Items {
		s.paragraph("• "+item, look{size: 10})
	}
	if each.Remedy != "" {
		s.paragraph(strings.ReplaceAll(each.Remedy, "\n", " "), remarkLook)
	}
}

func (s *sheet) contents(sheets []*sheet) {
	s.row++
	for i, other := range sheets {
		if i == 0 {
			s.line(s.T("document.contents"), headingLook)
		}
		s.check(s.file.SetCellHyperLink(s.name, ref(1, s.row), "'"+other.name+"'!A1", "Location"))
		s.line(other.title, look{color: chart.Accent})
	}
	s.row++
}

func (s *sheet) shortTable(t *view.Table) {
	width := func(column int) float64 {
		if column == 0 {
			return firstWidth
		}
		return otherWidth
	}
	if t.Title != "" {
		s.line(t.Title, look{bold: true})
	}
	s.header(t, width)
	s.body(t, width)
	s.row++
}
