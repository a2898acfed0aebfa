package web

import (
	"bytes"
	"html/template"
	"io"
	"net/http"

	"github.com/confia-rcm/confia/internal/analysis/ram"
	"github.com/confia-rcm/confia/internal/answer"
	"github.com/confia-rcm/confia/internal/output/pdf"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/output/xlsx"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/store"
)

// monthlySheet makes the sheet of the month asked for: by default this one, or else the
// last that the history has.
func (r *request) monthlySheet() (*service.View, *ram.Monthly, error) {
	v, err := r.desk.Current(r.Context())
	if err != nil {
		return nil, nil, err
	}
	day := r.desk.Now()
	if w := v.Window(); w.Known() && w.To < day-history.LongestSilence {
		day = w.To - 1
	}
	if asked := r.query("month"); asked != "" {
		day, err = editing.TypedTime("month", asked+"-01")
		if err != nil {
			return nil, nil, finding.Wrong("month", "problem.month", asked)
		}
	}
	sheet, err := r.planner.Monthly(r.Context(), v, day)
	return v, sheet, err
}

func (r *request) monthly() error {
	s := screen{Tab: "monthly"}
	v, sheet, err := r.monthlySheet()
	if err == nil && len(v.Tables) == 0 {
		err = errEmpty
	}
	if err != nil {
		return r.showDrawn(s, "", err)
	}
	month, d := sheet.Months[0], report.Monthly(r.Locale, v.Study, sheet)
	next := clock.Month.Around(month.Start).To
	s.Title, s.Actions = d.Subtitle, []link{
		{Text: "← " + r.Month(sheet.Months[1].Start), Address: r.Here("month", sheet.Months[1].Label)},
	}
	if next <= r.desk.Now() {
		s.Actions = append(s.Actions,
			link{Text: r.Month(next) + " →", Address: r.Here("month", clock.Month.Label(next))})
	}
	for _, f := range []answer.Format{answer.PDF, answer.XLSX} {
		s.Actions = append(s.Actions, link{
			Text:    "↓ " + r.T("web.format."+string(f)),
			Address: r.At("/monthly/"+string(f), "month", month.Label),
		})
	}
	var targets template.HTML
	if r.Can(Engineer) {
		targets = r.links(link{Text: r.T("work.set_targets"), Address: r.At("/settings")})
	}
	return r.show(s, r.sections(d.Sections...), targets)
}

func (r *request) downloadMonthly() error {
	format := r.PathValue("format")
	write := map[string]func(io.Writer, *view.Document) error{"pdf": pdf.Write, "xlsx": xlsx.Write}[format]
	if write == nil {
		return store.ErrNotFound
	}
	v, sheet, err := r.monthlySheet()
	var b bytes.Buffer
	if err == nil {
		err = write(&b, report.Monthly(r.Locale, v.Study, sheet))
	}
	if err != nil {
		return err
	}
	r.attach(service.SafeName(r.Study.Name+" - "+sheet.Months[0].Label), "."+format)
	return r.send(http.StatusOK, b.Bytes())
}
