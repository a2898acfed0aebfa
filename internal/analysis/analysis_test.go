package analysis_test

import (
	"cmp"
	"flag"
	"slices"
	"testing"

	"github.com/confia-rcm/confia/internal/analysis"
	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/study/studytest"
	"github.com/confia-rcm/confia/internal/testkit"
)

var tables = flag.Bool("tables", false, "run the trials in full, and print their tables")

// alarms reports whether any asset or part of a report is said to wear or to worsen.
func alarms(r *analysis.Results) bool {
	fits := slices.Clone(r.Parts)
	for _, d := range r.Details {
		fits = append(fits, d.Fits[0])
	}
	return slices.ContainsFunc(fits, func(f *lives.Fit) bool {
		return f.Advice.Wear() || f.Advice == lives.AdviseWorsening
	})
}

func TestAReportOnRandomFailuresSeldomFindsWearOrWorsening(t *testing.T) {
	random := life.Weibull{Beta: 1, Eta: 5000}
	unnamed := []studytest.Component{{Weibull: random}}
	named := []studytest.Component{
		{Name: "card", Weibull: random}, {Name: "relay", Weibull: random}, {Name: "fuse", Weibull: random},
	}
	plants, all, alarmed := 5, 0, 0
	if *tables {
		plants = 200
	}
	for _, fleet := range []studytest.Fleet{
		{Parts: unnamed}, {Parts: named}, {Parts: named, Class: "panel"},
		{Parts: unnamed, Machines: 300}, {Parts: named, Machines: 300}, {Parts: named, Machines: 300, Class: "panel"},
	} {
		own := 0
		for seed := range plants {
			b := lives.NewBuilder(fleet.Simulate(uint64(seed)).Study())
			if alarms(testkit.OK(analysis.Analyze(t.Context(), b, analysis.Options{Top: 5, Fit: lives.SizedFit()}))) {
				own++
			}
		}
		t.Logf("%d machines, %d parts, class %q: %.1f %%", cmp.Or(fleet.Machines, 20),
			len(fleet.Parts), fleet.Class, 100*float64(own)/float64(plants))
		all, alarmed = all+plants, alarmed+own
	}
	if 10*alarmed > all {
		t.Errorf("%d of %d reports raise a false alarm", alarmed, all)
	}
}
