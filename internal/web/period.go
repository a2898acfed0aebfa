package web

import (
	"context"
	"errors"
	"html/template"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

// period is the filter at the top of a page.
type period struct {
	From, To string
	Shown    string // the time that the figures cover
	Kept     []field
	Quick    []link
}

// period returns the filter, or nil for a study with no dates.
func (r *request) period(v *service.View) *period {
	p := &period{From: r.Query("from"), To: r.Query("to")}
	all, err := r.Handle.Current(r.Context())
	if err != nil || !all.Window().Known() {
		return nil
	}
	if v != nil {
		p.Shown = r.Window(v.Days())
	}
	for _, name := range slices.Sorted(maps.Keys(r.URL.Query())) {
		if !slices.Contains([]string{"from", "to", "offset", "done", "lang"}, name) {
			p.Kept = append(p.Kept, hidden(name, r.Query(name)))
		}
	}
	quick := func(text, from, to string) {
		p.Quick = append(p.Quick, link{
			Text:    text,
			Address: r.Here("from", from, "to", to, "offset", ""),
			Current: from == p.From && to == p.To,
		})
	}
	own := all.Days()
	quick(r.T("web.period.all"), "", "")
	if from := clock.FromWall(own.To.Std().AddDate(-1, 0, 0)); from > own.From {
		quick(r.T("web.period.last_year"), from.Midnight().String(), "")
		for year := (own.To - 1).Std().Year(); year >= own.From.Std().Year() && len(p.Quick) < 5; year-- {
			quick(strconv.Itoa(year), clock.Date(year, time.January, 1).String(),
				clock.Date(year, time.December, 31).String())
		}
	}
	return p
}

// needsCodes are the refusals that only mean that a table has yet to come.
var needsCodes = []*finding.Code{
	finding.NeedsHistory, finding.NeedsScores, finding.NeedsWorksheet, finding.NeedsDiagram,
	finding.NeedsTasks, finding.NeedsTimes,
}

var errEmpty = finding.Refuse(finding.Finding{Code: finding.NeedsHistory})

// analysis shows a page of figures in the period asked for. It draws them once for
// each address and language, until the study changes. With nothing to draw, the page
// teaches.
func (r *request) analysis(s screen, draw drawing, lessonLinks ...link) error {
	v, err := r.PeriodView()
	var drawn template.HTML
	s.Period = r.period(v)
	if err == nil {
		drawn, err = r.drawOnce(v, "", r.alarmed(draw))
	}
	return r.showDrawn(s, drawn, err, lessonLinks...)
}

// drawing makes the body of a page about a study.
type drawing func(*service.View, report.Page) (template.HTML, error)

// alarmed leads a page with the findings that may overturn its figures.
func (r *request) alarmed(draw drawing) drawing {
	return func(v *service.View, p report.Page) (template.HTML, error) {
		drawn, err := draw(v, p)
		return r.blocks(p.Alarms()) + drawn, err
	}
}

func (r *request) drawOnce(v *service.View, name string, draw drawing) (template.HTML, error) {
	return service.Memoize(v, strings.Join([]string{"page", name, string(r.Locale), string(r.Role), r.Here()}, " "),
		func() (template.HTML, error) {
			return draw(v, report.NewPage(r.Locale, v.Study))
		})
}

func (r *request) showDrawn(s screen, drawn template.HTML, err error, lessonLinks ...link) error {
	refusal, refused := errors.AsType[finding.Refusal](err)
	switch {
	case err == nil:
		return r.show(s, drawn)
	case !refused:
		return err
	case slices.Contains(needsCodes, refusal[0].Code):
		s.Period, s.Actions, s.Lead = nil, nil, ""
		return r.show(s, r.teach(s.Tab, lessonLinks...))
	case refusal[0].Code == finding.NoRows && s.Period != nil:
		return r.show(s, r.blocks(view.Paragraph(r.T("web.period.empty"))))
	}
	if r.Can(endpoint.Engineer) {
		s.Actions = append(s.Actions, link{Text: r.T("web.tab.settings"), Address: r.At("/settings")})
	}
	return r.show(s, r.blocks(report.NewPage(r.Locale, nil).Findings(refusal, 5)))
}

// lasting returns a context for work that others may be waiting for too, and which
// must not end with this request.
func (r *request) lasting() (context.Context, context.CancelFunc) {
	return context.WithTimeout(context.WithoutCancel(r.Context()), endpoint.Timeout)
}
