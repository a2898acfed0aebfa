package report

import (
	"strings"

	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
)

// survivalFormulas has each family's R(t).
var survivalFormulas = map[life.Family]string{
	life.FamilyExponential: "exp(−λ × t)",
	life.FamilyWeibull:     "exp(−(t / η)^β)",
	life.FamilyWeibull3:    "exp(−((t − γ) / η)^β)",
	life.FamilyNormal:      "1 − Φ((t − μ) / σ)",
	life.FamilyLogNormal:   "1 − Φ((ln t − μ) / σ)",
	life.FamilyLogLogistic: "1 / (1 + (t / η)^β)",
	life.FamilyGamma:       "Γ(k; t / θ) / Γ(k)",
	life.FamilyGumbel:      "exp(−exp((t − μ) / σ))",
}

var meanFormulas = map[life.Family]string{
	life.FamilyExponential: "1 / λ",
	life.FamilyWeibull:     "η × Γ(1 + 1 / β)",
	life.FamilyWeibull3:    "γ + η × Γ(1 + 1 / β)",
	life.FamilyNormal:      "μ",
	life.FamilyLogNormal:   "exp(μ + σ² / 2)",
	life.FamilyLogLogistic: "η × (π / β) / sin(π / β)",
	life.FamilyGamma:       "k × θ",
	life.FamilyGumbel:      "μ − γₑ × σ",
}

// substitute writes a formula, the same with the fit's parameters and an age filled in, and its result.
func (w writer) substitute(formula string, f *lives.Fit, age stats.Number, result string) string {
	pairs := []string{"γₑ", w.Fixed(0.5772, 4), "(t ", "(" + w.Digits(age, 5) + " ", " t", " " + w.Digits(age, 5)}
	for p, value := range f.Params {
		pairs = append(pairs, paramSymbols[p], w.Digits(value, 5))
	}
	return formula + " = " + strings.NewReplacer(pairs...).Replace(formula) + " = " + result
}

// fitFigures returns a fit's parameters, mean, B10 and reliabilities, each with its formula.
func (w writer) fitFigures(f *lives.Fit, link string) view.Figures {
	if f.Status != lives.OK {
		return nil
	}
	list := rowList{}
	for l := range f.List() {
		if l.Row > 0 && l.Use != lives.NotUsed {
			list[l.Source] = append(list[l.Source], l.Row)
		}
	}
	var all view.Figures
	add := func(n stats.Number, label, meaning, value, bounds string, steps ...string) {
		all = append(all, view.Figure{
			Label: label, Value: value, Number: n, Kind: view.Number, Note: w.boundsNote(bounds), Meaning: meaning,
			Steps: append(steps, w.method(f)), Rows: w.rowRanges(list), Link: link,
		})
	}
	survival := survivalFormulas[f.Distribution]
	for _, p := range f.Distribution.Params() {
		unit := clock.NoUnit
		if isAge(f.Distribution, p) {
			unit = f.Unit
		}
		add(f.Value(p), w.T("fit.param."+string(p)), w.T("fit.param."+string(p)+".meaning"),
			w.estimated(f.Value(p), unit), w.bounds(f.Interval(p), unit),
			"R(t) = "+survival, w.estimation(f, p))
	}
	if mean := w.estimated(f.Mean, f.Unit); f.Mean.Defined() {
		add(f.Mean, w.T("fit.mean"), w.T("fit.mean.meaning"), mean, w.bounds(f.Interval(lives.Mean), f.Unit),
			w.substitute(meanFormulas[f.Distribution], f, 0, mean))
	}
	if f.Kind != history.BetweenFailures {
		return all
	}
	if f.B10.Defined() {
		add(f.B10, w.T("fit.b10"), w.T("fit.b10.meaning"), w.estimated(f.B10, f.Unit),
			w.bounds(f.Interval(lives.B10), f.Unit), w.substitute(survival, f, f.B10, w.Level(0.9)))
	}
	for _, r := range f.Reliability {
		age, value := stats.Number(r.Time), w.Percent(r.Value)
		add(r.Value, w.T("fit.reliability", w.measured(age, f.Unit)), w.T("fit.reliability.meaning"),
			value, w.Range(r.Bounds, w.Percent), w.substitute(survival, f, age, value))
		all[len(all)-1].Kind = view.Fraction
	}
	return all
}

// estimation says how a parameter came out of the lives.
func (w writer) estimation(f *lives.Fit, p life.Param) string {
	value := paramSymbols[p] + " = " + w.Digits(f.Value(p), 5)
	switch {
	case f.KnownShape && p == life.Beta:
		return w.T("advice.known_beta", w.Exact(f.Value(p)))
	case f.Model.Line != nil:
		return w.T("fit.by_line", value, w.Int(f.Failures), w.Int(f.Suspensions), w.Digits(f.R2, 4))
	}
	return w.T("fit.by_likelihood", value, w.Int(f.Failures), w.Int(f.Suspensions), w.Digits(f.LogLik, 6))
}

// addDiagnostics adds a fit's method, goodness-of-fit tests and alternative distributions to a section.
func (w writer) addDiagnostics(s *view.Section, f *lives.Fit) *view.Section {
	one := []*lives.Fit{f}
	s.Add(w.methodRemark(one), w.requestedValuesTable(one))
	if f.BetaUnbiased.Defined() {
		s.Add(view.Remark(w.T("fit.unbiased", w.Estimate(f.Value(life.Beta)), w.Estimate(f.BetaUnbiased))))
	}
	return s.Add(w.testTable(one)).Add(w.candidates(f)...).Add(w.shrunkTable(one))
}

// lifeSection is one group of life data in depth.
func (w writer) lifeSection(id string, f *lives.Fit) *view.Section {
	s := &view.Section{
		ID:      id,
		Subject: true,
		Title:   w.fitName(f),
		Aside:   w.T("fit.aside", w.Int(f.Failures), w.Int(f.Suspensions), w.verdict(f)),
	}
	if f.Kind != history.BetweenFailures {
		s.Aside = w.T("fit.aside.stop", w.Int(f.Failures))
	}
	plots := w.lifeCharts(f)
	if f.Kind.IsDuration() {
		plots = charts(w.probabilityPlot(f), w.maintainabilityChart(f))
	}
	s.Add(view.Statements{w.advice(f)}, w.fitFigures(f, id+"-lives"), plots,
		w.fitTable(w.T("fit.modes"), "mode", f.Modes))
	return s.Nest(w.addDiagnostics(w.foldedSection("fit.specialist"), f), w.livesListSection(id+"-lives", f))
}

// ageLabel names the axis of a series.
func (w writer) ageLabel(f *lives.Fit) string {
	key := "chart.age"
	if f.Kind.IsDuration() {
		key = "chart.duration"
	}
	return labelled(w.T(key), w.Unit(f.Unit))
}
