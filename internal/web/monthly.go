package web

import (
	"bytes"
	"html/template"
	"io"
	"net/http"

	"github.com/confia-rcm/confia/internal/answer"
	"github.com/confia-rcm/confia/internal/output/pdf"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/output/xlsx"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

func (r *request) monthly() error {
	s := screen{Tab: "monthly"}
	v, sheet, err := r.MonthlySheet()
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
	if next <= r.Handle.Now() {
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
	if r.Can(endpoint.Engineer) {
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
	v, sheet, err := r.MonthlySheet()
	var b bytes.Buffer
	if err == nil {
		err = write(&b, report.Monthly(r.Locale, v.Study, sheet))
	}
	if err != nil {
		return err
	}
	r.Attach(service.SafeName(r.Study.Name+" - "+sheet.Months[0].Label), "."+format)
	return r.Send(http.StatusOK, b.Bytes())
}
