package cli

import (
	"os"
	"os/signal"
	"sync"
	"syscall"
)

// interrupts deals with Ctrl-C while an analysis runs. It ends the program at once, wherever
// the work has come to, after undoing what must not be left.
type interrupts struct {
	lock sync.Mutex
	// undo removes a file that is half written.
	undo func()
	// intercept, if it is set, takes the next Ctrl-C, and the program goes on.
	intercept func()
}

// watchInterrupts does so until the function that it returns is called.
func (a *app) watchInterrupts() (release func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		for range signals {
			a.interrupts.set(func(i *interrupts) {
				if i.intercept != nil {
					i.intercept()
					i.intercept = nil
					return
				}
				if i.undo != nil {
					i.undo()
				}
				a.printLine(a.T("cli.stopped"))
				os.Exit(exitStopped)
			})
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}

// set makes a change that no Ctrl-C can come in the middle of.
func (i *interrupts) set(change func(*interrupts)) {
	i.lock.Lock()
	defer i.lock.Unlock()
	change(i)
}
