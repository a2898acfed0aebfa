package web

import (
	"fmt"
	"math"
	"strings"

	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/store"
)

// orderSheet is an order on paper. What is not filled in yet has room to be.
type orderSheet struct {
	*work.Order
	Facts, Texts, Times []fact
	Blank               bool
	Dense               int // how far its type must shrink to keep to one page
}

func (r *request) orderFacts(o work.Ranked) []fact {
	due, from := r.Moment(o.Due), fact{
		Label: r.Label("requested_by"),
		Text:  strings.TrimPrefix(o.RequestedBy+", "+r.Moment(o.Requested), ", "),
	}
	if o.RequestedBy == "" {
		from.Label = r.T("work.requested_on")
	}
	if o.Latest > o.Due {
		due = r.T("work.due_latest", due, r.Moment(o.Latest))
	}
	if r.late(o.Order) {
		due += " · " + r.T("work.late")
	}
	if o.Plan != 0 {
		from = fact{
			r.Label("requested_by"), r.T("work.from_plan", store.Number(o.Plan)),
			r.At("/programme/" + store.Number(o.Plan)),
		}
	}
	all := facts(
		fact{r.Label("asset"), o.Asset, r.At("/asset", "id", o.Asset)}, fact{r.Label("component"), o.Component, ""},
		fact{r.Label("state"), r.ValueText("state", string(o.State)), ""},
		fact{r.Label("work_type"), r.ValueText("work_type", string(o.Type)), ""},
		fact{r.T("work.priority"), fmt.Sprintf("%d × %d = %d", o.MachineCode, o.WorkCode, o.Priority), ""},
		fact{r.Label("due"), due, ""}, fact{r.Label("trade"), o.Trade, ""}, from,
		fact{r.Label("approved_by"), o.ApprovedBy, ""}, fact{r.Label("reason"), o.Reason, ""},
	)
	if o.RaisedBy != 0 {
		all = append(all, fact{
			r.T("work.raised_by"), r.T("web.entity.work_order", store.Number(o.RaisedBy)), r.orderAddress(o.RaisedBy),
		})
	}
	for _, id := range o.Events {
		wrote := fact{r.T("work.wrote"), r.T("web.entity.event", store.Number(id)), r.eventAddress(id)}
		last, err := r.Handle.Changes(r.Context(), store.OfEvent, store.Number(id), store.Page{Limit: 1})
		if err == nil && len(last) > 0 && last[0].Reason != "#"+store.Number(o.ID) {
			wrote.Text = r.T("work.wrote.changed", wrote.Text)
		}
		all = append(all, wrote)
	}
	return all
}

func (r *request) orderSheet(o work.Ranked, blank bool) orderSheet {
	number := func(name string, n stats.Number) fact {
		if !n.Defined() {
			return fact{Label: r.Label(name)}
		}
		return fact{Label: r.Label(name), Text: r.Exact(stats.Number(locale.Round(float64(n), 7)))}
	}
	s := orderSheet{Order: o.Order, Facts: r.orderFacts(o), Blank: blank}
	s.Texts = []fact{
		{r.Label("symptoms"), o.Symptoms, ""}, {r.Label("diagnosis"), o.Diagnosis, ""},
		{r.Label("procedure"), o.Procedure, ""}, {r.Label("safety_equipment"), o.Safety, ""},
	}
	s.Times = []fact{
		{r.Label("start"), r.Moment(o.Start), ""}, {r.Label("end"), r.Moment(o.End), ""},
		number("waiting_hours", o.Waiting), number("repair_hours", stats.Number(math.Round(100*float64(o.Repair))/100)),
		number("labour_hours", o.Labour),
		number("meter", o.Meter), number("cost", o.Cost), {r.Label("delay_reason"), o.Delay, ""},
		{r.Label("done_by"), o.DoneBy, ""},
	}
	if !blank {
		s.Texts, s.Times = facts(s.Texts...), facts(s.Times...)
	}
	lines := len(o.Parts) + len(o.Checklist)
	for _, f := range s.Texts {
		lines += strings.Count(f.Text, "\n") + len(f.Text)/110
	}
	for _, room := range []int{14, 32, 70} {
		if lines > room {
			s.Dense++
		}
	}
	return s
}

// Amount writes a quantity or a cost, and nothing for none.
func (r *request) Amount(x float64) string {
	if x == 0 {
		return ""
	}
	return r.Exact(stats.Number(x))
}

func (r *request) printOrder() error {
	o, err := r.Handle.Order(r.Context(), r.PathID("order"))
	if err != nil {
		return err
	}
	s := screen{
		Title:   r.T("work.order", store.Number(o.ID), o.Title),
		Lead:    r.Study.Name,
		Tab:     "orders",
		Actions: []link{{Text: r.T("work.back_to_order"), Address: r.orderAddress(o.ID)}},
	}
	return r.show(s, part(r, "print", ""),
		part(r, "order", r.orderSheet(work.Rank(o, r.Planner.MachineCodes(r.Context())), o.State.Open())))
}
