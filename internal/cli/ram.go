package cli

import (
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/confia-rcm/confia/internal/output/export"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/study"
)

func (a *app) ram() *cobra.Command {
	cmd := a.command("ram", func(cmd *cobra.Command, args []string) error {
		o := &options{cmd: cmd}
		to, top := o.target(everyFormat...), o.top()
		wanted := study.RAMOptions{
			By:         choice(o, "by", clock.Whole, clock.Month, clock.Year),
			Components: to.format != asCSV || o.flag("components"), PartPareto: to.format != asCSV,
		}
		s, err := a.load(o, args)
		if err != nil {
			return err
		}
		result, err := s.RAM(wanted)
		if err != nil {
			return err
		}
		return a.deliver(to, answer{
			study: s, findings: slices.Concat(s.Findings, result.Findings),
			document: func() *view.Document { return report.RAM(a.Locale, s, result, top) },
			json:     jsonOf(result),
			csv:      func(w io.Writer) error { return export.RAMCSV(w, result) },
		})
	})
	cmd.Flags().String("by", "", a.T("flag.by"))
	cmd.Flags().Bool("components", false, a.T("flag.components"))
	cmd.Flags().String("top", "", a.T("flag.top"))
	a.addOutputFlags(cmd)
	a.addSetting(cmd, "at")
	a.addStudyFlags(cmd)
	return cmd
}
