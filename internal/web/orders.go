package web

import (
	"cmp"
	"fmt"
	"html/template"
	"maps"
	"slices"

	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/planning"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

func (r *request) orderAddress(id int64, pairs ...string) string {
	return r.At("/orders/"+store.Number(id), pairs...)
}

func (r *request) orders() error {
	shown := cmp.Or(r.Query("state"), "open")
	f, err := r.OrderFilter(shown)
	if err != nil {
		return err
	}
	ranked, err := r.Planner.Backlog(r.Context(), f, r.paging())
	if err != nil {
		return err
	}
	s := screen{Tab: "orders", Lead: f.Asset}
	if r.Can(endpoint.Technician) {
		s.Actions = []link{{Text: r.T("work.request"), Address: r.At("/orders/new", "asset", f.Asset), Main: true}}
	}
	var tabs []link
	for _, state := range []string{"open", "requested", "in_progress", "closed", "cancelled"} {
		tabs = append(tabs, link{
			Text:    r.T("work.orders." + state),
			Address: r.Here("state", state, "offset", ""),
			Current: state == shown,
		})
	}
	if len(ranked) == 0 {
		return r.show(s, r.links(tabs...),
			part(r, "lesson", lesson{
				Text:  r.T("work.orders.none"),
				Links: []link{{Text: r.T("web.tab.programme"), Address: r.At("/programme")}},
			}))
	}
	ranked, paging := pageOf(r, ranked)
	return r.show(s, r.links(tabs...),
		r.region("backlog", r.blocks(r.orderTable(ranked), view.Remark(r.T("work.priority.legend")))), paging)
}

func (r *request) late(o *work.Order) bool {
	return o.State.Open() && o.Latest != clock.Never && o.Latest < r.Handle.Now().Midnight()
}

func (r *request) orderTable(ranked []work.Ranked) *view.Table {
	t := r.table("web.number", "field.title", "column.asset", "field.due", "work.priority",
		"column.state", "field.end", "field.work_type", "field.trade")
	for _, o := range ranked {
		due := text(r.Moment(o.Due))
		if r.late(o.Order) {
			due.Tone, due.Text = view.Bad, "✗"+locale.Space+due.Text
		}
		t.Add(text(store.Number(o.ID)), view.Cell{Text: o.Title, Link: r.orderAddress(o.ID)},
			text(o.Asset), due, unbroken(fmt.Sprintf("%d × %d = %d", o.MachineCode, o.WorkCode, o.Priority)),
			text(r.ValueText("state", string(o.State))), text(r.Moment(o.End)),
			text(r.ValueText("work_type", string(o.Type))), text(o.Trade))
	}
	return t.Tidy()
}

func (r *request) newOrder() error { return r.showNewOrder(attempt{}) }

func (r *request) showNewOrder(a attempt) error {
	s := screen{Title: r.T("work.request"), Tab: "orders", Status: a.status()}
	return r.withAsset(s, "/orders/new", func(v *service.View, own asset.Asset) error {
		o := work.NewOrder(r.Handle.Now(), r.UserName())
		o.Asset, o.Type, s.Lead = own.ID, work.Corrective, assetTitle(own)
		fields := append(r.requestFields(v, o), hidden("asset", own.ID))
		return r.show(s, r.form(form{
			ID: "order", Action: r.At("/orders"), Fields: fields, Buttons: []button{{Text: r.T("work.raise")}},
		}, a))
	})
}

func (r *request) addOrder() error {
	f := &formReader{request: r, all: true}
	o, err := r.Planner.AddOrder(r.Context(), f.order(work.NewOrder(0, "")))
	return r.orAgain(err, "order", r.showNewOrder, r.orderAddress(cmp.Or(o, &work.Order{}).ID, "done", "requested"))
}

func (r *request) orderPage() error { return r.showOrder(attempt{}) }

func (r *request) showOrder(a attempt) error {
	o, err := r.Handle.Order(r.Context(), r.PathID("order"))
	if err != nil {
		return err
	}
	past, err := r.past(store.OfOrder, o.ID)
	if err != nil {
		return err
	}
	s := screen{Title: r.T("work.order", store.Number(o.ID), o.Title), Tab: "orders", Status: a.status()}
	s.Actions = []link{
		{Text: r.T("work.print"), Address: r.At("/orders/" + store.Number(o.ID) + "/print")},
		{Text: r.T("web.tab.orders"), Address: r.At("/orders")},
	}
	steps, ranked := planning.Steps(o, r.Can(endpoint.Engineer)), work.Rank(o, r.Planner.MachineCodes(r.Context()))
	v, err := r.Handle.Current(r.Context())
	if err != nil || !o.State.Open() || !r.Can(endpoint.Technician) {
		var fault template.HTML
		// someone else has closed it, and what was typed is shown to be copied
		if a.problem != nil && a.form != string(planning.Reopen) {
			fault = r.blocks(r.statements(a.problem)) + part(r, "facts", r.typedFacts())
		}
		if err == nil && o.State == work.Closed {
			fault += r.aftermath(v, o.Asset, o.Events...)
		}
		return r.show(s, fault, part(r, "order", r.orderSheet(ranked, false)), r.stepForm(o, planning.Reopen, a), past)
	}
	f := form{ID: "order", Action: r.orderAddress(o.ID), Fields: r.orderFields(v, o), Sticky: true}
	for _, step := range slices.DeleteFunc(slices.Clone(steps), func(s planning.Step) bool {
		return s == planning.Cancel
	}) {
		f.Buttons = append(f.Buttons, button{
			Text:  r.T("work.step." + string(step)),
			Name:  "step",
			Value: string(step),
			Plain: step != steps[min(1, len(steps)-1)] && step != planning.Close,
		})
	}
	return r.show(s, part(r, "facts", r.orderFacts(ranked)), r.form(f, a), r.stepForm(o, planning.Cancel, a), past)
}

// stepForm asks for the reason of a step, if it can be taken.
func (r *request) stepForm(o *work.Order, step planning.Step, a attempt) template.HTML {
	if !slices.Contains(planning.Steps(o, r.Can(endpoint.Engineer)), step) {
		return ""
	}
	name := r.T("work.step." + string(step))
	return r.form(form{
		ID: string(step), Title: name, Hint: r.T("work.step." + string(step) + ".hint"),
		Action: r.orderAddress(o.ID), Folded: true, Inline: true, Buttons: []button{{Text: name, Plain: true}},
		Fields: []field{r.field("reason", "text", "").required(), hidden("step", string(step))},
	}, a)
}

// typedFacts lists what was changed in the form that was sent.
func (r *request) typedFacts() (all []fact) {
	for _, name := range slices.Sorted(maps.Keys(r.PostForm)) {
		if r.PostForm.Has(wasPrefix+name) && r.changed(name) {
			all = append(all, fact{Label: r.T("web.clash.typed") + ": " + r.Label(name), Text: r.typed(name)})
		}
	}
	return all
}

func (r *request) advance() error {
	o, err := r.Handle.Order(r.Context(), r.PathID("order"))
	if err != nil {
		return err
	}
	f, step, formID := &formReader{request: r}, planning.Step(cmp.Or(r.typed("step"), string(planning.Save))), "order"
	edit := f.order(o)
	if step == planning.Cancel || step == planning.Reopen {
		formID = string(step)
	} else {
		edit.Version = new(endpoint.ParseNatural(r.typed("version")))
	}
	if step == planning.Close && r.typed("end") == "" {
		edit.End = new(r.Handle.Now().Whole().String())
	}
	// without it, the work would not count
	if step == planning.Close && r.PostForm.Has("meter") && r.typed("meter") == "" {
		f.err = finding.Wrong("meter", "problem.needs_meter", o.Asset)
	}
	// or it would count as done
	if step == planning.Close && slices.ContainsFunc(edit.Checklist, func(c work.Check) bool {
		return c.Result == work.Unchecked
	}) {
		f.err = cmp.Or(f.err, finding.Wrong("checklist", "problem.unchecked"))
	}
	if f.err == nil {
		_, f.err = r.Planner.Advance(r.Context(), o.ID, step, edit, r.Can(endpoint.Engineer))
	}
	return r.orAgain(f.err, formID, r.showOrder, r.orderAddress(o.ID, "done", string(step)))
}
