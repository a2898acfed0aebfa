package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/confia-rcm/confia/internal/output/export"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/output/view"
)

func (a *app) check() *cobra.Command {
	cmd := a.command("check", func(cmd *cobra.Command, args []string) error {
		o := &options{cmd: cmd, withDiagram: true}
		to := o.target(everyFormat...)
		s, err := a.load(o, args)
		if err != nil {
			return err
		}
		return a.deliver(to, answer{
			study: s, findings: s.Findings, holdsFindings: true,
			document: func() *view.Document { return report.Check(a.Locale, s, o.flag("all")) },
			json:     jsonOf(&export.Check{Tables: s.Tables}),
			csv:      func(w io.Writer) error { return export.FindingsCSV(w, a.Locale, s.Findings) },
		})
	})
	cmd.Flags().Bool("all", false, a.T("flag.all"))
	a.addOutputFlags(cmd)
	a.addStudyFlags(cmd)
	return cmd
}
