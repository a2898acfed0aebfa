package pdf

import (
	"github.com/confia-rcm/confia/internal/output/chart"
	"github.com/confia-rcm/confia/internal/output/view"
)

var calendarColors = map[view.Tone]struct{ text, fill chart.Color }{
	view.Caution: {"#b84a00", "#fbe3cf"}, view.Good: {chart.Accent, "#e2eef6"},
}

// calendar writes a calendar across a landscape page.
func (w *writer) calendar(t *view.Table) {
	const height = 11.5
	label, tiny := font{7, false, chart.Ink}, font{6, true, chart.Muted}
	w.beginBlock(40+height*float64(min(len(t.Rows), 10)), true)
	first := w.textWidth(t.Headers[0], tiny)
	for _, row := range t.Rows {
		first = max(first, w.textWidth(row[0].Text, label))
	}
	first = min(first+2*padding, 210)
	week := min((w.width-first)/float64(len(t.Headers)-1), 20)
	left := func(column int) float64 { return margin + first + float64(column-1)*week }
	header := func() {
		w.fillRect(margin, w.y, left(len(t.Headers))-margin, 2*height, chart.Wash)
		column := 1
		for _, month := range t.Calendar.Months {
			w.fillRect(left(column), w.y, 0.5, 2*height, chart.Grey)
			if month.Weeks > 1 {
				w.drawText(left(column)+week*float64(month.Weeks)/2, w.y+2, month.Name, tiny, 0.5)
			}
			column += month.Weeks
		}
		w.drawText(margin+padding, w.y+height+2, t.Headers[0], tiny, 0)
		for i, name := range t.Headers[1:] {
			w.drawText(left(i+1)+week/2, w.y+height+2, name, tiny, 0.5)
		}
		w.y += 2 * height
	}
	w.paragraph(0, "", run{t.Title, caption})
	header()
	for _, row := range t.Rows {
		if w.ensureRoom(height) {
			header()
		}
		w.drawText(margin+padding, w.y+1.5, w.truncate(row[0].Text, label, first-padding), label, 0)
		for i, cell := range row[1:] {
			if colors, marked := calendarColors[cell.Tone]; marked {
				w.fillRect(left(i+1), w.y, week, height, colors.fill)
				w.drawText(left(i+1)+week/2, w.y+0.8, cell.Text, font{7.5, false, colors.text}, 0.5)
			}
			w.fillRect(left(i+1), w.y, 0.3, height, chart.Grid)
		}
		w.y += height
		w.fillRect(margin, w.y-0.3, left(len(row))-margin, 0.3, chart.Grid)
	}
	w.y += 3
	w.paragraph(0, "", run{t.Calendar.Legend, small})
}
