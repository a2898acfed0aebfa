package study

import (
	"cmp"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/parallel"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
)

// Intervals is the answers of a whole study. With just one, JSON has its fields
// at the top as well.
type Intervals struct {
	*Interval
	All      []*Interval       `json:"intervals"`
	Findings []finding.Finding `json:"-"`
}

// Questions returns the study's own interval specs. Where none names a subject,
// it returns one for each group that has lives. only keeps a single subject.
func (s *Study) Questions(g Grouping, only string) []IntervalSpec {
	var common IntervalSpec
	if len(s.Intervals) == 1 && s.Intervals[0].Subject == "" {
		common = s.Intervals[0]
	} else if g == (Grouping{}) && len(s.Intervals) > 0 && only == "" {
		return slices.Clone(s.Intervals)
	}
	if only != "" {
		if i := slices.IndexFunc(s.Intervals, func(spec IntervalSpec) bool { return asset.LooseKey(spec.Subject) == asset.LooseKey(only) }); i >= 0 {
			return slices.Clone(s.Intervals[i : i+1])
		}
		common.Subject = only
		return []IntervalSpec{common}
	}
	var specs []IntervalSpec
	for _, series := range s.failureSeries(g) {
		common.Subject = series.Group
		specs = append(specs, common)
	}
	if specs == nil {
		return []IntervalSpec{common}
	}
	return specs
}

func (s *Study) failureSeries(g Grouping) []*Series {
	all := slices.Concat(s.historySeries(s.Log.Records, history.AllSeries[:1], g), s.lifeSeries(history.BetweenFailures, g))
	return slices.DeleteFunc(all, func(series *Series) bool { return series.Kind != history.BetweenFailures })
}

// Answer works out intervals, fitting as the options say. The error is a
// finding.Refusal.
func (s *Study) Answer(specs []IntervalSpec, o FitOptions) (*Intervals, error) {
	x, grouped := s.index(), map[string]*Series{}
	for _, series := range s.failureSeries(o.Grouping) {
		grouped[series.Group] = series
	}
	type outcome struct {
		*Interval
		err error
	}
	result := &Intervals{All: []*Interval{}}
	for _, each := range parallel.Map(len(specs), func(i int) outcome {
		spec, series := specs[i], grouped[specs[i].Subject]
		if series == nil && spec.Subject != "" {
			series = x.findSubject(spec.Subject)
		}
		if owner, _, _ := strings.Cut(spec.Subject, "/"); spec.Usage == 0 && series != nil {
			spec.Usage = cmp.Or(x.usage(spec.Subject).Amount, x.usage(owner).Amount)
		}
		interval, err := s.interval(spec, series, o)
		return outcome{interval, err}
	}) {
		if each.err != nil {
			return nil, each.err
		}
		result.All, result.Findings = append(result.All, each.Interval), append(result.Findings, each.Findings...)
	}
	if len(result.All) == 1 {
		result.Interval = result.All[0]
	}
	return result, nil
}
