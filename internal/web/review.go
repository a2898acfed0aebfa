package web

import (
	"cmp"
	"html/template"
	"slices"

	"github.com/confia-rcm/confia/internal/analysis/review"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

func (r *request) review() error { return r.showReview(failedPost{}) }

func (r *request) showReview(a failedPost) error {
	s := screen{
		Tab:     "review",
		Status:  a.status(),
		Actions: []link{{Text: r.T("work.compare"), Address: r.StudyURL("/compare")}},
	}
	current, err := r.Planner.Review(r.Context())
	if err != nil {
		return r.showResult(s, "", err)
	}
	if current.Plan == nil {
		return r.show(s, renderTemplate(r, "empty_state", emptyState{
			Text:  r.T("work.review.no_plan"),
			Links: []link{{Text: r.T("web.tab.programme"), Address: r.StudyURL("/programme"), Main: true}},
		}))
	}
	s.Lead = r.T("work.review.lead", store.IDText(current.Plan.ID), r.Date(current.Plan.Approved))
	p := report.NewPage(r.Locale, current.View.Study)
	parts := []template.HTML{r.blocks(p.Alarms())}
	stillOpen := slices.ContainsFunc(current.Items, func(i *review.Item) bool { return i.ID == r.PathValue("item") })
	if a.problem != nil && !stillOpen { // there is no form left to show the error in
		parts = append(parts, r.blocks(r.problemStatements(a.problem)))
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
			statement.Link = r.StudyURL("/guide", "row", store.IDText(current.RowOf(item).ID))
		}
		f := form{
			ID:     "item-" + item.ID,
			Action: r.StudyURL("/review/" + item.ID),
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
		outcome := "dismissed"
		var compare view.Cell
		if d.Accepted {
			outcome = "accepted"
			subject := cmp.Or(d.Item.Now, &work.Basis{}).Lives
			compare.Text = r.T("word.see")
			compare.Link = r.StudyURL("/compare", "subject", subject, "date", d.At.Midnight().String())
		}
		t.Add(textCell(r.Date(d.At)), textCell(p.Proposal(d.Item)), textCell(r.ValueText("outcome", outcome)),
			textCell(d.Who), textCell(d.Reason), compare)
	}
	return r.show(s, append(parts, r.titledBlocks(r.T("work.review.decided"), t.DropEmptyColumns()), paging)...)
}

func (r *request) decideReviewItem() error {
	accept := r.posted("accept") != ""
	next := r.StudyURL("/review", "done", "dismissed")
	version, err := r.Planner.Decide(r.Context(), r.Locale, r.PathValue("item"), accept, r.posted("reason"))
	if err == nil && accept {
		next = r.StudyURL("/programme/"+store.IDText(version.ID), "done", "plan_approved")
	}
	return r.redirectOrRetry(err, "item-"+r.PathValue("item"), r.showReview, next)
}
