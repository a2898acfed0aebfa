package service

import (
	"context"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/store"
)

// cache holds one study's latest snapshot.
type cache struct {
	refresh sync.Mutex
	latest  atomic.Pointer[Snapshot]
	used    time.Time
}

const (
	maxCached = 16 // studies
	// maxTouched is the most assets that are read one by one, and not all afresh.
	maxTouched = 500
)

func (d StudyHandle) cache() *cache {
	d.lock.Lock()
	defer d.lock.Unlock()
	if d.caches[d.ID] == nil {
		if len(d.caches) == maxCached {
			delete(d.caches, slices.MinFunc(slices.Collect(maps.Keys(d.caches)), func(a, b string) int {
				return d.caches[a].used.Compare(d.caches[b].used)
			}))
		}
		d.caches[d.ID] = &cache{}
	}
	d.caches[d.ID].used = time.Now()
	return d.caches[d.ID]
}

// Snapshot returns the study as the database now has it. It reads only the rows
// that have changed since the last.
func (d StudyHandle) Snapshot(ctx context.Context) (*Snapshot, error) {
	row, err := Read(ctx, d, func(tx *store.StudyTx) (*store.Study, error) { return tx.Study, nil })
	if err != nil {
		return nil, err
	}
	c, now := d.cache(), d.Now()
	current := func(s *Snapshot) bool {
		return s != nil && s.Epoch == row.Epoch && s.Revision >= row.Revision && s.now.Midnight() == now.Midnight()
	}
	if s := c.latest.Load(); current(s) {
		return s, nil
	}
	c.refresh.Lock()
	defer c.refresh.Unlock()
	if s := c.latest.Load(); current(s) {
		return s, nil
	}
	// Others may be waiting for it, so it goes on if this request gives up.
	s, err := Read(d.ctx, d, func(tx *store.StudyTx) (*Snapshot, error) {
		return nextSnapshot(tx, c.latest.Load(), now)
	})
	if err == nil {
		c.latest.Store(s)
	}
	return s, err
}

func nextSnapshot(tx *store.StudyTx, last *Snapshot, now clock.Time) (s *Snapshot, err error) {
	var touched []string
	afresh := last == nil || last.Epoch != tx.Study.Epoch
	if !afresh {
		touched, err = tx.Touched(last.Revision)
		if err != nil {
			return nil, err
		}
	}
	afresh = afresh || len(touched) > maxTouched
	if afresh {
		last, touched = emptySnapshot(), nil
	}
	s, err = readWithoutLogs(tx, last, afresh || slices.Contains(touched, store.SheetsKey), now)
	if err != nil {
		return nil, err
	}
	touched = slices.DeleteFunc(touched, func(key string) bool { return key == store.SheetsKey })
	if !afresh && len(touched) == 0 {
		return s, nil
	}
	var sources []history.Source
	index := map[int64]int{}
	for _, source := range s.logSources() {
		index[source.ID], sources = len(sources), append(sources, source.Form.Source(source.Name))
	}
	s.logs, err = last.logs.Revise(sources, touched, func(add func(int, *history.Entry)) error {
		return tx.EachEvent(store.EventFilter{AssetKeys: touched}, func(e *store.Event) error {
			add(index[e.Source], &e.Entry)
			return nil
		})
	})
	return s, err
}
