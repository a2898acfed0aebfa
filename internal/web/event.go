package web

import (
	"html/template"
	"slices"

	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

func (r *request) eventAddress(id int64, pairs ...string) string {
	return r.At("/events/"+store.Number(id), pairs...)
}

func (r *request) eventPage() error { return r.showEvent(attempt{}) }

func (r *request) showEvent(a attempt) error {
	e, err := r.Handle.Event(r.Context(), r.PathID("event"))
	if err != nil {
		return err
	}
	snapshot, err := r.Handle.Snapshot(r.Context())
	if err != nil {
		return err
	}
	s := screen{Title: r.T("web.entity.event", store.Number(e.ID)), Tab: "events", Status: a.status()}
	parts := []template.HTML{part(r, "facts", r.eventFacts(snapshot, e))}
	if v, err := snapshot.Default(); err == nil {
		parts = append(parts, r.aftermath(v, e.Asset, e.ID))
		if r.Can(endpoint.Technician) {
			s.Actions = []link{
				{Text: r.T("work.log_another"), Address: r.At("/log"), Main: r.Query("done") == "logged"},
				{Text: r.T("work.request"), Address: r.At("/orders/new", "asset", e.Asset)},
			}
		}
		if r.CanCorrect(e, nil) {
			parts = append(parts, r.form(r.correctionForm(v, snapshot.Source(e.Source).Form, e), a))
		}
	}
	past, err := r.past(store.OfEvent, e.ID)
	if err != nil {
		return err
	}
	return r.show(s, append(parts, past)...)
}

// aftermath says what is to be known after some of an asset's events.
func (r *request) aftermath(v *service.View, id string, events ...int64) template.HTML {
	return r.blocks(r.downStatements(r.downOf(v, id), true),
		report.NewPage(r.Locale, nil).Findings(r.EventFindings(events...), 1))
}

// fact is a line of a record.
type fact struct{ Label, Text, Address string }

func facts(all ...fact) []fact {
	return slices.DeleteFunc(all, func(f fact) bool { return f.Text == "" || f.Text == locale.None })
}

func (r *request) eventFacts(s *service.Snapshot, e *store.Event) []fact {
	state, origin := r.T("word.state."+e.State.String()), r.originCell(s, e)
	if e.Void {
		state = r.T("web.events.void", state)
	}
	action := ""
	if e.Action != history.NoAction {
		action = r.T("word.action." + e.Action.String())
	}
	return facts(
		fact{r.Label("asset"), e.Asset, r.At("/asset", "id", e.Asset)}, fact{r.Label("type"), state, ""},
		fact{r.Label("start"), r.Moment(e.Start), ""}, fact{r.Label("end"), r.Moment(e.End), ""},
		fact{r.Label("meter"), r.Exact(e.Meter), ""}, fact{r.Label("component"), e.Component, ""},
		fact{r.Label("mode"), e.Mode, ""},
		fact{r.Label("action"), action, ""}, fact{r.Label("cost"), r.Exact(e.Cost), ""},
		fact{
			r.Label("capacity_lost"), schema.Events.Encode(&e.Entry)["capacity_lost"], "",
		}, fact{r.Label("order"), e.Order, ""}, fact{r.Label("note"), e.Note, ""},
		fact{r.T("web.events.origin"), origin.Text, origin.Link},
	)
}

func (r *request) correctionForm(v *service.View, of study.Form, e *store.Event) form {
	components, modes := v.Parts(v.Register.Get(e.Asset))
	fields := []field{
		r.field("asset", "text", e.Asset).required(),
		r.field("type", "", e.State.String()).among(r.stateChoices(history.States)),
		r.field("start", "datetime-local", inputTime(e.Start)),
	}
	if of.Entered || of.Timed && of.Kind == study.Kind(history.OutageLog) {
		fields = append(fields, r.field("end", "datetime-local", inputTime(e.End)))
	}
	if e.Meter.Defined() {
		fields = append(fields, r.field("meter", "number", r.InputNumber(e.Meter)))
	}
	reason := r.field("reason", "text", "")
	reason.Wide, reason.Hint = true, r.T("work.reason.hint")
	fields = append(fields, r.suggesting("component", e.Component, components), r.suggesting("mode", e.Mode, modes),
		r.field("cost", "number", r.InputNumber(e.Cost)), r.field("note", "text", e.Note), reason)
	f := form{
		ID: "correct", Title: r.T("work.correct"), Action: r.eventAddress(e.ID), Folded: r.Query("done") != "",
		Fields:  append(remembering(fields), hidden("version", store.Number(e.Version))),
		Buttons: []button{{Text: r.T("web.save")}, {Text: r.T("work.void"), Name: "void", Value: "true", Plain: true}},
	}
	if e.Void {
		f.Buttons = []button{{Text: r.T("work.unvoid"), Name: "void", Value: "false"}}
	}
	return f
}

func (r *request) correctEvent() error {
	f := &formReader{request: r}
	c := editing.Correction{EventEdit: f.event(), Reason: r.typed("reason"), Version: new(endpoint.ParseNatural(r.typed("version")))}
	if r.PostForm.Has("void") {
		c.Void = new(r.typed("void") == "true")
	}
	if f.err == nil {
		_, f.err = r.CorrectEvent(r.PathID("event"), c)
	}
	return r.orAgain(f.err, "correct", r.showEvent, r.eventAddress(r.PathID("event"), "done", "saved"))
}
