// Package xlsx writes a document as a workbook: a sheet for each section, one
// for each long table, native charts, and sheets that redo its fits by formula.
// It also writes the template from which a study is started.
package xlsx

import (
	"io"
	"sort"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/confia-rcm/confia/internal/output/chart"
	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/output/view"
)

// book is a workbook being written. It keeps the first error, so that its
// writers need not check after every cell.
type book struct {
	locale.Locale
	file   *excelize.File
	err    error
	styles map[look]int
	sheets []*sheet
	data   *sheet // the values behind the charts
}

// sheet is one sheet, and the next row that is free in it.
type sheet struct {
	*book
	name, title string
	row, column int
	filter      string // the cells that have one
}

func newBook(l locale.Locale) *book {
	return &book{Locale: l, file: excelize.NewFile(), styles: map[look]int{}}
}

func (b *book) check(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *book) save(w io.Writer, properties *excelize.DocProperties) error {
	properties.Creator, properties.Language = "confia", string(b.Locale)
	// A filter names its sheet by place, and undoes the fit to a page's width: so
	// both wait until the sheets are in order.
	for _, s := range b.sheets {
		if s.filter != "" {
			b.check(b.file.AutoFilter(s.name, s.filter, nil))
		}
		if strings.HasPrefix(s.filter, "A1:") {
			b.check(b.file.SetDefinedName(&excelize.DefinedName{
				Name: "_xlnm.Print_Titles", RefersTo: "'" + s.name + "'!$1:$1", Scope: s.name,
			}))
		}
		b.check(b.file.SetSheetProps(s.name, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	}
	b.check(b.file.SetDocProps(properties))
	b.check(b.file.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
	// The library lists these in a map's order, which would change the bytes each time.
	if types := b.file.ContentTypes; types != nil {
		sort.Slice(types.Defaults, func(i, j int) bool {
			return types.Defaults[i].Extension < types.Defaults[j].Extension
		})
	}
	if b.err == nil {
		b.check(b.file.Write(w))
	}
	b.check(b.file.Close())
	return b.err
}

// newSheet adds a sheet, with as much of a title as Excel allows in a name.
func (b *book) newSheet(title string) *sheet {
	const most = 31
	clean := []rune(strings.Join(strings.Fields(strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]'"`, r) || unicode.IsControl(r) || utf16.RuneLen(r) != 1 {
			return ' '
		}
		return r
	}, title)), " "))
	s := &sheet{book: b, title: title, row: 1, column: 1}
	for n := 1; s.name == "" || b.has(s.name); n++ {
		suffix := ""
		if n > 1 || len(clean) == 0 {
			suffix = " " + strconv.Itoa(n)
		}
		kept := string(clean)
		if len(clean)+len(suffix) > most {
			kept = strings.TrimSpace(string(clean[:most-len(suffix)-1])) + "…"
		}
		s.name = strings.TrimSpace(kept + suffix)
	}
	if len(b.sheets) == 0 {
		b.check(b.file.SetSheetName(b.file.GetSheetName(0), s.name))
	} else {
		_, err := b.file.NewSheet(s.name)
		b.check(err)
	}
	b.sheets = append(b.sheets, s)
	b.check(b.file.SetSheetView(s.name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	const a4 = 9
	b.check(b.file.SetPageLayout(s.name, &excelize.PageLayoutOptions{
		Size: new(a4), Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0),
	}))
	return s
}

func (b *book) has(name string) bool {
	for _, s := range b.sheets {
		if strings.EqualFold(s.name, name) {
			return true
		}
	}
	return strings.EqualFold(name, "History") // Excel keeps that name for itself
}

// look is a cell's style.
type look struct {
	size          float64
	bold, wrap    bool
	color, fill   chart.Color
	format, align string
	ruled, boxed  bool
}

const (
	dateFormat = "yyyy-mm-dd"
	inputFill  = "#fff8e1"
)

var (
	titleLook   = look{size: 16, bold: true}
	headingLook = look{size: 13, bold: true, color: chart.Accent}
	headerLook  = look{bold: true, wrap: true, color: chart.White, fill: chart.Accent}
	remarkLook  = look{size: 9.5, wrap: true, color: chart.Muted}
)

func (b *book) style(l look) int {
	if id, has := b.styles[l]; has {
		return id
	}
	s := &excelize.Style{
		Font:      &excelize.Font{Family: "Calibri", Size: 11, Bold: l.bold, Color: string(chart.Ink)},
		Alignment: &excelize.Alignment{Horizontal: l.align, Vertical: "top", WrapText: l.wrap},
	}
	if l.align == "right" {
		s.Alignment.Indent = 1
	}
	if l.size > 0 {
		s.Font.Size = l.size
	}
	if l.color != "" {
		s.Font.Color = string(l.color)
	}
	if l.fill != "" {
		s.Fill = solid(l.fill)
	}
	if l.format != "" {
		s.CustomNumFmt = &l.format
	}
	for _, side := range []string{"bottom", "left", "right"} {
		if l.boxed || l.ruled && side == "bottom" {
			s.Border = append(s.Border, excelize.Border{Type: side, Color: string(chart.Grid), Style: 1})
		}
	}
	id, err := b.file.NewStyle(s)
	b.check(err)
	b.styles[l] = id
	return id
}

