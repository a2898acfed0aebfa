package service

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/confia-rcm/confia/internal/plant/finding"
)

// Background runs a job in a goroutine that Close waits for. The channel gives its error when it
// ends. An error is also logged, unless it is a refusal of the input or comes from closing.
func (s *Studies) Background(job func() error) <-chan error {
	done := make(chan error, 1)
	s.jobs.Go(func() {
		err := CatchPanic(job)
		_, refused := errors.AsType[finding.Refusal](err)
		if err != nil && !refused && s.ctx.Err() == nil {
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
			<-s.Background(func() error { return job(s.ctx) }) //nolint:errcheck // Background logs it
			select {
			case <-s.ctx.Done():
			case <-time.After(pause):
			}
		}
	})
}

// Lifetime returns the context for work that outlives a request. Close cancels it.
func (s *Studies) Lifetime() context.Context { return s.ctx }

// CatchPanic runs a job and returns its panic as an error, so that one study cannot end the server.
func CatchPanic(job func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("%v\n%s", fault, debug.Stack())
		}
	}()
	return job()
}
