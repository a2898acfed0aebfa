package cli

import (
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/confia-rcm/confia/internal/output/render"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/study"
)

const printedTop = 5

func (a *app) report() *cobra.Command {
	cmd := a.command("report", func(cmd *cobra.Command, args []string) error {
		o := &options{cmd: cmd, withDiagram: true}
		to := o.target(asHTML, asText, asJSON, asXLSX, asPDF)
		wanted := study.AnalyzeOptions{Top: o.top(), Fit: a.fitOptions(o, study.BySize)}
		if to.format == asPDF && !o.given("top") { // paper cannot fold the rest away
			wanted.Top = printedTop
		}
		s, err := a.load(o, args)
		if err != nil {
			return err
		}
		if !o.given("output") && !o.given("format") {
			to.path = a.T("cli.report_name", baseName(args[0])) + ".html"
		}
		wanted.Fit.At, wanted.Fit.Percents = s.At, slices.Compact(slices.Sorted(slices.Values(append([]float64{1, 5, 10, 50}, s.BLives...))))
		results, err := study.Analyze(cmd.Context(), s, wanted)
		if err != nil {
			return err
		}
		document := sync.OnceValue(func() *view.Document { return report.Report(a.Locale, results) })
		whole := answer{study: s, findings: results.Findings, holdsFindings: to.format == asText, document: document, json: jsonOf(results)}
		if results.RCM != nil {
			whole.audit = results.RCM.Findings
		}
		err = a.deliver(to, whole)
		if err != nil || to.path == "" {
			return err
		}
		// The answer comes first, also on the terminal.
		summary := *document()
		summary.Sections = []*view.Section{summary.Sections[0], {Blocks: []view.Block{view.Paragraph(a.T("cli.written", to.path))}}}
		return render.Text(a.stdout, &summary)
	})
	a.addOutputFlags(cmd)
	cmd.Flags().String("top", "", a.T("flag.top"))
	a.addFitFlags(cmd)
	a.addPlanFlags(cmd)
	a.addStudyFlags(cmd)
	return cmd
}

// baseName returns a file's or folder's name, without an extension.
func baseName(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	name := filepath.Base(path)
	return strings.Trim(strings.TrimSuffix(name, filepath.Ext(name)), `/\.`)
}
