package live

import (
	"maps"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// merge returns our cells with the changes that lead from base to theirs. Where both
// have changed a cell differently, ours stays.
func merge(base, ours, theirs study.Cells) study.Cells {
	merged := study.Cells{}
	maps.Copy(merged, ours)
	for _, f := range Differing(base, theirs) {
		if ours[f] == base[f] {
			merged.Set(f, theirs[f])
		}
	}
	return merged
}

// Differing lists the fields in which two rows differ.
func Differing(a, b study.Cells) []string {
	fields := slices.Concat(slices.Collect(maps.Keys(a)), slices.Collect(maps.Keys(b)))
	slices.Sort(fields)
	return slices.DeleteFunc(slices.Compact(fields), func(f string) bool { return a[f] == b[f] })
}

// follow brings a row into line with what its file now says, and keeps what was
// edited here. It returns the row's cells.
func follow(o *store.Origin, current, inFile study.Cells) study.Cells {
	if o.AsImported == nil {
		return inFile
	}
	merged := merge(o.AsImported, current, inFile)
	o.AsImported = inFile
	return merged
}

// followEvent is follow for an event.
func followEvent(e *store.Event, inFile study.Cells) {
	next := e.Entry
	schema.Events.Decode(follow(&e.Origin, schema.Events.Encode(&e.Entry), inFile), &next)
	if next.End != clock.Never && next.End < next.Start { // one moved its start, and the other its end
		next.Start, next.End = e.Start, e.End
	}
	e.Entry = next
}

// inFile returns a row's cells as its file last gave them.
func inFile(r *store.Row) study.Cells {
	if r.AsImported != nil {
		return r.AsImported
	}
	return r.Cells
}
