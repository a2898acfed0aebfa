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
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/study"
)

// Results is everything that a report shows.
type Results struct {
	Builder *lives.Builder `json:"-"`
	// RAM and Forecasts are nil for a study with no history.
	RAM       *ram.Result      `json:"ram"`
	Forecasts *forecast.Result `json:"forecast"`
	Details   []*Detail        `json:"details"` // the worst assets first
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
	r := &Results{Builder: s, Details: []*Detail{}, Findings: slices.Clone(s.Findings)}
	if len(s.Log.Records) > 0 {
		if err := r.analyzeHistory(o); err != nil {
			return nil, err
		}
	}
	if len(s.Lives) > 0 {
		r.AnalyzeLives(o)
	}
	if err := r.AnalyzeDecisions(o); err != nil {
		return nil, err
	}
	if s.Diagram != nil {
		var err error
		if r.System, err = system.Analyze(ctx, s.Study, s.Diagram, system.Options{At: s.At}); err != nil {
			return nil, err
		}
		r.Findings = append(r.Findings, r.System.Findings...)
	}
	if r.System == nil && r.Plan == nil && r.RAM == nil && r.Lives == nil && r.Criticality == nil && r.RCM == nil {
		return nil, s.RefuseMissing(finding.NeedsHistory)
	}
	return r, nil
}

// AnalyzeDecisions adds the criticality, the intervals, the worksheet and the plan.
func (r *Results) AnalyzeDecisions(o Options) (err error) {
	s := r.Builder
	if s.Scheme != nil {
		if r.Criticality, err = criticality.Rank(s.Study); err != nil {
			return err
		}
		r.Findings = append(r.Findings, r.Criticality.Findings...)
	}
	if len(s.Intervals) > 0 {
		specs := interval.Specs(s, lives.Grouping{}, "")
		answers, err := interval.SolveAll(s, specs, o.Fit)
		if err != nil {
			return err
		}
		r.Intervals = answers.All
		r.Findings = finding.AppendNew(r.Findings, answers.Findings)
	}
	if len(s.Worksheet.Modes) > 0 {
		if r.RCM, err = rcm.Analyze(s); err != nil {
			return err
		}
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
	s, by := r.Builder, r.Builder.Period()
	if r.RAM, err = ram.Fleet(s.Study); err != nil {
		return err
	}
	r.Forecasts = forecast.Chances(s, forecast.DefaultHorizons)
	forecasts := map[string]*forecast.Forecast{}
	for _, f := range r.Forecasts.Forecasts {
		forecasts[f.Asset] = f
	}
	worst := r.RAM.Worst()
	worst = worst[:min(len(worst), o.Top)]
	r.Details = parallel.Map(len(worst), func(i int) *Detail { return detail(s, worst[i].Record, by, o.Fit) })
	shown := slices.Clone(r.Forecasts.Forecasts[:min(len(forecasts), LikeliestShown)])
	for _, d := range r.Details {
		if d.Forecast = forecasts[d.Member.ID]; !slices.Contains(shown, d.Forecast) {
			shown = append(shown, d.Forecast)
		}
		if len(d.Fits) > 0 {
			d.Fits[0].Shrunk = d.Forecast.Outlook.Shrunk
			r.Findings = append(r.Findings, d.Fits[0].Findings...)
		}
	}
	r.Forecasts.Complete(s, shown)
	r.Findings = slices.Concat(r.Findings, r.RAM.Findings, r.Forecasts.Findings)
	return nil
}

// AnalyzeLives adds the fits of the life data.
func (r *Results) AnalyzeLives(o Options) {
	s := r.Builder
	series := s.LifeSeries(history.BetweenFailures, lives.Grouping{})
	top := min(len(series), o.Top)
	fits := parallel.Map(len(series), func(i int) *lives.Fit {
		if i < top {
			return s.Fit(series[i], o.Fit.InDepth())
		}
		return s.Fit(series[i], o.Fit)
	})
	for i, shrunk := range s.Shrink(series) {
		fits[i].Shrunk = shrunk
	}
	r.Lives = &lives.Fits{Fits: fits, InDepth: top, Availability: []lives.Availability{}}
	r.Lives.AddAvailability(study.All, fits)
	for i, f := range fits {
		if r.Findings = append(r.Findings, f.Findings...); i < top {
			f.Modes = s.FitParts(lives.DivideByMode(series[i:i+1], lives.Grouping{Split: lives.ByMode}), o.Fit)
		}
	}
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
	for _, d := range r.Details {
		all = append(all, d.Fits[:min(len(d.Fits), 1)]...)
	}
	if r.Lives != nil {
		all = append(all, r.Lives.Fits...)
	}
	return all
}
