package web

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"github.com/danielgtaylor/huma/v2"

	"github.com/confia-rcm/confia/internal/analysis/ram"
	"github.com/confia-rcm/confia/internal/answer"
	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/output/export"
	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/store"
)

type studyName struct {
	Name string `json:"name"`
}

// InDocument names one of a study's documents.
type InDocument struct {
	InStudy
	Name string `path:"name" enum:"study.yaml,system.yaml"`
}

type documentText struct {
	Content string `json:"content"`
	Version int64  `json:"version" doc:"The version that was read. Any other is a conflict."`
}

func (a *api) addStudies() {
	ownList(a, "/studies", SignedIn, "List the studies",
		func(r *request, tx *store.Tx, p store.Page) ([]*store.Study, error) { return tx.Studies(r.member(), p) })
	operation(a, "POST /studies", Admin, "Add a study", func(r *request, in *struct {
		Worded
		Body studyName
	}) (*store.Study, error) {
		return r.server.studies.Create(r.Context(), in.Body.Name)
	})
	operation(a, "GET "+inStudy, Viewer, "Get a study", func(r *request, _ *InStudy) (*store.Study, error) {
		return r.Study, nil
	})
	action(a, "PATCH "+inStudy, Engineer, "Rename a study", func(r *request, in *struct {
		InStudy
		Body studyName
	}) error {
		return r.desk.Rename(r.Context(), in.Body.Name)
	})
	action(a, "DELETE "+inStudy, Admin, "Delete a study for good", func(r *request, _ *InStudy) error {
		return r.desk.Delete(r.Context())
	})
	a.raw("GET "+inStudy+"/export", Viewer, "Export a study as a zipped folder",
		contentTypes[".zip"], (*request).export)
	operation(a, "GET "+inStudy+"/documents/{name}", Viewer, "Get the settings or the diagram", (*request).apiDocument)
	operation(a, "PUT "+inStudy+"/documents/{name}", Engineer, "Replace the settings or the diagram",
		func(r *request, in *struct {
			InDocument
			Body documentText
		}) (*store.Document, error) {
			if err := r.editor.SaveDocument(r.Context(),
				store.Document{Name: in.Name, Content: in.Body.Content, Version: in.Body.Version}); err != nil {
				return nil, err
			}
			return r.apiDocument(&in.InDocument)
		})
	operation(a, "GET "+inStudy+"/assets", Viewer, "List the assets, each before its parts", (*request).apiAssets)
	operation(a, "GET "+inStudy+"/events", Viewer, "List the events, the latest first", (*request).apiEvents)
	operation(a, "GET "+inStudy+"/changes", Viewer, "List the changes, the latest first", func(r *request, in *struct {
		StudyList
		Entity   store.Entity `query:"entity"`
		EntityID string       `query:"entity_id"`
	}) (list[store.Change], error) {
		rows, err := service.Read(r.Context(), r.desk, func(tx *store.StudyTx) ([]*store.Change, error) {
			return tx.Changes(in.Entity, in.EntityID, in.page())
		})
		return listOf(in.Paged, rows, itself), err
	})
}

func (r *request) apiDocument(in *InDocument) (*store.Document, error) { return r.document(in.Name) }

type assetSummary struct {
	ID        string     `json:"id"`
	Name      string     `json:"name"`
	Parent    string     `json:"parent"`
	Class     string     `json:"class"`
	Down      bool       `json:"down"`
	DownSince clock.Time `json:"down_since"`
}

func (r *request) apiAssets(in *struct {
	StudyList
	Search string `query:"q"`
}) (l list[assetSummary], err error) {
	v, err := r.desk.Current(r.Context())
	if err != nil {
		return l, err
	}
	down := r.down(v)
	return listOf(in.Paged, store.Slice(treeOf(v).search(in.Search), in.page()), func(b report.Branch) assetSummary {
		a := assetSummary{b.Asset.ID, b.Asset.Name, b.Asset.Parent, b.Asset.Class, false, clock.Never}
		if i := slices.IndexFunc(down, func(d ram.Stoppage) bool { return d.Asset == a.ID }); i >= 0 {
			a.Down, a.DownSince = true, down[i].Since
		}
		return a
	}), nil
}

type event struct {
	ID        int64            `json:"id"`
	Asset     string           `json:"asset"`
	Start     clock.Time       `json:"start"`
	End       clock.Time       `json:"end"`
	Meter     stats.Number     `json:"meter"`
	Type      history.State    `json:"type"`
	Component string           `json:"component"`
	Mode      string           `json:"mode"`
	Action    string           `json:"action,omitempty" enum:"replace,repair,inspect,service" doc:"What was done to the component."`
	Cost      stats.Number     `json:"cost"`
	Lost      string           `json:"capacity_lost"`
	Order     string           `json:"order"`
	Note      string           `json:"note"`
	Import    int64            `json:"import,omitempty" doc:"The import that last gave it; absent for one typed in."`
	File      string           `json:"file,omitempty"`
	Row       int32            `json:"row,omitempty"`
	Edited    bool             `json:"edited"`
	Void      bool             `json:"void"`
	Version   int64            `json:"version"`
	Findings  []export.Finding `json:"findings,omitempty" doc:"Such as that the figures leave it out; not in lists."`
}

