package xlsx

import (
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/confia-rcm/confia/internal/output/chart"
	"github.com/confia-rcm/confia/internal/output/locale"
)

// The sheets of a template, and their columns. The words are the messages under
// "template.": a sheet's name and rows, and each column's header, help and choices.
var templateSheets = []struct {
	key     string
	columns []string
}{
	{"log", []string{"asset", "start", "end", "type", "component", "cost", "note"}},
	{"assets", []string{"id", "name", "parent", "class", "usage", "installed", "expiry"}},
	{"criticality", []string{"item", "flexibility", "safety", "environment"}},
	{"rcm", []string{
		"code", "owner", "part", "function", "failure", "mode", "effect", "h", "s", "e", "o", "h1", "h2", "h3", "h4",
		"task", "interval", "trade", "stops", "duration", "labour", "task_cost", "failure_cost", "spare", "last",
	}},
}

// yesNoColumns are the columns of the decision diagram's questions, and whether a task stops its asset.
var yesNoColumns = []string{"h", "s", "e", "o", "h1", "h2", "h3", "h4", "stops"}

// templateRows is how far down the formats and the drop-down lists reach.
const templateRows = 2000

// Template writes a study to be filled in. Each sheet has a row of help, a row
// of headers and a few made-up rows.
func Template(w io.Writer, l locale.Locale) error {
	b := newBook(l)
	guide := b.proseSheet(l.T("template.guide"))
	guide.line(l.T("template.title"), titleStyle)
	for line := range strings.SplitSeq(l.T("template.steps"), "\n") {
		guide.paragraph(line, cellStyle{})
	}
	for _, each := range templateSheets {
		examples := strings.Split(l.T("template."+each.key+".rows"), "\n")
		b.newSheet(l.T("template."+each.key)).templateTable(each.columns, examples)
	}
	return b.save(w, &excelize.DocProperties{Title: l.T("template.title")})
}

func (s *sheet) templateTable(columns, rows []string) {
	s.check(s.file.SetSheetView(s.name, 0, &excelize.ViewOptions{ShowGridLines: new(true)}))
	lines := 1
	for i, name := range columns {
		key := "template.column." + name
		width, l := 17.0, cellStyle{align: "left"}
		switch name {
		case "start", "end":
			l.format = dateFormat + " hh:mm"
		case "installed", "expiry", "last":
			l.format = dateFormat
		}
		s.check(s.file.SetColStyle(s.name, columnName(i+1), s.styleID(l)))
		for r, row := range rows {
			text := strings.Split(row, "|")[i]
			s.example(i+1, r+3, text, l)
			width = max(width, float64(len([]rune(text))+2))
		}
		s.setColumnWidth(i+1, width)
		s.text(i+1, 1, s.T(key+".help"), cellStyle{size: 9, wrap: true, color: chart.Muted, fill: chart.Wash})
		s.text(i+1, 2, s.T(key), headerStyle)
		lines = max(lines, countLines(s.T(key+".help"), width))
		s.addDropDown(i+1, name)
	}
	s.setRowLines(1, lines)
	s.setRowLines(2, 2)
	s.freeze(1, 2)
	s.filter = "A2:" + cellName(len(columns), len(rows)+2)
}

// example writes a cell of an example row, as a number or a date if it is one.
func (s *sheet) example(column, row int, text string, l cellStyle) {
	if x, err := strconv.ParseFloat(text, 64); err == nil {
		s.number(column, row, x, l)
		return
	}
	for _, layout := range []string{time.DateTime, "2006-01-02 15:04", time.DateOnly} {
		if t, err := time.Parse(layout, text); err == nil {
			s.number(column, row, serialDate(float64(t.Unix())), l)
			return
		}
	}
	s.text(column, row, text, l)
}

// addDropDown gives a column its drop-down list, if it has one. Other values stay allowed.
func (s *sheet) addDropDown(column int, name string) {
	list := excelize.NewDataValidation(true)
	list.SetSqref(cellName(column, 3) + ":" + cellName(column, templateRows))
	key := "template.column." + name + ".choices"
	switch {
	case name == "asset" || name == "item" || name == "owner":
		list.SetSqrefDropList("'" + s.T("template.assets") + "'!$A$3:$A$" + strconv.Itoa(templateRows))
	case slices.Contains(yesNoColumns, name):
		s.check(list.SetDropList([]string{s.T("rcm.yes"), s.T("rcm.no")}))
	case s.Has(key):
		s.check(list.SetDropList(strings.Split(s.T(key), "|")))
	default:
		return
	}
	s.check(s.file.AddDataValidation(s.name, list))
}
