package export

import (
	"fmt"
	"io"

	"github.com/confia-rcm/confia/internal/analysis/plan"
	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/plant/schedule"
	"github.com/confia-rcm/confia/internal/stats"
)

// PlanCSV writes a row for each dated task.
func PlanCSV(w io.Writer, l locale.Locale, p *plan.Plan) error {
	return writeCSV(w, p.Tasks, func(r *record, t plan.DatedTask) {
		if t.Task == nil { // only the header is wanted
			t.Task = &schedule.Task{}
		}
		year, week := t.Date.Std().ISOWeek()
		r.raw("date", t.Date.String())
		r.raw("week", fmt.Sprintf("%d-W%02d", year, week))
		r.count("visit", t.Visit)
		r.text("asset", t.Asset)
		r.text("code", t.Code)
		r.text("task", report.TaskText(l, t.Task))
		r.text("trade", t.Trade)
		r.float("interval_days", locale.Round(t.Days, 9))
		r.boolean("stops", t.Stops)
		r.number("duration_hours", stats.Given(t.Duration))
		r.number("labour_hours", stats.Given(t.Labour))
		r.number("cost", stats.Given(t.Cost))
		r.text("spare", t.Spare)
		r.number("quantity", stats.Given(t.Quantity))
		r.boolean("strict", t.Strict)
	})
}
