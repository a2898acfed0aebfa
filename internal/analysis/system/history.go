package system

import (
	"cmp"
	"slices"

	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/analysis/ram"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/plant/kpi"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/stats/rbd"
	"github.com/confia-rcm/confia/internal/study"
)

// LawsOf returns a function that looks up an asset, a class, "asset/component"
// or a group of life data, and returns nil for a name that is none of them.
func LawsOf(s *lives.Builder) func(name string) *study.Laws {
	known := map[string]*study.Laws{}
	return func(name string) *study.Laws {
		if known[name] == nil {
			known[name] = laws(s, name)
		}
		return known[name]
	}
}

func laws(x *lives.Builder, name string) *study.Laws {
	records, component := x.Records(name), ""
	for i := range name {
		if owner := x.Records(name[:i]); name[i] == '/' && records == nil && owner != nil {
			records, component = owner, name[i+1:]
		}
	}
	var sum kpi.Tally
	found, unit := false, clock.Hours
	for _, r := range records {
		t, has := ram.TallyOf(x.Index, r, component)
		if has {
			sum.Add(&t)
			found, unit = true, r.Unit
		}
	}
	series := x.FindSubject(name)
	if !found && series == nil {
		return nil
	}
	return lawsFrom(x, name, sum, series, unit)
}

// lawsFrom takes a constant rate, unless the lives show another shape.
func lawsFrom(b *lives.Builder, name string, t kpi.Tally, series *lives.Series, unit clock.Unit) *study.Laws {
	l := &study.Laws{Asset: name, Failures: t.Failures}
	use, downtime := t.Hours.Operating, t.DowntimePerFailure()
	var fit *lives.Fit
	if series != nil {
		fit, unit = b.Fit(series, lives.SizedFit()), series.Unit
		l.Failures, use = fit.Exposure()
		l.Findings = fit.Findings
		if pieces := series.Pieces(); pieces > 0 && l.Failures > 0 { // one repair takes the downtime of them all
			downtime *= 1 + stats.Ratio(float64(pieces), float64(l.Failures))
		}
	}
	if downtime > 0 {
		l.Repair = rbd.Exponential(float64(downtime))
	}
	hours := cmp.Or(unit, clock.Hours).InHours()
	l.Metered = hours == 0
	if l.Metered || l.Failures == 0 || use <= 0 {
		return l
	}
	l.Life = rbd.Exponential(hours * use / float64(l.Failures))
	l.AsMaintained = l.Life
	if fit != nil && (fit.Advice.Wear() || fit.Advice == lives.AdviseEarly) {
		l.Life = life.Weibull{Beta: float64(fit.Params[life.Beta]), Eta: hours * float64(fit.Params[life.Eta])}
		if !series.ReplacedByPlan() {
			l.AsMaintained = l.Life
		}
	}
	return l
}

// ComponentDiagram puts an asset's components in series. With no name it takes
// the asset that failed most. The error is a finding.Refusal.
func ComponentDiagram(s *lives.Builder, name string) (*study.Diagram, error) {
	x, d := s, &study.Diagram{}
	records := x.RecordsOrAll(name)
	if len(records) == 0 && name != "" {
		return nil, finding.Refuse(finding.Finding{Code: finding.UnknownAsset, Column: name})
	}
	if len(records) == 0 {
		return nil, s.RefuseMissing(finding.NeedsDiagram)
	}
	r := slices.MaxFunc(records, func(a, b *history.Record) int {
		return kpi.Count(a).Failures - kpi.Count(b).Failures
	})
	d.Findings = append(d.Findings, finding.Finding{Code: finding.SeriesAssumed, Subject: r.Asset.ID})
	design := &study.Design{Model: &rbd.Model{Top: &rbd.Node{Name: r.Asset.ID}}, Laws: map[*rbd.Block]*study.Laws{}}
	whole := kpi.Count(r)
	parts := kpi.CountParts(r, whole, history.ByComponent, clock.Whole)
	if len(parts) == 0 {
		parts = []kpi.Part{{Tally: whole}}
	}
	for _, part := range parts {
		var series *lives.Series
		if part.Label != 0 {
			series = x.PartSeries(r.Asset.ID, lives.ByComponent, s.Log.Label(part.Label))
		} else if len(parts) == 1 {
			series = x.FindSubject(r.Asset.ID)
		}
		if laws := lawsFrom(s, r.Asset.ID, part.Tally, series, r.Unit); laws.Life != nil {
			b := &rbd.Block{Life: laws.AsMaintained, Repair: laws.Repair}
			design.Top.Of, design.Laws[b] = append(design.Top.Of,
				&rbd.Node{Name: cmp.Or(s.Log.Label(part.Label), r.Asset.ID), Block: b}), laws
		}
	}
	design.Top.K = len(design.Top.Of)
	if design.Top.K == 0 {
		return nil, finding.Refuse(finding.Finding{Code: finding.NoBlockLife, Value: r.Asset.ID})
	}
	d.Designs = []*study.Design{design}
	return d, nil
}

// historyFindings returns the findings of the fits behind a design's blocks, by subject.
func historyFindings(d *study.Design) []finding.Finding {
	var findings []finding.Finding
	for _, l := range d.Laws {
		findings = append(findings, l.Findings...)
	}
	slices.SortFunc(findings, func(a, b finding.Finding) int {
		return cmp.Or(asset.Compare(a.Subject, b.Subject), cmp.Compare(a.Code.Name, b.Code.Name), a.Row-b.Row)
	})
	return findings
}
