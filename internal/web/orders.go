package web

import (
	"cmp"
	"fmt"
	"html/template"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/confia-rcm/confia/internal/live"
	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/store"
)

func (r *request) orderAddress(id int64, pairs ...string) string {
	return r.At("/orders/"+store.Number(id), pairs...)
}

// orderFilter reads which orders are wanted: "open", "all", or states parted by commas.
func (r *request) orderFilter(states string) (f store.OrderFilter, err error) {
	f.Asset = r.query("asset")
	for name := range strings.SplitSeq(states, ",") {
		switch state := work.State(name); {
		case name == "open":
			f.States = append(f.States, work.OpenStates...)
		case state.Open() || state == work.Closed || state == work.Cancelled:
			f.States = append(f.States, state)
		case name != "all":
			err = finding.Wrong("state", "problem.state", name)
		}
	}
	return f, err
}

func (r *request) orders() error {
	shown := cmp.Or(r.query("state"), "open")
	f, err := r.orderFilter(shown)
	if err != nil {
		return err
	}
	ranked, err := r.desk.Backlog(r.Context(), f, r.paging())
	if err != nil {
		return err
	}
	s := screen{Tab: "orders", Lead: f.Asset}
	if r.Can(Technician) {
		s.Actions = []link{{Text: r.T("work.request"), Address: r.At("/orders/new", "asset", f.Asset), Main: true}}
	}
	var tabs []link
	for _, state := range []string{"open", "requested", "in_progress", "closed", "cancelled"} {
		tabs = append(tabs, link{Text: r.T("work.orders." + state), Address: r.Here("state", state, "offset", ""), Current: state == shown})
	}
	if len(ranked) == 0 {
		return r.show(s, r.links(tabs...), part(r, "lesson", lesson{Text: r.T("work.orders.none"), Links: []link{{Text: r.T("web.tab.programme"), Address: r.At("/programme")}}}))
	}
	ranked, paging := pageOf(r, ranked)
	return r.show(s, r.links(tabs...), r.region("backlog", r.blocks(r.orderTable(ranked), view.Remark(r.T("work.priority.legend")))), paging)
}

func (r *request) late(o *work.Order) bool {
	return o.State.Open() && o.Latest != clock.Never && o.Latest < r.desk.Now().Midnight()
}

func (r *request) orderTable(ranked []work.Ranked) *view.Table {
	t := r.table("web.number", "field.title", "column.asset", "field.due", "work.priority", "column.state", "field.end", "field.work_type", "field.trade")
	for _, o := range ranked {
		due := text(r.Moment(o.Due))
		if r.late(o.Order) {
			due.Tone, due.Text = view.Bad, "✗"+locale.Space+due.Text
		}
		t.Add(text(store.Number(o.ID)), view.Cell{Text: o.Title, Link: r.orderAddress(o.ID)}, text(o.Asset), due, unbroken(fmt.Sprintf("%d × %d = %d", o.MachineCode, o.WorkCode, o.Priority)),
			text(r.Value("state", string(o.State))), text(r.Moment(o.End)), text(r.Value("work_type", string(o.Type))), text(o.Trade))
	}
	return t.Tidy()
}

func (r *request) newOrder() error { return r.showNewOrder(attempt{}) }

func (r *request) showNewOrder(a attempt) error {
	s := screen{Title: r.T("work.request"), Tab: "orders", Status: a.status()}
	return r.withAsset(s, "/orders/new", func(v *live.View, own asset.Asset) error {
		o := work.NewOrder(r.desk.Now(), r.who())
		o.Asset, o.Type, s.Lead = own.ID, work.Corrective, assetTitle(own)
		fields := append(r.requestFields(v, o), hidden("asset", own.ID))
		return r.show(s, r.form(form{ID: "order", Action: r.At("/orders"), Fields: fields, Buttons: []button{{Text: r.T("work.raise")}}}, a))
	})
}

