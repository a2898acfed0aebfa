package study

import (
	"cmp"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/plant/kpi"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/stats/rbd"
)

// Diagram is a block diagram, and the changes to it that are being weighed.
type Diagram struct {
	Designs []*Design // the present one first
	// Horizon and Runs are 0 where the file leaves them open.
	Horizon  float64
	Runs     int
	Findings []finding.Finding
}

// Design is one form of the system, with what its troubles cost.
type Design struct {
	Name string
	*rbd.Model
	Laws map[*rbd.Block]*Laws // of the blocks that come from the history

	DowntimeCost    float64 // of an hour with the system down
	ProductionValue float64 // of a unit of capacity for an hour
	YearlyCost      float64
}

// Laws is what the history says of a block.
type Laws struct {
	Asset    string
	Failures int
	Life     life.Distribution // nil with no failure, or where it is not in hours
	Repair   rbd.Duration      // nil with no durations
	Metered  bool              // its use is not in hours
}

// LawsOf returns a function that looks up an asset, a class, "asset/component"
// or a group of life data, and returns nil for a name that is none of them.
func (s *Study) LawsOf() func(name string) *Laws {
	x, known := s.index(), map[string]*Laws{}
	return func(name string) *Laws {
		if known[name] == nil {
			known[name] = x.laws(name)
		}
		return known[name]
	}
}

func (x *index) laws(name string) *Laws {
	records, component := x.records[asset.LooseKey(name)], ""
	for i := range name {
		if owner := x.records[asset.LooseKey(name[:i])]; name[i] == '/' && records == nil && owner != nil {
			records, component = owner, name[i+1:]
		}
	}
	var sum kpi.Tally
	found, unit := false, clock.Hours
	for _, r := range records {
		t, has := x.tallyOf(r, component)
		if has {
			sum.Add(&t)
			found, unit = true, r.Unit
		}
	}
	series := x.findSubject(name)
	if !found && series == nil {
		return nil
	}
	return x.lawsFrom(name, sum, series, unit)
}

// lawsFrom takes a constant rate, unless the lives show another shape.
func (s *Study) lawsFrom(name string, t kpi.Tally, series *Series, unit clock.Unit) *Laws {
	l, exposure := &Laws{Asset: name, Failures: t.Failures}, t.Hours.Operating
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
	fit := s.fit(series, sizedFit())
	switch {
	case fit.Status == OK && fit.Phase != life.Random && fit.Advice == Advice(fit.Phase):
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
func (s *Study) ComponentDiagram(name string) (*Diagram, error) {
	x, d := s.index(), &Diagram{}
	records := x.of(name)
	if len(records) == 0 && name != "" {
		return nil, finding.Refuse(finding.Finding{Code: finding.UnknownAsset, Column: name})
	} else if len(records) == 0 {
		return nil, s.lacks(finding.NeedsDiagram)
	}
	r := slices.MaxFunc(records, func(a, b *history.Record) int { return kpi.Count(a).Failures - kpi.Count(b).Failures })
	d.Findings = append(d.Findings, finding.Finding{Code: finding.SeriesAssumed, Subject: r.Asset.ID})
	design := &Design{Model: &rbd.Model{Top: &rbd.Node{Name: r.Asset.ID}}, Laws: map[*rbd.Block]*Laws{}}
	whole := kpi.Count(r)
	parts := kpi.CountParts(r, whole, history.ByComponent, clock.Whole)
	if len(parts) == 0 {
		parts = []kpi.Part{{Tally: whole}}
	}
	for _, part := range parts {
		var series *Series
		if part.Label != 0 {
			series = x.part(r.Asset.ID, []*history.Record{r}, history.ByComponent, s.Log.Label(part.Label))
		} else if len(parts) == 1 {
			series = x.findSubject(r.Asset.ID)
		}
		if laws := s.lawsFrom(r.Asset.ID, part.Tally, series, r.Unit); laws.Life != nil {
			b := &rbd.Block{Life: laws.Life, Repair: laws.Repair}
			design.Top.Of, design.Laws[b] = append(design.Top.Of, &rbd.Node{Name: cmp.Or(s.Log.Label(part.Label), r.Asset.ID), Block: b}), laws
		}
	}
	if design.Top.K = len(design.Top.Of); design.Top.K == 0 {
		return nil, finding.Refuse(finding.Finding{Code: finding.NoBlockLife, Value: r.Asset.ID})
	}
	d.Designs = []*Design{design}
	return d, nil
}
