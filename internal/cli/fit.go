package cli

import (
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/confia-rcm/confia/internal/output/export"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/study"
)

func (a *app) fit() *cobra.Command {
	cmd := a.command("fit", func(cmd *cobra.Command, args []string) error {
		o := &options{cmd: cmd}
		to, top := o.target(everyFormat...), o.top()
		wanted := a.fitOptions(o, life.LikelihoodRatio)
		wanted.Series, wanted.Grouping = o.series(), o.grouping(study.ByComponent, study.ByMode)
		wanted.Tests, wanted.KaplanMeier = o.flag("tests"), to.format == asJSON
		s, err := a.load(o, args)
		if err != nil {
			return err
		}
		wanted.At, wanted.Percents = s.At, s.BLives
		result, err := s.Fits(wanted)
		if err != nil {
			return err
		}
		return a.deliver(to, answer{
			study: s, findings: slices.Concat(s.Findings, result.Findings),
			document: func() *view.Document { return report.Fits(a.Locale, s, result, top) },
			json:     jsonOf(result),
			csv:      func(w io.Writer) error { return export.FitsCSV(w, result, wanted) },
		})
	})
	cmd.Flags().String("series", "", a.T("flag.series"))
	cmd.Flags().String("group-by", "", a.T("flag.group-by"))
	a.addFitFlags(cmd)
	cmd.Flags().Bool("tests", false, a.T("flag.tests"))
	cmd.Flags().String("top", "", a.T("flag.top"))
	a.addOutputFlags(cmd)
	a.addStudyFlags(cmd)
	return cmd
}

func (a *app) addFitFlags(cmd *cobra.Command) {
	for _, name := range []string{"dist", "method", "ranks", "bounds", "beta"} {
		cmd.Flags().String(name, "", a.T("flag."+name))
	}
	a.addSetting(cmd, "at")
	a.addSetting(cmd, "b-lives")
}

// fitOptions reads how to fit. bounds is the command's default method.
func (a *app) fitOptions(o *options, bounds life.BoundsMethod) study.FitOptions {
	f := study.DefaultFit()
	if o.given("dist") {
		f.Family = choice(o, "dist", append(slices.Clone(life.Families), study.Best)...)
	}
	if f.Bounds = bounds; o.given("bounds") {
		f.Bounds = choice(o, "bounds", life.LikelihoodRatio, life.Fisher, life.Calibrated, study.BySize)
	}
	f.Method = choice(o, "method", study.Likelihood, life.OnY, life.OnX)
	f.Ranks = choice(o, "ranks", life.MedianRanks, life.MeanRanks)
	f.Beta = o.positive("beta")
	switch {
	case f.Beta > 0 && (f.Family != life.FamilyWeibull || f.Method != study.Likelihood):
		o.fail(a.usage("cli.beta_is_weibull"))
	case f.Family == study.Best && f.Method != study.Likelihood:
		o.fail(a.usage("cli.best_is_likelihood"))
	}
	return f
}

// seriesNames are the plain words for the series, besides their own names.
var seriesNames = map[string]history.Series{
	"failures": history.BetweenFailures, "repairs": history.ToRestore, "planned": history.BetweenPlanned, "planned-duration": history.PlannedDuration,
}

func (o *options) series() []history.Series {
	if series, named := seriesNames[textFlag(o.cmd, "series")]; named {
		return []history.Series{series}
	}
	if series := choice(o, "series", append(slices.Clone(history.AllSeries), study.All)...); series != study.All {
		return []history.Series{series}
	}
	return history.AllSeries
}
