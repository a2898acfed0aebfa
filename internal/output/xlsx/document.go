package xlsx

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/confia-rcm/confia/internal/output/chart"
	"github.com/confia-rcm/confia/internal/output/view"
)

const (
	// A sheet of prose has one wide column and then narrow ones, for its short tables.
	proseColumns, firstWidth, otherWidth = 9, 36, 16
	proseWidth                           = firstWidth + (proseColumns-1)*otherWidth
	// shortTable is the most rows of a table that stays among the prose.
	shortTable = 12
	// category marks a workbook as a result, so that it is not read back as data.
	category = "confia report"
)

// part is what a top-level section comes to.
type part struct {
	title  string
	prose  []func(*sheet)
	tables []*view.Table
	// notes is the small print that follows a long table.
	notes map[*view.Table][]view.Remark
}

// Write writes a document.
func Write(w io.Writer, d *view.Document) error {
	b := newBook(d.Locale)
	first := b.proseSheet(b.T("document.summary"))
	first.line(d.Title, titleLook)
	first.line(d.Subtitle, look{color: chart.Muted})
	for i, section := range d.Sections {
		p := &part{title: cmp.Or(section.Title, b.T("document.results")), notes: map[*view.Table][]view.Remark{}}
		p.gather(b, section, p.title, "", true)
		if own := first; len(p.prose) > 0 {
			if i > 0 {
				own = b.proseSheet(p.title)
				own.line(p.title, titleLook)
			}
			for _, write := range p.prose {
				write(own)
			}
		}
		for _, t := range p.tables {
			b.tableSheet(t, p.notes[t])
		}
	}
	for _, working := range d.Workings {
		b.weibullSheet(working)
	}
	if b.data != nil && b.data != b.sheets[len(b.sheets)-1] {
		last := b.sheets[len(b.sheets)-1]
		b.check(b.file.MoveSheet(b.data.name, last.name))
		b.check(b.file.MoveSheet(last.name, b.data.name))
		b.sheets = append(slices.DeleteFunc(b.sheets, func(s *sheet) bool { return s == b.data }), b.data)
	}
	first.contents(b.sheets[1:])
	for _, text := range d.Footer {
		first.paragraph(text, remarkLook)
	}
	b.file.SetActiveSheet(0)
	return b.save(w, &excelize.DocProperties{Title: d.Title, Category: category})
}

// gather sorts a section's blocks into prose and tables. The like tables of
// subjects, such as assets, become one; and only open subjects keep their prose.
func (p *part) gather(b *book, s *view.Section, title, subject string, open bool) {
	if s.Subject {
		subject, open = s.Title, !s.Folded
	} else if s.Folded && subject != "" {
		return
	}
	title = cmp.Or(s.Title, title)
	heading := title
	tell := func(write func(*sheet)) {
		if own := heading; open && own != "" && own != p.title {
			p.prose = append(p.prose, func(s *sheet) { s.row++; s.line(own, headingLook) })
		}
		heading = ""
		if open {
			p.prose = append(p.prose, write)
		}
	}
	before := len(p.tables)
	for _, block := range s.Blocks {
		t, isTable := block.(*view.Table)
		switch remark, isRemark := block.(view.Remark); {
		case isRemark && subject == "" && len(p.tables) > before:
			last := p.tables[len(p.tables)-1]
			p.notes[last] = append(p.notes[last], remark)
		case !isTable:
			if charts, are := block.(view.Charts); !are || slices.ContainsFunc(charts, drawable) {
				tell(func(s *sheet) { s.block(block) })
			}
		case subject != "":
			p.join(b, t, subject)
		case isShort(t), s.Folded && t.Title == "" && len(t.Headers) <= 3:
			tell(func(s *sheet) { s.shortTable(t) })
		default:
			named := *t
			named.Title = title
			if t.Title != "" && t.Wall == nil {
				named.Title = t.Title
			}
			p.tables = append(p.tables, &named)
		}
	}
	for _, inner := range s.Sections {
		p.gather(b, inner, title, subject, open)
	}
}

// isShort reports whether a table fits among the prose.
func isShort(t *view.Table) bool {
	return len(t.Rows) <= shortTable && len(t.Headers) <= proseColumns && t.Wall == nil &&
		!t.Searchable && !slices.ContainsFunc(t.Rows, func(row []view.Cell) bool {
		return slices.ContainsFunc(row[1:], func(c view.Cell) bool { return len([]rune(c.Text)) > otherWidth })
	})
}

// join adds a subject's table to those like it, under a first column of names.
func (p *part) join(b *book, t *view.Table, subject string) {
	title, headers := cmp.Or(t.Title, p.title), append([]string{b.T("column.name")}, t.Headers...)
	i := slices.IndexFunc(p.tables, func(other *view.Table) bool { return other.Title == title })
	if i < 0 {
		i, p.tables = len(p.tables), append(p.tables, &view.Table{Title: title})
	}
	all := p.tables[i]
	places := make([]int, len(headers))
	for k, header := range headers { // a header may repeat, as "Bounds" does
		from := 0
		if before := slices.Index(headers[:k], header); before >= 0 {
			from = places[k-1] + 1
		}
		places[k] = from + slices.Index(all.Headers[from:], header)
		if places[k] < from {
			places[k], all.Headers = len(all.Headers), append(all.Headers, header)
		}
	}
	for _, row := range t.Rows {
		cells := make([]view.Cell, len(all.Headers))
		for k, cell := range append([]view.Cell{{Text: subject}}, row...) {
			cells[places[k]] = cell
		}
		all.Add(cells...)
	}
}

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
	s.check(s.file.SetRowHeight(s.name, s.row, min(15*float64(linesOf(text, float64(width)))+4, excelize.MaxRowHeight)))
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
	if whole := each.Lead + each.Text; each.Lead == "" || len(whole) > 30_000 {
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
