package web

import (
	"html/template"
	"slices"

	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/store"
)

func (r *request) meterField(v *service.View, id string, value stats.Number) (f field, metered bool) {
	f = r.field("meter", "number", r.InputNumber(value))
	if record := v.Log.Record(id); record != nil && record.Shape == history.MeterLog {
		last := record.Readings[len(record.Readings)-1]
		reading := locale.With(r.Exact(stats.Number(last.Meter)), r.Unit(record.Unit))
		f.Hint = r.T("work.last_reading", reading, r.FormatTime(last.Start))
		metered = true
	}
	return f, metered
}

func (r *request) logPage() error { return r.showLog(failedPost{}) }

func (r *request) showLog(a failedPost) error {
	s := screen{Tab: "log", Status: a.status()}
	return r.withAsset(s, "/log", func(v *service.View, own asset.Asset) error {
		now := inputTime(r.Handle.Now())
		action := r.StudyURL("/log", "asset", own.ID)
		s.Title = assetTitle(own)
		s.Actions = []link{{Text: r.T("work.other_asset"), Address: r.StudyURL("/log")}}
		parts := []template.HTML{renderTemplate(r, "clock", now)}
		down := r.stoppagesOf(v, own.ID)
		record := v.Log.Record(own.ID)
		stopped := len(down) > 0 || record != nil && record.CurrentState() != history.Operating
		if stopped || a.form == "resume" {
			at := r.field("start", "datetime-local", now).required()
			at.Label = r.T("work.since")
			parts = append(parts, r.blocks(r.downStatements(down, false)), r.form(form{
				ID: "resume", Action: action, Inline: true, Fields: []field{at, hiddenField("type", "operating")},
				Buttons: []button{{Text: r.T("work.running_again")}},
			}, a), renderTemplate(r, "heading", r.T("work.something_else")))
		}
		return r.show(s, append(parts, r.form(r.eventForm(v, own, action, now), a),
			r.form(r.readingForm(v, own, action, now), a))...)
	})
}

func (r *request) eventForm(v *service.View, own asset.Asset, action, now string) form {
	components, modes := v.ComponentsAndModes(own)
	what := field{Name: "type", Type: "radios", Label: r.T("work.what"), Value: "corrective"}
	what.Choices = choices(r, "work.state.", "corrective", "waiting", "planned", "standby", "out_of_service", "derated")
	end := r.field("end", "datetime-local", "")
	end.Hint = r.T("work.end.hint")
	f := form{ID: "event", Action: action, Buttons: []button{{Text: r.T("work.log_it")}}}
	f.Fields = []field{
		what, r.selectField("component", "", components), r.selectField("mode", "", modes),
		r.field("start", "datetime-local", now).required(), end,
	}
	meter, metered := r.meterField(v, own.ID, stats.Undefined())
	if metered {
		f.Fields = append(f.Fields, meter.required())
	}
	f.Fields = append(f.Fields, r.field("note", "text", ""))
	f.More = []field{r.field("cost", "number", ""), r.field("order", "text", "")}
	for _, list := range f.Fields[1:3] {
		if list.Type == "" {
			f.More = append(f.More, field{
				Name: list.Name + otherSuffix, Type: "text", Label: r.T("work.other." + list.Name),
			})
		}
	}
	if own.Capacity > 0 {
		lost := r.field("capacity_lost", "number", "")
		lost.Label = withBracketed(lost.Label, v.CapacityUnit)
		f.More = append(f.More, lost)
	}
	return f
}

func (r *request) readingForm(v *service.View, own asset.Asset, action, now string) form {
	meter, metered := r.meterField(v, own.ID, stats.Undefined())
	at := r.field("start", "datetime-local", now).required()
	at.Label = r.T("web.when")
	f := form{
		ID:      "reading",
		Title:   r.T("work.reading"),
		Action:  action,
		Folded:  !metered,
		Fields:  []field{meter.required(), at, hiddenField("type", "note")},
		Buttons: []button{{Text: r.T("work.log_reading")}},
	}
	if !metered {
		f.Fields = append(f.Fields, field{
			Name:    "unit",
			Label:   r.T("column.unit"),
			Choices: choices(r, "web.value.unit.", clock.Hours, clock.Km, clock.Miles, clock.Cycles),
		})
	}
	return f
}

func (r *request) logEvent() error {
	f := &formReader{request: r, all: true}
	formID := "event"
	switch r.posted("type") {
	case "operating":
		formID = "resume"
	case "note":
		formID = "reading"
	}
	edit := f.event()
	edit.Asset = new(r.Query("asset"))
	if !slices.Contains([]string{"", "hours", "km", "miles", "cycles"}, edit.Unit) {
		f.err = finding.Invalid("unit", "problem.required")
	}
	var e *store.Event
	if f.err == nil {
		e, f.err = r.Editor.LogEvent(r.Context(), edit)
	}
	if f.err != nil {
		return r.redirectOrRetry(f.err, formID, r.showLog, "")
	}
	return r.redirect(r.eventAddress(e.ID, "done", "logged"))
}
