package ingest

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/fmea"
)

func prose(c *column) bool { return c.content <= table.Prose }

// answers accepts a column of yes and no, or an empty one.
func answers(c *column) bool {
	return len(c.sample) == 0 || c.content == table.Prose && c.share(func(cell table.Cell) bool {
		return flagOf(cell.Text) != "" || stackedHeader.MatchString(cell.Text)
	}) > 0.2
}

// stackedHeader matches the lower lines of a decision sheet's header.
var stackedHeader = regexp.MustCompile(`^[HSON][1-5]$`)

// isWorksheet recognises an information sheet, a decision sheet, both in one, a
// plain FMEA, or a list of modes and their tasks.
func (l *layout) isWorksheet() bool {
	hasMode := l.has(anything, "potential_mode") || l.has(func(c *column) bool { return !c.means("fm") }, "mode")
	decides := l.has(answers, "h") && l.has(answers, "h1", "o") || l.has(prose, "task") && l.has(anything, "interval")
	if l.has(l.dates, "start", "date") && !decides && !l.has(prose, "function") && !l.has(numeric, "severity") {
		return false
	}
	return hasMode && (l.has(anything, "function", "functional_failure", "effect") ||
		l.has(numeric, "severity") && l.has(numeric, "detection")) ||
		decides && (hasMode || l.has(anything, "mode_code", "fm") || l.isTaskList())
}

// isTaskList recognises tasks and their intervals, with no failure modes.
func (l *layout) isTaskList() bool {
	return l.has(prose, "task") && l.has(anything, "interval") && !l.has(l.dates, "start", "date") &&
		!l.has(anything, "mode", "potential_mode", "mode_code", "fm")
}

// sheetRow is one row of a worksheet, before the sheets are joined.
type sheetRow struct {
	fmea.Mode
	numbers   [3]string // F, FF and FM
	describes bool      // its sheet has the modes' names
	bare      bool      // it has a task, and no failure mode
	continues bool      // it only adds to the row above
}

// worksheetReading reads one sheet of a worksheet.
type worksheetReading struct {
	*reading
	at         map[field]*column
	answers    []*column
	last       *sheetRow
	listsTasks bool
}

// levels are the three tiers of a worksheet, each with its number and its text.
var levels = [3][2]field{{"f", "function"}, {"ff", "functional_failure"}, {"fm", "mode"}}

func (r *reading) readWorksheet() error {
	w := &worksheetReading{reading: r, at: map[field]*column{}, listsTasks: r.form == nil && r.isTaskList()}
	bind := func(suits accept, fields ...field) {
		for _, f := range fields {
			w.at[f] = r.take(suits, f)
		}
	}
	// "6" and "months" may each have a column.
	if c := r.peek(numeric, "interval"); c != nil && c.index+1 < len(r.columns) && r.form == nil {
		if next := r.columns[c.index+1]; next.share(func(cell table.Cell) bool {
			return rowUnit(cell) != clock.NoUnit
		}) > 0.5 {
			w.at["interval_unit"], next.field = next, "interval_unit"
		}
	}
	for _, question := range fmea.Questions {
		w.answers = append(w.answers, r.take(answers, field(strings.ToLower(question))))
	}
	bind(isNumbering, "f", "ff", "fm")
	w.at["mode"] = r.take(anything, "mode", "potential_mode")
	bind(numeric, "severity", "detection", "rpn", "beta", "task_cost", "failure_cost")
	if w.at["severity"] != nil {
		bind(numeric, "occurrence")
	}
	bind(anything, "asset", "component", "function", "functional_failure", "effect", "standard",
		"in_history", "consequence", "policy",
		"task", "trade", "pf", "action_time", "eta", "mtbf", "interval", "mode_code")
	if w.at["task_cost"] == nil {
		w.at["task_cost"] = r.take(numeric, "task_cost", "cost")
	}
	bind(lengths, "task_duration", "labour")
	bind(answers, "stops")
	bind(anything, "spare", "last_done", "next_due", "tolerance")
	if w.at["spare"] != nil {
		bind(numeric, "count")
	}
	if r.form == nil {
		w.findNumberings()
	}
	// Beside tasks, a date or a yes is likely to say when they are due, or that they matter.
	for _, c := range r.columns {
		if c.field == "" && w.at["task"] != nil && len(c.sample) > 0 &&
			(c.content == table.Day || answers(c) || c.means("s")) && c.content != table.Amount {
			r.note(finding.Finding{Code: finding.TaskColumnUnused, Column: c.name()})
		}
	}
	sheets := &r.loader.study.Worksheet
	sheets.HasAnswers = sheets.HasAnswers || slices.ContainsFunc(w.answers, func(c *column) bool { return c != nil })
	sheets.HasTasks = sheets.HasTasks || w.at["task"] != nil
	return r.each(w.readRow)
}