func wide(f field) field {
	f.Wide = true
	return f
}

func (r *request) requestFields(v *live.View, o *work.Order) (fields []field) {
	components, modes := v.Parts(v.Register.Get(o.Asset))
	code := r.field("work_code", "", strconv.Itoa(o.WorkCode))
	if o.ID == 0 {
		code.Choices = []choice{{Text: r.T("work.by_type")}}
	}
	for n := 10; n > 0; n-- {
		code.Choices = append(code.Choices, choice{Value: strconv.Itoa(n), Text: strconv.Itoa(n)})
	}
	if o.Task == 0 {
		fields = []field{
			wide(r.field("title", "text", o.Title).required()), r.field("work_type", "", string(o.Type)).among(choices(r, "web.value.work_type.", work.Types...)),
			r.suggesting("component", o.Component, components), r.suggesting("mode", o.Mode, modes), r.field("due", "date", o.Due.String()), r.field("requested_by", "text", o.RequestedBy),
		}
	}
	return append(fields, code, wide(r.field("symptoms", "textarea", o.Symptoms)))
}

// blankParts is how many empty lines for parts a form has.
const blankParts = 2

func itemName(list string, i int, name string) string { return fmt.Sprintf("%s.%d.%s", list, i, name) }

func (r *request) orderFields(v *live.View, o *work.Order) []field {
	heading := func(key string) field { return field{Type: "heading", Label: r.T(key)} }
	fields := []field{}
	if len(o.Checklist) > 0 {
		fields = append(fields, heading("field.checklist"))
	}
	for i, c := range o.Checklist {
		result := field{Name: itemName("check", i, "result"), Type: "radios", Label: strings.TrimPrefix(c.Asset+": ", ": ") + c.Text, Value: string(c.Result), Narrow: true}
		result.Choices = choices(r, "work.check.", work.Passed, work.Failed, work.Skipped)
		if c.Request != 0 {
			result.Hint = r.T("work.check.raised", store.Number(c.Request))
		}
		fields = append(fields, result, field{Name: itemName("check", i, "note"), Type: "text", Label: r.T("work.check.note"), Value: c.Note})
	}
	if len(o.Checklist) > 1 {
		fields = append(fields, wide(field{Name: "rest", Type: "checkbox", Label: r.T("work.check.rest")}))
	}
	start, end := r.field("start", "datetime-local", inputTime(o.Start)), r.field("end", "datetime-local", inputTime(o.End))
	for _, d := range r.downOf(v, o.Asset) {
		if o.Start == clock.Never && o.Stops && d.State.Failed() == (o.Type == work.Corrective) {
			start.Value = inputTime(d.Since)
		}
	}
	start.Hint, end.Hint = r.T("work.start.hint"), r.T("work.close.hint")
	cost := r.field("cost", "number", r.inputNumber(o.Cost))
	if cost.Hint = r.T("work.cost.hint"); o.PlannedCost > 0 {
		cost.Hint = r.T("work.cost.planned", r.Amount(o.PlannedCost))
	}
	fields = append(fields, heading("work.times"), start, end)
	if meter, metered := r.meterField(v, o.Asset, o.Meter); metered {
		fields = append(fields, meter)
	}
	if o.Asset != "" {
		fields = append(fields, r.field("waiting_hours", "number", r.inputNumber(o.Waiting)), r.suggesting("delay_reason", o.Delay, strings.Split(r.T("work.delays"), "; ")),
			r.field("stops", "", map[bool]string{true: "Y", false: "N"}[o.Stops]).among(choices(r, "web.value.stops.", "Y", "N")))
	}
	fields = append(append(fields, r.field("labour_hours", "number", r.inputNumber(o.Labour)), r.field("done_by", "text", o.DoneBy), cost, heading("work.the_work")), r.requestFields(v, o)...)
	fields = append(fields, wide(r.field("diagnosis", "textarea", o.Diagnosis)), wide(r.field("procedure", "textarea", o.Procedure)), wide(r.field("safety_equipment", "text", o.Safety)))
	if o.Asset != "" {
		fields = append(fields, wide(field{Name: "checks", Type: "textarea", Label: r.T("work.check.more")}))
	}
	fields = append(fields, heading("field.parts"))
	for i, p := range append(slices.Clone(o.Parts), make([]work.Part, blankParts)...) {
		fields = append(fields, field{Name: itemName("part", i, "name"), Type: "text", Label: r.Label("spare"), Value: p.Name, First: true},
			field{Name: itemName("part", i, "quantity"), Type: "number", Label: r.Label("count"), Value: r.inputNumber(stats.Given(p.Quantity))},
			field{Name: itemName("part", i, "cost"), Type: "number", Label: r.T("work.unit_cost"), Value: r.inputNumber(stats.Given(p.UnitCost))})
	}
	return append(remembering(fields), hidden("version", store.Number(o.Version)))
}

