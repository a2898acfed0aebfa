// Package live runs the studies that are kept in a database: it imports files into
// them, makes them studies again, and keeps what it has worked out until their rows
// change. Several servers may do so on one database at once.
package live

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"runtime/debug"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/store"
)

// Studies is all the studies of one database.
type Studies struct {
	DB *store.Store
	// Clock gives the plant's time. Tests may set another.
	Clock func() time.Time

	log  *slog.Logger
	ctx  context.Context // of the work that outlives a request
	stop context.CancelFunc
	jobs sync.WaitGroup

	lock   sync.Mutex
	caches map[string]*cache
}

// New returns the studies of a database.
func New(db *store.Store, log *slog.Logger) *Studies {
	s := &Studies{DB: db, Clock: time.Now, log: log, caches: map[string]*cache{}}
	s.ctx, s.stop = context.WithCancel(context.Background())
	return s
}

// Close stops the work in progress, and waits for it. None of it leaves a trace.
func (s *Studies) Close() {
	s.stop()
	s.jobs.Wait()
}

// Now returns the time on the plant's wall clock.
func (s *Studies) Now() clock.Time { return clock.FromWall(s.Clock()) }

// start runs a job apart from any request. The channel gives its error when it ends.
func (s *Studies) start(job func() error) <-chan error {
	done := make(chan error, 1)
	s.jobs.Go(func() {
		err := surviving(job)
		if _, refused := errors.AsType[finding.Refusal](err); err != nil && !refused && s.ctx.Err() == nil {
			s.log.Error("job failed", "error", err)
		}
		done <- err
	})
	return done
}

// surviving keeps a fault in one study's work from ending the server.
func surviving(job func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("%v\n%s", fault, debug.Stack())
		}
	}()
	return job()
}

const longestName = 200

func cleanName(name string) (string, error) {
	name = strings.Join(strings.Fields(name), " ")
	if name == "" || utf8.RuneCountInString(name) > longestName {
		return "", finding.Wrong("name", "problem.name", fmt.Sprint(longestName))
	}
	return name, nil
}

// Create adds an empty study.
func (s *Studies) Create(ctx context.Context, name string) (made *store.Study, err error) {
	name, err = cleanName(name)
	if err != nil {
		return nil, err
	}
	err = s.DB.Write(ctx, func(tx *store.Tx) error {
		made, err = tx.AddStudy(name)
		return err
	})
	return made, err
}

// Desk is one person's work on one study.
type Desk struct {
	*Studies
	ID, Who string
}

// Desk returns someone's desk at a study. Who is "" where there are no users.
func (s *Studies) Desk(id, who string) Desk { return Desk{s, id, who} }

// View runs some reads.
func (d Desk) View(ctx context.Context, do func(*store.StudyTx) error) error {
	return d.DB.View(ctx, d.ID, do)
}

// Update runs some writes, all or none.
func (d Desk) Update(ctx context.Context, do func(*store.StudyTx) error) error {
	return d.DB.Update(ctx, d.ID, d.Who, do)
}

// Read returns what one read gives.
func Read[T any](ctx context.Context, d Desk, read func(*store.StudyTx) (T, error)) (value T, err error) {
	err = d.View(ctx, func(tx *store.StudyTx) error {
		value, err = read(tx)
		return err
	})
	return value, err
}

// Rename gives the study another name.
func (d Desk) Rename(ctx context.Context, name string) error {
	name, err := cleanName(name)
	if err != nil {
		return err
	}
	return d.Update(ctx, func(tx *store.StudyTx) error { return tx.Rename(name) })
}

// Delete removes the study for good.
func (d Desk) Delete(ctx context.Context) error {
	if err := d.Update(ctx, (*store.StudyTx).Delete); err != nil {
		return err
	}
	d.lock.Lock()
	defer d.lock.Unlock()
	delete(d.caches, d.ID)
	return nil
}
