package cli

import (
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/confia-rcm/confia/internal/output/export"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/study"
)

func (a *app) forecast() *cobra.Command {
	cmd := a.command("forecast", func(cmd *cobra.Command, args []string) error {
		o := &options{cmd: cmd}
		to, top, horizons := o.target(everyFormat...), o.top(), study.DefaultHorizons
		if o.given("days") {
			var err error
			horizons, err = o.node("days").Numbers(func(days float64) bool { return days > 0 && days <= 36500 }, "30,90,365")
			o.fail(err)
		}
		s, err := a.load(o, args)
		if err != nil {
			return err
		}
		result, err := s.Forecasts(horizons)
		if err != nil {
			return err
		}
		return a.deliver(to, answer{
			study: s, findings: slices.Concat(s.Findings, result.Findings),
			document: func() *view.Document { return report.Forecasts(a.Locale, s, result, top) },
			json:     jsonOf(result),
			csv:      func(w io.Writer) error { return export.ForecastsCSV(w, result) },
		})
	})
	cmd.Flags().String("days", "", a.T("flag.days"))
	cmd.Flags().String("top", "", a.T("flag.top"))
	a.addOutputFlags(cmd)
	a.addStudyFlags(cmd)
	return cmd
}
