// Package service runs the studies that are kept in a database: it imports files into
// them, makes them studies again, and keeps what it has worked out until their rows
// change. Several servers may do so on one database at once.
package service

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

// Go runs a job apart from any request. The channel gives its error when it ends.
func (s *Studies) Go(job func() error) <-chan error {
	done := make(chan error, 1)
	s.jobs.Go(func() {
		err := Recovering(job)
		if _, refused := errors.AsType[finding.Refusal](err); err != nil && !refused && s.ctx.Err() == nil {
			s.log.Error("job failed", "error", err)
		}
		done <- err
	})
	return done
}

// Every runs a job now, and again after each pause until the studies are closed. Its errors are logged.
func (s *Studies) Every(pause time.Duration, job func(context.Context) error) {
	s.jobs.Go(func() {
		for s.ctx.Err() == nil {
			<-s.Go(func() error { return job(s.ctx) })
			select {
			case <-s.ctx.Done():
			case <-time.After(pause):
			}
		}
	})
}

// Lifetime returns the context of the work that outlives a request. It ends when the studies are closed.
func (s *Studies) Lifetime() context.Context { return s.ctx }

// Recovering keeps a fault in one study's work from ending the server.
func Recovering(job func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("%v\n%s", fault, debug.Stack())
		}
	}()
	return job()
}

const MaxNameLength = 200

func CleanName(name string) (string, error) {
	name = strings.Join(strings.Fields(name), " ")
	if name == "" || utf8.RuneCountInString(name) > MaxNameLength {
		return "", finding.Wrong("name", "problem.name", fmt.Sprint(MaxNameLength))
	}
	return name, nil
}

// Create adds an empty study.
func (s *Studies) Create(ctx context.Context, name string) (made *store.Study, err error) {
	name, err = CleanName(name)
	if err != nil {
		return nil, err
	}
	err = s.DB.Write(ctx, func(tx *store.Tx) error {
		made, err = tx.AddStudy(name)
		return err
	})
	return made, err
}

// StudyHandle is one person's work on one study.
type StudyHandle struct {
	*Studies
	ID, Who string
}

// Handle returns someone's desk at a study. Who is "" where there are no users.
func (s *Studies) Handle(id, who string) StudyHandle { return StudyHandle{s, id, who} }

// View runs some reads.
func (d StudyHandle) View(ctx context.Context, do func(*store.StudyTx) error) error {
	return d.DB.View(ctx, d.ID, do)
}

// Update runs some writes, all or none.
func (d StudyHandle) Update(ctx context.Context, do func(*store.StudyTx) error) error {
	return d.DB.Update(ctx, d.ID, d.Who, do)
}

// Read returns what one read gives.
func Read[T any](ctx context.Context, d StudyHandle, read func(*store.StudyTx) (T, error)) (value T, err error) {
	err = d.View(ctx, func(tx *store.StudyTx) error {
		value, err = read(tx)
		return err
	})
	return value, err
}

// Rename gives the study another name.
func (d StudyHandle) Rename(ctx context.Context, name string) error {
	name, err := CleanName(name)
	if err != nil {
		return err
	}
	return d.Update(ctx, func(tx *store.StudyTx) error { return tx.Rename(name) })
}

// Delete removes the study for good.
func (d StudyHandle) Delete(ctx context.Context) error {
	if err := d.Update(ctx, (*store.StudyTx).Delete); err != nil {
		return err
	}
	d.lock.Lock()
	defer d.lock.Unlock()
	delete(d.caches, d.ID)
	return nil
}
