package study

import (
	"context"
	"slices"

	"github.com/confia-rcm/confia/internal/parallel"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
)

// Results is everything that a report shows.
type Results struct {
	Study *Study `json:"-"`
	// RAM and Forecasts are nil for a study with no history.
	RAM       *RAM       `json:"ram"`
	Forecasts *Forecasts `json:"forecast"`
	Details   []*Detail  `json:"details"` // the worst assets first
	// Lives has the fits of life data, the first of them in depth.
	Lives *Fits `json:"life_data"`
	// These are nil for a study without their tables or settings.
	Criticality *Criticality `json:"criticality"`
	RCM         *RCM         `json:"rcm"`
	Intervals   []*Interval  `json:"intervals"`
	Plan        *Plan        `json:"plan"`
	System      *Systems     `json:"system"`
	// Findings are about the data. The audit's are in RCM.
	Findings []finding.Finding `json:"-"`
}

// Detail is one asset in depth.
type Detail struct {
	Member       *Member       `json:"indicators"`
	Fits         []*Fit        `json:"fits"` // one for each of history.AllSeries; none for totals
	Availability *Availability `json:"availability"`
	Components   []*Fit        `json:"component_fits"`
	Trend        *Trend        `json:"trend"`
	Forecast     *Forecast     `json:"forecast"`
}

// AnalyzeOptions says how much of a study to look at in depth.
type AnalyzeOptions struct {
	Top int // assets, and groups of life data
	Fit FitOptions
}

// LikeliestShown is how many assets the list of those likeliest to fail has.
const LikeliestShown = 10

// Analyze runs every analysis that the study's tables allow. The error is a
// finding.Refusal.
func Analyze(ctx context.Context, s *Study, o AnalyzeOptions) (*Results, error) {
	r := &Results{Study: s, Details: []*Detail{}, Findings: slices.Clone(s.Findings)}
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
		if r.System, err = s.System(ctx, s.Diagram, SystemOptions{At: s.At}); err != nil {
			return nil, err
		}
		r.Findings = append(r.Findings, r.System.Findings...)
	}
	if r.System == nil && r.Plan == nil && r.RAM == nil && r.Lives == nil && r.Criticality == nil && r.RCM == nil {
		return nil, s.lacks(finding.NeedsHistory)
	}
	return r, nil
}

// AnalyzeDecisions adds the criticality, the intervals, the worksheet and the plan.
func (r *Results) AnalyzeDecisions(o AnalyzeOptions) (err error) {
	s := r.Study
	if s.Scheme != nil {
		if r.Criticality, err = s.Criticality(); err != nil {
			return err
		}
		r.Findings = append(r.Findings, r.Criticality.Findings...)
	}
	if len(s.Intervals) > 0 {
		specs := s.Questions(Grouping{}, "")
		answers, err := s.Answer(specs, o.Fit)
		if err != nil {
			return err
		}
		r.Intervals = answers.All
		r.Findings = appendNew(r.Findings, answers.Findings)
	}
	if len(s.Worksheet.Modes) > 0 {
		if r.RCM, err = s.RCM(); err != nil {
			return err
		}
	}
	// A study with nothing to schedule simply has no plan.
	if plan, refusal := s.Plan(r.RCM, r.Intervals); refusal == nil {
		r.Plan, r.Findings = plan, append(r.Findings, plan.Findings...)
	}
	if r.Plan != nil && !s.Worksheet.HasModes {
		r.RCM = nil
	}
	return nil
}

