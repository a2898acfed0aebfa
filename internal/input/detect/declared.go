package detect

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/input/vocabulary"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/study"
)

// declaredHead returns the head of a table that gives its form, or nil.
func declaredHead(rows []table.Row) *Head {
	text, marked := strings.CutPrefix(rows[0].Cell(0).Text, study.FormPrefix)
	form, ok := study.ParseForm(text)
	if !marked || !ok || len(rows) < 2 {
		return nil
	}
	Unguard(&rows[1])
	h := &Head{HeaderRow: rows[1].Number, Width: rows[1].Width, SampleRows: rows[2:], Form: &form}
	for i, header := range headerTexts(rows[1]) {
		h.Columns = append(h.Columns, NewColumn(i, header, h.SampleRows))
	}
	return h
}

// bindDeclared binds each column to the field that it names, whatever the settings say
// of other files.
func (l *Layout) bindDeclared() {
	own := *l.Config
	own.Shape, own.Unit = l.Form.Kind, clock.NoUnit
	if l.Table.Separator == ',' { // no spreadsheet has saved it in its own manner
		own.Conventions = table.Conventions{Decimal: table.Point, Order: cmp.Or(own.Conventions.Order, table.YearFirst)}
	}
	l.Config = &own
	for _, c := range l.Columns {
		name, _, _ := strings.Cut(c.Header, " (")
		c.Meanings, c.Scale, c.Unit = nil, 1, clock.NoUnit
		if slices.Contains(schema.Fields(l.Form.Kind), name) {
			l.Named[schema.Field(name)], c.Claimed = []*Column{c}, true
		}
		if name == "meter" || name == "time" {
			c.Unit, c.Series = l.Form.Unit, l.Form.Series
		}
	}
}

// declared returns the column that has a header, or nil.
func (l *Layout) declared(header string) *Column {
	if i := slices.IndexFunc(l.Columns, func(c *Column) bool { return c.Header == header && !c.Claimed }); i >= 0 {
		return l.Columns[i]
	}
	return nil
}

var guardPattern = regexp.MustCompile(`^'(\s*[=+\-@])|([;\t\n\r][ "]*)'([=+\-@])`)

// Unguard drops the apostrophes that keep a spreadsheet from running a text.
func Unguard(row *table.Row) {
	for i := range row.Cells {
		if c := &row.Cells[i]; strings.Contains(c.Text, "'") {
			c.Text = guardPattern.ReplaceAllString(c.Text, "$1$2$3")
		}
	}
}

// IsHeader reports whether a row's cells are, most of them, the headers of their own columns.
func IsHeader(row study.Cells) bool {
	named, filled := 0, 0
	for f, text := range row {
		if text != "" {
			filled++
		}
		if slices.ContainsFunc(vocabulary.Known().Meanings(text), func(m vocabulary.Meaning) bool {
			return m.Field == schema.Field(f)
		}) {
			named++
		}
	}
	return named >= 2 && 2*named > filled
}
