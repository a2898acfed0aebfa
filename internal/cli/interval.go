package cli

import (
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/confia-rcm/confia/internal/input/ingest"
	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/output/export"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/study"
)

func (a *app) interval() *cobra.Command {
	cmd := a.command("interval", func(cmd *cobra.Command, args []string) error {
		o := &options{cmd: cmd, withoutFiles: true}
		to, top, flags := o.target(everyFormat...), o.top(), intervalFlags(o)
		fit := study.DefaultFit()
		fit.Bounds, fit.Grouping = study.BySize, o.grouping(study.ByComponent, study.ByMode)
		fit.Method, fit.Ranks = choice(o, "method", study.Likelihood, life.OnY, life.OnX), choice(o, "ranks", life.MedianRanks, life.MeanRanks)
		_, err := ingest.ReadInterval(flags, study.IntervalSpec{})
		o.fail(err)
		s, err := a.load(o, args)
		if err != nil {
			return err
		}
		specs := s.Questions(fit.Grouping, textFlag(cmd, "group"))
		for i := range specs {
			specs[i], _ = ingest.ReadInterval(flags, specs[i]) // checked above
		}
		result, err := s.Answer(specs, fit)
		if err != nil && len(args) == 0 { // with no file, only the command can be at fault
			return usageError{err}
		} else if err != nil {
			return err
		}
		return a.deliver(to, answer{
			study: s, findings: slices.Concat(s.Findings, result.Findings),
			document: func() *view.Document { return report.Intervals(a.Locale, s, result, top) },
			json:     jsonOf(result),
			csv:      func(w io.Writer) error { return export.IntervalsCSV(w, result) },
		})
	})
	for _, key := range ingest.IntervalKeys {
		name := strings.ReplaceAll(key, "_", "-")
		cmd.Flags().String(name, "", a.T("interval.flag."+name))
	}
	for _, name := range []string{"group", "group-by", "method", "ranks", "top"} {
		cmd.Flags().String(name, "", a.T("flag."+name))
	}
	a.addOutputFlags(cmd)
	a.addStudyFlags(cmd)
	return cmd
}

// intervalFlags returns the flags that are keys of an interval, as study.yaml has them.
func intervalFlags(o *options) *yamlfile.Node {
	top := &yamlfile.Node{Kind: yamlfile.Map}
	for _, key := range append(slices.Clone(ingest.IntervalKeys), "unit") {
		top.Items = append(top.Items, o.node(strings.ReplaceAll(key, "_", "-")))
	}
	return top
}
