// Package pdf writes a document as A4 pages, with its contents, its charts as
// vectors and its cardHeight font. Folded sections are left out, unless they are subjects.
package pdf

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/confia-rcm/confia/internal/output/chart"
	"github.com/confia-rcm/confia/internal/output/view"
)

var (
	body    = font{bodySize, false, chart.Ink}
	strong  = font{bodySize, true, chart.Ink}
	small   = font{8, false, chart.Muted}
	caption = font{9, true, chart.Ink}
	// headings are by depth.
	headings = []font{{14, true, chart.Accent}, {11.5, true, chart.Ink}, {10, true, chart.Ink}}

	toneColors = map[view.Tone]chart.Color{
		view.Plain: chart.Accent, view.Good: "#007a59", view.Caution: "#b87a00", view.Bad: "#b84a00",
	}
)

// contentsEntry is a line of the contents.
type contentsEntry struct {
	title, aside string
	depth, page  int
	y            float64
}

// writer writes one document.
type writer struct {
	*pages
	*view.Document
	entries []contentsEntry
	// pendingHeadings are headings not yet written: they go on the page of what follows.
	pendingHeadings []contentsEntry
}

// Write writes a document. It is laid out up to three times, until the page
// numbers in its contents hold.
func Write(w io.Writer, d *view.Document) error {
	var draft *writer
	var listed []contentsEntry
	for pass, total := 0, 0; pass < 3; pass++ {
		draft = &writer{pages: newPages(), Document: d}
		draft.write(listed, total)
		if slices.Equal(listed, draft.entries) && total == draft.PageCount() {
			break
		}
		listed, total = draft.entries, draft.PageCount()
	}
	if err := draft.Output(w); err != nil {
		return fmt.Errorf("writing the PDF: %w", err)
	}
	return nil
}

func (w *writer) write(listed []contentsEntry, total int) {
	w.SetTitle(replaceMissingGlyphs(w.Title), true)
	w.SetCreator("confia", true)
	w.SetLang(string(w.Locale))
	// A fixed date, so that the same study gives the same bytes.
	w.SetCreationDate(time.Unix(0, 0).UTC())
	w.SetModificationDate(time.Unix(0, 0).UTC())
	w.SetFooterFunc(func() {
		w.drawText(margin, w.bottom+16, w.truncate(w.Title, small, w.width-80), small, 0)
		w.drawText(margin+w.width, w.bottom+16,
			w.Locale.T("document.page", strconv.Itoa(w.PageNo()), strconv.Itoa(total)), small, 1)
	})
	w.newPage(false)
	w.paragraph(0, "", run{w.Title, font{20, true, chart.Ink}})
	w.paragraph(0, "", run{w.Subtitle, font{10.5, false, chart.Muted}})
	w.fillRect(margin, w.y+4, w.width, 2, chart.Accent)
	w.y += 14
	if total > 2 {
		w.contents(listed)
	}
	for _, s := range w.Sections {
		w.section(s, 0)
	}
	w.y += 12
	for _, text := range w.Footer {
		w.paragraph(0, "", run{text, small})
	}
}

// contents lists the sections in two columns.
func (w *writer) contents(entries []contentsEntry) {
	const maxEntries = 60
	if len(entries) > maxEntries {
		entries = slices.DeleteFunc(slices.Clone(entries), func(e contentsEntry) bool { return e.depth > 0 })
	}
	entries = entries[:min(len(entries), maxEntries)]
	w.paragraph(0, "", run{w.Locale.T("document.contents"), headings[0]})
	const height = 12.0
	rows := (len(entries) + 1) / 2
	width := w.width/2 - 12
	for i, e := range entries {
		x := margin + float64(i/rows)*(width+24)
		y := w.y + 2 + float64(i%rows)*height
		f := font{8.5, e.depth == 0, chart.Ink}
		indent := 10 * float64(e.depth)
		w.drawText(x+indent, y, w.truncate(e.title, f, width-indent-20), f, 0)
		w.drawText(x+width, y, strconv.Itoa(e.page), f, 1)
		w.fillRect(x+indent, y+height-0.5, width-indent, 0.3, chart.Grid)
		link := w.AddLink()
		w.SetLink(link, e.y, e.page)
		w.Link(x, y, width, height, link)
	}
	w.y += float64(rows)*height + 6
}

