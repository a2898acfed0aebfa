package study

import (
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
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

// index finds things by the names that other tables give them.
type index struct {
	*Study
	records map[string][]*history.Record // of an asset, a parent or a class
	labels  map[string][]history.Label
	lives   map[string]*Series
}

func (s *Study) index() *index {
	x := &index{s, map[string][]*history.Record{}, map[string][]history.Label{}, map[string]*Series{}}
	for _, r := range s.Log.Records {
		x.records[asset.LooseKey(r.Asset.ID)] = []*history.Record{r}
	}
	wider := map[string][]*history.Record{}
	for _, r := range s.Log.Records {
		names := []string{r.Asset.Class, r.Asset.Name}
		for id := r.Asset.Parent; id != "" && len(names) < 100; id = s.Register.Get(id).Parent {
			names = append(names, id)
		}
		for _, name := range names {
			if key := asset.LooseKey(name); key != "" && !slices.Contains(wider[key][max(len(wider[key])-1, 0):], r) {
				wider[key] = append(wider[key], r)
			}
		}
	}
	for key, records := range wider {
		if x.records[key] == nil {
			x.records[key] = records
		}
	}
	for label, name := range s.Log.Labels() {
		if name != "" {
			x.labels[asset.LooseKey(name)] = append(x.labels[asset.LooseKey(name)], history.Label(label))
		}
	}
	for _, g := range []Grouping{{Split: ByMode}, {Split: ByComponent}, {}} {
		for _, series := range s.lifeSeries(history.BetweenFailures, g) {
			if series.Kind == history.BetweenFailures {
				x.lives[asset.LooseKey(series.Group)] = series
			}
		}
	}
	return x
}

// of returns an asset's records, or all of them for no name.
func (x *index) of(name string) []*history.Record {
	if name == "" {
		return x.Log.Records
	}
	return x.records[asset.LooseKey(name)]
}

// usage returns how much an asset runs in a year, or 0 if that is not known.
func (x *index) usage(name string) clock.Span {
	records := x.of(name)
	if len(records) == 0 || name == "" && len(records) > 1 {
		return clock.Span{Amount: x.Register.Get(name).Usage}
	}
	if r := records[0]; r.Asset.Usage > 0 {
		return clock.Span{Amount: r.Asset.Usage, Unit: r.Unit}
	}
	return clock.Span{Amount: 365 * subjectOf(records[0]).usePerDay.Or(0), Unit: records[0].Unit}
}

// find returns the times between the failures of the most specific thing that
// the names lead to, or nil. Any name may be "".
func (x *index) find(owner, component string, modes ...string) (*Series, Link) {
	records := x.of(owner)
	for _, name := range modes {
		if series := x.part(owner, records, history.ByMode, name); series != nil {
			return series, ToMode
		}
	}
	parts := append(slices.Clone(modes), component)
	for _, name := range parts {
		if series := x.part(owner, records, history.ByComponent, name); series != nil {
			return series, ToComponent
		}
	}
	for _, name := range parts {
		for _, key := range []string{owner + "/" + name, component + "/" + name, name} {
			if series := x.lives[asset.LooseKey(key)]; series != nil && name != "" {
				return series, ToLives
			}
		}
	}
	for _, name := range append(parts, owner) {
		if series := x.lives[asset.LooseKey(name)]; series != nil {
			return series, ToAsset
		}
		if records := x.records[asset.LooseKey(name)]; records != nil {
			return x.pool(name, records, func(r *history.Record) (history.Course, bool) { return r.Course(), true }), ToAsset
		}
	}
	return nil, ""
}

// findSubject is find for "asset", "part" or "asset/part".
func (x *index) findSubject(subject string) *Series {
	series, _ := x.find("", "", subject)
	if i := strings.LastIndex(subject, "/"); series == nil && i > 0 {
		if part, link := x.find(subject[:i], "", subject[i+1:]); link != ToAsset {
			return part
		}
	}
	return series
}

// part returns the times between a part's own failures, on its assets' clocks.
// Where assets are named, those on which it never failed count as well.
func (x *index) part(owner string, records []*history.Record, divide history.Part, name string) *Series {
	labels := x.labels[asset.LooseKey(name)]
	if len(labels) == 0 {
		return nil
	}
	found := false
	if !x.recorded(records, divide, labels) {
		return nil
	}
	series := x.pool(strings.TrimPrefix(owner+"/"+x.Log.Label(labels[0]), "/"), records, func(r *history.Record) (history.Course, bool) {
		if course, has := partCourse(r, divide, labels); has {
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

// partCourse returns the course of a record's first part that has one of the labels.
func partCourse(r *history.Record, divide history.Part, labels []history.Label) (history.Course, bool) {
	own, courses := r.PartCourses(divide)
	if i := slices.IndexFunc(own, func(l history.Label) bool { return slices.Contains(labels, l) }); i >= 0 {
		return courses[i], true
	}
	return history.Course{}, false
}

// recorded reports whether a history can be trusted to name a part. One that only entries
// name cannot, if the imported failures name none: its years would pass for faultless.
func (x *index) recorded(records []*history.Record, divide history.Part, labels []history.Label) bool {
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
func (x *index) pool(name string, records []*history.Record, courseOf func(*history.Record) (history.Course, bool)) *Series {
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