// order reads an order's form. The lists are those that it was drawn with.
func (f *formReader) order(o *work.Order) live.OrderEdit {
	edit := live.OrderEdit{
		Asset: f.text("asset"), Type: f.text("work_type"), Title: f.text("title"), Component: f.text("component"), Mode: f.text("mode"), Due: f.text("due"),
		RequestedBy: f.text("requested_by"), DoneBy: f.text("done_by"), Symptoms: f.text("symptoms"), Diagnosis: f.text("diagnosis"), Procedure: f.text("procedure"),
		Safety: f.text("safety_equipment"), End: f.text("end"), Delay: f.text("delay_reason"), Reason: f.typed("reason"),
		Waiting: f.amount("waiting_hours"), Labour: f.amount("labour_hours"), Cost: f.amount("cost"), Meter: f.amount("meter"),
	}
	if edit.Start = f.text("start"); o.Start == clock.Never && f.PostForm.Has("start") { // it may have been offered
		edit.Start = new(f.typed("start"))
	}
	if code := f.text("work_code"); code != nil && *code != "" {
		edit.WorkCode = new(int(whole(*code)))
	}
	if stops := f.text("stops"); stops != nil {
		edit.Stops = new(*stops == "Y")
	}
	if !f.PostForm.Has(itemName("part", 0, "name")) {
		return edit
	}
	edit.Checklist, edit.Parts = slices.Clone(o.Checklist), []work.Part{}
	for i := range edit.Checklist {
		c := &edit.Checklist[i]
		c.Result, c.Note = work.Result(*cmp.Or(f.text(itemName("check", i, "result")), new(string(c.Result)))), *cmp.Or(f.text(itemName("check", i, "note")), &c.Note)
		if c.Result == work.Unchecked && f.typed("rest") != "" {
			c.Result = work.Passed
		}
	}
	for line := range strings.Lines(f.typed("checks")) {
		if strings.TrimSpace(line) != "" {
			edit.Checklist = append(edit.Checklist, work.Check{Text: line})
		}
	}
	every := &formReader{request: f.request, all: true}
	for i := 0; f.PostForm.Has(itemName("part", i, "name")); i++ {
		p := work.Part{Name: f.typed(itemName("part", i, "name")), Quantity: every.amount(itemName("part", i, "quantity")).Or(1), UnitCost: every.amount(itemName("part", i, "cost")).Or(0)}
		if f.err = cmp.Or(f.err, every.err); p.Name != "" || p.UnitCost > 0 {
			edit.Parts = append(edit.Parts, p)
		}
	}
	return edit
}

func (r *request) addOrder() error {
	f := &formReader{request: r, all: true}
	o, err := r.desk.Request(r.Context(), f.order(work.NewOrder(0, "")))
	return r.orAgain(err, "order", r.showNewOrder, r.orderAddress(cmp.Or(o, &work.Order{}).ID, "done", "requested"))
}

