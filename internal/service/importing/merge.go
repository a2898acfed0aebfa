package importing

import (
	"maps"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// merge returns our cells with the changes that lead from base to theirs. Where both
// have changed a cell differently, ours stays.
func merge(base, ours, theirs study.Cells) study.Cells {
	merged := study.Cells{}
	maps.Copy(merged, ours)
	for _, f := range service.ChangedFields(base, theirs) {
		if ours[f] == base[f] {
			merged.Set(f, theirs[f])
		}
	}
	return merged
}

// mergeImported brings a row into line with what its file now says, and keeps what was
// edited here. It returns the row's cells.
func mergeImported(o *store.Origin, current, inFile study.Cells) study.Cells {
	if o.AsImported == nil {
		return inFile
	}
	merged := merge(o.AsImported, current, inFile)
	o.AsImported = inFile
	return merged
}

// mergeImportedEvent is follow for an event.
func mergeImportedEvent(e *store.Event, inFile study.Cells) {
	next := e.Entry
	schema.Events.Decode(mergeImported(&e.Origin, schema.Events.Encode(&e.Entry), inFile), &next)
	if next.End != clock.Never && next.End < next.Start { // one moved its start, and the other its end
		next.Start, next.End = e.Start, e.End
	}
	e.Entry = next
}