func solid(color chart.Color) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{string(color)}}
}

func letters(column int) string {
	name, _ := excelize.ColumnNumberToName(column) // columns are counted from 1, and are few
	return name
}

func ref(column, row int) string { return letters(column) + strconv.Itoa(row) }

// area names some rows of a column, for a chart.
func (s *sheet) area(column, first, last int) string {
	return "'" + s.name + "'!$" + letters(column) + "$" + strconv.Itoa(first) + ":$" +
		letters(column) + "$" + strconv.Itoa(last)
}

func (s *sheet) paint(column, row int, l look) {
	s.check(s.file.SetCellStyle(s.name, ref(column, row), ref(column, row), s.style(l)))
}

// text writes a string, which a spreadsheet never runs, whatever it begins with.
func (s *sheet) text(column, row int, text string, l look) {
	if text != "" {
		s.check(s.file.SetCellStr(s.name, ref(column, row), text))
	}
	s.paint(column, row, l)
}

func (s *sheet) number(column, row int, x float64, l look) {
	s.check(s.file.SetCellFloat(s.name, ref(column, row), x, -1, 64))
	s.paint(column, row, l)
}

func (s *sheet) formula(column, row int, formula string, l look) {
	s.check(s.file.SetCellFormula(s.name, ref(column, row), formula))
	s.paint(column, row, l)
}

func (s *sheet) width(column int, characters float64) {
	s.check(s.file.SetColWidth(s.name, letters(column), letters(column), characters))
}

// lines makes a row tall enough for so many lines of text.
func (s *sheet) lines(row, n int) {
	if n > 1 {
		s.check(s.file.SetRowHeight(s.name, row, min(15*float64(n), excelize.MaxRowHeight)))
	}
}

func (s *sheet) freeze(columns, rows int) {
	pane := "bottomRight"
	if columns == 0 {
		pane = "bottomLeft"
	}
	s.check(s.file.SetPanes(s.name, &excelize.Panes{
		Freeze: true, XSplit: columns, YSplit: rows, TopLeftCell: ref(columns+1, rows+1), ActivePane: pane,
	}))
}

// linesOf estimates how many lines a text takes in a width.
func linesOf(text string, characters float64) int {
	lines, used := 1, 0.0
	for word := range strings.SplitSeq(text, " ") {
		size := float64(len([]rune(word)))
		if used > 0 && used+size > characters {
			lines, used = lines+1, 0
		}
		lines, used = lines+int(size/(characters+1)), used+size+1
	}
	return lines
}

var toneColors = map[view.Tone]chart.Color{view.Good: "#007a59", view.Caution: "#8f5f00", view.Bad: "#b84a00"}

// serial returns a clock.Time's seconds as a spreadsheet's days.
func serial(seconds float64) float64 { return seconds/86400 + 25569 }

// cell writes a cell as what it is. A figure keeps all its digits, and shows
// those of its text.
func (s *sheet) cell(column, row int, c view.Cell, l look) {
	if color, toned := toneColors[c.Tone]; toned {
		l.color = color
	}
	if c.Kind != view.Text {
		l.align, l.wrap = "right", false
	}
	switch {
	case c.Kind == view.Date:
		l.format = dateFormat
		s.number(column, row, serial(float64(c.Value)), l)
	case (c.Kind == view.Number || c.Kind == view.Fraction) && c.Value.Defined():
		l.format = s.formatOf(c)
		s.number(column, row, float64(c.Value), l)
	case c.Text == locale.None:
		s.text(column, row, "", l)
	default:
		s.text(column, row, c.Text, l)
	}
}

func (b *book) formatOf(c view.Cell) string {
	if strings.HasSuffix(c.Text, "%") { // in a column of mixed figures
		c.Kind = view.Fraction
	}
	if c.Kind == view.Fraction && strings.ContainsAny(c.Text, "<>") {
		return "0.000%"
	}
	digits, _, _ := strings.Cut(c.Text, "(") // what follows is another figure
	unit := ""
	if i := strings.LastIndex(digits, locale.Space); i >= 0 && !strings.ContainsAny(digits[i:], "0123456789") {
		digits, unit = digits[:i], digits[i+len(locale.Space):]
	}
	format := "#,##0"
	if _, decimals, has := strings.Cut(digits, b.DecimalMark()); strings.Contains(decimals, "e") {
		format = "0.00E+00"
	} else if n := len(decimals) - len(strings.TrimLeft(decimals, "0123456789")); has && n > 0 {
		format += "." + strings.Repeat("0", n)
	}
	switch {
	case c.Kind == view.Fraction:
		return format + "%"
	case unit != "" && !strings.ContainsAny(unit, `"\;`):
		return format + `" ` + unit + `"`
	}
	return format
}
