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
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/study"
)

func (a *app) plan() *cobra.Command {
	cmd := a.command("plan", func(cmd *cobra.Command, args []string) error {
		o := &options{cmd: cmd, withDiagram: true}
		to := o.target(append(slices.Clone(everyFormat), asICS)...)
		s, err := a.load(o, args)
		if err != nil {
			return err
		}
		result, err := study.MakePlan(s)
		if err != nil {
			return err
		}
		if len(result.Checklists) > 0 && (to.format == asCSV || to.format == asICS) {
			result.Findings = append(result.Findings, finding.Finding{Code: finding.ChecklistsApart})
		}
		return a.deliver(to, answer{
			study: s, findings: slices.Concat(s.Findings, result.Findings),
			document: func() *view.Document { return report.Plan(a.Locale, s, result, to.format == asText) },
			json:     jsonOf(result),
			csv:      func(w io.Writer) error { return export.PlanCSV(w, a.Locale, result) },
			calendar: func(w io.Writer) error { return export.PlanCalendar(w, a.Locale, s.Name, result) },
		})
	})
	a.addPlanFlags(cmd)
	a.addOutputFlags(cmd)
	a.addStudyFlags(cmd)
	return cmd
}

// planNote marks a flag that overrides a key under "plan".
const planNote = "plan"

func (a *app) addPlanFlags(cmd *cobra.Command) {
	for _, key := range ingest.PlanKeys {
		name := strings.ReplaceAll(key, "_", "-")
		if key == "optimise" {
			cmd.Flags().Bool(name, false, a.T("plan.flag."+name))
		} else {
			cmd.Flags().String(name, "", a.T("plan.flag."+name))
		}
		cmd.Flags().Lookup(name).Annotations = map[string][]string{planNote: nil}
	}
}

// planFlags returns the plan's flags that were given, as study.yaml has them.
func planFlags(cmd *cobra.Command) *yamlfile.Node {
	top := &yamlfile.Node{Key: "plan", Kind: yamlfile.Map}
	for _, key := range ingest.PlanKeys {
		if f := cmd.Flags().Lookup(strings.ReplaceAll(key, "_", "-")); f != nil && f.Changed {
			if _, is := f.Annotations[planNote]; is {
				top.Items = append(top.Items, &yamlfile.Node{Key: "--" + f.Name, Text: f.Value.String()})
			}
		}
	}
	return top
}
