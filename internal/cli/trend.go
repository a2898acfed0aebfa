package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/confia-rcm/confia/internal/output/export"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/study"
)

func (a *app) trend() *cobra.Command {
	cmd := a.command("trend", func(cmd *cobra.Command, args []string) error {
		o := &options{cmd: cmd}
		to, top, grouping := o.target(everyFormat...), o.top(), o.grouping(study.ByComponent)
		s, err := a.load(o, args)
		if err != nil {
			return err
		}
		result, err := s.Trends(grouping)
		if err != nil {
			return err
		}
		return a.deliver(to, answer{
			study: s, findings: s.Findings,
			document: func() *view.Document { return report.Trends(a.Locale, s, result, top) },
			json:     jsonOf(result),
			csv:      func(w io.Writer) error { return export.TrendsCSV(w, result) },
		})
	})
	cmd.Flags().String("group-by", "", a.T("flag.group-by.trend"))
	cmd.Flags().String("top", "", a.T("flag.top"))
	a.addOutputFlags(cmd)
	a.addStudyFlags(cmd)
	return cmd
}
