package lives

import (
	"cmp"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/study"
)

// Link says what a name was found to be, in the history or the life data.
type Link string

// The links, from the most specific.
const (
	ToMode      Link = "mode"
	ToComponent Link = "component"
	ToLives     Link = "life_data"
	ToAsset     Link = "asset"
)

// Find returns the times between the failures of the most specific thing that
// the names lead to, or nil. Any name may be "".
func (x *Builder) Find(owner, component string, modes ...string) (*Series, Link) {
	records := x.RecordsOrAll(owner)
	for _, name := range modes {
		if series := x.PartSeries(owner, records, history.ByMode, name); series != nil {
			return series, ToMode
		}
	}
	parts := append(slices.Clone(modes), component)
	for _, name := range parts {
		if series := x.PartSeries(owner, records, history.ByComponent, name); series != nil {
			return series, ToComponent
		}
	}
	for _, name := range parts {
		for _, key := range []string{owner + "/" + name, component + "/" + name, name} {
			if series := x.lifeData[asset.LooseKey(key)]; series != nil && name != "" {
				return series, ToLives
			}
		}
	}
	for _, name := range append(parts, owner) {
		if series := x.lifeData[asset.LooseKey(name)]; series != nil {
			return series, ToAsset
		}
		if records := x.Records(name); records != nil {
			return x.pool(name, records, func(r *history.Record) (history.Course, bool) { return r.Course(), true }), ToAsset
		}
	}
	return nil, ""
}

// FindSubject is find for "asset", "part" or "asset/part".
func (x *Builder) FindSubject(subject string) *Series {
	series, _ := x.Find("", "", subject)
	if i := strings.LastIndex(subject, "/"); series == nil && i > 0 {
		if part, link := x.Find(subject[:i], "", subject[i+1:]); link != ToAsset {
			return part
		}
	}
	return series
}

// PartSeries returns the times between a part's own failures, on its assets' clocks.
// Where assets are named, those on which it never failed count as well.
func (x *Builder) PartSeries(owner string, records []*history.Record, divide history.Part, name string) *Series {
	labels := x.Labels(name)
	if len(labels) == 0 {
		return nil
	}
	found := false
	if !x.recorded(records, divide, labels) {
		return nil
	}
	series := x.pool(strings.TrimPrefix(owner+"/"+x.Log.Label(labels[0]), "/"), records, func(r *history.Record) (history.Course, bool) {
		if course, has := PartCourse(r, divide, labels); has {
			found = true
			return course, true
		}
		c := r.Course()
		c.Failures = nil
		return c, owner != ""
	})
	if !found {
		return nil
	}
	return series
}

// PartCourse returns the course of a record's first part that has one of the labels.
func PartCourse(r *history.Record, divide history.Part, labels []history.Label) (history.Course, bool) {
	own, courses := r.PartCourses(divide)
	if i := slices.IndexFunc(own, func(l history.Label) bool { return slices.Contains(labels, l) }); i >= 0 {
		return courses[i], true
	}
	return history.Course{}, false
}

// recorded reports whether a history can be trusted to name a part. One that only entries
// name cannot, if the imported failures name none: its years would pass for faultless.
func (x *Builder) recorded(records []*history.Record, divide history.Part, labels []history.Label) bool {
	entered, unnamed := false, false
	for _, r := range records {
		for e := range r.Rows() {
			switch named, imported := slices.Contains(labels, divide(e)), !x.Log.Sources[e.Source].Entered; {
			case named && imported:
				return true
			case e.State.Failed():
				entered, unnamed = entered || named, unnamed || imported && divide(e) == 0
			}
		}
	}
	return entered && !unnamed
}

// pool joins the lives of records that have the same unit as the first.
func (x *Builder) pool(name string, records []*history.Record, courseOf func(*history.Record) (history.Course, bool)) *Series {
	var set seriesSet
	for _, r := range records {
		if r.Shape == history.Totals {
			continue
		}
		if course, counts := courseOf(r); counts {
			set.add(x.courseSeries(name, r, course, history.BetweenFailures))
		}
	}
	if len(set.all) == 0 {
		return nil
	}
	return set.all[0]
}

// Builder makes the lives of a study.
type Builder struct {
	*study.Index
	lifeData map[string]*Series
}

// NewBuilder returns the builder of a study's lives.
func NewBuilder(s *study.Study) *Builder {
	x := &Builder{study.NewIndex(s), map[string]*Series{}}
	for _, g := range []Grouping{{Split: ByMode}, {Split: ByComponent}, {}} {
		for _, series := range x.LifeSeries(history.BetweenFailures, g) {
			if series.Kind == history.BetweenFailures {
				x.lifeData[asset.LooseKey(series.Group)] = series
			}
		}
	}
	return x
}

// Subjects lists some of the things whose lives an interval can be worked out from.
func (s *Builder) Subjects(most int) (names []string) {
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
