package ram

import (
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/study"
)

// Stoppage is a stop that has not ended.
type Stoppage struct {
	Asset string        `json:"asset"`
	State history.State `json:"state"`
	Since clock.Time    `json:"since"`
	// Entry is the number of the event, if it was typed in.
	Entry int64 `json:"event,omitempty"`
}

// Down lists the assets that are down, by an entry with no end or by an imported
// history that is still fresh.
func Down(s *study.Study, now clock.Time) (all []Stoppage) {
	for _, r := range s.Log.Records {
		var latest *history.Event
		look := func(e *history.Event, open bool) {
			if open && e.State.Down() && e.Start <= now &&
				(s.Log.Sources[e.Source].Manual || now-r.Window.To < history.MaxSilence) {
				latest = e
			}
		}
		for i := range r.Events {
			look(&r.Events[i], r.Events[i].Open)
		}
		for i := range r.Readings {
			e := &r.Readings[i].Event
			look(e, e.End == clock.Never && s.Log.Sources[e.Source].Manual)
		}
		if latest != nil {
			all = append(all, Stoppage{Asset: r.Asset.ID, State: latest.State, Since: latest.Start})
			if s.Log.Sources[latest.Source].Manual {
				all[len(all)-1].Entry = int64(latest.Row)
			}
		}
	}
	return all
}
