package api

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"github.com/danielgtaylor/huma/v2"

	"github.com/confia-rcm/confia/internal/answer"
	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

// addAnalyses adds each command of the command line, with its flags as parameters.
func (a *router) addAnalyses() {
	for _, x := range answer.All {
		options := slices.Concat(x.Options, answer.StudyOptions)
		if x == answer.Interval {
			options = append(options, answer.Option{Name: "unit", Help: "flag.unit"})
		}
		op := a.raw("GET "+studyPath+"/"+x.Name, endpoint.Viewer, locale.English.T("cli."+x.Name),
			endpoint.ContentTypes[".json"], func(r *request) error { return r.runAnalysis(x, options) })
		op.Description += ` The JSON is that of "confia ` + x.Name + ` --format json", whose fields the manual lists.`
		op.Responses["200"].Content[endpoint.ContentTypes[".json"]].Schema = &huma.Schema{Type: huma.TypeObject}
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

func (r *request) runAnalysis(x *answer.Analysis, options []answer.Option) error {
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
	s, err := r.Handle.Snapshot(r.Context())
	if err != nil {
		return err
	}
	v, err := s.With(answer.Overrides(options, given.Get))
	if err != nil {
		return err
	}
	return r.SendAnalysis(x, format, given.Get, v, format != answer.JSON && format != answer.Text && format != answer.CSV)
}
