package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/confia-rcm/confia/internal/input/ingest"
	"github.com/confia-rcm/confia/internal/output/export"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/study"
)

func (a *app) system() *cobra.Command {
	cmd := a.command("system", func(cmd *cobra.Command, args []string) error {
		o := &options{cmd: cmd, withDiagram: true}
		to := o.target(everyFormat...)
		wanted := study.SystemOptions{Horizon: optional(o, "horizon", ingest.Hours), Runs: optional(o, "runs", ingest.Runs), Progress: a.progress()}
		wanted.Simulate = o.flag("simulate") || wanted.Horizon > 0 || wanted.Runs > 0
		s, err := a.load(o, args)
		if err != nil {
			return err
		}
		diagram := s.Diagram
		if diagram == nil || o.given("asset") {
			if diagram, err = s.ComponentDiagram(textFlag(cmd, "asset")); err != nil {
				return err
			}
		}
		ctx, release := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
		wanted.At = s.At
		result, err := s.System(ctx, diagram, wanted)
		if release(); errors.Is(err, context.Canceled) {
			return errors.New(a.T("system.stopped"))
		} else if err != nil {
			return err
		}
		return a.deliver(to, answer{
			study: s, findings: slices.Concat(s.Findings, result.Findings),
			document: func() *view.Document { return report.System(a.Locale, s, result) },
			json:     jsonOf(result),
			csv:      func(w io.Writer) error { return export.SystemCSV(w, result) },
		})
	})
	a.addSetting(cmd, "at")
	cmd.Flags().Bool("simulate", false, a.T("system.flag.simulate"))
	for _, name := range []string{"horizon", "runs", "asset"} {
		cmd.Flags().String(name, "", a.T("system.flag."+name))
	}
	a.addOutputFlags(cmd)
	a.addStudyFlags(cmd)
	return cmd
}

// progress returns a function that tells how far a long simulation has come. It
// writes whole lines, ever more seldom, which suits a log as well as a terminal.
func (a *app) progress() func(done, all int) {
	var lock sync.Mutex
	began, wait := time.Now(), time.Second
	return func(done, all int) {
		lock.Lock()
		defer lock.Unlock()
		if spent := time.Since(began); spent > wait && done < all {
			wait = spent + min(spent/2+time.Second, 30*time.Second)
			a.say(a.T("system.progress", a.Int(done), a.Int(all), a.Rough(stats.Number(spent.Seconds()*float64(all-done)/float64(done)))))
		}
	}
}
