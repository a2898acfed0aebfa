package web

import (
	"cmp"
	"html/template"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

type pickerData struct {
	Down     []link
	Branches []pickerRow
	More     int
}

type pickerRow struct {
	report.Branch
	Address string // "" for one that only has parts
}

// picker lists the assets to choose from, on a page that needs one.
func (r *request) picker(v *service.View, path string) template.HTML {
	const most = 150
	t, wanted := endpoint.TreeOf(v), r.Query("q")
	branches := t.Walk(t.Roots)
	if wanted != "" {
		branches = t.Search(wanted)
	}
	data := pickerData{More: max(len(branches)-most, 0)}
	for _, b := range branches[:len(branches)-data.More] {
		row := pickerRow{Branch: b}
		row.Depth = min(row.Depth, 6)
		if len(v.Register.Children(b.Asset.ID)) == 0 || v.Log.Record(b.Asset.ID) != nil {
			row.Address = r.At(path, "asset", b.Asset.ID)
		}
		data.Branches = append(data.Branches, row)
	}
	for _, d := range r.DownNow(v) {
		if wanted == "" && len(data.Down) < 20 {
			data.Down = append(data.Down,
				link{Text: "■ " + r.T("web.down", d.Asset), Address: r.At(path, "asset", d.Asset)})
		}
	}
	search := form{
		ID: "search", Action: r.At(path), Get: true, Inline: true, Live: "found",
		Buttons: []button{{Text: r.T("word.search"), Plain: true}},
		Fields:  []field{{Name: "q", Type: "search", Label: r.T("work.which_asset"), Value: wanted}},
	}
	return r.form(search, attempt{}) + r.region("found", part(r, "picker", data))
}

// withAsset shows a page about the asset that the request names, or else lets one be chosen.
func (r *request) withAsset(s screen, path string, show func(*service.View, asset.Asset) error) error {
	v, err := r.Handle.Current(r.Context())
	if err == nil && endpoint.TreeOf(v).Size == 0 {
		return r.show(s, r.teach("assets",
			link{Text: r.T("work.edit.assets"), Address: r.At("/tables/assets"), Main: true}))
	}
	if err != nil {
		return r.showDrawn(s, "", err)
	}
	a, exists := endpoint.TreeOf(v).Find(cmp.Or(r.typed("asset"), r.Query("asset")))
	if !exists {
		return r.show(s, r.picker(v, path))
	}
	return show(v, a)
}

func assetTitle(a asset.Asset) string { return strings.TrimSuffix(a.ID+" · "+a.Name, " · ") }

func (r *request) meterField(v *service.View, id string, value stats.Number) (f field, metered bool) {
	f = r.field("meter", "number", r.InputNumber(value))
	if record := v.Log.Record(id); record != nil && record.Shape == history.MeterLog {
		last := record.Readings[len(record.Readings)-1]
		f.Hint, metered = r.T("work.last_reading", locale.With(r.Exact(stats.Number(last.Meter)), r.Unit(record.Unit)),
			r.Moment(last.Start)), true
	}
	return f, metered
}

func (r *request) logPage() error { return r.showLog(attempt{}) }

func (r *request) showLog(a attempt) error {
	s := screen{Tab: "log", Status: a.status()}
	return r.withAsset(s, "/log", func(v *service.View, own asset.Asset) error {
		now, action := inputTime(r.Handle.Now()), r.At("/log", "asset", own.ID)
		s.Title, s.Actions = assetTitle(own), []link{{Text: r.T("work.other_asset"), Address: r.At("/log")}}
		parts := []template.HTML{part(r, "clock", now)}
		down := r.downOf(v, own.ID)
		if record := v.Log.Record(own.ID); len(down) > 0 || a.form == "resume" ||
			record != nil && record.Stays() != history.Operating {
			at := r.field("start", "datetime-local", now).required()
			at.Label = r.T("work.since")
			parts = append(parts, r.blocks(r.downStatements(down, false)), r.form(form{
				ID: "resume", Action: action, Inline: true, Fields: []field{at, hidden("type", "operating")},
				Buttons: []button{{Text: r.T("work.running_again")}},
			}, a), part(r, "heading", r.T("work.something_else")))
		}
		return r.show(s, append(parts, r.form(r.eventForm(v, own, action, now), a),
			r.form(r.readingForm(v, own, action, now), a))...)
	})
}

func (r *request) eventForm(v *service.View, own asset.Asset, action, now string) form {
	components, modes := v.Parts(own)
	what := field{Name: "type", Type: "radios", Label: r.T("work.what"), Value: "corrective"}
	what.Choices = choices(r, "work.state.", "corrective", "waiting", "planned", "standby", "out_of_service", "derated")
	end := r.field("end", "datetime-local", "")
	end.Hint = r.T("work.end.hint")
	f := form{ID: "event", Action: action, Buttons: []button{{Text: r.T("work.log_it")}}}
	f.Fields = []field{
		what, r.listed("component", "", components), r.listed("mode", "", modes),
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
		lost.Label = strings.TrimSuffix(lost.Label+" ("+v.CapacityUnit+")", " ()")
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
		Fields:  []field{meter.required(), at, hidden("type", "note")},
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
	edit, formID := f.event(),
		cmp.Or(map[string]string{"operating": "resume", "note": "reading"}[r.typed("type")], "event")
	edit.Asset = new(r.Query("asset"))
	if !slices.Contains([]string{"", "hours", "km", "miles", "cycles"}, edit.Unit) {
		f.err = finding.Wrong("unit", "problem.required")
	}
	var e *store.Event
	if f.err == nil {
		e, f.err = r.Editor.LogEvent(r.Context(), edit)
	}
	if f.err != nil {
		return r.orAgain(f.err, formID, r.showLog, "")
	}
	return r.redirect(r.eventAddress(e.ID, "done", "logged"))
}