func eventOf(source *store.Source, e *store.Event) event {
	shown := event{
		ID: e.ID, Asset: e.Asset, Start: e.Start, End: e.End, Meter: e.Meter, Type: e.State,
		Component: e.Component, Mode: e.Mode, Action: e.Action.String(), Cost: e.Cost,
		Lost: schema.Events.Encode(&e.Entry)["capacity_lost"], Order: e.Order, Note: e.Note,
		Edited: e.Edited(), Void: e.Void, Version: e.Version,
	}
	if source != nil && source.Import != 0 {
		shown.Import, shown.File, shown.Row = source.Import, source.Name.String(), e.Row
	}
	return shown
}

func (r *request) apiEvents(in *struct {
	StudyList
	Asset     string `query:"asset" doc:"With all its parts."`
	State     string `query:"state" doc:"States, parted by commas."`
	Component string `query:"component"`
	Mode      string `query:"mode"`
	Q         string `query:"q" doc:"A work order, or a row of a file."`
	From      string `query:"from"`
	To        string `query:"to"`
	Void      bool   `query:"void" doc:"Also those that were voided."`
}) (l list[event], err error) {
	f, err := r.eventFilter()
	if err != nil {
		return l, err
	}
	events, err := service.Read(r.Context(), r.desk, func(tx *store.StudyTx) ([]*store.Event, error) {
		return tx.Events(f, in.page())
	})
	if err != nil {
		return l, err
	}
	s, err := r.desk.Snapshot(r.Context())
	if err != nil {
		return l, err
	}
	return listOf(in.Paged, events, func(e *store.Event) event { return eventOf(s.Source(e.Source), e) }), nil
}

// addAnalyses adds each command of the command line, with its flags as parameters.
func (a *api) addAnalyses() {
	for _, x := range answer.All {
		options := slices.Concat(x.Options, answer.StudyOptions)
		if x == answer.Interval {
			options = append(options, answer.Option{Name: "unit", Help: "flag.unit"})
		}
		op := a.raw("GET "+inStudy+"/"+x.Name, Viewer, locale.English.T("cli."+x.Name),
			contentTypes[".json"], func(r *request) error { return r.apiAnalysis(x, options) })
		op.Description += ` The JSON is that of "confia ` + x.Name + ` --format json", whose fields the manual lists.`
		op.Responses["200"].Content[contentTypes[".json"]].Schema = &huma.Schema{Type: huma.TypeObject}
		format := &huma.Schema{Type: huma.TypeString, Default: answer.JSON}
		for _, f := range x.Formats {
			format.Enum = append(format.Enum, f)
		}
		op.Parameters = append(op.Parameters, &huma.Param{Name: "format", In: "query", Schema: format},
			&huma.Param{Name: "lang", In: "query", Schema: &huma.Schema{Type: huma.TypeString}})
		for _, o := range options {
			op.Parameters = append(op.Parameters, &huma.Param{
				Name:        o.Name,
				In:          "query",
				Description: strings.ReplaceAll(locale.English.T(o.Help), "`", ""),
				Schema:      &huma.Schema{Type: huma.TypeString},
			})
		}
	}
}

func (r *request) apiAnalysis(x *answer.Analysis, options []answer.Option) error {
	known, given := []string{"format", "lang"}, url.Values{}
	for _, o := range options {
		known = append(known, o.Name)
	}
	for key, values := range r.URL.Query() {
		name := strings.ReplaceAll(key, "_", "-")
		i := slices.Index(known, name)
		if i < 0 { // left alone, it would give figures that were not asked for
			return (&yamlfile.Node{Key: key}).Unknown(known)
		}
		given.Set(name, strings.TrimSpace(values[len(values)-1]))
		if i >= 2 && options[i-2].Switch && given.Get(name) == "" {
			given.Set(name, "true")
		}
	}
	format, err := yamlfile.Choice(&yamlfile.Node{
		Key: "format", Text: cmp.Or(given.Get("format"), string(answer.JSON)),
	}, x.Formats...)
	if err != nil {
		return err
	}
	s, err := r.desk.Snapshot(r.Context())
	if err != nil {
		return err
	}
	v, err := s.With(answer.Overrides(options, given.Get))
	if err != nil {
		return err
	}
	return r.answer(x, format, given.Get, v, format != answer.JSON && format != answer.Text && format != answer.CSV)
}
