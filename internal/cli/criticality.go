package cli

import (
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/confia-rcm/confia/internal/output/export"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/output/view"
)

func (a *app) criticality() *cobra.Command {
	cmd := a.command("criticality", func(cmd *cobra.Command, args []string) error {
		o := &options{cmd: cmd}
		to := o.target(everyFormat...)
		s, err := a.load(o, args)
		if err != nil {
			return err
		}
		result, err := s.Criticality()
		if err != nil {
			return err
		}
		return a.deliver(to, answer{
			study: s, findings: slices.Concat(s.Findings, result.Findings),
			document: func() *view.Document { return report.Criticality(a.Locale, s, result) },
			json:     jsonOf(result),
			csv:      func(w io.Writer) error { return export.CriticalityCSV(w, result) },
		})
	})
	a.addOutputFlags(cmd)
	a.addStudyFlags(cmd)
	return cmd
}
