package schema

import (
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/fmea"
)

// A worksheet has a row for each task. The first row of a mode has all the mode's fields, and the
// others only those that name it.

// Modes has the fields of a failure mode.
var Modes = slices.Concat(Codec[fmea.Mode]{
	text("mode_code", func(m *fmea.Mode) *string { return &m.Code }),
	text("asset", func(m *fmea.Mode) *string { return &m.Asset }),
	text("component", func(m *fmea.Mode) *string { return &m.Component }),
	text("function", func(m *fmea.Mode) *string { return &m.Function }),
	text("standard", func(m *fmea.Mode) *string { return &m.Standard }),
	text("functional_failure", func(m *fmea.Mode) *string { return &m.FunctionalFailure }),
	text("mode", func(m *fmea.Mode) *string { return &m.Name }),
	text("effect", func(m *fmea.Mode) *string { return &m.Effect }),
	text("in_history", func(m *fmea.Mode) *string { return &m.HistoryName }),
}, answers(), Codec[fmea.Mode]{
	choice("consequence", fmea.Consequences, func(m *fmea.Mode) *fmea.Consequence { return &m.StatedConsequence }),
	choice("policy", fmea.Policies, func(m *fmea.Mode) *fmea.Policy { return &m.StatedPolicy }),
	positive("severity", func(m *fmea.Mode) *float64 { return &m.Severity }),
	positive("occurrence", func(m *fmea.Mode) *float64 { return &m.Occurrence }),
	positive("detection", func(m *fmea.Mode) *float64 { return &m.Detection }),
	positive("rpn", func(m *fmea.Mode) *float64 { return &m.StatedRPN }),
	span("pf", func(m *fmea.Mode) *clock.Span { return &m.PF }),
	span("action_time", func(m *fmea.Mode) *clock.Span { return &m.ActionTime }),
	positive("beta", func(m *fmea.Mode) *float64 { return &m.Beta }),
	span("eta", func(m *fmea.Mode) *clock.Span { return &m.Eta }),
	span("mtbf", func(m *fmea.Mode) *clock.Span { return &m.MTBF }),
	positive("failure_cost", func(m *fmea.Mode) *float64 { return &m.FailureCost }),
})

// answers has a field for each question of the decision diagram.
func answers() Codec[fmea.Mode] {
	var c Codec[fmea.Mode]
	for i, question := range fmea.QuestionCodes {
		at := func(m *fmea.Mode) *fmea.Answer { return m.Answers.All()[i] }
		c = append(c, yesNo(Field(strings.ToLower(question)), at))
	}
	return c
}

// Limits of a task.
const (
	MaxTaskHours = 1e6
	MaxTolerance = 0.5 // of its interval
)

// Tasks has the fields of a task. Its interval is kept in the user's words, so decoding sets only its text.
var Tasks = Codec[fmea.Task]{
	text("task", func(t *fmea.Task) *string { return &t.Text }),
	text("interval", func(t *fmea.Task) *string { return &t.Interval.Text }).as(Interval),
	text("trade", func(t *fmea.Task) *string { return &t.Trade }),
	positive("task_cost", func(t *fmea.Task) *float64 { return &t.Cost }),
	yesNo("stops", func(t *fmea.Task) *fmea.Answer { return &t.Stops }),
	between("task_duration", 0, MaxTaskHours, func(t *fmea.Task) *float64 { return &t.Duration }).in(Hours),
	between("labour", 0, MaxTaskHours, func(t *fmea.Task) *float64 { return &t.Labour }).in(Hours),
	text("spare", func(t *fmea.Task) *string { return &t.Spare }),
	positive("count", func(t *fmea.Task) *float64 { return &t.Quantity }),
	optionalDate("last_done", func(t *fmea.Task) **clock.Time { return &t.LastDone }),
	optionalDate("next_due", func(t *fmea.Task) **clock.Time { return &t.NextDue }),
	share("tolerance", MaxTolerance, func(t *fmea.Task) **float64 { return &t.Tolerance }),
}
