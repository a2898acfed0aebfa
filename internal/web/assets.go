package web

import (
	"html/template"
	"math"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/analysis"
	"github.com/confia-rcm/confia/internal/analysis/forecast"
	"github.com/confia-rcm/confia/internal/analysis/ram"
	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
)

// tree is a study's assets, with their figures.
type tree struct {
	*service.View
	members map[string]*ram.Summary
	roots   []string
	size    int
}

func treeOf(v *service.View) *tree {
	t, _ := service.Memoize(v, "tree", func() (*tree, error) {
		t := &tree{View: v, members: map[string]*ram.Summary{}, size: len(v.Register.Assets)}
		if summary, err := v.Summary(); err == nil { // with no history there are no figures
			for _, m := range summary.Assets {
				t.members[m.ID] = m
				if !v.Register.Has(m.ID) {
					t.roots, t.size = append(t.roots, m.ID), t.size+1
				}
			}
		}
		for _, a := range v.Register.Assets {
			if a.Parent == "" {
				t.roots = append(t.roots, a.ID)
			}
		}
		slices.SortFunc(t.roots, asset.Compare)
		return t, nil
	})
	return t
}

// walk lists some assets, each followed by those that are part of it, down to a depth.
func (t *tree) walk(ids []string, depth, deepest int) (all []report.Branch) {
	for _, id := range ids {
		all = append(all, report.Branch{Asset: t.Register.Get(id), Depth: depth, Member: t.members[id]})
		if depth < deepest {
			all = append(all, t.walk(t.Register.Children(id), depth+1, deepest)...)
		}
	}
	return all
}

// below lists some assets with all their parts, if that makes one page, or else with
// as many levels of them as do.
func (t *tree) below(ids []string) []report.Branch {
	branches := t.walk(ids, 0, 0)
	for deepest := 1; ; deepest++ {
		more := t.walk(ids, 0, deepest)
		if len(more) == len(branches) || len(more) > pageRows && len(branches) > 1 {
			return branches
		}
		branches = more
	}
}

// find returns the asset that a text names, in any spelling.
func (t *tree) find(id string) (asset.Asset, bool) {
	if t.members[id] != nil || t.Register.Has(id) {
		return t.Register.Get(id), true
	}
	return t.FindAsset(id)
}

func (t *tree) search(wanted string) []report.Branch {
	wanted = table.Fold(wanted)
	found := slices.DeleteFunc(t.walk(t.roots, 0, math.MaxInt), func(b report.Branch) bool {
		return !strings.Contains(table.Fold(b.Asset.ID+"\n"+b.Asset.Name+"\n"+b.Asset.Class), wanted)
	})
	for i := range found {
		found[i].Depth = 0
	}
	return found
}

func (r *request) treeTable(v *service.View, p report.Page, branches []report.Branch) template.HTML {
	status := map[string]string{}
	for _, d := range r.down(v) {
		status[d.Asset] = r.T("web.down.now")
	}
	if r.query("down") != "" {
		branches = slices.DeleteFunc(branches, func(b report.Branch) bool { return status[b.Asset.ID] == "" })
	}
	branches, paging := pageOf(r, store.Slice(branches, r.paging()))
	for i := range branches {
		branches[i].Status = status[branches[i].Asset.ID]
	}
	return r.blocks(p.Tree(branches)) + paging
}

func (r *request) assets() error {
	edit := r.editorLink("assets")
	return r.analysis(screen{Tab: "assets", Actions: edit},
		func(v *service.View, p report.Page) (template.HTML, error) {
			t, wanted := treeOf(v), r.query("q")
			if t.size == 0 {
				return "", errEmpty
			}
			branches := t.below(t.roots)
			if wanted+r.query("down") != "" {
				branches = t.search(wanted)
			}
			found := r.treeTable(v, p, branches)
			if len(branches) == 0 {
				found = r.blocks(view.Paragraph(r.T("web.assets.none", wanted)))
			}
			search := form{
				ID: "search", Action: r.At("/assets"), Get: true, Inline: true, Live: "found",
				Buttons: []button{{Text: r.T("word.search"), Plain: true}},
				Fields: []field{
					{Name: "q", Type: "search", Label: r.T("web.assets.search", r.Int(t.size)), Value: wanted},
					hidden("from", r.query("from")), hidden("to", r.query("to")),
				},
			}
			return r.form(search, attempt{}) + r.region("found", found), nil
		}, edit...)
}

