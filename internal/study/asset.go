package study

import (
	"slices"

	"github.com/confia-rcm/confia/internal/parallel"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
)

// Asset looks at one asset in depth, as a report does. It reads no other's rows,
// unless the asset has so few failures that it leans on its class.
func (s *Study) Asset(r *history.Record, o FitOptions) *Detail {
	d, subjects := s.detail(r, s.Period(), o), []*subject{subjectOf(r)}
	own := 0
	if class := s.classOf(r.Asset.Class); class != "" && len(d.Fits) > 0 && d.Fits[0].SmallSample {
		alike := slices.DeleteFunc(slices.Clone(s.Log.Records), func(other *history.Record) bool { return s.classOf(other.Asset.Class) != class })
		subjects, own = parallel.Map(len(alike), func(i int) *subject { return subjectOf(alike[i]) }), slices.Index(alike, r)
	}
	d.Forecast = subjects[own].forecast(s.outlooks(subjects)[own], DefaultHorizons)
	if (&Forecasts{}).complete(s, []*Forecast{d.Forecast}); len(d.Fits) > 0 {
		d.Fits[0].Shrunk = d.Forecast.outlook.shrunk
	}
	return d
}

// Period returns how a report divides the study's time.
func (s *Study) Period() clock.Period {
	if s.Window().Hours() > 30*clock.HoursPerYear {
		return clock.Year
	}
	return clock.Month
}

// ReportFit returns how a report fits, unless told otherwise.
func (s *Study) ReportFit() FitOptions {
	return s.ForReport(sizedFit())
}

// FleetRAM returns the indicators with their rankings, and the fleet's period by period.
func (s *Study) FleetRAM() (*RAM, error) {
	return s.RAM(RAMOptions{By: s.Period(), PartPareto: true, FleetPeriodsOnly: true})
}

// Stoppage is a stop that has not ended.
type Stoppage struct {
	Asset string        `json:"asset"`
	State history.State `json:"state"`
	Since clock.Time    `json:"since"`
	// Entry is the number of the event, if it was typed in.
	Entry int64 `json:"event,omitempty"`
}

// Down lists the assets that are down, by an entry with no end or by an imported
// history that is still fresh.
func (s *Study) Down(now clock.Time) (all []Stoppage) {
	for _, r := range s.Log.Records {
		var latest *history.Event
		look := func(e *history.Event, open bool) {
			if open && e.State.Down() && e.Start <= now && (s.Log.Sources[e.Source].Entered || now-r.Window.To < history.LongestSilence) {
				latest = e
			}
		}
		for i := range r.Events {
			look(&r.Events[i], r.Events[i].Open)
		}
		for i := range r.Readings {
			e := &r.Readings[i].Event
			look(e, e.End == clock.Never && s.Log.Sources[e.Source].Entered)
		}
		if latest != nil {
			if all = append(all, Stoppage{Asset: r.Asset.ID, State: latest.State, Since: latest.Start}); s.Log.Sources[latest.Source].Entered {
				all[len(all)-1].Entry = int64(latest.Row)
			}
		}
	}
	return all
}

// Likeliest is Forecasts, with the ranges of only the first few.
func (s *Study) Likeliest(few int) (*Forecasts, error) {
	if len(s.Log.Records) == 0 {
		return nil, s.lacks(finding.NeedsHistory)
	}
	result := s.chances(DefaultHorizons)
	result.complete(s, result.Forecasts[:min(len(result.Forecasts), few)])
	return result, nil
}
