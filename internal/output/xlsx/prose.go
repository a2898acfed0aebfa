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
	s.setColumnWidth(1, firstWidth)
	for column := 2; column <= proseColumns; column++ {
		s.setColumnWidth(column, otherWidth)
	}
	return s
}

func (s *sheet) line(text string, style cellStyle) {
	s.text(1, s.row, text, style)
	if style.size > 12 {
		s.check(s.file.SetRowHeight(s.name, s.row, 1.5*style.size))
	}
	s.row++
}

func (s *sheet) paragraph(text string, style cellStyle) {
	style.wrap = true
	s.text(1, s.row, text, style)
	s.mergeRow(1, text)
}

// mergeRow merges the row from a column to the last, and ends it.
func (s *sheet) mergeRow(from int, text string) {
	s.check(s.file.MergeCell(s.name, cellName(from, s.row), cellName(proseColumns, s.row)))
	width := proseWidth
	if from > 1 {
		width = (proseColumns + 1 - from) * otherWidth
	}
	height := 15*float64(countLines(text, float64(width))) + 4
	s.check(s.file.SetRowHeight(s.name, s.row, min(height, excelize.MaxRowHeight)))
	s.row++
}

func (s *sheet) block(block view.Block) {
	switch block := block.(type) {
	case view.Paragraph:
		s.paragraph(string(block), cellStyle{})
	case view.Remark:
		s.paragraph(string(block), remarkStyle)
	case view.Statements:
		for _, each := range block {
			s.statement(each)
		}
	case view.Figures:
		for _, f := range block {
			s.text(1, s.row, f.Label, cellStyle{ruled: true, wrap: true})
			s.cell(2, s.row, view.Cell{Text: f.Value, Kind: cmp.Or(f.Kind, view.Range), Value: f.Number, Tone: f.Tone},
				cellStyle{ruled: true, bold: true})
			s.text(3, s.row, "  "+f.Note, remarkStyle)
			s.mergeRow(3, f.Note)
			s.setRowLines(s.row-1, countLines(f.Label, firstWidth))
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
		s.paragraph(whole, cellStyle{})
	} else {
		s.check(s.file.SetCellRichText(s.name, cellName(1, s.row), runs))
		s.setStyle(1, s.row, cellStyle{wrap: true})
		s.mergeRow(1, whole)
	}
	for _, item := range each.Items {
		s.paragraph("• "+item, cellStyle{size: 10})
	}
	if each.Remedy != "" {
		s.paragraph(strings.ReplaceAll(each.Remedy, "\n", " "), remarkStyle)
	}
}

func (s *sheet) contents(sheets []*sheet) {
	s.row++
	for i, other := range sheets {
		if i == 0 {
			s.line(s.T("document.contents"), headingStyle)
		}
		s.check(s.file.SetCellHyperLink(s.name, cellName(1, s.row), "'"+other.name+"'!A1", "Location"))
		s.line(other.title, cellStyle{color: chart.Accent})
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
		s.line(t.Title, cellStyle{bold: true})
	}
	s.header(t, width)
	s.body(t, width)
	s.row++
}
