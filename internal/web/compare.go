package web

import (
	"html/template"

	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/service"
)

func (r *request) compare() error {
	return r.showAnalysis(screen{Title: r.T("work.compare"), Tab: "review", Lead: r.T("work.compare.lead")},
		func(v *service.View, p report.Page) (template.HTML, error) {
			subject := r.suggestField("subject", r.Query("subject"), v.Subjects(500))
			subject.Hint = r.T("work.compare.subject")
			f := form{
				ID: "compare", Action: r.StudyURL("/compare"), Get: true, Live: "answer",
				Buttons: []button{{Text: r.T("web.interval.work_out")}},
				Fields: []field{
					subject, {Name: "date", Type: "date", Label: r.T("work.compare.date"), Value: r.Query("date")},
					hiddenField("from", r.Query("from")), hiddenField("to", r.Query("to")),
				},
			}
			var answer template.HTML
			if c, err := r.BeforeAfter(v); err == nil {
				answer = r.sections(p.Comparison(c))
			} else if r.Query("date") != "" {
				answer = r.blocks(r.problemStatements(r.Explain(err)))
			}
			return r.form(f, failedPost{}) + r.region("answer", answer), nil
		})
}