// isNumbering accepts a column of 1, 2, 3 or A, B, C.
func isNumbering(c *column) bool {
	return c.share(func(cell table.Cell) bool {
		return len(cell.Text) <= 2 || len(cell.Text) <= 6 && strings.ContainsAny(cell.Text, "0123456789")
	}) >= 0.9
}

// findNumberings binds the numbers that have no header: on the customary form,
// one header is merged over a level's number and its text.
func (w *worksheetReading) findNumberings() {
	for _, level := range levels {
		named := w.at[level[1]]
		if named == nil || w.at[level[0]] != nil {
			continue
		}
		unnamed := func(index int) *column {
			if index == len(w.columns) {
				w.addColumn()
			}
			if index >= 0 && w.columns[index].field == "" && len(headerWords(w.columns[index].header)) <= 1 &&
				len(w.columns[index].sample) > 0 &&
				(w.columns[index].header == "" || w.columns[index].header == "#" ||
					idWords[exactKey(strings.Trim(w.columns[index].header, ".°"))]) {
				return w.columns[index]
			}
			return nil
		}
		if after := unnamed(named.index + 1); after != nil && isNumbering(named) && !isNumbering(after) {
			w.at[level[0]], w.at[level[1]], named.field, after.field = named, after, level[0], level[1]
		} else if before := unnamed(named.index - 1); before != nil && isNumbering(before) &&
			(level[0] != "fm" || w.at["ff"] != nil) {
			w.at[level[0]], before.field = before, level[0]
		}
	}
}

// addColumn takes in a column to the right of the last header.
func (r *reading) addColumn() {
	r.columns = append(r.columns, newColumn(len(r.columns), "", r.rows))
	r.dateAt, r.countAt = append(r.dateAt, nil), append(r.countAt, nil)
}

// own returns a cell's text, unless it is a copy of a merged cell above.
func (w *worksheetReading) own(f field) string {
	if w.cell(w.at[f]).Merged {
		return ""
	}
	return w.words(f)
}

func (w *worksheetReading) words(f field) string {
	return strings.Clone(strings.Join(strings.Fields(w.text(w.at[f])), " "))
}

// ratePattern matches a header that counts times in a period: "Frecuencia (veces/año)".
var ratePattern = regexp.MustCompile(`(?:/|\b(?:per|por|al|a|a la) ) ?(?:year|yr|ano|month|mes|week|semana|day|dia)\b`)

// numberedPattern matches a text that carries its own number: "1. Bombear", "A) No bombea".
var numberedPattern = regexp.MustCompile(`^(?:(\d{1,3}|[A-Z])[.)-]-? +)(\D.*)`)

func (w *worksheetReading) readRow() {
	if first := w.row.Cell(0).Text; w.notData() || totalWords[exactKey(first)] && w.own("mode") == "" ||
		!slices.ContainsFunc(w.row.Cells, func(c table.Cell) bool {
			return c.Text != "" && !c.Merged && !stackedHeader.MatchString(c.Text)
		}) {
		w.reject(finding.NotData, nil)
		return
	}
	place := fmea.Place{Source: w.table.Source, Row: w.row.Number}
	row := &sheetRow{describes: w.at["mode"] != nil, Mode: fmea.Mode{
		Code: w.own("mode_code"), Asset: w.words("asset"), Component: w.words("component"),
		Standard: w.words("standard"),
		Effect:   w.own("effect"), InHistory: w.words("in_history"), Row: place, Tasks: []*fmea.Task{},
	}}
	texts := [3]*string{&row.Function, &row.FunctionalFailure, &row.Name}
	for i, level := range levels {
		row.numbers[i], *texts[i] = w.own(level[0]), w.own(level[1])
		if m := numberedPattern.FindStringSubmatch(*texts[i]); m != nil && w.at[level[0]] == nil && w.form == nil {
			row.numbers[i], *texts[i] = m[1], m[2]
		}
	}
	// A task with no mode above it stands for the failure that it prevents.
	orphan := row.numbers[2]+row.Name == "" && w.at["mode"] != nil && w.own("task") != "" &&
		(w.last == nil || w.last.bare && row.Code == "" || row.Asset != "" && row.Asset != w.last.Asset)
	if w.form != nil { // every row is whole
		orphan, w.last = row.Name == "" && w.own("task") != "", nil
	}
	row.bare = w.listsTasks || orphan
	if row.bare {
		row.Name, row.describes = w.own("task"), true
	}
	row.continues = row.Code+row.numbers[2]+row.Name == ""
	heading := row.continues && row.Function+row.FunctionalFailure+row.numbers[0]+row.numbers[1] != ""
	w.inherit(row, texts)
	w.readDecision(row)
	switch {
	case heading && len(row.Tasks) == 0 && row.Effect == "": // a function or a failure on a line of its own
	case row.continues && (heading || len(w.loader.sheetRows) == 0 || w.last == nil):
		w.reject(finding.MissingValue, cmp.Or(w.at["mode"], w.at["mode_code"], w.at["fm"], w.at["task"]))
	default:
		w.loader.sheetRows = append(w.loader.sheetRows, row)
	}
	w.last = row
}

