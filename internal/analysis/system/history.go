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
func LawsOf(b *lives.Builder) func(name string) *study.BlockEstimate {
	known := map[string]*study.BlockEstimate{}
	return func(name string) *study.BlockEstimate {
		if known[name] == nil {
			known[name] = laws(b, name)
		}
		return known[name]
	}
}

func laws(b *lives.Builder, name string) *study.BlockEstimate {
	records := b.Records(name)
	component := ""
	for i := range name {
		if owner := b.Records(name[:i]); name[i] == '/' && records == nil && owner != nil {
			records, component = owner, name[i+1:]
		}
	}
	var sum kpi.Tally
	found, unit := false, clock.Hours
	for _, r := range records {
		t, has := ram.TallyOf(b.Index, r, component)
		if has {
			sum.Add(&t)
			found, unit = true, r.Unit
		}
	}
	series := b.FindSubject(name)
	if !found && series == nil {
		return nil
	}
	return lawsFrom(b, name, sum, series, unit)
}

// lawsFrom takes a constant rate, unless the lives show another shape.
func lawsFrom(b *lives.Builder, name string, t kpi.Tally, series *lives.Series, unit clock.Unit) *study.BlockEstimate {
	l := &study.BlockEstimate{Asset: name, Failures: t.Failures}
	use := t.Hours.Operating
	downtime := t.DowntimePerFailure()
	var fit *lives.Fit
	if series != nil {
		fit = b.Fit(series, lives.SizedFit())
		unit = series.Unit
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
func ComponentDiagram(b *lives.Builder, name string) (*study.Diagram, error) {
	d := &study.Diagram{}
	records := b.RecordsOrAll(name)
	if len(records) == 0 && name != "" {
		return nil, finding.Refuse(finding.Finding{Code: finding.UnknownAsset, Column: name})
	}
	if len(records) == 0 {
		return nil, b.RefuseMissing(finding.NeedsDiagram)
	}
	r := slices.MaxFunc(records, func(a, b *history.Record) int {
		return kpi.Count(a).Failures - kpi.Count(b).Failures
	})
	d.Findings = append(d.Findings, finding.Finding{Code: finding.SeriesAssumed, Subject: r.Asset.ID})
	design := &study.Design{
		Model:     &rbd.Model{Top: &rbd.Node{Name: r.Asset.ID}},
		Estimates: map[*rbd.Block]*study.BlockEstimate{},
	}
	whole := kpi.Count(r)
	parts := kpi.CountParts(r, whole, history.ByComponent, clock.WholeWindow)
	if len(parts) == 0 {
		parts = []kpi.PartTally{{Tally: whole}}
	}
	for _, part := range parts {
		var series *lives.Series
		if part.Label != 0 {
			series = b.PartSeries(r.Asset.ID, lives.ByComponent, b.Log.LabelName(part.Label))
		} else if len(parts) == 1 {
			series = b.FindSubject(r.Asset.ID)
		}
		laws := lawsFrom(b, r.Asset.ID, part.Tally, series, r.Unit)
		if laws.Life == nil {
			continue
		}
		block := &rbd.Block{Life: laws.AsMaintained, Repair: laws.Repair}
		node := &rbd.Node{Name: cmp.Or(b.Log.LabelName(part.Label), r.Asset.ID), Block: block}
		design.Top.Of = append(design.Top.Of, node)
		design.Estimates[block] = laws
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
	for _, l := range d.Estimates {
		findings = append(findings, l.Findings...)
	}
	slices.SortFunc(findings, func(a, b finding.Finding) int {
		return cmp.Or(asset.Compare(a.Subject, b.Subject), cmp.Compare(a.Code.Name, b.Code.Name), a.Row-b.Row)
	})
	return findings
}
