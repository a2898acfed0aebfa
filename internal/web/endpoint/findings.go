package endpoint

import "github.com/confia-rcm/confia/internal/plant/finding"

// EventFindings returns the warnings about some events, such as that the figures leave one out.
// They accompany an answer, so an event or a study that cannot be read simply has none.
func (r *Request) EventFindings(ids ...int64) []finding.Finding {
	if len(ids) == 0 {
		return nil
	}
	snapshot, err := r.Handle.Snapshot(r.Context())
	if err != nil {
		return nil
	}
	v, err := snapshot.Default()
	if err != nil {
		return nil
	}
	var found []finding.Finding
	for _, id := range ids {
		e, err := r.Handle.Event(r.Context(), id)
		if err != nil {
			continue
		}
		source := snapshot.Source(e.Source)
		if source == nil {
			continue
		}
		for _, f := range v.Findings {
			matters := f.Code.Severity > finding.Info || f.Code.ExcludesRow
			if matters && f.Source == source.Name && f.Row == int(e.Row) {
				// It is shown beside its event, so it needs no location.
				f.Source = finding.Source{}
				f.Row = 0
				found = append(found, f)
			}
		}
	}
	return found
}
