package web

import (
	"cmp"
	"html/template"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/analysis"
	"github.com/confia-rcm/confia/internal/analysis/forecast"
	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/analysis/ram"
	"github.com/confia-rcm/confia/internal/analysis/system"
	"github.com/confia-rcm/confia/internal/answer"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

// documents returns the links that download an analysis.
func (r *request) documents(name string, formats ...answer.Format) (links []link) {
	for _, f := range formats {
		links = append(links, link{
			Text:    "↓ " + r.T("web.format."+string(f)),
			Address: r.Keeping("/downloads/" + name + "." + string(f)),
		})
	}
	return links
}

// editorLink returns the link to where something is edited, for those who may.
func (r *request) editorLink(name string) []link {
	path := cmp.Or(map[string]string{"diagram": "/diagram/edit"}[name], "/tables/"+name)
	return r.onlyFor(endpoint.Engineer, link{Text: r.T("work.edit." + name), Address: r.At(path), Main: true})
}

func (r *request) indicators() error {
	return r.analysis(screen{Tab: "indicators", Actions: r.documents("ram", answer.XLSX, answer.CSV)},
		func(v *service.View, p report.Page) (template.HTML, error) {
			fleet, err := service.Memoize(v, "fleet", func() (*ram.Result, error) { return ram.Fleet(v.Study) })
			if err != nil {
				return "", err
			}
			results := &analysis.Results{RAM: fleet}
			if worst := fleet.Worst(); len(worst) < 3 { // its chart is then of the components
				results.Details = []*analysis.Detail{v.Detail(worst[0].Record)}
			}
			return r.sections(p.Indicators(results)), nil
		})
}

func (r *request) forecast() error {
	const shown = 30
	return r.analysis(screen{Tab: "forecast", Actions: r.documents("forecast", answer.XLSX, answer.CSV)},
		func(v *service.View, p report.Page) (template.HTML, error) {
			result, err := service.Memoize(v, "forecasts", func() (*forecast.Result, error) {
				forecaster, err := v.Forecaster()
				if err != nil {
					return nil, err
				}
				return forecaster.Likeliest(forecast.DefaultHorizons, shown), nil
			})
			if err != nil {
				return "", err
			}
			return r.sections(p.Forecasts(result, shown)...), nil
		})
}

func (r *request) lives() error {
	return r.analysis(screen{Tab: "lives", Actions: r.documents("fit", answer.XLSX, answer.CSV)},
		func(v *service.View, p report.Page) (template.HTML, error) {
			parts := v.PartFits()
			if len(v.Lives) == 0 && len(parts) == 0 {
				return "", errEmpty
			}
			return r.sections(p.Lives(parts, v.LifeFits())...) + r.remarks(p, lives.FindingsOf(parts)), nil
		})
}

func (r *request) criticality() error {
	return r.analysis(screen{
		Tab:     "criticality",
		Actions: append(r.editorLink("criticality"), r.documents("criticality", answer.XLSX, answer.PDF)...),
	}, func(v *service.View, p report.Page) (template.HTML, error) {
		result, err := v.Ranking()
		if err != nil {
			return "", err
		}
		return r.sections(p.Criticality(result)) + r.remarks(p, result.Findings), nil
	}, r.editorLink("criticality")...)
}

// remarks are the findings of one analysis.
func (r *request) remarks(p report.Page, findings []finding.Finding) template.HTML {
	return r.titled(r.T("check.findings"), p.Findings(findings, 8))
}

func (r *request) rcm() error {
	return r.analysis(screen{
		Tab: "rcm",
		Actions: slices.Concat(r.editorLink("rcm"), []link{{Text: r.T("work.guide"), Address: r.At("/guide")}},
			r.documents("rcm", answer.XLSX, answer.PDF)),
	}, func(v *service.View, p report.Page) (template.HTML, error) {
		result, err := v.Audit()
		if err != nil {
			return "", err
		}
		return r.sections(p.RCM(result)), nil
	}, r.editorLink("rcm")...)
}

func (r *request) diagram() error {
	return r.analysis(screen{
		Tab:     "diagram",
		Actions: append(r.editorLink("diagram"), r.documents("system", answer.XLSX, answer.PDF)...),
	}, func(v *service.View, p report.Page) (template.HTML, error) {
		if v.Diagram == nil {
			return "", cmp.Or(v.DiagramError, errEmpty)
		}
		ctx, release := r.lasting()
		defer release()
		result, err := service.Memoize(v, "system", func() (*system.Result, error) {
			return system.Analyze(ctx, v.Study, v.Diagram, system.Options{At: v.At})
		})
		if err != nil {
			return "", err
		}
		return r.sections(p.System(result)) + r.remarks(p, result.Findings), nil
	}, r.editorLink("diagram")...)
}

// overWhole is analysis for a page that takes no period.
func (r *request) overWhole(s screen, draw drawing, lessonLinks ...link) error {
	v, err := r.Handle.Current(r.Context())
	var drawn template.HTML
	if err == nil {
		drawn, err = r.drawOnce(v, "", draw)
	}
	return r.showDrawn(s, drawn, err, lessonLinks...)
}

func (r *request) plan() error {
	return r.overWhole(screen{
		Tab:  "plan",
		Lead: r.T("work.plan.draft"),
		Actions: append([]link{{Text: r.T("work.plan.to_approve"), Address: r.At("/programme"), Main: true}},
			r.documents("plan", answer.XLSX, answer.PDF, answer.CSV, answer.ICS)...),
	}, r.alarmed(func(v *service.View, p report.Page) (template.HTML, error) {
		result, err := v.Planned()
		if err != nil {
			return "", err
		}
		return r.sections(p.Plan(result)) + r.remarks(p, result.Findings), nil
	}), r.editorLink("rcm")...)
}

func (r *request) quality() error {
	return r.overWhole(screen{Tab: "data", Actions: r.documents("check", answer.CSV)},
		func(v *service.View, p report.Page) (template.HTML, error) {
			if len(v.Tables) == 0 {
				return "", errEmpty
			}
			return r.sections(p.Quality(v.Assumptions())), nil
		})
}

// wholeOnly reports whether an analysis looks ahead or at the files, and so takes no period.
func wholeOnly(x *answer.Analysis) bool { return x == answer.Plan || x == answer.Check }

// offered reports whether a study has what an analysis needs.
func offered(x *answer.Analysis, v *service.View) bool {
	logged, tasks := len(v.Log.Records) > 0, len(v.Worksheet.Modes) > 0
	timed := slices.ContainsFunc(v.Log.Records, func(r *history.Record) bool { return len(r.Totals) == 0 })
	switch x {
	case answer.RAM, answer.Forecast:
		return logged
	case answer.Fit:
		return timed || len(v.Lives) > 0
	case answer.Trend:
		return timed
	case answer.Criticality:
		return v.Scheme != nil
	case answer.RCM:
		return tasks
	case answer.Interval:
		return len(v.Intervals) > 0
	case answer.System:
		return v.Diagram != nil
	case answer.Plan:
		return tasks || len(v.Intervals) > 0
	}
	return len(v.Tables) > 0
}

type downloadRow struct {
	Name, About string
	Links       []link
}

func (r *request) downloads() error {
	return r.analysis(screen{Tab: "downloads"}, func(v *service.View, _ report.Page) (template.HTML, error) {
		var rows []downloadRow
		for _, x := range answer.All {
			if offered(x, v) {
				formats := slices.DeleteFunc(slices.Clone(x.Formats), func(f answer.Format) bool {
					return f == answer.Text
				})
				rows = append(rows, downloadRow{
					r.T("web.document." + x.Name), r.T("cli." + x.Name), r.documents(x.Name, formats...),
				})
			}
		}
		if len(rows) == 0 {
			return "", errEmpty
		}
		return part(r, "downloads", rows), nil
	})
}

func (r *request) download() error {
	name, extension, _ := strings.Cut(r.PathValue("file"), ".")
	i := slices.IndexFunc(answer.All, func(x *answer.Analysis) bool {
		return x.Name == name && slices.Contains(x.Formats, answer.Format(extension))
	})
	if i < 0 {
		return store.ErrNotFound
	}
	v, err := r.PeriodView()
	if wholeOnly(answer.All[i]) {
		v, err = r.Handle.Current(r.Context())
	}
	if err != nil {
		return err
	}
	return r.SendAnalysis(answer.All[i], answer.Format(extension), func(string) string { return "" }, v, true)
}
