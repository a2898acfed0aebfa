// Package analysis runs all the analyses of a study together, as a report shows them. Each has
// a package of its own below this one.
package analysis

import (
	"context"
	"slices"

	"github.com/confia-rcm/confia/internal/analysis/criticality"
	"github.com/confia-rcm/confia/internal/analysis/forecast"
	"github.com/confia-rcm/confia/internal/analysis/interval"
	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/analysis/plan"
	"github.com/confia-rcm/confia/internal/analysis/ram"
	"github.com/confia-rcm/confia/internal/analysis/rcm"
	"github.com/confia-rcm/confia/internal/analysis/system"
	"github.com/confia-rcm/confia/internal/parallel"
	"github.com/confia-rcm/confia/internal/plant/finding"
)

// Results is everything that a report shows.
type Results struct {
	Builder *lives.Builder `json:"-"`
	// RAM and Forecasts are nil for a study with no history.
	RAM       *ram.Result      `json:"ram"`
	Forecasts *forecast.Result `json:"forecast"`
	Details   []*Detail        `json:"details"` // the worst assets first
	// Parts has the components' fits, each pooled over its class, those that wear first.
	Parts []*lives.Fit `json:"part_fits"`
	// Lives has the fits of life data, the first of them in depth.
	Lives *lives.Fits `json:"life_data"`
	// These are nil for a study without their tables or settings.
	Criticality *criticality.Result  `json:"criticality"`
	RCM         *rcm.Result          `json:"rcm"`
	Intervals   []*interval.Interval `json:"intervals"`
	Plan        *plan.Plan           `json:"plan"`
	System      *system.Result       `json:"system"`
	// Findings are about the data. The audit's are in RCM.
	Findings []finding.Finding `json:"-"`
}

// Options says how much of a study to look at in depth.
type Options struct {
	Top int // assets, and groups of life data
	Fit lives.FitOptions
}

// LikeliestShown is how many assets the list of those likeliest to fail has.
const LikeliestShown = 10

// Analyze runs every analysis that the study's tables allow. The error is a
// finding.Refusal.
func Analyze(ctx context.Context, s *lives.Builder, o Options) (*Results, error) {
	r := &Results{Builder: s, Details: []*Detail{}, Parts: []*lives.Fit{}}
	if len(s.Log.Records) > 0 {
		if err := r.analyzeHistory(o); err != nil {
			return nil, err
		}
	}
	if len(s.Lives) > 0 {
		r.Lives = s.LifeDataFits(o.Fit, o.Top)
		r.Findings = append(r.Findings, r.Lives.Findings...)
	}
	if err := r.AnalyzeDecisions(o); err != nil {
		return nil, err
	}
	if s.Diagram != nil {
		var err error
		r.System, err = system.Analyze(ctx, s.Study, s.Diagram, system.Options{At: s.At})
		if err != nil {
			return nil, err
		}
		r.Findings = append(r.Findings, r.System.Findings...)
	}
	if r.System == nil && r.Plan == nil && r.RAM == nil && r.Lives == nil && r.Criticality == nil && r.RCM == nil {
		return nil, s.RefuseMissing(finding.NeedsHistory)
	}
	r.Findings = slices.Concat(s.Findings, finding.Distinct(r.Findings))
	return r, nil
}

// AnalyzeDecisions adds the criticality, the intervals, the worksheet and the plan.
func (r *Results) AnalyzeDecisions(o Options) (err error) {
	s := r.Builder
	if s.Scheme != nil {
		r.Criticality, err = criticality.Rank(s.Study)
		if err != nil {
			return err
		}
		r.Findings = append(r.Findings, r.Criticality.Findings...)
	}
	if len(s.Intervals) > 0 {
		answers, err := interval.Analyze(s, interval.Options{Fit: o.Fit})
		if err != nil {
			return err
		}
		r.Intervals = answers.All
		r.Findings = finding.Distinct(r.Findings, answers.Findings)
	}
	if len(s.Worksheet.Modes) > 0 {
		r.RCM, err = rcm.Analyze(s)
		if err != nil {
			return err
		}
		r.Findings = append(r.Findings, r.RCM.Assumptions...)
	}
	// A study with nothing to schedule simply has no plan.
	if plan, refusal := plan.FromResults(s, r.RCM, r.Intervals); refusal == nil {
		r.Plan, r.Findings = plan, append(r.Findings, plan.Findings...)
	}
	if r.Plan != nil && !s.Worksheet.HasModes {
		r.RCM = nil
	}
	return nil
}

func (r *Results) analyzeHistory(o Options) (err error) {
	b := r.Builder
	r.RAM, err = ram.Fleet(b.Study)
	if err != nil {
		return err
	}
	forecaster, err := forecast.New(b)
	if err != nil {
		return err
	}
	r.Forecasts = forecaster.Likeliest(forecast.DefaultHorizons, LikeliestShown)
	worst := r.RAM.Worst()
	r.Details = parallel.Map(min(len(worst), o.Top), func(i int) *Detail {
		return AnalyzeAsset(b, worst[i].Record, o.Fit)
	})
	r.Parts = b.PlantParts(o.Top)
	findings := slices.Concat(r.Findings, r.RAM.Findings, lives.FindingsOf(r.Parts), r.Forecasts.Findings)
	for _, d := range r.Details {
		at := slices.IndexFunc(r.Forecasts.Forecasts, func(f *forecast.Forecast) bool { return f.Asset == d.Member.ID })
		d.Forecast = r.Forecasts.Forecasts[at]
		findings = append(findings, forecaster.Complete([]*forecast.Forecast{d.Forecast})...)
		if len(d.Fits) > 0 {
			findings = append(findings, d.Fits[0].Findings...)
		}
	}
	r.Findings = findings
	return nil
}

// Fits returns the fits of times between failures that the results show, those of
// failure modes first.
func (r *Results) Fits() []*lives.Fit {
	var all []*lives.Fit
	for i := 0; r.RCM != nil && i < len(r.RCM.Modes); i++ {
		if fit := r.RCM.Modes[i].UsableFit(); fit != nil {
			all = append(all, fit)
		}
	}
	all = append(all, lives.Worn(r.Parts)...)
	for _, d := range r.Details {
		all = append(all, d.Fits[:min(len(d.Fits), 1)]...)
	}
	if r.Lives != nil {
		all = append(all, r.Lives.Fits...)
	}
	return all
}
