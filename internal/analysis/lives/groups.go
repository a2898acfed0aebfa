package lives

import (
	"cmp"
	"slices"

	"github.com/confia-rcm/confia/internal/parallel"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/stats/trend"
	"github.com/confia-rcm/confia/internal/study"
)

// Grouping says whose lives are taken together, and how they are then divided.
// The zero value is each asset on its own.
type Grouping struct {
	Pool  Pool
	Split Split
}

// Pool is a way of taking assets together.
type Pool string

// The pools. With "" each asset stands alone.
const (
	EachClass Pool = "class"
	AllAssets Pool = "none"
)

// Split is a way of dividing an asset's failures.
type Split string

// The splits. Failure modes are competing risks: a failure in one mode suspends
// the life of the others.
const (
	Undivided   Split = ""
	ByComponent Split = "component"
	ByMode      Split = "mode"
)

// name returns the name of the group that takes an asset's part, and its class.
func (g Grouping) name(id, class, part string) (name, ofClass string) {
	switch g.Pool {
	case AllAssets:
		id, class = study.All, ""
	case EachClass:
		id, class = cmp.Or(class, id), ""
	}
	if part == "" {
		return id, class
	}
	if class != "" {
		class += "/" + part
	}
	return id + "/" + part, class
}

// Series is a set of lives to be fitted.
type Series struct {
	Group  string          `json:"group"`
	Kind   history.Series  `json:"series"`
	Unit   clock.Unit      `json:"unit"`
	Sample life.Sample     `json:"-"`
	Rows   []study.LifeRow `json:"-"` // the row that ended each life; Row is 0 for one still going on

	Class    string          `json:"-"`
	systems  []trend.Process // of times between failures, to test for a trend
	findings []finding.Finding
}

// seriesSet gathers series by name, in the order in which they are first met.
type seriesSet struct {
	all   []*Series
	byKey map[seriesKey]*Series
}

type seriesKey struct {
	group string
	kind  history.Series
	unit  clock.Unit
}

func (set *seriesSet) add(s *Series) {
	key := seriesKey{s.Group, s.Kind, s.Unit}
	into := set.byKey[key]
	if into == nil {
		if set.byKey == nil {
			set.byKey = map[seriesKey]*Series{}
		}
		s.Sample, s.Rows = slices.Clip(s.Sample), slices.Clip(s.Rows) // appending must not reach the study's own
		set.byKey[key], set.all = s, append(set.all, s)
		return
	}
	into.Sample, into.Rows = append(into.Sample, s.Sample...), append(into.Rows, s.Rows...)
	into.systems, into.findings = append(into.systems, s.systems...), append(into.findings, s.findings...)
}

// courses returns a record's course, or its components', with their names.
func (s *Builder) courses(r *history.Record, split Split) (names []string, courses []history.Course) {
	if split != ByComponent {
		return []string{""}, []history.Course{r.Course()}
	}
	labels, courses := r.PartCourses(history.ByComponent)
	for _, label := range labels {
		names = append(names, s.Log.Label(label))
	}
	return names, courses
}

// HistorySeries returns the series of some records.
func (s *Builder) HistorySeries(records []*history.Record, kinds []history.Series, g Grouping) []*Series {
	var set seriesSet
	for _, own := range parallel.Map(len(records), func(i int) []*Series { return s.RecordSeries(records[i], kinds, g) }) {
		for _, each := range own {
			set.add(each)
		}
	}
	return DivideByMode(set.all, g)
}

func (s *Builder) RecordSeries(r *history.Record, kinds []history.Series, g Grouping) []*Series {
	if r.Shape == history.Totals {
		return nil
	}
	var all []*Series
	parts, courses := s.courses(r, g.Split)
	for i, course := range courses {
		for _, kind := range kinds {
			group, class := g.name(r.Asset.ID, s.ClassOf(r.Asset.Class), parts[i])
			all = append(all, s.courseSeries(group, r, course, kind))
			all[len(all)-1].Class = class
		}
	}
	return all
}

func (s *Builder) courseSeries(group string, r *history.Record, course history.Course, kind history.Series) *Series {
	lives := course.Lives(kind, s.SuspendFirst)
	series := &Series{Group: group, Kind: kind, Unit: r.Unit, Sample: lives.Sample, Rows: make([]study.LifeRow, len(lives.Ends))}
	for j, e := range lives.Ends {
		if e != nil {
			series.Rows[j] = study.LifeRow{Source: &s.Log.Sources[e.Source].Source, Row: int(e.Row), Component: s.Log.Label(e.Component), Mode: s.Log.Label(e.Mode)}
		}
	}
	if kind.IsDuration() {
		series.Unit = clock.Hours
	} else if kind == history.BetweenFailures {
		series.systems = course.Processes()
	}
	for _, e := range lives.Zero {
		series.findings = append(series.findings, s.Log.Finding(finding.ZeroLife, e.Origin(), group))
	}
	if lives.FirstAssumed && kind == history.BetweenFailures {
		series.findings = append(series.findings, s.Log.Finding(finding.FirstLife, lives.Ends[0].Origin(), group))
	}
	return series
}

// LifeSeries returns the series of life data. kind is for those whose name does
// not tell.
func (s *Builder) LifeSeries(kind history.Series, g Grouping) []*Series {
	var set seriesSet
	for _, group := range s.Lives {
		add := func(part string, from, to int) {
			series := &Series{Kind: cmp.Or(group.Series, kind), Unit: group.Unit, Sample: group.Sample[from:to], Rows: group.Rows[from:to]}
			series.Group, series.Class = g.name(group.Name, s.ClassOf(group.Class), part)
			set.add(series)
		}
		if g.Split != ByComponent {
			add("", 0, len(group.Sample))
			continue
		}
		for i, row := range group.Rows {
			if row.Component != "" {
				add(row.Component, i, i+1)
			}
		}
	}
	return DivideByMode(set.all, g)
}

// DivideByMode divides series by failure mode, if the grouping says so. Times between
// failures compete; any other times are simply sorted by mode.
func DivideByMode(all []*Series, g Grouping) []*Series {
	if g.Split != ByMode {
		return all
	}
	var divided []*Series
	for _, whole := range all {
		for _, mode := range whole.modes() {
			part := &Series{Kind: whole.Kind, Unit: whole.Unit}
			part.Group, part.Class = Grouping{}.name(whole.Group, whole.Class, mode)
			for i, l := range whole.Sample {
				if whole.Rows[i].Mode != mode {
					if whole.Kind != history.BetweenFailures || l.From == l.Entry {
						continue
					}
					l.To = life.Suspension(l.From).To
				}
				part.Sample, part.Rows = append(part.Sample, l), append(part.Rows, whole.Rows[i])
			}
			divided = append(divided, part)
		}
	}
	return divided
}

// modes lists the series's failure modes, the commonest first.
func (s *Series) modes() []string {
	var modes []string
	counts := map[string]float64{}
	for i, row := range s.Rows {
		if row.Mode != "" && !s.Sample[i].Suspended() {
			if counts[row.Mode] == 0 {
				modes = append(modes, row.Mode)
			}
			counts[row.Mode] += s.Sample[i].Count
		}
	}
	slices.SortStableFunc(modes, func(a, b string) int { return cmp.Compare(counts[b], counts[a]) })
	return modes
}

// nothingToSplit is the refusal of an analysis that found no series.
func (s *Builder) nothingToSplit(g Grouping) error {
	if g.Split != Undivided {
		return finding.Refuse(finding.Finding{Code: finding.NeedsColumn, Column: string(g.Split)})
	}
	return s.RefuseMissing(finding.NeedsTimes)
}