// region marks the part of a page that a live form replaces.
func (r *request) region(id string, content template.HTML) template.HTML {
	return part(r, "region", struct {
		ID      string
		Content template.HTML
	}{id, content})
}

func (r *request) asset() error {
	all, err := r.desk.Current(r.Context())
	if err != nil {
		return err
	}
	a, exists := treeOf(all).find(r.query("id"))
	if !exists {
		return store.ErrNotFound
	}
	s := screen{
		Title:   assetTitle(a),
		Tab:     "assets",
		Actions: []link{{Text: r.T("web.tab.events"), Address: r.Keeping("/events", "asset", a.ID)}},
	}
	if all.Log.Record(a.ID) != nil || len(all.Register.Children(a.ID)) == 0 {
		s.Actions = append(s.Actions, link{Text: r.T("web.tab.orders"), Address: r.At("/orders", "asset", a.ID)})
		s.Actions = append(s.Actions,
			r.onlyFor(Technician, link{Text: r.T("web.tab.log"), Address: r.At("/log", "asset", a.ID)})...)
	}
	return r.analysis(s, func(v *service.View, p report.Page) (template.HTML, error) {
		t := treeOf(v)
		drawn := r.breadcrumbs(t, a) + r.blocks(r.downStatements(r.downOf(v, a.ID), true))
		m, children := t.members[a.ID], v.Register.Children(a.ID)
		switch {
		case m == nil:
			drawn += r.blocks(view.Paragraph(r.T("web.asset.no_history")))
		case m.Level == ram.LevelParent:
			drawn += r.sections(p.Group(m))
		}
		if len(children) > 0 {
			drawn += part(r, "heading", r.T("web.asset.parts")) + r.treeTable(v, p, t.below(children))
		}
		if record := v.Log.Record(a.ID); record != nil {
			forecaster, err := v.Forecaster()
			if err != nil {
				return "", err
			}
			detail := *v.Detail(record) // a copy, since other requests share it
			detail.Forecast = forecaster.Of(record, forecast.DefaultHorizons)
			own := p.Asset(&detail)
			if m.Level == ram.LevelParent {
				own.Title = r.T("web.asset.own")
			}
			drawn += r.links(r.intervalLinks(&detail)...) + r.sections(own)
		}
		return drawn, nil
	})
}

// intervalLinks lead to the intervals of an asset's parts that wear out, or else to its own.
func (r *request) intervalLinks(d *analysis.Detail) (all []link) {
	for _, f := range d.Worn() {
		all = append(all, link{
			Text:    r.T("web.interval.find_part", f.PartName()),
			Address: r.Keeping("/intervals", "subject", f.Group),
		})
	}
	if all == nil && len(d.Fits) > 0 {
		return []link{{Text: r.T("web.interval.find"), Address: r.Keeping("/intervals", "subject", d.Member.ID)}}
	}
	return all
}

func (r *request) breadcrumbs(t *tree, a asset.Asset) template.HTML {
	var trail []link
	for id := a.Parent; id != ""; id = t.Register.Get(id).Parent {
		trail = append(trail, link{Text: id, Address: r.Keeping("/asset", "id", id)})
	}
	trail = append(trail, link{Text: r.T("web.tab.assets"), Address: r.Keeping("/assets")})
	slices.Reverse(trail)
	return part(r, "trail", append(trail, link{Text: strings.TrimSuffix(a.ID+" ("+a.Class+")", " ()"), Current: true}))
}