func (w *writer) section(s *view.Section, depth int) {
	if s.Folded && !s.Subject {
		return
	}
	before := len(w.pendingHeadings)
	if s.Title != "" {
		w.pendingHeadings = append(w.pendingHeadings, contentsEntry{title: s.Title, aside: s.Aside, depth: depth})
		depth++
	}
	for _, b := range s.Blocks {
		w.block(b)
	}
	for _, inner := range s.Sections {
		w.section(inner, depth)
	}
	w.pendingHeadings = w.pendingHeadings[:min(before, len(w.pendingHeadings))]
}

// beginBlock makes room for the start of a block, and writes the pending headings above it.
func (w *writer) beginBlock(height float64, landscape bool) {
	w.ensureOrientation(landscape)
	w.ensureRoom(height + 30*float64(len(w.pendingHeadings)))
	for _, e := range w.pendingHeadings {
		f := headings[min(e.depth, len(headings)-1)]
		if w.y > margin {
			w.y += 0.8 * f.size
		}
		e.page, e.y = w.PageNo(), w.y
		if e.depth < 2 {
			w.entries = append(w.entries, e)
			w.setFont(f)
			w.Bookmark(replaceMissingGlyphs(e.title), e.depth, e.y)
		}
		w.paragraph(0, "", run{e.title, f}, run{e.aside, font{f.size, false, chart.Muted}})
		w.y += 3
	}
	w.pendingHeadings = nil
}

func (w *writer) block(b view.Block) {
	// Text stays on a landscape page while it has room.
	stayLandscape := w.landscape && len(w.pendingHeadings) == 0 && w.y+40 < w.bottom
	switch b := b.(type) {
	case view.Paragraph:
		w.beginBlock(30, stayLandscape)
		w.paragraph(0, "", run{string(b), body})
	case view.Remark:
		w.beginBlock(24, stayLandscape)
		w.paragraph(0, "", run{string(b), small})
	case view.Statements:
		w.beginBlock(40, false)
		for _, s := range b {
			w.statement(s)
		}
	case view.Figures:
		w.figures(b)
	case view.Charts:
		w.charts(b)
	case *view.Table:
		w.table(b)
	}
	w.y += 6
}

func (w *writer) statement(s view.Statement) {
	bar := toneColors[s.Tone]
	w.paragraph(9, bar, run{s.Lead, strong}, run{s.Text, body})
	for _, item := range s.Items {
		w.paragraph(16, bar, run{"• " + item, font{8.5, false, chart.Ink}})
	}
	w.paragraph(9, bar, run{s.Remedy, font{8.5, false, chart.Muted}})
	w.y += 5
}

// figures sets indicators as cards, side by side.
func (w *writer) figures(all view.Figures) {
	const gap, pad = 5.0, 5.0
	across, note := min(max(len(all), 4), 6), font{7, false, chart.Muted}
	for row := range slices.Chunk(all, across) {
		width := (a4.Wd-2*margin+gap)/float64(across) - gap
		cards := make([][][]run, len(row))
		height := 0.0
		for i, f := range row {
			value := font{11.5, true, chart.Ink}
			if f.Tone != view.Plain {
				value.color = toneColors[f.Tone]
			}
			cards[i] = slices.Concat(w.wrap(width-2*pad, run{f.Label, note}),
				w.wrap(width-2*pad, run{f.Value, value}), w.wrap(width-2*pad, run{f.Note, note}))
			cardHeight := 2 * pad
			for _, line := range cards[i] {
				cardHeight += line[0].height()
			}
			height = max(height, cardHeight)
		}
		w.beginBlock(height, false)
		for i, card := range cards {
			x, y := margin+float64(i)*(width+gap), w.y+pad
			w.fillRect(x, w.y, width, height, chart.Wash)
			for _, line := range card {
				w.drawText(x+pad, y, line[0].text, line[0].font, 0)
				y += line[0].height()
			}
		}
		w.y += height + gap
	}
}
