package report

import (
	"cmp"
	"slices"

	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/stats/life"
)

const (
	mostWorkings = 3
	mostWorked   = 5000
)

// workings picks the first few fits that a spreadsheet can redo: those of exact
// failures and suspensions, observed from new.
func (w writer) workings(fits []*lives.Fit) []view.Working {
	var all []view.Working
	for _, f := range fits {
		name, sample := w.fitName(f), f.Sample.WithoutResiduals()
		if len(sample) < len(f.Sample) { // the formulas need known ages, so the result differs a little
			name = w.T("fit.known_ages_only", name)
		}
		listed := slices.ContainsFunc(all, func(other view.Working) bool { return other.Name == name })
		if listed || len(all) == mostWorkings || f.Failures+f.Suspensions > mostWorked {
			continue
		}
		truncatedOrInterval := func(l life.Life) bool { return l.Entry > 0 || !l.Exact() && !l.Suspended() }
		if slices.ContainsFunc(sample, truncatedOrInterval) {
			continue
		}
		model, err := life.MaxLikelihood(sample, life.FamilyWeibull)
		if err != nil {
			continue
		}
		working := view.Working{
			Name: name,
			Unit: w.Unit(f.Unit),
			Beta: float64(model.Param(life.Beta)),
			Eta:  float64(model.Param(life.Eta)),
			Mean: model.Dist.Mean(),
			B10:  model.Dist.Quantile(0.1),
		}
		byTime := func(a, b life.Life) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) }
		for _, l := range slices.SortedFunc(slices.Values(sample), byTime) {
			for i := 0; i < int(l.Count) && l.From > 0; i++ {
				working.Times = append(working.Times, l.From)
				working.Failed = append(working.Failed, l.Exact())
			}
		}
		all = append(all, working)
	}
	return all
}
