package web

import (
	"cmp"
	"context"
	"html/template"
	"strings"
	"time"

	"github.com/confia-rcm/confia/internal/analysis/system"
	"github.com/confia-rcm/confia/internal/input/settings"
	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/kpi"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

func (r *request) diagramEditor() error { return r.showDiagramEditor(attempt{}) }

func (r *request) showDiagramEditor(a attempt) error {
	s := screen{
		Title:   r.T("work.edit.diagram"),
		Tab:     "diagram",
		Wide:    true,
		Status:  a.status(),
		Actions: []link{{Text: r.T("work.edit.done"), Address: r.At("/diagram")}},
	}
	d, err := r.Handle.Document(r.Context(), store.Diagram)
	if err != nil {
		return err
	}
	v, err := r.Handle.Current(r.Context())
	if err != nil {
		return r.showDrawn(s, "", err)
	}
	if d.Content == "" {
		d.Content = r.firstDiagram(v)
	}
	drawn := d.Content
	if a.problem != nil {
		drawn = r.PostForm.Get("content")
	}
	f := form{
		ID:     "diagram",
		Action: r.At("/diagram/edit"),
		Live:   "picture",
		Fields: r.documentFields(d),
		Buttons: []button{
			{Text: r.T("web.save")}, {Text: r.T("work.draw"), Name: "preview", Value: "true", Plain: true},
		},
	}
	if r.typed("preview") != "" {
		f.Fields, drawn = r.documentFields(new(r.typedDocument(store.Diagram))), r.PostForm.Get("content")
	}
	return r.show(s, part(r, "beside", [2]template.HTML{
		r.form(f, a) + part(r, "lesson", lesson{Text: r.T("work.diagram.help"), Sample: r.T("work.diagram.sample")}),
		r.region("picture", r.picture(v, drawn)),
	}))
}

// firstDiagram puts the first few assets in series, as something to start from.
func (r *request) firstDiagram(v *service.View) string {
	series := &yamlfile.Node{Key: "series", Kind: yamlfile.List}
	for _, record := range v.Log.Records {
		if len(series.Items) < 6 && kpi.Count(record).TimedFailures > 0 {
			series.Items = append(series.Items, &yamlfile.Node{Text: record.Asset.ID})
		}
	}
	if len(series.Items) == 0 {
		return r.T("work.diagram.first") + "\n"
	}
	top := &yamlfile.Node{}
	top.Put(&yamlfile.Node{Key: "system", Kind: yamlfile.Map, Items: []*yamlfile.Node{series}})
	return top.YAML()
}

// picture draws a diagram as it is being typed, or says what is wrong with it.
func (r *request) picture(v *service.View, content string) template.HTML {
	ctx, release := context.WithTimeout(r.Context(), 20*time.Second)
	defer release()
	diagram, err := v.ReadDiagram(content)
	var result *system.Result
	if err == nil {
		result, err = system.Sketch(ctx, v.Study, diagram)
	}
	if err != nil {
		return r.blocks(r.statements(r.Explain(err)))
	}
	p := report.NewPage(r.Locale, v.Study)
	return r.sections(p.Picture(result)) + r.blocks(p.Findings(result.Findings, 3))
}

func (r *request) saveDiagram() error {
	if r.typed("preview") != "" {
		return r.showDiagramEditor(attempt{})
	}
	return r.orAgain(r.Editor.SaveDocument(r.Context(), r.typedDocument(store.Diagram)),
		"diagram", r.showDiagramEditor, r.At("/diagram", "done", "saved"))
}

func (r *request) scheme() error { return r.showScheme(attempt{}) }

func (r *request) showScheme(a attempt) error {
	snapshot, err := r.Handle.Snapshot(r.Context())
	if err != nil {
		return err
	}
	top, err := service.ParseDocument(snapshot.Settings)
	if err != nil {
		return err
	}
	name, builtIn := snapshot.Scheme().Name, settings.SchemesYAML()
	choose := field{Name: "name", Type: "radios", Label: r.T("work.scheme.built_in"), Value: name}
	for _, n := range builtIn.Items {
		choose.Choices = append(choose.Choices, choice{Value: n.Key, Text: r.T("work.scheme." + n.Key)})
	}
	own := field{Name: "content", Type: "code", Label: r.T("work.scheme.text"), Value: schemeText(top), Wide: true}
	fields := remembering([]field{own})
	if own.Value == "" { // the one in use, to start from
		fields[0].Value = builtIn.Get(name).YAML()
	}
	return r.show(screen{
		Title:   r.T("work.scheme"),
		Tab:     "criticality",
		Status:  a.status(),
		Actions: []link{{Text: r.T("work.edit.criticality"), Address: r.At("/tables/criticality")}},
	},
		r.form(form{
			ID:      "choose",
			Action:  r.At("/scheme"),
			Fields:  []field{choose},
			Buttons: []button{{Text: r.T("work.scheme.use")}},
		}, a),
		r.form(form{
			ID:      "own",
			Title:   r.T("work.scheme.own"),
			Hint:    r.T("work.scheme.own.hint"),
			Action:  r.At("/scheme"),
			Folded:  own.Value == "",
			Fields:  fields,
			Buttons: []button{{Text: r.T("web.save")}},
		}, a))
}

// schemeText returns the study's own scheme, or "".
func schemeText(settings *yamlfile.Node) string {
	if n := settings.Get("scheme"); n != nil && n.Kind == yamlfile.Map {
		return n.YAML()
	}
	return ""
}

func (r *request) saveScheme() error {
	formID := "choose"
	err := r.Editor.EditSettings(r.Context(), func(top *yamlfile.Node) error {
		if !r.PostForm.Has("content") {
			top.Set(r.typed("name"), "scheme")
			return nil
		}
		formID = "own"
		if stored := schemeText(top); strings.TrimSpace(stored) != r.typed(wasPrefix+"content") {
			return &service.ConflictError{
				Stored: study.Cells{"content": stored}, Typed: study.Cells{"content": r.typed("content")},
			}
		}
		own, err := yamlfile.Read(r.T("work.scheme"), strings.NewReader(r.PostForm.Get("content")))
		if err != nil {
			return err
		}
		own.Key = "scheme"
		top.Put(own)
		// so that a mistake has the line that was typed
		return settings.New().Apply(&yamlfile.Node{Items: []*yamlfile.Node{own}})
	})
	return r.orAgain(err, formID, r.showScheme, r.At("/tables/criticality", "done", "saved"))
}

// ownTargets are the targets that an asset or a class can be given in a form.
var ownTargets = []string{"availability", "mtbf", "mttr"}

func (r *request) targetsForm(settings *yamlfile.Node) (*view.Table, form) {
	t, name := r.table("work.targets.for"), r.Query("for")
	f := form{
		ID:      "targets",
		Title:   r.T("work.targets.own"),
		Hint:    r.T("work.targets.own.hint"),
		Action:  r.At("/targets"),
		Folded:  name == "",
		Buttons: []button{{Text: r.T("web.save")}},
	}
	f.Fields = []field{{Name: "for", Type: "text", Label: r.T("work.targets.for"), Value: name, Required: true}}
	for _, goal := range ownTargets {
		t.Headers = append(t.Headers, r.Label("setting.targets."+goal))
		f.Fields = append(f.Fields, field{
			Name:  goal,
			Type:  "text",
			Label: r.Label("setting.targets." + goal),
			Value: settings.Value("targets", name, goal),
		})
	}
	for _, n := range cmp.Or(settings.Get("targets"), &yamlfile.Node{}).Items {
		if n.Kind == yamlfile.Map {
			t.Add(view.Cell{Text: n.Key, Link: r.At("/settings", "for", n.Key) + "#targets"},
				text(n.Value(ownTargets[0])), text(n.Value(ownTargets[1])), text(n.Value(ownTargets[2])))
		}
	}
	return t, f
}

func (r *request) saveTargets() error {
	name := r.typed("for")
	v, err := r.Handle.Current(r.Context())
	if err == nil && r.typed("availability")+r.typed("mtbf")+r.typed("mttr") != "" && !v.Names(name) {
		err = finding.Wrong("for", "problem.unknown_asset", name)
	}
	if err == nil {
		err = r.Editor.EditSettings(r.Context(), func(top *yamlfile.Node) error {
			for _, goal := range ownTargets {
				top.Set(r.typed(goal), "targets", name, goal)
			}
			return nil
		})
	}
	return r.orAgain(err, "targets", r.showSettings, r.At("/settings", "done", "saved"))
}