// inherit repeats the row above in the blank cells that lead this one.
func (w *worksheetReading) inherit(row *sheetRow, texts [3]*string) {
	above := w.last
	if above == nil {
		return
	}
	row.Asset = cmp.Or(row.Asset, above.Asset)
	if row.Asset != above.Asset {
		return
	}
	// A component to the right of the function belongs to its mode alone.
	if c := w.at["component"]; c != nil &&
		c.index < cmp.Or(w.at["function"], w.at["mode"], w.at["fm"], w.at["mode_code"], c).index {
		row.Component = cmp.Or(row.Component, above.Component)
	}
	for i, text := range []string{above.Function, above.FunctionalFailure} {
		if row.numbers[i] != "" && row.numbers[i] != above.numbers[i] || *texts[i] != "" && *texts[i] != text {
			return
		}
		row.numbers[i], *texts[i] = above.numbers[i], text
		if i == 0 {
			row.Standard = cmp.Or(row.Standard, above.Standard)
		}
	}
	if row.Effect == "" && !row.continues && w.cell(w.at["effect"]).Merged {
		row.Effect = w.words("effect")
	}
}

func (w *worksheetReading) readDecision(row *sheetRow) {
	for i, answer := range row.Answers.All() {
		switch text := w.text(w.answers[i]); flagOf(text) {
		case yes:
			*answer, row.Decided = fmea.Yes, row.Row
		case no:
			*answer, row.Decided = fmea.No, row.Row
		default:
			if text != "" {
				w.warn(finding.ValueIgnored, w.answers[i])
			}
		}
	}
	row.StatedConsequence, row.StatedPolicy = stated(w, "consequence", known().consequences),
		stated(w, "policy", known().policies)
	row.Severity, row.Occurrence, row.Detection, row.StatedRPN = w.positive("severity"),
		w.positive("occurrence"), w.positive("detection"), w.positive("rpn")
	row.Beta, row.FailureCost = w.positive("beta"), w.positive("failure_cost")
	task := &fmea.Task{
		Text:     w.own("task"),
		Trade:    w.words("trade"),
		Cost:     w.positive("task_cost"),
		Row:      row.Row,
		Interval: parseInterval("", ""),
	}
	if c := w.at["interval"]; c != nil {
		task.Interval = parseInterval(strings.TrimSpace(w.words("interval")+" "+w.words("interval_unit")), c.unit)
		if times, isNumber := table.ParseNumber(task.Interval.Text); isNumber && times > 0 &&
			ratePattern.MatchString(table.Fold(c.header)) {
			task.Interval.Every = clock.Span{Amount: 1 / times, Unit: c.unit}
			if c.unit == clock.Years {
				task.Interval.Every = clock.Span{Amount: 12 / times, Unit: clock.Months}
			}
		}
	}
	if task.Text == "" && !row.continues {
		task.Text = w.words("task")
	}
	task.None = known().policies[codeKey(task.Text)] == fmea.RunToFailure
	if task.Text != "" || task.Interval.Kind != fmea.NoInterval && !row.continues {
		row.Tasks, row.Decided = append(row.Tasks, task), row.Row
		w.readWork(task)
	}
	row.PF, row.ActionTime, row.Eta, row.MTBF = w.span("pf"), w.span("action_time"), w.span("eta"), w.span("mtbf")
	if row.PF.Given() && row.PF.Unit == clock.NoUnit {
		row.PF.Unit = clock.Hours
		w.warn(finding.UnitAssumed, w.at["pf"])
	}
}

// stated reads a word of the method. Other text in such a column is the team's
// own description, and no fault.
func stated[T ~string](w *worksheetReading, f field, words map[string]T) T {
	return words[codeKey(w.text(w.at[f]))]
}

// positive reads a number that may be blank, and refuses a negative one by name.
func (w *worksheetReading) positive(f field) float64 {
	c := w.at[f]
	if c == nil {
		return 0
	}
	value, status := w.numbersOf(c).Read(w.row)
	if status == table.Unreadable {
		w.warn(finding.ValueIgnored, c)
	} else if value < 0 && w.values.Err == nil {
		w.values.Err = finding.Refuse(finding.Finding{
			Code: finding.BadValue, Source: w.table.Source, Row: w.row.Number, Column: c.name(),
			Value: shorten(w.text(c)), Other: "≥ 0",
		})
	}
	return value
}

func (w *worksheetReading) span(f field) clock.Span {
	c := w.at[f]
	if w.text(c) == "" {
		return clock.Span{}
	}
	// As in an interval, 40.000 is forty thousand.
	span := parseEvery(table.Fold(w.text(c)), cmp.Or(c.unit, "?"))
	if !span.Given() {
		w.warn(finding.ValueIgnored, c)
	} else if span.Unit == "?" {
		span.Unit = clock.NoUnit
	}
	return span
}
