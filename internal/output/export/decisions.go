package export

import (
	"cmp"
	"io"
	"strconv"

	"github.com/confia-rcm/confia/internal/analysis/criticality"
	"github.com/confia-rcm/confia/internal/analysis/interval"
	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/analysis/rcm"
	"github.com/confia-rcm/confia/internal/plant/scoring"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
)

// CriticalityCSV writes a row for each item, the most critical first.
func CriticalityCSV(w io.Writer, c *criticality.Result) error {
	return writeCSV(w, c.Items, func(r *record, item *scoring.Item) {
		r.count("rank", item.Rank)
		r.text("id", item.ID)
		r.float("score", item.Score)
		r.text("class", item.Class)
		r.number("consequence", item.Consequence)
		r.number("condition", item.Condition)
		best, worst := item.RankRange()
		r.count("best_rank", best)
		r.count("worst_rank", worst)
		for _, f := range item.Factors {
			r.float(guarded(f.Name), f.Score)
		}
	})
}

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
		if task := m.Task(); task != nil {
			interval, trade = task.Interval.Text, task.Trade
		}
		r.text("interval", interval)
		r.number("interval_hours", m.Hours)
		r.text("trade", trade)
		e, failures := cmp.Or(m.Evidence, &rcm.Evidence{Fit: &lives.Fit{}}), ""
		if m.Evidence != nil {
			failures = strconv.Itoa(e.Fit.Failures)
		}
		r.raw("verdict", string(e.Verdict))
		r.raw("verdict_reason", string(e.Ground))
		r.raw("failures", failures)
		r.number("beta", e.Fit.Value(life.Beta))
		r.interval("beta", e.Fit.Interval(life.Beta))
		p := cmp.Or(m.Proposal, &rcm.Proposal{})
		r.raw("proposed_policy", string(p.Policy))
		r.number("proposed_interval", stats.Given(p.Interval.Amount))
		r.raw("proposed_unit", string(p.Interval.Unit))
	})
}

// IntervalsCSV writes a row for each interval.
func IntervalsCSV(w io.Writer, result *interval.Result) error {
	none := stats.Undefined()
	return writeCSV(w, result.All, func(r *record, i *interval.Interval) {
		r.text("group", i.Group)
		r.raw("status", string(i.Status))
		r.raw("model", string(i.Model))
		r.raw("basis", string(i.Basis))
		r.raw("unit", string(i.Unit))
		r.number("interval", i.Interval)
		r.flag("worthwhile", i.Worthwhile)
		r.number("reliability", i.Reliability)
		r.number("cost_rate", i.CostRate)
		r.number("run_to_failure_cost_rate", i.RunToFailureCostRate)
		r.number("saving", i.Saving)
		r.number("saving_on_current", i.SavingOnCurrent)
		r.interval("within_5_percent", i.Near)
		r.number("availability", i.Availability)
		r.number("unavailability", i.Unavailability)
		r.number("catch", i.Catch)
		u := cmp.Or(i.Uncertainty, &interval.Uncertainty{Interval: stats.Unbounded(), Pays: none})
		r.interval("interval", u.Interval)
		r.number("probability_worthwhile", u.Pays)
		y := cmp.Or(i.Yearly, &interval.Yearly{Tasks: none, Failures: none, Cost: none})
		r.number("yearly_tasks", y.Tasks)
		r.number("yearly_failures", y.Failures)
		r.number("yearly_cost", y.Cost)
		stock := none
		if i.Spares != nil {
			stock = stats.Number(i.Spares.Stock)
		}
		r.number("spares", stock)
	})
}
