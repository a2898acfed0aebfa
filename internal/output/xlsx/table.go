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
		l := headerLook
		if t.Numeric(i) {
			l.align = "center"
		}
		s.text(i+1, s.row, header, l)
		lines = max(lines, linesOf(header, width(i)-2))
	}
	s.lines(s.row, lines)
	s.row++
}

func (s *sheet) body(t *view.Table, width func(column int) float64) {
	for _, row := range t.Rows[:min(len(t.Rows), excelize.TotalRows-s.row)] {
		lines := 1
		for i, cell := range row {
			s.cell(i+1, s.row, cell, look{ruled: true, wrap: true})
			if cell.Kind == view.Text {
				lines = max(lines, linesOf(cell.Text, width(i)))
			}
		}
		s.lines(s.row, lines)
		s.row++
	}
}

// tableSheet gives a table a sheet of its own, with its header frozen and a filter.
func (b *book) tableSheet(t *view.Table, notes []view.Remark) {
	title := t.Title
	if b.has(title) {
		title = b.T("document.table", title)
	}
	s := b.newSheet(title)
	if t.Wall != nil {
		s.wall(t)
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
		s.width(i+1, max(widths[i], 5))
	}
	width := func(column int) float64 { return max(widths[column], 5) }
	s.header(t, width)
	s.body(t, width)
	s.freeze(1, 1)
	s.filter = "A1:" + ref(len(t.Headers), s.row-1)
	total := 0.0
	for i := range widths {
		total += width(i)
	}
	for _, note := range notes {
		s.row++
		s.text(1, s.row, string(note), remarkLook)
		s.check(s.file.MergeCell(s.name, ref(1, s.row), ref(max(len(widths), 2), s.row)))
		s.lines(s.row, linesOf(string(note), total))
	}
}

var wallLooks = map[view.Tone]look{
	view.Plain:   {boxed: true},
	view.Caution: {boxed: true, align: "center", color: "#b84a00", fill: "#fbe3cf"},
	view.Good:    {boxed: true, align: "center", color: chart.Accent, fill: "#e2eef6"},
}

func (s *sheet) wall(t *view.Table) {
	top := look{bold: true, size: 9, align: "center", color: chart.White, fill: chart.Accent, boxed: true}
	column := 2
	s.text(1, 1, "", top)
	for _, month := range t.Wall.Months {
		s.text(column, 1, "", top)
		if month.Weeks > 1 {
			s.text(column, 1, month.Name, top)
			s.check(s.file.MergeCell(s.name, ref(column, 1), ref(column+month.Weeks-1, 1)))
		}
		column += month.Weeks
	}
	widest := 12
	for i, header := range t.Headers {
		s.text(i+1, 2, header, top)
		s.width(i+1, 3.2)
	}
	for r, row := range t.Rows {
		for i, cell := range row {
			s.text(i+1, r+3, cell.Text, wallLooks[cell.Tone])
		}
		widest = max(widest, len([]rune(row[0].Text)))
	}
	s.width(1, float64(min(widest+2, 55)))
	s.freeze(1, 2)
	s.text(1, len(t.Rows)+4, t.Title+". "+t.Wall.Legend, look{size: 9.5, color: chart.Muted})
}
