package system

import (
	"cmp"
	"slices"

	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/analysis/ram"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/plant/kpi"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/stats/rbd"
	"github.com/confia-rcm/confia/internal/study"
)

// LawsOf returns a function that looks up an asset, a class, "asset/component"
// or a group of life data, and returns nil for a name that is none of them.
func LawsOf(s *lives.Builder) func(name string) *study.Laws {
	x, known := s, map[string]*study.Laws{}
	return func(name string) *study.Laws {
		if known[name] == nil {
			known[name] = laws(x, name)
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
func lawsFrom(s *lives.Builder, name string, t kpi.Tally, series *lives.Series, unit clock.Unit) *study.Laws {
	l, exposure := &study.Laws{Asset: name, Failures: t.Failures}, t.Hours.Operating
	if down := t.DowntimePerFailure(); down > 0 {
		l.Repair = rbd.Exponential(float64(down))
	}
	if series != nil {
		unit = cmp.Or(series.Unit, clock.Hours)
	}
	hours := cmp.Or(unit, clock.Hours).InHours()
	if l.Metered = hours == 0; l.Metered {
		return l
	}
	if l.Failures > 0 && exposure > 0 {
		l.Life = rbd.Exponential(hours * exposure / float64(l.Failures))
	}
	if series == nil {
		return l
	}
	fit := s.Fit(series, lives.SizedFit())
	switch {
	case fit.Status == lives.OK && fit.Phase != life.Random && fit.Advice == lives.Advice(fit.Phase):
		l.Life, l.Failures = life.Weibull{Beta: float64(fit.Params[life.Beta]), Eta: hours * float64(fit.Params[life.Eta])}, fit.Failures
	case l.Life == nil:
		if constant, err := life.MaxLikelihood(series.Sample, life.FamilyExponential); err == nil {
			l.Life, l.Failures = rbd.Exponential(hours*constant.Dist.Mean()), fit.Failures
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
	} else if len(records) == 0 {
		return nil, s.RefuseMissing(finding.NeedsDiagram)
	}
	r := slices.MaxFunc(records, func(a, b *history.Record) int { return kpi.Count(a).Failures - kpi.Count(b).Failures })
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
			series = x.PartSeries(r.Asset.ID, []*history.Record{r}, history.ByComponent, s.Log.Label(part.Label))
		} else if len(parts) == 1 {
			series = x.FindSubject(r.Asset.ID)
		}
		if laws := lawsFrom(s, r.Asset.ID, part.Tally, series, r.Unit); laws.Life != nil {
			b := &rbd.Block{Life: laws.Life, Repair: laws.Repair}
			design.Top.Of, design.Laws[b] = append(design.Top.Of, &rbd.Node{Name: cmp.Or(s.Log.Label(part.Label), r.Asset.ID), Block: b}), laws
		}
	}
	if design.Top.K = len(design.Top.Of); design.Top.K == 0 {
		return nil, finding.Refuse(finding.Finding{Code: finding.NoBlockLife, Value: r.Asset.ID})
	}
	d.Designs = []*study.Design{design}
	return d, nil
}
