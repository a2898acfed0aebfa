package ingest

import (
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/study"
)

// reading is one table on its way into a study. Its methods read the cells of
// the present row; the first that finds the row unusable rejects it.
type reading struct {
	*layout
	loader *loader
	name   string // of the asset or group, where no column gives one
	partOf string // names the log of which the table is one month or year
	info   study.Table

	values  *table.Reader
	dateAt  []*table.Dates
	countAt []*table.Numbers
	rules   []tableRule
	codes   codeBook

	currency string // the first that a cell names
	mixed    bool   // another has named a different one

	row      *table.Row
	rejected bool
	above    []table.Cell // the cells to fill down
}

func (ld *loader) newReading(l *layout, kind study.Kind, name string) *reading {
	t := l.table
	r := &reading{
		layout: l, loader: ld, name: name,
		info: study.Table{
			Source: t.Source, Kind: kind, Format: string(t.Format), Encoding: t.Encoding, HeaderRow: l.row,
		},
		values: t.NewReader(l.row, l.conventions(), &ld.zone),
		dateAt: make([]*table.Dates, len(l.columns)), countAt: make([]*table.Numbers, len(l.columns)),
	}
	l.reading = r
	if t.Separator != 0 {
		r.info.Separator = string(t.Separator)
	}
	if t.Encoding != "" && t.Encoding != table.UTF8 && t.Encoding != table.UTF16 {
		l.note(finding.Finding{Code: finding.EncodingAssumed, Value: t.Encoding})
	}
	return r
}

// datesOf returns a column's reader. Asking for it before the rows are read
// lets the column serve as evidence for the others.
func (r *reading) datesOf(c *column) *table.Dates {
	if r.dateAt[c.index] == nil {
		r.dateAt[c.index] = r.values.Dates(c.index, c.name())
	}
	return r.dateAt[c.index]
}

func (r *reading) numbersOf(c *column) *table.Numbers {
	if r.countAt[c.index] == nil {
		r.countAt[c.index] = r.values.Numbers(c.index, c.name())
		r.countAt[c.index].Notation = table.NotationOf(c.header)
	}
	return r.countAt[c.index]
}

// each calls read for every row that no rule leaves out.
func (r *reading) each(read func()) error {
	for _, c := range r.columns {
		if c.field != "" && c.content == table.Day {
			r.datesOf(c)
		} else if c.field != "" && c.content == table.Amount && !slices.Contains(textFields, c.field) {
			r.numbersOf(c)
		}
	}
	r.compileRules()
	err := r.table.ScanAhead(func(row *table.Row) bool {
		if row.Number <= r.head.row {
			return true
		}
		r.row, r.rejected = row, false
		r.info.Read++
		if r.info.Read%4096 == 0 && r.loader.interrupted() {
			return false
		}
		if r.admit() {
			read()
		}
		return r.values.Err == nil
	})
	if err == nil {
		err = r.loader.ctx.Err()
	}
	if err == nil {
		err = r.values.Finish()
	}
	r.findings = append(r.findings, r.values.Findings...)
	return err
}

// textFields hold ids, even when those are made of digits.
var textFields = []field{
	"asset", "location", "id", "parent", "component", "mode", "order", "note", "type", "group",
	"class", "name", "period", "month",
}

func (r *reading) admit() bool {
	row := r.row
	if row.DamagedQuote {
		r.warn(finding.DamagedQuote, nil)
	}
	// Separators in a note at the row's end do no harm. Anywhere else they have
	// moved the cells that follow.
	if len(row.Cells) > r.width {
		last := r.columns[len(r.columns)-1]
		if last.field != "" && last.field != "note" && last.field != "action" ||
			row.Cell(last.index).Content() != table.Prose || r.shifted() {
			r.reject(finding.ExtraCells, nil).Value = shorten(row.Cells[r.width].Text)
			return false
		}
	}
	if r.form != nil {
		unguard(row)
	} else if r.settings.FillDown {
		r.fillDown()
	}
	return r.applyRules()
}

// shifted reports whether a column of words holds a number, as when a decimal
// comma has split the cell before it.
func (r *reading) shifted() bool {
	return slices.ContainsFunc(r.columns, func(c *column) bool {
		return c.content == table.Prose && r.cell(c).Content() == table.Amount
	})
}

// fillDown repeats the cells above in the blank ones that lead the row.
func (r *reading) fillDown() {
	for i := range r.row.Cells {
		if r.row.Cells[i].Text != "" {
			break
		}
		if i < len(r.above) {
			r.row.Cells[i] = table.Cell{Text: r.above[i].Text, Kind: r.above[i].Kind, Merged: true}
		}
	}
	r.above = append(r.above[:0], r.row.Cells...)
}

func (r *reading) cell(c *column) table.Cell {
	if c == nil {
		return table.Cell{}
	}
	return r.row.Cell(c.index)
}

