package web

import (
	"cmp"
	"html/template"
	"net/http"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/service/planning"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

func (r *request) programme() error { return r.showProgramme(attempt{}) }

// showProgramme shows the plan in force with its next dates, and what approving again would change.
func (r *request) showProgramme(a attempt) error {
	s := screen{Tab: "programme", Status: a.status()}
	inForce, err := r.Planner.PlanInForce(r.Context())
	if err != nil {
		return err
	}
	var draft *work.Version
	v, err := r.Handle.Current(r.Context())
	if err == nil {
		draft, err = planning.Draft(v, r.Locale, inForce, r.Handle.Now())
	}
	if inForce == nil && err != nil {
		s.Title = r.T("web.tab.programme")
		s.Tab = "plan"
		return r.showDrawn(s, "", err, link{Text: r.T("work.edit.rcm"), Address: r.At("/tables/rcm"), Main: true})
	}
	if inForce == nil {
		lead := view.Statement{
			Lead: r.T("work.plan.none"),
			Text: r.T("work.plan.none.why", r.Int(len(draft.Tasks))),
			Link: r.At("/plan"),
		}
		return r.show(s, r.blocks(view.Statements{lead}), r.approval(0, false, a),
			r.blocks(r.taskTable(draft.Tasks[:min(len(draft.Tasks), pageRows)])))
	}
	parts := []template.HTML{r.blocks(view.Statements{r.versionStatement(inForce)})}
	if err != nil {
		parts = append(parts, r.blocks(r.statements(r.Explain(err))))
	} else if changes := work.Changes(inForce.Tasks, draft.Tasks); len(changes) > 0 {
		parts = append(parts, r.titled(r.T("work.plan.unapproved"),
			view.Paragraph(r.T("work.plan.unapproved.why", r.Int(len(changes)))), r.differenceTable(changes)),
			r.approval(inForce.ID, false, a))
	} else {
		parts = append(parts, r.approval(inForce.ID, true, a))
	}
	tasks, err := r.Handle.Tasks(r.Context(), r.paging())
	if err != nil {
		return err
	}
	versions, err := r.Handle.Plans(r.Context(), store.Page{Limit: 30})
	if err != nil {
		return err
	}
	tasks, paging := pageOf(r, tasks)
	t := r.table("field.version", "web.when", "web.who", "field.reason")
	for _, each := range versions {
		t.Add(view.Cell{
			Text: r.T("web.entity.plan", store.Number(each.ID)),
			Link: r.At("/programme/" + store.Number(each.ID)),
		}, text(r.Moment(each.Approved)), text(each.Who), text(each.Reason))
	}
	return r.show(s, append(parts, r.titled(r.T("work.plan.versions"), t.Tidy()),
		r.titled(r.T("work.plan.next"), view.Remark(r.T("work.rounded")), r.taskTable(tasks)), paging)...)
}

func (r *request) versionStatement(v *work.Version) view.Statement {
	return view.Statement{
		Tone: view.Good,
		Lead: r.T("work.plan.version", store.Number(v.ID), r.Moment(v.Approved), v.Who),
		Text: r.T("work.plan.tasks", r.Int(len(v.Tasks)), v.Reason),
	}
}

func (r *request) approval(replaces int64, folded bool, a attempt) template.HTML {
	if !r.Can(endpoint.Engineer) {
		return ""
	}
	f := form{
		ID: "approve", Action: r.At("/programme"), Inline: true, Folded: folded,
		Buttons: []button{{Text: r.T("work.plan.approve", store.Number(replaces+1))}},
		Fields:  []field{r.field("reason", "text", ""), hidden("replaces", store.Number(replaces))},
	}
	if folded {
		f.Title = r.T("work.plan.again")
	}
	if a.problem != nil && a.problem.Status == http.StatusConflict {
		r.PostForm.Set("replaces", store.Number(replaces))
	}
	return r.form(f, a)
}

func (r *request) days(t *work.Task) string {
	if t == nil {
		return locale.None
	}
	if t.Days < 2-1e-6 {
		return r.T("word.one.days")
	}
	return locale.With(r.Int(int(max(1, t.Days+1e-6))), r.Unit(clock.Days))
}

func (r *request) taskTable(tasks []*work.Task) *view.Table {
	t := r.table("field.next_due", "column.asset", "field.task", "field.interval", "field.trade",
		"field.last_done", "field.order")
	for _, task := range slices.SortedStableFunc(slices.Values(tasks), func(a, b *work.Task) int {
		return cmp.Compare(a.Due, b.Due)
	}) {
		var order view.Cell
		if task.Order != 0 {
			order = view.Cell{Text: store.Number(task.Order), Link: r.orderAddress(task.Order)}
		}
		t.Add(text(r.Date(task.Due)), text(task.Asset), text(task.Title), unbroken(r.days(task)),
			text(task.Trade), text(r.Date(task.Last)), order)
	}
	return t.Tidy()
}

// differenceTable lists the tasks that differ, with the assets whose tasks differ alike on one line.
func (r *request) differenceTable(changes []work.Difference) *view.Table {
	t, rowOf := r.table("field.task", "web.tab.assets", "web.change.before", "web.change.after"), map[[3]string]int{}
	describe := func(task, other *work.Task) string {
		if task == nil {
			return locale.None
		}
		parts := []string{r.days(task)}
		differs := func(label, own string, of func(*work.Task) string) {
			if other != nil && own != of(other) {
				parts = append(parts, label+": "+cmp.Or(own, locale.None))
			}
		}
		for _, aspect := range []struct {
			field string
			of    func(*work.Task) string
		}{
			{
				"task", func(t *work.Task) string { return t.Title },
			}, {"trade", func(t *work.Task) string { return t.Trade }},
			{"task_cost", func(t *work.Task) string { return r.Amount(t.Cost) }},
			{"labour", func(t *work.Task) string { return r.Amount(t.Labour) }},
			{"checklist", func(t *work.Task) string { return r.Int(len(t.Checklist)) }},
			{
				"stops", func(t *work.Task) string {
					return r.ValueText("stops", map[bool]string{true: "Y", false: "N"}[t.Stops])
				},
			},
			{"spare", func(t *work.Task) string { return planning.OrderCells(&work.Order{Parts: t.Parts})["parts"] }},
		} {
			differs(r.Label(aspect.field), aspect.of(task), aspect.of)
		}
		return strings.Join(parts, "; ")
	}
	for _, d := range changes {
		task := cmp.Or(d.After, d.Before)
		line := [3]string{task.Title, describe(d.Before, d.After), describe(d.After, d.Before)}
		if i, has := rowOf[line]; has && len(t.Rows[i][1].Text) < 200 {
			t.Rows[i][1].Text += ", " + task.Asset
		} else if has && !strings.HasSuffix(t.Rows[i][1].Text, "…") {
			t.Rows[i][1].Text += "…"
		} else if !has && len(t.Rows) < 5*pageRows {
			rowOf[line] = len(t.Rows)
			t.Add(text(line[0]), text(task.Asset), text(line[1]), text(line[2]))
		}
	}
	return t
}

func (r *request) approve() error {
	_, err := r.Planner.ApprovePlan(r.Context(), r.Locale,
		planning.Approval{Reason: r.typed("reason"), Replaces: new(endpoint.ParseNatural(r.typed("replaces")))})
	return r.orAgain(err, "approve", r.showProgramme, r.At("/programme", "done", "plan_approved"))
}

func (r *request) version() error {
	own, err := r.Handle.Plan(r.Context(), r.PathID("version"))
	if err != nil {
		return err
	}
	s := screen{
		Title: r.T("web.entity.plan", store.Number(own.ID)),
		Tab:   "programme",
		Actions: []link{
			{Text: r.T("work.compare"), Address: r.At("/compare", "date", own.Approved.Midnight().String())},
		},
	}
	parts := []template.HTML{r.blocks(view.Statements{r.versionStatement(own)})}
	if own.ID > 1 {
		earlier, err := r.Handle.Plan(r.Context(), own.ID-1)
		if err != nil {
			return err
		}
		parts = append(parts, r.titled(r.T("work.plan.changed"),
			r.differenceTable(work.Changes(earlier.Tasks, own.Tasks)), view.Remark(r.T("work.rounded"))))
	}
	tasks, paging := pageOf(r, store.Slice(own.Tasks, r.paging()))
	return r.show(s, append(parts, r.titled(r.T("work.plan.frozen"), r.taskTable(tasks)), paging)...)
}
