package export

import (
	"cmp"
	"io"
	"strconv"

	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/analysis/rcm"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
)

// RCMCSV writes a row for each failure mode, with its first task.
func RCMCSV(w io.Writer, result *rcm.Result) error {
	return writeCSV(w, result.Modes, func(r *record, m *rcm.Mode) {
		r.text("code", m.Code)
		r.text("asset", m.Asset)
		r.text("component", m.Component)
		r.text("function", m.Function)
		r.text("functional_failure", m.FunctionalFailure)
		r.text("mode", m.Name)
		r.text("effect", m.Effect)
		r.raw("consequence", string(m.Decision.Consequence))
		r.raw("policy", string(m.Decision.Policy))
		r.number("rpn", m.RPN)
		r.text("task", m.TaskText)
		interval, trade := "", ""
		if task := m.FirstTask(); task != nil {
			interval, trade = task.Interval.Text, task.Trade
		}
		r.text("interval", interval)
		r.number("interval_hours", m.Hours)
		r.text("trade", trade)
		e := cmp.Or(m.Evidence, &rcm.Evidence{Fit: &lives.Fit{}})
		failures := ""
		if m.Evidence != nil {
			failures = strconv.Itoa(e.Fit.Failures)
		}
		r.raw("verdict", string(e.Verdict))
		r.raw("verdict_reason", string(e.Reason))
		r.raw("failures", failures)
		r.number("beta", e.Fit.Value(life.Beta))
		r.interval("beta", e.Fit.Interval(life.Beta))
		p := cmp.Or(m.Proposal, &rcm.Proposal{})
		r.raw("proposed_policy", string(p.Policy))
		r.number("proposed_interval", stats.Given(p.Interval.Amount))
		r.raw("proposed_unit", string(p.Interval.Unit))
	})
}
