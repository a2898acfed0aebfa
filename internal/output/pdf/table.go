package pdf

import (
	"strings"

	"github.com/confia-rcm/confia/internal/output/chart"
	"github.com/confia-rcm/confia/internal/output/view"
)

const (
	padding = 3.0
	// mostLines keeps any one row within a page.
	mostLines = 25
)

// widths shares the room out among a table's columns: each gets what its longest
// word needs, and the rest goes to those with the most text.
func (w *writer) widths(t *view.Table, size, room float64) (widths []float64, fits bool) {
	least, most := make([]float64, len(t.Headers)), make([]float64, len(t.Headers))
	consider := func(i int, text string, f font, whole bool) {
		full := w.measure(text, f) + 2*padding
		most[i] = max(most[i], min(full, 260))
		if whole {
			least[i] = max(least[i], min(full, 150))
			return
		}
		least[i] = max(least[i], min(full, 70))
		for word := range strings.SplitSeq(text, " ") {
			least[i] = max(least[i], min(w.measure(word, f)+2*padding, 90))
		}
	}
	for i, header := range t.Headers {
		for word := range strings.SplitSeq(header, " ") {
			consider(i, word, font{size: size, bold: true}, true)
		}
		most[i] = max(most[i], min(w.measure(header, font{size: size, bold: true})+2*padding, 70))
	}
	for _, row := range t.Rows {
		for i, cell := range row {
			consider(i, cell.Text, font{size: size}, cell.Kind != view.Text)
		}
	}
	var needed, wanted float64
	for i := range least {
		needed, wanted = needed+least[i], wanted+most[i]
	}
	for i := range least {
		switch {
		case wanted <= room:
			widths = append(widths, most[i]*min(room/wanted, 1.25))
		case needed <= room:
			widths = append(widths, least[i]+(most[i]-least[i])*(room-needed)/(wanted-needed))
		default:
			widths = append(widths, least[i]*room/needed)
		}
	}
	return widths, needed <= room && wanted < 1.9*room
}

// table writes a table, on pages that lie on their side if it is too wide, and
// with its header again on each.
func (w *writer) table(t *view.Table) {
	if t.Wall != nil {
		w.wall(t)
		return
	}
	size, landscape := 8.0, false
	widths, fits := w.widths(t, size, a4.Wd-2*margin)
	if !fits {
		size = 7
		widths, fits = w.widths(t, size, a4.Wd-2*margin)
	}
	if !fits {
		size, landscape = 7.5, true
		widths, _ = w.widths(t, size, a4.Ht-2*margin)
	}
	numeric, headers := make([]bool, len(t.Headers)), make([]view.Cell, len(t.Headers))
	for i, header := range t.Headers {
		numeric[i], headers[i] = t.Numeric(i), view.Cell{Text: header}
	}
	plain := font{size, false, chart.Ink}
	header := w.layRow(headers, widths, font{size, true, chart.Muted})
	w.begin(header.height+14+float64(min(len(t.Rows), 6))*(plain.height()+4), landscape)
	w.flow(0, "", run{t.Title, caption})
	w.y += 2
	w.drawRow(header, widths, numeric, chart.Wash)
	for _, cells := range t.Rows {
		row := w.layRow(cells, widths, plain)
		if w.need(row.height) {
			w.drawRow(header, widths, numeric, chart.Wash)
		}
		w.drawRow(row, widths, numeric, "")
	}
	w.y += 3
}

// row is the lines of each cell.
type row struct {
	cells  [][][]run
	height float64
}

func (w *writer) layRow(cells []view.Cell, widths []float64, f font) row {
	r, lines := row{}, 1
	for i, cell := range cells {
		own := f
		if cell.Tone != view.Plain {
			own.color = toneColors[cell.Tone]
		}
		wrapped := w.wrap(widths[i]-2*padding+0.1, run{cell.Text, own})
		if len(wrapped) > mostLines {
			wrapped = append(wrapped[:mostLines-1], []run{{"…", own}})
		}
		r.cells, lines = append(r.cells, wrapped), max(lines, len(wrapped))
	}
	r.height = float64(lines)*f.height() + 3
	return r
}

func (w *writer) drawRow(r row, widths []float64, numeric []bool, fill chart.Color) {
	x, total := margin, 0.0
	for _, width := range widths {
		total += width
	}
	if fill != "" {
		w.fill(x, w.y, total, r.height, fill)
	}
	for i, lines := range r.cells {
		for k, line := range lines {
			if y := w.y + 1.5 + float64(k)*line[0].height(); numeric[i] {
				w.put(x+widths[i]-padding, y, line[0].text, line[0].font, 1)
			} else {
				w.put(x+padding, y, line[0].text, line[0].font, 0)
			}
		}
		x += widths[i]
	}
	w.y += r.height
	w.fill(margin, w.y-0.4, total, 0.4, chart.Grid)
}

var wallColors = map[view.Tone][2]chart.Color{
	view.Caution: {"#b84a00", "#fbe3cf"}, view.Good: {chart.Accent, "#e2eef6"},
}

// wall writes a calendar across a page that lies on its side.
func (w *writer) wall(t *view.Table) {
	const height = 11.5
	label, tiny := font{7, false, chart.Ink}, font{6, true, chart.Muted}
	w.begin(40+height*float64(min(len(t.Rows), 10)), true)
	first := w.measure(t.Headers[0], tiny)
	for _, row := range t.Rows {
		first = max(first, w.measure(row[0].Text, label))
	}
	first = min(first+2*padding, 210)
	week := min((w.width-first)/float64(len(t.Headers)-1), 20)
	left := func(column int) float64 { return margin + first + float64(column-1)*week }
	header := func() {
		w.fill(margin, w.y, left(len(t.Headers))-margin, 2*height, chart.Wash)
		column := 1
		for _, month := range t.Wall.Months {
			w.fill(left(column), w.y, 0.5, 2*height, chart.Grey)
			if month.Weeks > 1 {
				w.put(left(column)+week*float64(month.Weeks)/2, w.y+2, month.Name, tiny, 0.5)
			}
			column += month.Weeks
		}
		w.put(margin+padding, w.y+height+2, t.Headers[0], tiny, 0)
		for i, name := range t.Headers[1:] {
			w.put(left(i+1)+week/2, w.y+height+2, name, tiny, 0.5)
		}
		w.y += 2 * height
	}
	w.flow(0, "", run{t.Title, caption})
	header()
	for _, row := range t.Rows {
		if w.need(height) {
			header()
		}
		w.put(margin+padding, w.y+1.5, w.fit(row[0].Text, label, first-padding), label, 0)
		for i, cell := range row[1:] {
			if colors, marked := wallColors[cell.Tone]; marked {
				w.fill(left(i+1), w.y, week, height, colors[1])
				w.put(left(i+1)+week/2, w.y+0.8, cell.Text, font{7.5, false, colors[0]}, 0.5)
			}
			w.fill(left(i+1), w.y, 0.3, height, chart.Grid)
		}
		w.y += height
		w.fill(margin, w.y-0.3, left(len(row))-margin, 0.3, chart.Grid)
	}
	w.y += 3
	w.flow(0, "", run{t.Wall.Legend, small})
}
