package web

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/planning"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

func (r *request) requestFields(v *service.View, o *work.Order) (fields []field) {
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
			wide(r.field("title", "text", o.Title).required()),
			r.field("work_type", "", string(o.Type)).among(choices(r, "web.value.work_type.", work.Types...)),
			r.suggesting("component", o.Component, components), r.suggesting("mode", o.Mode, modes),
			r.field("due", "date", o.Due.String()), r.field("requested_by", "text", o.RequestedBy),
		}
	}
	return append(fields, code, wide(r.field("symptoms", "textarea", o.Symptoms)))
}

// blankParts is how many empty lines for parts a form has.
const blankParts = 2

func itemName(list string, i int, name string) string { return fmt.Sprintf("%s.%d.%s", list, i, name) }

func (r *request) orderFields(v *service.View, o *work.Order) []field {
	heading := func(key string) field { return field{Type: "heading", Label: r.T(key)} }
	fields := []field{}
	if len(o.Checklist) > 0 {
		fields = append(fields, heading("field.checklist"))
	}
	for i, c := range o.Checklist {
		result := field{
			Name:   itemName("check", i, "result"),
			Type:   "radios",
			Label:  strings.TrimPrefix(c.Asset+": ", ": ") + c.Text,
			Value:  string(c.Result),
			Narrow: true,
		}
		result.Choices = choices(r, "work.check.", work.Passed, work.Failed, work.Skipped)
		if c.Request != 0 {
			result.Hint = r.T("work.check.raised", store.Number(c.Request))
		}
		fields = append(fields, result,
			field{Name: itemName("check", i, "note"), Type: "text", Label: r.T("work.check.note"), Value: c.Note})
	}
	if len(o.Checklist) > 1 {
		fields = append(fields, wide(field{Name: "rest", Type: "checkbox", Label: r.T("work.check.rest")}))
	}
	start, end := r.field("start", "datetime-local", inputTime(o.Start)),
		r.field("end", "datetime-local", inputTime(o.End))
	for _, d := range r.downOf(v, o.Asset) {
		if o.Start == clock.Never && o.Stops && d.State.Failed() == (o.Type == work.Corrective) {
			start.Value = inputTime(d.Since)
		}
	}
	start.Hint, end.Hint = r.T("work.start.hint"), r.T("work.close.hint")
	cost := r.field("cost", "number", r.InputNumber(o.Cost))
	cost.Hint = r.T("work.cost.hint")
	if o.PlannedCost > 0 {
		cost.Hint = r.T("work.cost.planned", r.Amount(o.PlannedCost))
	}
	fields = append(fields, heading("work.times"), start, end)
	if meter, metered := r.meterField(v, o.Asset, o.Meter); metered {
		fields = append(fields, meter)
	}
	if o.Asset != "" {
		fields = append(fields, r.field("waiting_hours", "number", r.InputNumber(o.Waiting)),
			r.suggesting("delay_reason", o.Delay, strings.Split(r.T("work.delays"), "; ")),
			r.field("stops", "", map[bool]string{true: "Y", false: "N"}[o.Stops]).among(choices(r,
				"web.value.stops.", "Y", "N")))
	}
	fields = append(append(fields, r.field("labour_hours", "number", r.InputNumber(o.Labour)),
		r.field("done_by", "text", o.DoneBy), cost, heading("work.the_work")), r.requestFields(v, o)...)
	fields = append(fields, wide(r.field("diagnosis", "textarea", o.Diagnosis)),
		wide(r.field("procedure", "textarea", o.Procedure)), wide(r.field("safety_equipment", "text", o.Safety)))
	if o.Asset != "" {
		fields = append(fields, wide(field{Name: "checks", Type: "textarea", Label: r.T("work.check.more")}))
	}
	fields = append(fields, heading("field.parts"))
	for i, p := range append(slices.Clone(o.Parts), make([]work.Part, blankParts)...) {
		fields = append(fields, field{
			Name:  itemName("part", i, "name"),
			Type:  "text",
			Label: r.Label("spare"),
			Value: p.Name,
			First: true,
		},
			field{
				Name:  itemName("part", i, "quantity"),
				Type:  "number",
				Label: r.Label("count"),
				Value: r.InputNumber(stats.Given(p.Quantity)),
			},
			field{
				Name:  itemName("part", i, "cost"),
				Type:  "number",
				Label: r.T("work.unit_cost"),
				Value: r.InputNumber(stats.Given(p.UnitCost)),
			})
	}
	return append(remembering(fields), hidden("version", store.Number(o.Version)))
}

// order reads an order's form. The lists are those that it was drawn with.
func (f *formReader) order(o *work.Order) planning.OrderEdit {
	edit := planning.OrderEdit{
		Asset: f.text("asset"), Type: f.text("work_type"), Title: f.text("title"),
		Component: f.text("component"), Mode: f.text("mode"), Due: f.text("due"),
		RequestedBy: f.text("requested_by"), DoneBy: f.text("done_by"), Symptoms: f.text("symptoms"),
		Diagnosis: f.text("diagnosis"), Procedure: f.text("procedure"),
		Safety: f.text("safety_equipment"), End: f.text("end"), Delay: f.text("delay_reason"),
		Reason:  f.typed("reason"),
		Waiting: f.amount("waiting_hours"), Labour: f.amount("labour_hours"), Cost: f.amount("cost"),
		Meter: f.amount("meter"),
	}
	edit.Start = f.text("start")
	if o.Start == clock.Never && f.PostForm.Has("start") { // it may have been offered
		edit.Start = new(f.typed("start"))
	}
	if code := f.text("work_code"); code != nil && *code != "" {
		edit.WorkCode = new(int(endpoint.ParseNatural(*code)))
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
		c.Result, c.Note = work.Result(*cmp.Or(f.text(itemName("check", i, "result")), new(string(c.Result)))),
			*cmp.Or(f.text(itemName("check", i, "note")), &c.Note)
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
		p := work.Part{
			Name:     f.typed(itemName("part", i, "name")),
			Quantity: every.amount(itemName("part", i, "quantity")).Or(1),
			UnitCost: every.amount(itemName("part", i, "cost")).Or(0),
		}
		f.err = cmp.Or(f.err, every.err)
		if p.Name != "" || p.UnitCost > 0 {
			edit.Parts = append(edit.Parts, p)
		}
	}
	return edit
}
