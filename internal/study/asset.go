package study

import (
	"cmp"
	"slices"

	"github.com/confia-rcm/confia/internal/parallel"
	"github.com/confia-rcm/confia/internal/plant/asset"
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

// FindAsset returns the asset of the register or the history that a text names, in any spelling.
func (s *Study) FindAsset(text string) (asset.Asset, bool) {
	if s.Register.Has(text) || s.Log.Record(text) != nil {
		return s.Register.Get(text), true
	}
	key := asset.Key(text)
	for _, a := range s.Register.Assets {
		if asset.Key(a.ID) == key {
			return a, true
		}
	}
	for _, r := range s.Log.Records {
		if asset.Key(r.Asset.ID) == key {
			return r.Asset, true
		}
	}
	return asset.New(text), false
}

// Subjects lists some of the things whose lives an interval can be worked out from.
func (s *Study) Subjects(most int) (names []string) {
	seen := map[string]bool{"": true}
	add := func(name string) {
		if !seen[name] && len(names) < most {
			seen[name], names = true, append(names, name)
		}
	}
	for _, g := range s.Lives {
		add(g.Name)
	}
	for _, r := range s.Log.Records[:min(len(s.Log.Records), most)] {
		if r.Shape == history.Totals {
			continue
		}
		add(r.Asset.ID)
		add(r.Asset.Class)
		for _, e := range r.Course().Failures {
			for _, part := range []history.Label{e.Event.Component, e.Event.Mode} {
				if part != 0 {
					add(cmp.Or(r.Asset.Class, r.Asset.ID) + "/" + s.Log.Label(part))
				}
			}
		}
	}
	slices.SortFunc(names, asset.Compare)
	return names
}

// Names reports whether a text names one of the study's assets or classes.
func (s *Study) Names(text string) bool {
	_, isAsset := s.FindAsset(text)
	return isAsset || slices.ContainsFunc(s.Register.Assets, func(a asset.Asset) bool { return a.Class != "" && asset.Key(a.Class) == asset.Key(text) })
}

// Parts lists the components and the failure modes that an asset is known to have: from
// its history, that of some of its class, and the worksheet.
func (s *Study) Parts(a asset.Asset) (components, modes []string) {
	const mostAlike = 30
	var names [2]asset.Names
	add := func(component, mode string) {
		for i, name := range []string{component, mode} {
			if name != "" {
				names[i].Add(name)
			}
		}
	}
	alike := 0
	for _, r := range s.Log.Records {
		if r.Asset.ID == a.ID || a.Class != "" && r.Asset.Class == a.Class && alike < mostAlike {
			alike++
			for e := range r.Rows() {
				add(s.Log.Label(e.Component), s.Log.Label(e.Mode))
			}
		}
	}
	for _, m := range s.Worksheet.Modes {
		if owner := asset.LooseKey(m.Asset); owner == "" || owner == asset.LooseKey(a.ID) || owner == asset.LooseKey(a.Class) {
			if add(m.Component, ""); s.Worksheet.HasModes {
				add("", cmp.Or(m.InHistory, m.Name))
			}
		}
	}
	list := func(n *asset.Names) (all []string) {
		for id := range int32(min(n.Len(), 300)) {
			all = append(all, n.Name(id))
		}
		slices.SortFunc(all, asset.Compare)
		return all
	}
	return list(&names[0]), list(&names[1])
}
