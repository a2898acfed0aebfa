package pdf

import (
	"strings"

	"github.com/confia-rcm/confia/internal/output/chart"
	"github.com/confia-rcm/confia/internal/output/view"
)

const (
	padding = 3.0
	// maxCellLines keeps any one row within a page.
	maxCellLines = 25
)

// columnWidths divides the available width among a table's columns. Each gets what its longest word needs,
// and the rest goes to those with the most text.
func (w *writer) columnWidths(t *view.Table, size, room float64) (columnWidths []float64, fits bool) {
	minWidths, maxWidths := make([]float64, len(t.Headers)), make([]float64, len(t.Headers))
	consider := func(i int, text string, f font, whole bool) {
		full := w.textWidth(text, f) + 2*padding
		maxWidths[i] = max(maxWidths[i], min(full, 260))
		if whole {
			minWidths[i] = max(minWidths[i], min(full, 150))
			return
		}
		minWidths[i] = max(minWidths[i], min(full, 70))
		for word := range strings.SplitSeq(text, " ") {
			minWidths[i] = max(minWidths[i], min(w.textWidth(word, f)+2*padding, 90))
		}
	}
	for i, header := range t.Headers {
		for word := range strings.SplitSeq(header, " ") {
			consider(i, word, font{size: size, bold: true}, true)
		}
		maxWidths[i] = max(maxWidths[i], min(w.textWidth(header, font{size: size, bold: true})+2*padding, 70))
	}
	for _, row := range t.Rows {
		for i, cell := range row {
			consider(i, cell.Text, font{size: size}, cell.Kind != view.Text)
		}
	}
	var needed, wanted float64
	for i := range minWidths {
		needed, wanted = needed+minWidths[i], wanted+maxWidths[i]
	}
	for i := range minWidths {
		switch {
		case wanted <= room:
			columnWidths = append(columnWidths, maxWidths[i]*min(room/wanted, 1.25))
		case needed <= room:
			columnWidths = append(columnWidths, minWidths[i]+(maxWidths[i]-minWidths[i])*(room-needed)/(wanted-needed))
		default:
			columnWidths = append(columnWidths, minWidths[i]*room/needed)
		}
	}
	return columnWidths, needed <= room && wanted < 1.9*room
}

// table writes a table, on landscape pages if it is too wide, and
// with its header again on each.
func (w *writer) table(t *view.Table) {
	if t.Calendar != nil {
		w.calendar(t)
		return
	}
	size, landscape := 8.0, false
	widths, fits := w.columnWidths(t, size, a4.Wd-2*margin)
	if !fits {
		size = 7
		widths, fits = w.columnWidths(t, size, a4.Wd-2*margin)
	}
	if !fits {
		size, landscape = 7.5, true
		widths, _ = w.columnWidths(t, size, a4.Ht-2*margin)
	}
	numeric, headers := make([]bool, len(t.Headers)), make([]view.Cell, len(t.Headers))
	for i, header := range t.Headers {
		numeric[i], headers[i] = t.Numeric(i), view.Cell{Text: header}
	}
	plain := font{size, false, chart.Ink}
	header := w.layOutRow(headers, widths, font{size, true, chart.Muted})
	w.beginBlock(header.height+14+float64(min(len(t.Rows), 6))*(plain.height()+4), landscape)
	w.paragraph(0, "", run{t.Title, caption})
	w.y += 2
	w.drawRow(header, widths, numeric, chart.Wash)
	for _, cells := range t.Rows {
		row := w.layOutRow(cells, widths, plain)
		if w.ensureRoom(row.height) {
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

func (w *writer) layOutRow(cells []view.Cell, widths []float64, f font) row {
	r, lines := row{}, 1
	for i, cell := range cells {
		cellFont := f
		if cell.Tone != view.Plain {
			cellFont.color = toneColors[cell.Tone]
		}
		wrapped := w.wrap(widths[i]-2*padding+0.1, run{cell.Text, cellFont})
		if len(wrapped) > maxCellLines {
			wrapped = append(wrapped[:maxCellLines-1], []run{{"…", cellFont}})
		}
		r.cells = append(r.cells, wrapped)
		lines = max(lines, len(wrapped))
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
		w.fillRect(x, w.y, total, r.height, fill)
	}
	for i, lines := range r.cells {
		for k, line := range lines {
			y := w.y + 1.5 + float64(k)*line[0].height()
			if numeric[i] {
				w.drawText(x+widths[i]-padding, y, line[0].text, line[0].font, 1)
			} else {
				w.drawText(x+padding, y, line[0].text, line[0].font, 0)
			}
		}
		x += widths[i]
	}
	w.y += r.height
	w.fillRect(margin, w.y-0.4, total, 0.4, chart.Grid)
}
