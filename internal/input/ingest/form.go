package ingest

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/scoring"
	"github.com/confia-rcm/confia/internal/study"
)

// This file reads the tables that give their own study.Form. Each header is a
// field's name, with its unit in brackets.

// variant numbers rows that differ only in columns which were not read.
const variant field = "variant"

// RawSuffix follows a factor's name in the header of its raw values.
const RawSuffix = " (raw)"

// formFields lists the fields of each kind, in the order of their columns.
var formFields = map[study.Kind]string{
	eventLog: logFields,
	stateLog: logFields,
	meterLog: logFields,
	totals: "asset name class period start end component failures planned_stops period_hours " +
		"operating standby waiting corrective planned out_of_service cost",
	study.LifeData:         "group class component mode time to entry count",
	study.AssetRegister:    "asset name parent class capacity usage condition installed retired",
	study.CriticalityTable: "asset component condition",
	study.RCMWorksheet: "mode_code asset component function standard functional_failure mode effect in_history h " +
		"s e o h1 h2 h3 h4 h5 s4 consequence policy " +
		"severity occurrence detection rpn pf action_time beta eta mtbf failure_cost task interval trade " +
		"task_cost stops task_duration labour spare count last_done next_due tolerance",
}

const logFields = "asset name class start end meter type component mode action capacity_lost cost order note variant"

// Fields lists the fields of a kind of table. A register also has its expiries, and
// a criticality table its factors.
func Fields(kind study.Kind) []string { return strings.Fields(formFields[kind]) }

// LogFields lists the fields that a log can have. Entries may have any.
func LogFields(form study.Form) []string {
	lacks := map[study.Kind][]string{
		eventLog: {"meter"},
		stateLog: {"meter", "end"},
		meterLog: {"end", "capacity_lost", string(variant)},
	}[form.Kind]
	return slices.DeleteFunc(Fields(form.Kind), func(f string) bool {
		return !form.Entered && slices.Contains(lacks, f)
	})
}

// Columns returns the fields that a sheet's rows use, in order.
func Columns(s *study.Sheet) []string {
	used := map[string]bool{}
	for _, row := range s.Rows {
		for f := range row.Cells {
			used[f] = true
		}
	}
	// Without these, a reader would take the table for another shape.
	for _, f := range map[study.Kind][]string{
		study.LifeData: {"to"}, study.RCMWorksheet: {"mode_code", "mode"},
	}[s.Form.Kind] {
		used[f] = true
	}
	columns := slices.DeleteFunc(append(Fields(s.Form.Kind), strings.Split(s.Form.Factors, "|")...),
		func(f string) bool { return !used[f] })
	for _, f := range columns {
		delete(used, f)
	}
	return append(columns, slices.Sorted(maps.Keys(used))...)
}

// Header returns the header of one of a sheet's fields.
func Header(f string, form study.Form, capacityUnit string) string {
	unit := ""
	switch field(f) {
	case "capacity", "capacity_lost":
		unit = capacityUnit
	case "meter", "time":
		unit = string(form.Unit)
	}
	if unit == "" {
		return f
	}
	return f + " (" + unit + ")"
}

// tableOf makes a table of a sheet, as its exported file would give.
func tableOf(s *study.Sheet, capacityUnit string) *table.Table {
	columns := Columns(s)
	rows := append(make([]table.Row, 0, len(s.Rows)+2),
		table.Row{Number: -1, Cells: []table.Cell{{Text: study.FormMark + s.Form.String()}}}, table.Row{})
	for _, f := range columns {
		rows[1].Cells = append(rows[1].Cells, table.Cell{Text: Header(f, s.Form, capacityUnit)})
	}
	for _, row := range s.Rows {
		cells := make([]table.Cell, len(columns))
		for i, f := range columns {
			cells[i].Text = row.Cells[f]
		}
		rows = append(rows, table.Row{Number: row.Number, Cells: cells})
	}
	return table.Of(s.Source, rows)
}

// declaredHead returns the head of a table that gives its form, or nil.
func declaredHead(rows []table.Row) *head {
	text, marked := strings.CutPrefix(rows[0].Cell(0).Text, study.FormMark)
	form, ok := study.ParseForm(text)
	if !marked || !ok || len(rows) < 2 {
		return nil
	}
	unguard(&rows[1])
	h := &head{row: rows[1].Number, width: rows[1].Width, rows: rows[2:], form: &form}
	for i, header := range headerTexts(rows[1]) {
		h.columns = append(h.columns, newColumn(i, header, h.rows))
	}
	return h
}

// declare binds each column to the field that it names, whatever the settings say
// of other files.
func (l *layout) declare() {
	own := *l.settings
	own.Shape, own.Unit = l.form.Kind, clock.NoUnit
	if l.table.Separator == ',' { // no spreadsheet has saved it in its own manner
		own.Conventions = table.Conventions{Decimal: table.Point, Order: cmp.Or(own.Conventions.Order, table.YearFirst)}
	}
	l.settings = &own
	for _, c := range l.columns {
		name, _, _ := strings.Cut(c.header, " (")
		c.meanings, c.scale, c.unit = nil, 1, clock.NoUnit
		if slices.Contains(Fields(l.form.Kind), name) {
			l.given[field(name)], c.claimed = []*column{c}, true
		}
		if name == "meter" || name == "time" {
			c.unit, c.series = l.form.Unit, l.form.Series
		}
	}
}

// declared returns the column that has a header, or nil.
func (l *layout) declared(header string) *column {
	if i := slices.IndexFunc(l.columns, func(c *column) bool { return c.header == header && !c.claimed }); i >= 0 {
		return l.columns[i]
	}
	return nil
}

var guardPattern = regexp.MustCompile(`^'(\s*[=+\-@])|([;\t\n\r][ "]*)'([=+\-@])`)

// unguard drops the apostrophes that keep a spreadsheet from running a text.
func unguard(row *table.Row) {
	for i := range row.Cells {
		if c := &row.Cells[i]; strings.Contains(c.Text, "'") {
			c.Text = guardPattern.ReplaceAllString(c.Text, "$1$2$3")
		}
	}
}

// SchemeNamed returns a built-in scheme, or the default one.
func SchemeNamed(name string) *scoring.Scheme {
	all := builtInSchemes()
	return all[max(0, slices.IndexFunc(all, func(s *scoring.Scheme) bool { return s.Name == name }))]
}

// IsHeader reports whether a row's cells are, most of them, the headers of their own columns.
func IsHeader(row study.Cells) bool {
	named, filled := 0, 0
	for f, text := range row {
		if text != "" {
			filled++
		}
		if slices.ContainsFunc(known().meanings(text), func(m meaning) bool { return m.field == field(f) }) {
			named++
		}
	}
	return named >= 2 && 2*named > filled
}
