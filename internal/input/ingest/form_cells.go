package ingest

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/plant/scoring"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/study"
)

// This file writes what was read as cells in confia's own form.

// cells makes a row of fields, each followed by its text.
func cells(pairs ...string) study.Cells {
	c := study.Cells{}
	for pair := range slices.Chunk(pairs, 2) {
		c.Set(pair[0], pair[1])
	}
	return c
}

func exact(x float64) string {
	if !stats.Number(x).Defined() {
		return ""
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// nonZero writes a number for which 0 means "not given".
func nonZero(x float64) string { return exact(float64(stats.Given(x))) }

// EntryCells writes a row of a log.
func EntryCells(e *history.Entry) study.Cells {
	lost := exact(float64(e.Lost))
	if e.LostIsShare {
		lost = strconv.FormatFloat(100*float64(e.Lost), 'g', 15, 64) + "%"
	}
	return cells("asset", e.Asset, "name", e.Name, "class", e.Class, "start", e.Start.String(),
		"end", e.End.String(), "meter", exact(float64(e.Meter)), "type", e.State.String(),
		"component", e.Component, "mode", e.Mode, "action", e.Action.String(), "capacity_lost", lost, "cost",
		exact(float64(e.Cost)), "order", e.Order, "note", e.Note, string(variant), nonZero(float64(e.Rest)))
}

// SetEntry changes an entry to what EntryCells wrote. Its row and code stay.
func SetEntry(e *history.Entry, c study.Cells) {
	moment := func(f string) clock.Time {
		if t, _, ok := table.ParseDate(c[f], table.YearFirst); ok {
			return t
		}
		return clock.Never
	}
	number := func(text string) stats.Number {
		if x, err := strconv.ParseFloat(text, 64); err == nil {
			return stats.Number(x)
		}
		return stats.Undefined()
	}
	e.Asset, e.Name, e.Class, e.Component, e.Mode, e.Order, e.Note = c["asset"], c["name"],
		c["class"], c["component"], c["mode"], c["order"], c["note"]
	e.Action = history.ActionNamed(c["action"])
	e.Start, e.End, e.Meter, e.Cost, e.Rest = moment("start"), moment("end"), number(c["meter"]),
		number(c["cost"]), uint16(number(c[string(variant)]).Or(0))
	if state, _ := history.StateNamed(c["type"]); state != e.State || e.Code == "" {
		e.State, e.Code = state, state.String()
	}
	lost, isShare := strings.CutSuffix(c["capacity_lost"], "%")
	e.Lost, e.LostIsShare = number(lost), isShare
	if isShare {
		e.Lost /= 100
	}
}

// KeyOf returns what tells a row of a sheet from the others.
func KeyOf(kind study.Kind, c study.Cells) string {
	fields := map[study.Kind][]string{
		totals: {"asset", "period", "start", "component"}, study.LifeData: Fields(study.LifeData),
		study.AssetRegister:    {"asset"},
		study.CriticalityTable: {"asset", "component"}, study.RCMWorksheet: {"asset", "component", "mode"},
	}[kind]
	if kind == study.RCMWorksheet && c["mode"] == "" {
		fields = []string{"asset", "component", "task"}
		if c["task"] == "" {
			fields[2] = "mode_code"
		}
	}
	parts := make([]string, len(fields))
	for i, f := range fields {
		parts[i] = asset.Key(c[f])
	}
	return strings.Join(parts, "|")
}

func assetCells(a *asset.Asset) study.Cells {
	c := cells("asset", a.ID, "name", a.Name, "parent", a.Parent, "class", a.Class, "capacity",
		nonZero(a.Capacity), "usage", nonZero(a.Usage),
		"condition", nonZero(a.Condition), "installed", a.Installed.String(), "retired", a.Retired.String())
	for _, e := range a.Expiries {
		c.Set(e.Document, e.Date.String())
	}
	return c
}

func scoreCells(e *scoring.Entry, s *scoring.Scheme) study.Cells {
	c := cells("asset", e.Asset, "component", e.Component, "condition", nonZero(e.Condition))
	for k, f := range s.Factors {
		c.Set(f.Name, exact(float64(e.Scores[k])))
		c.Set(f.Name+RawSuffix, exact(float64(e.Raws[k])))
	}
	return c
}

// SpanText writes a span so that it is read back the same.
func SpanText(s clock.Span) string {
	if !s.Given() {
		return ""
	}
	amount := exact(s.Amount)
	// three decimals would pass for thousands
	if point := strings.IndexByte(amount, '.'); point >= 0 && len(amount)-point == 4 {
		amount += "0"
	}
	return strings.TrimSpace(amount + " " + string(s.Unit))
}

// intervalText returns the interval as it was written, unless it took its column
// to understand it.
func intervalText(i fmea.Interval) string {
	if alone := parseInterval(i.Text, clock.NoUnit); i.Kind != fmea.Regular ||
		alone.Every == i.Every && alone.Or == i.Or {
		return i.Text
	}
	return strings.TrimSuffix(SpanText(i.Every)+" or "+SpanText(i.Or), " or ")
}

var answerTexts = map[fmea.Answer]string{fmea.Yes: "Y", fmea.No: "N"}

// modeCells writes a row for each of a mode's tasks. The first has the rest of the mode.
func modeCells(m *fmea.Mode, named bool) []study.Cells {
	head := func() study.Cells {
		c := cells("mode_code", m.Code, "asset", m.Asset, "component", m.Component)
		if named || len(m.Tasks) == 0 {
			c.Set("mode", m.Name)
		}
		return c
	}
	rows := []study.Cells{head()}
	add := func(c study.Cells, pairs ...string) {
		for f, text := range cells(pairs...) {
			c[f] = text
		}
	}
	add(rows[0], "function", m.Function, "standard", m.Standard, "functional_failure",
		m.FunctionalFailure, "effect", m.Effect, "in_history", m.InHistory,
		"consequence", string(m.StatedConsequence), "policy", string(m.StatedPolicy), "rpn", nonZero(m.StatedRPN),
		"severity", nonZero(m.Severity), "occurrence", nonZero(m.Occurrence), "detection",
		nonZero(m.Detection), "pf", SpanText(m.PF), "action_time", SpanText(m.ActionTime),
		"beta", nonZero(m.Beta), "eta", SpanText(m.Eta), "mtbf", SpanText(m.MTBF), "failure_cost",
		nonZero(m.FailureCost))
	for i, answer := range m.Answers.All() {
		rows[0].Set(strings.ToLower(fmea.Questions[i]), answerTexts[*answer])
	}
	for i, t := range m.Tasks {
		if i > 0 {
			rows = append(rows, head())
		}
		never := clock.Never
		add(rows[i], "task", t.Text, "interval", intervalText(t.Interval), "trade", t.Trade,
			"task_cost", nonZero(t.Cost), "stops", answerTexts[t.Stops],
			"task_duration", nonZero(t.Duration), "labour", nonZero(t.Labour), "spare",
			t.Spare, "count", nonZero(t.Quantity),
			"last_done", cmp.Or(t.LastDone, &never).String(), "next_due", cmp.Or(t.NextDue, &never).String())
		if t.Tolerance != nil {
			rows[i]["tolerance"] = strconv.FormatFloat(100**t.Tolerance, 'g', 12, 64) + "%"
		}
	}
	return rows
}

func lifeCells(g *study.LifeGroup, l life.Life, row study.LifeRow) study.Cells {
	c := cells("group", g.Name, "class", g.Class, "component", row.Component, "mode", row.Mode,
		"time", exact(l.From), "to", exact(l.To), "entry", nonZero(l.Entry))
	if l.Count != 1 {
		c["count"] = exact(l.Count)
	}
	return c
}

// totalCells writes a row of totals. dated is true where periods go by their dates.
func totalCells(t *history.Total, timed, dated bool) study.Cells {
	c := cells("period", t.Period, "failures", strconv.Itoa(t.Failures), "period_hours",
		exact(float64(t.Length)), "cost", exact(float64(t.Cost)),
		"standby", nonZero(t.Hours.Standby), "waiting", nonZero(t.Hours.Waiting), "out_of_service",
		nonZero(t.Hours.OutOfService))
	if dated {
		delete(c, "period")
		c["start"], c["end"] = t.Window.From.String(), t.Window.To.Std().Format("2006-01-02 15:04:05")
	}
	if t.HasStops {
		c["planned_stops"] = strconv.Itoa(t.PlannedStops)
	}
	if t.HasOperating {
		c["operating"] = exact(t.Hours.Operating)
	}
	if t.HasRepair {
		c["corrective"] = exact(t.Hours.Corrective)
	}
	if timed {
		c["planned"] = exact(t.Hours.Planned)
	}
	return c
}
