package lives

import (
	"cmp"
	"maps"
	"slices"

	"github.com/confia-rcm/confia/internal/parallel"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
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

// The splits. In a history each part has lives of its own. In life data, failure modes
// are competing risks: a failure in one mode suspends the life of the others.
const (
	Undivided   Split = ""
	ByComponent Split = "component"
	ByMode      Split = "mode"
)

func (s Split) part() history.LabelFunc {
	if s == ByMode {
		return history.ByMode
	}
	return history.ByComponent
}

// owner returns the name under which an asset is pooled.
func (g Grouping) owner(id, class string) string {
	switch g.Pool {
	case AllAssets:
		return study.All
	case EachClass:
		return cmp.Or(class, id)
	}
	return id
}

// shrinkClass returns the class toward which an asset's own estimate may be shrunk, or "".
func (g Grouping) shrinkClass(class, part string) string {
	if g.Pool != "" || class == "" {
		return ""
	}
	return joinName(class, part)
}

// joinName names a part of an asset or a class. Either may be "".
func joinName(owner, part string) string {
	if owner == "" || part == "" {
		return cmp.Or(owner, part, study.All)
	}
	return owner + "/" + part
}

// pool is machines whose lives are taken together.
type pool struct {
	name     string
	machines []*Machine
}

// pools groups machines, in the order in which they are first met. Those that count in
// different units stay apart.
func (g Grouping) pools(machines []*Machine) []*pool {
	type key struct {
		name string
		unit clock.Unit
	}
	var all []*pool
	byKey := map[key]*pool{}
	for _, m := range machines {
		k := key{g.owner(m.ID(), m.Class), m.Record.Unit}
		if byKey[k] == nil {
			byKey[k] = &pool{name: k.name}
			all = append(all, byKey[k])
		}
		byKey[k].machines = append(byKey[k].machines, m)
	}
	return all
}

// HistorySeries returns the series of some records: for each group, one of each kind.
func (b *Builder) HistorySeries(records []*history.Record, kinds []history.Series, g Grouping) []*Series {
	type group struct {
		*pool
		part history.Label
	}
	var groups []group
	for _, p := range g.pools(b.Machines(records)) {
		for _, part := range b.partsOf(p.machines, g.Split) {
			groups = append(groups, group{p, part})
		}
	}
	return slices.Concat(parallel.Map(len(groups), func(i int) []*Series {
		p, part := groups[i].pool, groups[i].part
		name := joinName(p.name, b.Log.LabelName(part))
		tracks := b.pooledTracks(p.machines, g.Split, part)
		all := make([]*Series, len(kinds))
		for k, kind := range kinds {
			all[k] = b.seriesOfKind(name, kind, g.Split, tracks)
			all[k].shrinkClass = g.shrinkClass(p.machines[0].Class, b.Log.LabelName(part))
		}
		return all
	})...)
}

// partsOf lists the parts that some machines' rows name: components in the order of the
// log, and the failure modes that failed, the commonest first. Undivided, it has only 0.
func (b *Builder) partsOf(machines []*Machine, split Split) []history.Label {
	if split == Undivided {
		return []history.Label{0}
	}
	failures := map[history.Label]int{}
	for _, m := range machines {
		for _, t := range b.Tracks(m, split) {
			failures[t.Part] += t.Failures()
		}
	}
	parts := slices.Sorted(maps.Keys(failures))
	if split == ByMode {
		parts = slices.DeleteFunc(parts, func(part history.Label) bool { return failures[part] == 0 })
		slices.SortStableFunc(parts, func(a, b history.Label) int { return failures[b] - failures[a] })
	}
	return parts
}

// pooledTracks returns a part's track on each of the machines that have the part: those whose
// rows name it, and all the others of their classes.
func (b *Builder) pooledTracks(machines []*Machine, split Split, part history.Label) []*Track {
	var tracks []*Track
	for _, m := range machines {
		if b.hasPart(m, split, part) || m.Class != "" && b.trackSet(split).families[familyOf(m, part)] != nil {
			tracks = append(tracks, b.TrackOf(m, split, part))
		}
	}
	return tracks
}

// hasPart reports whether any of a machine's rows names a part.
func (b *Builder) hasPart(m *Machine, split Split, part history.Label) bool {
	return slices.ContainsFunc(b.Tracks(m, split), func(t *Track) bool { return t.Part == part })
}

// refuseEmpty is the refusal of an analysis that found no series.
func (b *Builder) refuseEmpty(g Grouping) error {
	if g.Split != Undivided {
		return finding.Refuse(finding.Finding{Code: finding.NeedsColumn, Column: string(g.Split)})
	}
	return b.RefuseMissing(finding.NeedsTimes)
}
