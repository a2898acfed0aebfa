package xlsx

import (
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/confia-rcm/confia/internal/output/chart"
	"github.com/confia-rcm/confia/internal/output/view"
)

// header writes a row of headers. Those of numeric columns are centred.
func (s *sheet) header(t *view.Table, width func(column int) float64) {
	lines := 1
	for i, header := range t.Headers {
		style := headerStyle
		if t.Numeric(i) {
			style.align = "center"
		}
		s.text(i+1, s.row, header, style)
		lines = max(lines, countLines(header, width(i)-2))
	}
	s.setRowLines(s.row, lines)
	s.row++
}

func (s *sheet) body(t *view.Table, width func(column int) float64) {
	for _, row := range t.Rows[:min(len(t.Rows), excelize.TotalRows-s.row)] {
		lines := 1
		for i, cell := range row {
			s.cell(i+1, s.row, cell, cellStyle{ruled: true, wrap: true})
			if cell.Kind == view.Text {
				lines = max(lines, countLines(cell.Text, width(i)))
			}
		}
		s.setRowLines(s.row, lines)
		s.row++
	}
}

// tableSheet gives a table a sheet of its own, with its header frozen and a filter.
func (b *book) tableSheet(t *view.Table, notes []view.Remark) {
	title := t.Title
	if b.nameTaken(title) {
		title = b.T("document.table", title)
	}
	s := b.newSheet(title)
	if t.Calendar != nil {
		s.calendar(t)
		return
	}
	widths := make([]float64, len(t.Headers))
	for i, header := range t.Headers {
		for word := range strings.FieldsSeq(header) {
			widths[i] = max(widths[i], float64(len([]rune(word))+4), min(float64(len([]rune(header))/2+5), 18))
		}
		for _, row := range t.Rows {
			if i < len(row) {
				widths[i] = max(widths[i], min(float64(len([]rune(row[i].Text))+3), 52))
			}
		}
		s.setColumnWidth(i+1, max(widths[i], 5))
	}
	width := func(column int) float64 { return max(widths[column], 5) }
	s.header(t, width)
	s.body(t, width)
	s.freeze(1, 1)
	s.filter = "A1:" + cellName(len(t.Headers), s.row-1)
	total := 0.0
	for i := range widths {
		total += width(i)
	}
	for _, note := range notes {
		s.row++
		s.text(1, s.row, string(note), remarkStyle)
		s.check(s.file.MergeCell(s.name, cellName(1, s.row), cellName(max(len(widths), 2), s.row)))
		s.setRowLines(s.row, countLines(string(note), total))
	}
}

var calendarStyles = map[view.Tone]cellStyle{
	view.Plain:   {boxed: true},
	view.Caution: {boxed: true, align: "center", color: "#b84a00", fill: "#fbe3cf"},
	view.Good:    {boxed: true, align: "center", color: chart.Accent, fill: "#e2eef6"},
}

func (s *sheet) calendar(t *view.Table) {
	top := cellStyle{bold: true, size: 9, align: "center", color: chart.White, fill: chart.Accent, boxed: true}
	column := 2
	s.text(1, 1, "", top)
	for _, month := range t.Calendar.Months {
		s.text(column, 1, "", top)
		if month.Weeks > 1 {
			s.text(column, 1, month.Name, top)
			s.check(s.file.MergeCell(s.name, cellName(column, 1), cellName(column+month.Weeks-1, 1)))
		}
		column += month.Weeks
	}
	widest := 12
	for i, header := range t.Headers {
		s.text(i+1, 2, header, top)
		s.setColumnWidth(i+1, 3.2)
	}
	for r, row := range t.Rows {
		for i, cell := range row {
			s.text(i+1, r+3, cell.Text, calendarStyles[cell.Tone])
		}
		widest = max(widest, len([]rune(row[0].Text)))
	}
	s.setColumnWidth(1, float64(min(widest+2, 55)))
	s.freeze(1, 2)
	s.text(1, len(t.Rows)+4, t.Title+". "+t.Calendar.Legend, cellStyle{size: 9.5, color: chart.Muted})
}
