package web

import (
	"cmp"
	"html/template"
	"slices"

	"github.com/confia-rcm/confia/internal/analysis/review"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

func (r *request) review() error { return r.showReview(attempt{}) }

func (r *request) showReview(a attempt) error {
	s := screen{
		Tab:     "review",
		Status:  a.status(),
		Actions: []link{{Text: r.T("work.compare"), Address: r.At("/compare")}},
	}
	current, err := r.Planner.Review(r.Context())
	if err != nil {
		return r.showDrawn(s, "", err)
	}
	if current.Plan == nil {
		return r.show(s, part(r, "lesson", lesson{
			Text:  r.T("work.review.no_plan"),
			Links: []link{{Text: r.T("web.tab.programme"), Address: r.At("/programme"), Main: true}},
		}))
	}
	s.Lead = r.T("work.review.lead", store.Number(current.Plan.ID), r.Date(current.Plan.Approved))
	p := report.NewPage(r.Locale, current.View.Study)
	parts := []template.HTML{r.blocks(p.Alarms())}
	if a.problem != nil && !slices.ContainsFunc(current.Items, func(i *review.Item) bool {
		return i.ID == r.PathValue("item")
	}) {
		parts = append(parts, r.blocks(r.statements(a.problem)))
	}
	if slices.ContainsFunc(current.Items, func(i *review.Item) bool { return i.Proposal != nil }) {
		s.Lead += " " + r.T("work.rounded")
	} else if len(current.Items) == 0 {
		parts = append(parts, r.blocks(view.Statements{
			{Tone: view.Good, Lead: r.T("work.review.none"), Text: r.T("work.review.none.why")},
		}))
	}
	for _, item := range current.Items {
		statement := p.ReviewItem(item)
		if item.ModeRow != 0 {
			statement.Link = r.At("/guide", "row", store.Number(current.RowOf(item).ID))
		}
		f := form{
			ID:     "item-" + item.ID,
			Action: r.At("/review/" + item.ID),
			Inline: true,
			Fields: []field{r.field("reason", "text", "")},
		}
		if item.Acceptable() {
			f.Buttons = []button{{Text: r.T("work.review.accept"), Name: "accept", Value: "true"}}
		}
		f.Buttons = append(f.Buttons, button{Text: r.T("work.review.dismiss"), Plain: true})
		parts = append(parts, r.blocks(view.Statements{statement}))
		if r.Can(endpoint.Engineer) {
			parts = append(parts, r.form(f, a))
		}
	}
	decided, err := r.Handle.Reviews(r.Context(), r.paging())
	if err != nil {
		return err
	}
	decided, paging := pageOf(r, decided)
	t := r.table("web.when", "field.proposal", "field.outcome", "web.who", "field.reason", "work.compare")
	for _, d := range decided {
		outcome, compare := "dismissed", view.Cell{}
		if d.Accepted {
			outcome, compare = "accepted", view.Cell{
				Text: r.T("word.see"),
				Link: r.At("/compare", "subject", cmp.Or(d.Item.Now, &work.Basis{}).Lives,
					"date", d.At.Midnight().String()),
			}
		}
		t.Add(text(r.Date(d.At)), text(p.Proposal(d.Item)), text(r.ValueText("outcome", outcome)),
			text(d.Who), text(d.Reason), compare)
	}
	return r.show(s, append(parts, r.titled(r.T("work.review.decided"), t.Tidy()), paging)...)
}

func (r *request) decide() error {
	accept, next := r.typed("accept") != "", r.At("/review", "done", "dismissed")
	version, err := r.Planner.Decide(r.Context(), r.Locale, r.PathValue("item"), accept, r.typed("reason"))
	if err == nil && accept {
		next = r.At("/programme/"+store.Number(version.ID), "done", "plan_approved")
	}
	return r.orAgain(err, "item-"+r.PathValue("item"), r.showReview, next)
}

func (r *request) compare() error {
	return r.analysis(screen{Title: r.T("work.compare"), Tab: "review", Lead: r.T("work.compare.lead")},
		func(v *service.View, p report.Page) (template.HTML, error) {
			subject := r.suggesting("subject", r.Query("subject"), v.Subjects(500))
			subject.Hint = r.T("work.compare.subject")
			f := form{
				ID: "compare", Action: r.At("/compare"), Get: true, Live: "answer",
				Buttons: []button{{Text: r.T("web.interval.work_out")}},
				Fields: []field{
					subject, {Name: "date", Type: "date", Label: r.T("work.compare.date"), Value: r.Query("date")},
					hidden("from", r.Query("from")), hidden("to", r.Query("to")),
				},
			}
			var answer template.HTML
			if c, err := r.BeforeAfter(v); err == nil {
				answer = r.sections(p.Comparison(c))
			} else if r.Query("date") != "" {
				answer = r.blocks(r.statements(r.Explain(err)))
			}
			return r.form(f, attempt{}) + r.region("answer", answer), nil
		})
}