func (r *request) order() (*work.Order, error) {
	return live.Read(r.Context(), r.desk, func(tx *store.StudyTx) (*work.Order, error) { return tx.Order(r.number("order")) })
}

func (r *request) orderPage() error { return r.showOrder(attempt{}) }

func (r *request) showOrder(a attempt) error {
	o, err := r.order()
	if err != nil {
		return err
	}
	past, err := r.past(store.OfOrder, o.ID)
	if err != nil {
		return err
	}
	s := screen{Title: r.T("work.order", store.Number(o.ID), o.Title), Tab: "orders", Status: a.status()}
	s.Actions = []link{{Text: r.T("work.print"), Address: r.At("/orders/" + store.Number(o.ID) + "/print")}, {Text: r.T("web.tab.orders"), Address: r.At("/orders")}}
	steps, ranked := live.Steps(o, r.Can(Engineer)), work.Rank(o, r.desk.MachineCodes(r.Context()))
	v, err := r.desk.Whole(r.Context())
	if err != nil || !o.State.Open() || !r.Can(Technician) {
		var fault template.HTML
		if a.problem != nil && a.form != string(live.Reopen) { // someone else has closed it, and what was typed is shown to be copied
			fault = r.blocks(r.statements(a.problem)) + part(r, "facts", r.typedFacts())
		}
		if err == nil && o.State == work.Closed {
			fault += r.aftermath(v, o.Asset, o.Events...)
		}
		return r.show(s, fault, part(r, "order", r.orderSheet(ranked, false)), r.stepForm(o, live.Reopen, a), past)
	}
	f := form{ID: "order", Action: r.orderAddress(o.ID), Fields: r.orderFields(v, o), Sticky: true}
	for _, step := range slices.DeleteFunc(slices.Clone(steps), func(s live.Step) bool { return s == live.Cancel }) {
		f.Buttons = append(f.Buttons, button{Text: r.T("work.step." + string(step)), Name: "step", Value: string(step), Plain: step != steps[min(1, len(steps)-1)] && step != live.Close})
	}
	return r.show(s, part(r, "facts", r.orderFacts(ranked)), r.form(f, a), r.stepForm(o, live.Cancel, a), past)
}

// stepForm asks for the reason of a step, if it can be taken.
func (r *request) stepForm(o *work.Order, step live.Step, a attempt) template.HTML {
	if !slices.Contains(live.Steps(o, r.Can(Engineer)), step) {
		return ""
	}
	name := r.T("work.step." + string(step))
	return r.form(form{
		ID: string(step), Title: name, Hint: r.T("work.step." + string(step) + ".hint"), Action: r.orderAddress(o.ID), Folded: true, Inline: true, Buttons: []button{{Text: name, Plain: true}},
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
	o, err := r.order()
	if err != nil {
		return err
	}
	f, step, formID := &formReader{request: r}, live.Step(cmp.Or(r.typed("step"), string(live.Save))), "order"
	edit := f.order(o)
	if step == live.Cancel || step == live.Reopen {
		formID = string(step)
	} else {
		edit.Version = new(whole(r.typed("version")))
	}
	if step == live.Close && r.typed("end") == "" {
		edit.End = new(r.desk.Now().Whole().String())
	}
	if step == live.Close && r.PostForm.Has("meter") && r.typed("meter") == "" { // without it, the work would not count
		f.err = finding.Wrong("meter", "problem.needs_meter", o.Asset)
	}
	if step == live.Close && slices.ContainsFunc(edit.Checklist, func(c work.Check) bool { return c.Result == work.Unchecked }) { // or it would count as done
		f.err = cmp.Or(f.err, finding.Wrong("checklist", "problem.unchecked"))
	}
	if f.err == nil {
		_, f.err = r.desk.Advance(r.Context(), o.ID, step, edit, r.Can(Engineer))
	}
	return r.orAgain(f.err, formID, r.showOrder, r.orderAddress(o.ID, "done", string(step)))
}
