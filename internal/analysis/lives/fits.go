package lives

import (
	"slices"

	"github.com/confia-rcm/confia/internal/parallel"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/plant/kpi"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/study"
)

// Fits is the fits of a whole study.
type Fits struct {
	Fits []*Fit `json:"fits"`
	// Availability is by distributions, for each group that has all its series.
	Availability []Availability `json:"availability"`
	// InDepth is how many of the first fits a report has looked at in depth.
	InDepth  int               `json:"-"`
	Findings []finding.Finding `json:"-"`
}

// Fits fits the series of the history and the life data. The error is a
// finding.Refusal.
func (s *Builder) Fits(o FitOptions) (*Fits, error) {
	kind := history.BetweenFailures
	if len(o.Series) == 1 {
		kind = o.Series[0]
	}
	fromHistory := s.fitAll(s.HistorySeries(s.Log.Records, o.Series, o.Grouping), o)
	fromLives := s.fitAll(s.LifeSeries(kind, o.Grouping), o)
	result := &Fits{Fits: slices.Concat(fromHistory, fromLives), Availability: []Availability{}}
	if len(result.Fits) == 0 {
		return nil, s.nothingToSplit(o.Grouping)
	}
	for _, f := range result.Fits {
		result.Findings = append(result.Findings, f.Findings...)
	}
	if len(o.Series) == len(history.AllSeries) && o.Grouping.Split != ByMode {
		for fits := range slices.Chunk(fromHistory, len(o.Series)) {
			result.AddAvailability(fits[0].Group, fits)
		}
	}
	if len(fromLives) <= len(history.AllSeries) {
		result.AddAvailability(study.All, fromLives)
	}
	return result, nil
}

func (r *Fits) AddAvailability(group string, fits []*Fit) {
	if a := AvailabilityOf(group, fits); a != nil {
		r.Availability = append(r.Availability, *a)
	}
}

func (s *Builder) fitAll(series []*Series, o FitOptions) []*Fit {
	fits := parallel.Map(len(series), func(i int) *Fit { return s.Fit(series[i], o) })
	if o.Family == life.FamilyWeibull && o.Beta == 0 {
		for i, shrunk := range s.Shrink(series) {
			fits[i].Shrunk = shrunk
		}
	}
	return fits
}

// Shrunk is a Weibull for one asset that borrows from the others of its class.
type Shrunk struct {
	Class     string         `json:"class"`
	Members   int            `json:"members"`
	Beta      float64        `json:"beta"`
	Eta       float64        `json:"eta"`
	EtaBounds stats.Interval `json:"eta_bounds"`
	Mean      stats.Number   `json:"mean"`
	B10       stats.Number   `json:"b10"`
	OwnWeight float64        `json:"own_weight"`

	Belief life.Belief `json:"-"`
}

// Shrink returns the shrunk estimate of each series, nil for one that has no
// class with enough members and failures.
func (s *Builder) Shrink(series []*Series) []*Shrunk {
	type key struct {
		class string
		unit  clock.Unit
	}
	var classes [][]int
	index := map[key]int{}
	for i, each := range series {
		if each.Class == "" || each.Kind != history.BetweenFailures || len(each.Sample) == 0 {
			continue
		}
		k := key{each.Class, each.Unit}
		if _, has := index[k]; !has {
			index[k], classes = len(classes), append(classes, nil)
		}
		classes[index[k]] = append(classes[index[k]], i)
	}
	all := make([]*Shrunk, len(series))
	for c, estimates := range parallel.Map(len(classes), func(c int) []life.Shrunk {
		samples := make([]life.Sample, len(classes[c]))
		for j, i := range classes[c] {
			samples[j] = series[i].Sample
		}
		estimates, _ := life.Shrink(samples) // with none, each member keeps only its own fit
		return estimates
	}) {
		for j, e := range estimates {
			i := classes[c][j]
			all[i] = &Shrunk{
				Class: series[i].Class, Members: len(estimates), Beta: e.Beta, Eta: e.Eta, EtaBounds: e.EtaBounds(s.Confidence),
				Mean: stats.Number(e.Mean()), B10: stats.Number(e.Quantile(0.1)), OwnWeight: e.OwnWeight, Belief: e.Belief,
			}
		}
	}
	return all
}

// Availability is one group's availability by distributions.
type Availability struct {
	Group string     `json:"group"`
	Unit  clock.Unit `json:"unit"`
	kpi.ByDistributions
	// PlainMeans lists the series that had no fit, and gave their time divided
	// by their events instead.
	PlainMeans []history.Series `json:"plain_means"`
}

// AvailabilityOf combines the means of up to four fits, one of each series. It
// returns nil where they do not make an availability.
func AvailabilityOf(group string, fits []*Fit) *Availability {
	if len(fits) < 2 {
		return nil
	}
	a := &Availability{Group: group, Unit: fits[0].Unit, PlainMeans: []history.Series{}}
	none := stats.Undefined()
	m := kpi.Means{MTBMc: none, MTBMp: none, MTTR: none, Mp: none}
	into := map[history.Series]*stats.Number{
		history.BetweenFailures: &m.MTBMc, history.ToRestore: &m.MTTR, history.BetweenPlanned: &m.MTBMp, history.PlannedDuration: &m.Mp,
	}
	for _, f := range fits {
		mean, scale := f.Mean, stats.Number(1)
		if f.Unit != a.Unit {
			scale = stats.Ratio(f.Unit.InHours(), a.Unit.InHours())
		}
		if into[f.Kind] == nil || !(scale > 0) {
			return nil
		}
		if !mean.Defined() && f.Failures > 0 {
			mean, a.PlainMeans = stats.Ratio(f.Sample.Exposure(), float64(f.Failures)), append(a.PlainMeans, f.Kind)
		}
		*into[f.Kind], into[f.Kind] = mean*scale, nil
	}
	if a.ByDistributions = m.Availability(); !a.Availability.Defined() {
		return nil
	}
	return a
}

// partsShown is how many of an asset's components or modes are fitted.
const partsShown = 12

func (s *Builder) FitComponents(r *history.Record, o FitOptions) []*Fit {
	return s.FitParts(s.RecordSeries(r, history.AllSeries[:1], Grouping{Split: ByComponent}), o)
}

// FitParts fits the parts that failed most, among those that failed twice.
func (s *Builder) FitParts(series []*Series, o FitOptions) []*Fit {
	failures := func(each *Series) int {
		n, _ := each.Sample.Counts()
		return int(n)
	}
	slices.SortStableFunc(series, func(a, b *Series) int { return failures(b) - failures(a) })
	fits := []*Fit{}
	for _, each := range series[:min(len(series), partsShown)] {
		if failures(each) >= 2 {
			fits = append(fits, s.Fit(each, o))
		}
	}
	return fits
}
