package analysis

import (
	"slices"

	"github.com/confia-rcm/confia/internal/analysis/forecast"
	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/analysis/ram"
	"github.com/confia-rcm/confia/internal/parallel"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
)

// AnalyzeAsset looks at one asset in depth, as a report does. It reads no other's rows,
// unless the asset has so few failures that it leans on its class.
func AnalyzeAsset(s *lives.Builder, r *history.Record, o lives.FitOptions) *Detail {
	d, subjects := detail(s, r, s.Period(), o), []*forecast.Subject{forecast.SubjectOf(r)}
	own := 0
	if class := s.ClassOf(r.Asset.Class); class != "" && len(d.Fits) > 0 && d.Fits[0].SmallSample {
		alike := slices.DeleteFunc(slices.Clone(s.Log.Records), func(other *history.Record) bool { return s.ClassOf(other.Asset.Class) != class })
		subjects, own = parallel.Map(len(alike), func(i int) *forecast.Subject { return forecast.SubjectOf(alike[i]) }), slices.Index(alike, r)
	}
	d.Forecast = subjects[own].Forecast(forecast.Outlooks(s, subjects)[own], forecast.DefaultHorizons)
	if (&forecast.Result{}).Complete(s, []*forecast.Forecast{d.Forecast}); len(d.Fits) > 0 {
		d.Fits[0].Shrunk = d.Forecast.Outlook.Shrunk
	}
	return d
}

// Worn returns the fits of the asset's components that wear out.
func (d *Detail) Worn() []*lives.Fit { return lives.Worn(d.Components) }

// Detail is one asset in depth.
type Detail struct {
	Member       *ram.Summary        `json:"indicators"`
	Fits         []*lives.Fit        `json:"fits"` // one for each of history.AllSeries; none for totals
	Availability *lives.Availability `json:"availability"`
	Components   []*lives.Fit        `json:"component_fits"`
	Trend        *lives.Trend        `json:"trend"`
	Forecast     *forecast.Forecast  `json:"forecast"`
}

func detail(s *lives.Builder, r *history.Record, by clock.Period, o lives.FitOptions) *Detail {
	d := &Detail{Member: ram.SummaryOf(s.Study, r, by), Fits: []*lives.Fit{}, Components: []*lives.Fit{}}
	series := s.RecordSeries(r, history.AllSeries, lives.Grouping{})
	if len(series) == 0 {
		return d
	}
	d.Fits = append(d.Fits, s.Fit(series[0], o.InDepth()))
	o.Beta = 0 // a known shape is that of the asset's failures
	for _, each := range series[1:] {
		d.Fits = append(d.Fits, s.Fit(each, o))
	}
	d.Availability, d.Trend = lives.AvailabilityOf(r.Asset.ID, d.Fits), s.Trend(series[0])
	d.Components = s.FitComponents(r, o)
	d.Fits[0].Modes = s.FitParts(lives.DivideByMode(series[:1], lives.Grouping{Split: lives.ByMode}), o)
	return d
}
