package export

import (
	"cmp"
	"io"

	"github.com/confia-rcm/confia/internal/analysis/interval"
	"github.com/confia-rcm/confia/internal/stats"
)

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
		r.boolean("worthwhile", i.Worthwhile)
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
