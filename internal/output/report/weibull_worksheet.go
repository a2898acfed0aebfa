package report

import (
	"cmp"
	"slices"

	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/stats/life"
)

const (
	maxWorksheets     = 3
	maxWorksheetLives = 5000
)

// weibullWorksheets picks the first few fits that a spreadsheet can redo: those of exact
// failures and suspensions, observed from new.
func (w writer) weibullWorksheets(fits []*lives.Fit) []view.WeibullWorksheet {
	var all []view.WeibullWorksheet
	for _, f := range fits {
		name, sample := w.fitName(f), f.Sample.WithoutResiduals()
		if len(sample) < len(f.Sample) { // the formulas need known ages, so the result differs a little
			name = w.T("fit.known_ages_only", name)
		}
		listed := slices.ContainsFunc(all, func(other view.WeibullWorksheet) bool { return other.Name == name })
		if listed || len(all) == maxWorksheets || f.Failures+f.Suspensions > maxWorksheetLives {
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
		worksheet := view.WeibullWorksheet{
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
				worksheet.Times = append(worksheet.Times, l.From)
				worksheet.Failed = append(worksheet.Failed, l.Exact())
			}
		}
		all = append(all, worksheet)
	}
	return all
}