func (r *Results) analyzeHistory(o AnalyzeOptions) (err error) {
	s, by := r.Study, r.Study.Period()
	if r.RAM, err = s.FleetRAM(); err != nil {
		return err
	}
	r.Forecasts = s.chances(DefaultHorizons)
	forecasts := map[string]*Forecast{}
	for _, f := range r.Forecasts.Forecasts {
		forecasts[f.Asset] = f
	}
	worst := r.RAM.Worst()
	worst = worst[:min(len(worst), o.Top)]
	r.Details = parallel.Map(len(worst), func(i int) *Detail { return s.detail(worst[i].Record, by, o.Fit) })
	shown := slices.Clone(r.Forecasts.Forecasts[:min(len(forecasts), LikeliestShown)])
	for _, d := range r.Details {
		if d.Forecast = forecasts[d.Member.ID]; !slices.Contains(shown, d.Forecast) {
			shown = append(shown, d.Forecast)
		}
		if len(d.Fits) > 0 {
			d.Fits[0].Shrunk = d.Forecast.outlook.shrunk
			r.Findings = append(r.Findings, d.Fits[0].Findings...)
		}
	}
	r.Forecasts.complete(s, shown)
	r.Findings = slices.Concat(r.Findings, r.RAM.Findings, r.Forecasts.Findings)
	return nil
}

// ForReport adds the ages and percentages at which a report gives every fit.
func (s *Study) ForReport(o FitOptions) FitOptions {
	o.At, o.Percents = s.At, slices.Compact(slices.Sorted(slices.Values(append([]float64{1, 5, 10, 50}, s.BLives...))))
	return o
}

// inDepth adds what a specialist would ask of a fit.
func (o FitOptions) inDepth() FitOptions {
	o.Tests, o.Compare, o.KaplanMeier = true, true, true
	return o
}

// partsShown is how many of an asset's components or modes are fitted.
const partsShown = 12

func (s *Study) detail(r *history.Record, by clock.Period, o FitOptions) *Detail {
	d := &Detail{Member: s.Member(r, by), Fits: []*Fit{}, Components: []*Fit{}}
	series := s.recordSeries(r, history.AllSeries, Grouping{})
	if len(series) == 0 {
		return d
	}
	d.Fits = append(d.Fits, s.fit(series[0], o.inDepth()))
	o.Beta = 0 // a known shape is that of the asset's failures
	for _, each := range series[1:] {
		d.Fits = append(d.Fits, s.fit(each, o))
	}
	d.Availability, d.Trend = availabilityOf(r.Asset.ID, d.Fits), s.trend(series[0])
	d.Components = s.fitComponents(r, o)
	d.Fits[0].Modes = s.fitParts(byMode(series[:1], Grouping{Split: ByMode}), o)
	return d
}

func (s *Study) fitComponents(r *history.Record, o FitOptions) []*Fit {
	return s.fitParts(s.recordSeries(r, history.AllSeries[:1], Grouping{Split: ByComponent}), o)
}

// fitParts fits the parts that failed most, among those that failed twice.
func (s *Study) fitParts(series []*Series, o FitOptions) []*Fit {
	failures := func(each *Series) int {
		n, _ := each.Sample.Counts()
		return int(n)
	}
	slices.SortStableFunc(series, func(a, b *Series) int { return failures(b) - failures(a) })
	fits := []*Fit{}
	for _, each := range series[:min(len(series), partsShown)] {
		if failures(each) >= 2 {
			fits = append(fits, s.fit(each, o))
		}
	}
	return fits
}

// AnalyzeLives adds the fits of the life data.
func (r *Results) AnalyzeLives(o AnalyzeOptions) {
	s := r.Study
	series := s.lifeSeries(history.BetweenFailures, Grouping{})
	top := min(len(series), o.Top)
	fits := parallel.Map(len(series), func(i int) *Fit {
		if i < top {
			return s.fit(series[i], o.Fit.inDepth())
		}
		return s.fit(series[i], o.Fit)
	})
	for i, shrunk := range s.shrink(series) {
		fits[i].Shrunk = shrunk
	}
	r.Lives = &Fits{Fits: fits, InDepth: top, Availability: []Availability{}}
	r.Lives.addAvailability(All, fits)
	for i, f := range fits {
		if r.Findings = append(r.Findings, f.Findings...); i < top {
			f.Modes = s.fitParts(byMode(series[i:i+1], Grouping{Split: ByMode}), o.Fit)
		}
	}
}

// Fits returns the fits of times between failures that the results show, those of
// failure modes first.
func (r *Results) Fits() []*Fit {
	var all []*Fit
	for i := 0; r.RCM != nil && i < len(r.RCM.Modes); i++ {
		if fit := r.RCM.Modes[i].telling(); fit != nil {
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