// text returns a cell's text, or "" if it is blank or an error.
func (r *reading) text(c *column) string {
	if c == nil || c.index >= len(r.row.Cells) {
		return ""
	}
	if cell := &r.row.Cells[c.index]; !cell.Blank() && !cell.Failed() {
		return cell.Text
	}
	return ""
}

// joined returns the texts of several columns as one id.
func (r *reading) joined(columns []*column) string {
	id := ""
	for _, c := range columns {
		if part := r.text(c); id == "" {
			id = part
		} else if part != "" {
			id += "/" + part
		}
	}
	return id
}

// warn adds a finding about a cell, and returns it for more to be filled in.
func (r *reading) warn(code *finding.Code, c *column) *finding.Finding {
	f := finding.Finding{Code: code, Source: r.table.Source, Row: r.row.Number}
	if c != nil {
		f.Column, f.Value = c.name(), shorten(r.cell(c).Text)
	}
	r.findings = append(r.findings, f)
	return &r.findings[len(r.findings)-1]
}

// reject leaves the row out. A row that fails because it is a total or a
// comment is reported as that.
func (r *reading) reject(code *finding.Code, c *column) *finding.Finding {
	if r.rejected {
		return &finding.Finding{}
	}
	r.rejected = true
	switch {
	case code.Severity != finding.Error:
	case r.labelledTotal(), (code == finding.MissingValue || code == finding.MissingAsset) &&
		r.info.Kind != study.LifeData && r.bareSums():
		code, c = finding.TotalRow, nil
	case r.notData():
		code, c = finding.NotData, nil
	}
	return r.warn(code, c)
}

var totalWords = wordSet("total totales totals totais subtotal suma sum soma promedio average grand gran")

// labelledTotal reports whether the row's first text says that it is a total.
func (r *reading) labelledTotal() bool {
	for _, cell := range r.row.Cells {
		if cell.Text != "" && !cell.Merged && (cell.Text[0] < '0' || cell.Text[0] > '9') && isTotalLabel(cell.Text) {
			return true
		}
	}
	return false
}

func isTotalLabel(text string) bool {
	if !strings.ContainsAny(text[:1], "tTsSpPaAgG*") || len(text) < 3 && text[0] != '*' || len(text) > 40 {
		return false
	}
	if text[0] != '*' && text[1] >= '-' && text[1] <= '9' && text[2]-'0' < 10 { // a tag such as P-101
		return false
	}
	words := table.Words(text)
	if len(words) == 0 {
		return text[0] == '*' // SAP's mark
	}
	// "Suma 2" and "Gran Bomba" could be assets.
	return totalWords[words[0]] && (len(words) == 1 || strings.Contains(words[0]+words[1], "total"))
}

// bareSums reports whether the row has only numbers, in a table that has more.
func (r *reading) bareSums() bool {
	worded := false
	for _, c := range r.columns {
		cell := r.cell(c)
		if content := cell.Content(); !cell.Merged && (content == table.Prose || content == table.Day ||
			content != table.Nothing && slices.Contains(textFields, c.field)) {
			return false
		}
		worded = worded || c.field != "" && (c.content == table.Prose || c.content == table.Day)
	}
	return worded && slices.ContainsFunc(r.row.Cells, func(c table.Cell) bool { return c.Content() != table.Nothing })
}

// notData reports whether the row is a comment, or the header again.
func (r *reading) notData() bool {
	if first := r.row.Cell(0); strings.HasPrefix(first.Text, "# ") ||
		len(r.row.Cells) == 1 && strings.HasPrefix(first.Text, "#") && !first.Failed() && !first.Blank() {
		return true
	}
	return !slices.ContainsFunc(r.columns, func(c *column) bool {
		return c.field != "" && !sameHeader(c.header, r.cell(c).Text)
	})
}

// need refuses a table that lacks a column that its shape must have.
func (r *reading) need(c *column, f field) error {
	if c != nil {
		return nil
	}
	return finding.Refuse(finding.Finding{
		Code: finding.MissingColumn, Source: r.table.Source, Row: r.head.row, Column: string(f), Value: r.headers(),
	})
}

// describe says how the table was understood.
func (r *reading) describe() study.Table {
	info := r.info
	info.Columns, info.Unused, info.Codes = []study.Column{}, []string{}, r.codes.list()
	for _, c := range r.columns {
		if c.field == "" {
			if c.header != "" {
				info.Unused = append(info.Unused, shorten(c.header))
			}
			continue
		}
		described := study.Column{Field: string(c.field), Header: shorten(c.name())}
		if d := r.dateAt[c.index]; d != nil {
			described.DateOrder = string(d.Order())
		} else if r.countAt[c.index] != nil && c.field != "year" && c.field != "month" && c.field != "day" {
			described.Unit = c.unit
		}
		info.Columns = append(info.Columns, described)
	}
	return info
}
