package interval

import (
	"cmp"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/parallel"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/study"
)

// Result is the answers of a whole study. With just one, JSON has its fields
// at the top as well.
type Result struct {
	*Interval
	All      []*Interval       `json:"intervals"`
	Findings []finding.Finding `json:"-"`
}

// Specs returns the study's own interval specs. Where none names a subject,
// it returns one for each group that has lives. only keeps a single subject.
func Specs(s *lives.Builder, g lives.Grouping, only string) []study.IntervalSpec {
	var common study.IntervalSpec
	if len(s.Intervals) == 1 && s.Intervals[0].Subject == "" {
		common = s.Intervals[0]
	} else if g == (lives.Grouping{}) && len(s.Intervals) > 0 && only == "" {
		return slices.Clone(s.Intervals)
	}
	if only != "" {
		if i := slices.IndexFunc(s.Intervals, func(spec study.IntervalSpec) bool { return asset.LooseKey(spec.Subject) == asset.LooseKey(only) }); i >= 0 {
			return slices.Clone(s.Intervals[i : i+1])
		}
		common.Subject = only
		return []study.IntervalSpec{common}
	}
	var specs []study.IntervalSpec
	for _, series := range failureSeries(s, g) {
		common.Subject = series.Group
		specs = append(specs, common)
	}
	if specs == nil {
		return []study.IntervalSpec{common}
	}
	return specs
}

func failureSeries(s *lives.Builder, g lives.Grouping) []*lives.Series {
	all := slices.Concat(s.HistorySeries(s.Log.Records, history.AllSeries[:1], g), s.LifeSeries(history.BetweenFailures, g))
	return slices.DeleteFunc(all, func(series *lives.Series) bool { return series.Kind != history.BetweenFailures })
}

// SolveAll works out intervals, fitting as the options say. The error is a
// finding.Refusal.
func SolveAll(s *lives.Builder, specs []study.IntervalSpec, o lives.FitOptions) (*Result, error) {
	x, grouped := s, map[string]*lives.Series{}
	for _, series := range failureSeries(s, o.Grouping) {
		grouped[series.Group] = series
	}
	type outcome struct {
		*Interval
		err error
	}
	result := &Result{All: []*Interval{}}
	for _, each := range parallel.Map(len(specs), func(i int) outcome {
		spec, series := specs[i], grouped[specs[i].Subject]
		if series == nil && spec.Subject != "" {
			series = x.FindSubject(spec.Subject)
		}
		if owner, _, _ := strings.Cut(spec.Subject, "/"); spec.Usage == 0 && series != nil {
			spec.Usage = cmp.Or(x.Usage(spec.Subject).Amount, x.Usage(owner).Amount)
		}
		interval, err := Solve(s, spec, series, o)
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
