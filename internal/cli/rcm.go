package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/confia-rcm/confia/internal/output/export"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/output/view"
)

func (a *app) rcm() *cobra.Command {
	cmd := a.command("rcm", func(cmd *cobra.Command, args []string) error {
		o := &options{cmd: cmd}
		to := o.target(everyFormat...)
		s, err := a.load(o, args)
		if err != nil {
			return err
		}
		result, err := s.RCM()
		if err != nil {
			return err
		}
		return a.deliver(to, answer{
			study: s, findings: s.Findings, audit: result.Findings,
			document: func() *view.Document { return report.RCM(a.Locale, s, result) },
			json:     jsonOf(result),
			csv:      func(w io.Writer) error { return export.RCMCSV(w, result) },
		})
	})
	a.addOutputFlags(cmd)
	a.addSetting(cmd, "rpn-scale")
	a.addSetting(cmd, "rpn-threshold")
	a.addStudyFlags(cmd)
	return cmd
}
