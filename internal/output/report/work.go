package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/analysis/ram"
	"github.com/confia-rcm/confia/internal/analysis/rcm"
	"github.com/confia-rcm/confia/internal/analysis/review"
	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/study"
)

// monthlyFigure is one line of the monthly sheet.
type monthlyFigure struct {
	key     string
	of      func(*ram.Month) stats.Number
	target  func(*ram.Monthly, *ram.Month) stats.Number
	write   func(stats.Number) string
	ceiling bool // the target is a most
	steps   func(*ram.Month) string
}

func (w writer) monthlyFigures(r *ram.Monthly) []monthlyFigure {
	target := func(n stats.Number) func(*ram.Monthly, *ram.Month) stats.Number {
		return func(*ram.Monthly, *ram.Month) stats.Number { return n }
	}
	in := func(u clock.Unit) func(stats.Number) string {
		return func(n stats.Number) string { return w.measured(n, u) }
	}
	return []monthlyFigure{
		{
			"availability", func(m *ram.Month) stats.Number {
				return m.Availability
			}, target(r.Targets.Availability), w.Percent, false, nil,
		},
		{
			"mtbf", func(m *ram.Month) stats.Number {
				return m.MTBF
			}, target(r.Targets.MTBF), in(r.Unit), false, func(m *ram.Month) string {
				return w.T("work.mtbf.steps", w.Number(m.Failures), w.boundsNote(w.bounds(m.MTBFBounds, r.Unit)))
			},
		},
		{"mttr", func(m *ram.Month) stats.Number { return m.MTTR }, target(r.Targets.MTTR), in(clock.Hours), true, nil},
		{
			"compliance", func(m *ram.Month) stats.Number {
				return m.Compliance
			}, target(r.Targets.Compliance), w.Share, false, func(m *ram.Month) string {
				return w.T("work.compliance.steps", w.Int(m.OnTime), w.Int(m.Due))
			},
		},
		{
			"planned_share", func(m *ram.Month) stats.Number {
				return m.PlannedShare
			}, target(r.Targets.PlannedShare), w.Share, false, func(m *ram.Month) string {
				return w.T("work.planned_share.steps", w.measured(stats.Number(m.PlannedHours), clock.Hours),
					w.measured(stats.Number(m.WorkHours), clock.Hours))
			},
		},
		{
			"cost", func(m *ram.Month) stats.Number {
				return m.Cost
			}, func(_ *ram.Monthly, m *ram.Month) stats.Number { return m.Budget },
			func(n stats.Number) string { return locale.With(w.Number(n), w.study.Currency) }, true, nil,
		},
	}
}

// tone says whether a month meets the figure's target.
func (f monthlyFigure) tone(r *ram.Monthly, m *ram.Month) view.Tone {
	switch value, target := f.of(m), f.target(r, m); {
	case !value.Defined() || !target.Defined():
		return view.Plain
	case value != target && value > target == f.ceiling:
		return view.Bad
	}
	return view.Good
}

// shown writes a month's figure. One that misses its target must not read the same as it.
func (f monthlyFigure) shown(r *ram.Monthly, m *ram.Month) string {
	text := f.write(f.of(m))
	if f.tone(r, m) == view.Bad && text == f.write(f.target(r, m)) {
		return map[bool]string{true: ">", false: "<"}[f.ceiling] + text
	}
	return text
}

// Monthly is the document of the monthly sheet.
func Monthly(l locale.Locale, s *study.Study, r *ram.Monthly) *view.Document {
	w, now := writer{Locale: l, study: s}, &r.Months[0]
	var figures view.Figures
	var missed []string
	judged, all := false, w.monthlyFigures(r)
	for _, f := range all {
		shown := view.Figure{
			Label:   w.T("work." + f.key),
			Value:   f.shown(r, now),
			Tone:    f.tone(r, now),
			Meaning: w.T("work." + f.key + ".meaning"),
		}
		target := given(f.write(f.target(r, now)))
		if f.key == "cost" {
			shown.Note = w.T("work.budget", target)
		} else {
			shown.Note = w.T("work.target", target)
		}
		shown.Note = strings.TrimSpace(shown.Note + w.T("work.month_before", given(f.write(f.of(&r.Months[1])))))
		if f.steps != nil && f.of(now).Defined() {
			shown.Steps = []string{f.steps(now)}
		}
		judged = judged || shown.Tone != view.Plain
		if shown.Tone == view.Bad {
			missed = append(missed, w.T("ram.target.asset", shown.Label, shown.Value, target))
		}
		figures = append(figures, shown)
	}
	lead := view.Statement{Lead: w.T("work.no_targets")}
	if len(missed) > 0 {
		lead = view.Statement{Tone: view.Bad, Lead: w.T("work.missed", w.Int(len(missed))), Text: w.List(missed) + "."}
	} else if judged {
		lead = view.Statement{Tone: view.Good, Lead: w.T("work.met")}
	}
	leads := view.Statements{lead}
	if !now.Failures.Defined() {
		leads = append(leads, view.Statement{
			Tone: view.Caution,
			Lead: w.T("work.no_history"),
			Text: w.T("work.history_runs", w.Window(s.Days())),
		})
	} else if now.Partial {
		leads = append(leads, view.Statement{
			Tone: view.Caution, Lead: w.T("work.partial"), Text: w.T("work.history_runs", w.Window(s.Days())),
		})
	}
	if now.Uncosted > 0 {
		leads = append(leads, view.Statement{Tone: view.Caution, Lead: w.T("work.uncosted", w.Int(now.Uncosted))})
	}
	d := w.document(untitled(leads, figures, w.monthlyTable(r, all), view.Remark(w.T("work.legend"))))
	d.Subtitle = w.T("work.monthly") + " · " + w.Month(now.Start)
	return d
}

func (w writer) monthlyTable(r *ram.Monthly, figures []monthlyFigure) *view.Table {
	t := &view.Table{Headers: []string{w.T("column.period"), w.T("column.failures")}}
	targets := []view.Cell{text(w.T("work.targets")), span("")}
	for _, f := range figures {
		t.Headers, targets = append(t.Headers, w.T("work."+f.key)),
			append(targets, span(f.write(f.target(r, &r.Months[0]))))
	}
	t.Headers = append(t.Headers, w.T("work.planned_stop_share"))
	t.Add(append(targets, span(""))...)
	add := func(label string, m *ram.Month) {
		if m.Partial && m.Failures.Defined() {
			label += "*"
		}
		row := []view.Cell{text(label), figure(m.Failures, w.Number)}
		for _, f := range figures {
			c := figure(f.of(m), f.write)
			if f.key == "availability" || f.key == "compliance" || f.key == "planned_share" {
				c.Kind = view.Fraction
			}
			if f.tone(r, m) == view.Bad {
				c.Tone, c.Text = view.Bad, "✗"+locale.Space+f.shown(r, m)
			}
			row = append(row, c)
		}
		t.Add(append(row, fraction(m.PlannedStopShare, w.Share))...)
	}
	for i := range r.Months {
		add(w.Month(r.Months[i].Start), &r.Months[i])
	}
	add(w.T("work.last_12"), &r.Year)
	return t
}

// Proposal says in one sentence what a review item proposes.
func (p Page) Proposal(i *review.Item) string {
	w := p.w
	switch {
	case i.Trigger == review.LongerHistory:
		return w.T("work.propose.approve")
	case i.Proposal == nil:
		return w.T("work.propose.team", i.Now.Name)
	case i.Proposal.Policy == fmea.RunToFailure:
		return w.T("work.propose.run_to_failure", i.Now.Name)
	case !i.Then.Interval.Defined():
		return w.T("work.propose.replace", i.Now.Name, w.span(i.Proposal.Interval))
	}
	return w.T("work.propose.interval", i.Now.Name, w.span(i.Proposal.Interval),
		w.measured(i.Then.Interval, i.Then.Unit))
}

// ReviewItem says what has changed, and what the proposal is worth.
func (p Page) ReviewItem(i *review.Item) view.Statement {
	w := p.w
	s := view.Statement{Tone: view.Caution, Lead: p.Proposal(i)}
	var changed string
	switch then, now := i.Then, i.Now; i.Trigger {
	case review.LongerHistory:
		s.Tone = view.Plain
		more := stats.Ratio(i.HistoryNow.Use-i.HistoryThen.Use, i.HistoryThen.Use)
		if more < 0.01 {
			more = stats.Undefined()
		}
		changed = w.T("work.changed.history", given(w.Share(more)), w.Int(i.HistoryThen.Failures),
			w.Int(i.HistoryNow.Failures))
	case review.NowContradicted:
		s.Tone, changed = view.Bad, w.T("work.changed.contradicted")+" "+w.T("work.ground."+now.Ground)
	case review.Unsupported:
		changed = w.T("work.changed.unsupported")
	default:
		changed = w.T("work.changed.range", given(w.bounds(now.Near, now.Unit)), given(w.bounds(then.Near, then.Unit)))
	}
	if i.Now != nil {
		changed += " " + w.T("work.changed.fit", w.Int(i.Now.Failures), w.Int(i.Then.Failures),
			given(w.Estimate(i.Now.Beta)), given(w.Estimate(i.Then.Beta)))
	}
	s.Items = []string{w.T("work.what_changed", changed), w.T("work.worth", w.worth(i))}
	if i.Proposal != nil && i.Proposal.Interval.Given() && i.Proposal.Interval.Amount < 0.85*float64(i.Now.Optimum) {
		s.Items = append(s.Items, w.T("work.shorter", w.measured(i.Now.Optimum, i.Now.Unit)))
	}
	return s
}

func (w writer) worth(i *review.Item) string {
	var parts []string
	switch {
	case i.Trigger == review.LongerHistory && i.Saving.Defined():
		parts = append(parts, w.T("work.worth.others", w.money(i.Saving)))
	case i.Trigger == review.LongerHistory:
		parts = append(parts, w.T("work.worth.none"))
	case i.Proposal == nil:
		parts = append(parts, w.T("work.worth.open"))
	case i.Saving >= 0:
		parts = append(parts, w.T("work.worth.saves", w.money(i.Saving), w.Int(i.Assets)))
	case i.Saving < 0:
		parts = append(parts, w.T("work.worth.costs", w.money(-i.Saving), w.Int(i.Assets)))
	default:
		parts = append(parts, w.T("work.worth.unknown"))
	}
	switch avoided := i.FailuresAvoided; {
	case i.Trigger == review.LongerHistory && i.CostNow.Defined() && i.CostThen.Defined():
		parts = append(parts, w.T("work.worth.outlook", w.money(i.CostNow), w.money(i.CostThen)))
	case avoided >= 0.01:
		parts = append(parts, w.T("work.worth.fewer", w.Rough(avoided)))
	case avoided <= -0.01:
		parts = append(parts, w.T("work.worth.more", w.Rough(-avoided)))
	}
	return strings.Join(parts, " ")
}

// Comparison says whether failures have become rarer since a day.
func (p Page) Comparison(c *review.BeforeAfter) *view.Section {
	w := p.w
	const per = 10_000
	lead := view.Statement{
		Tone: map[string]view.Tone{"fewer": view.Good, "more": view.Bad}[c.Verdict],
		Lead: w.T("work.compare."+c.Verdict, cmp.Or(c.Subject, w.T("word.the_fleet")), w.Date(c.Date)),
		Text: w.T("work.compare.ratio", given(w.Rough(c.Ratio)), w.level(), given(w.Range(c.RatioBounds, w.Rough))),
	}
	t := w.table("", "period", "failures")
	t.Headers = append(t.Headers, labelled(w.T("work.compare.use"), w.Unit(c.Unit)),
		w.T("work.compare.rate", w.measured(per, c.Unit)), w.T("column.bounds", w.level()))
	for i, r := range []review.Rate{c.Before, c.After} {
		t.Add(text(w.T([]string{"web.change.before", "web.change.after"}[i])), w.count(r.Failures),
			figure(stats.Number(r.Use), w.Number), figure(per*r.Rate, w.Estimate),
			span(w.Range(stats.Interval{per * r.Bounds[0], per * r.Bounds[1]}, w.Estimate)))
	}
	return untitled(view.Statements{lead}, t, view.Remark(w.T("work.compare.caveat")))
}

// Evidence is what the history and the audit say of one failure mode.
func (p Page) Evidence(r *rcm.Result, m *rcm.Mode) *view.Section {
	w := p.w
	history := w.section("", "rcm.evidence")
	if e := m.Evidence; e == nil {
		history.Add(view.Paragraph(w.T("work.no_evidence")))
	} else {
		saving := locale.None
		if m.Economics != nil {
			saving = w.Share(m.Economics.Saving)
		}
		verdict := view.Statement{
			Tone: verdictTones[e.Verdict],
			Lead: w.T("work.verdict", e.Fit.Group, w.Int(e.Fit.Failures), w.T("rcm.verdict."+string(e.Verdict))),
			Text: w.T("rcm.ground."+string(e.Ground), given(w.Share(e.Reliability)), given(saving)),
		}
		history.Add(view.Statements{verdict, w.advice(e.Fit)}, charts(w.paper(e.Fit)))
	}
	if m.Economics != nil {
		history.Add(w.intervalStatements(m.Economics, ""))
	}
	if proposal := m.Proposal; proposal != nil {
		history.Add(view.Statements{{
			Tone: view.Caution, Lead: w.T("rcm.propose", m.Code, m.Name, w.T("word.policy."+string(proposal.Policy)),
				given(w.span(roughly(proposal.Interval)))), Text: w.T("rcm.propose." + string(proposal.Ground)),
		}})
	}
	own := slices.DeleteFunc(slices.Clone(r.Findings), func(f finding.Finding) bool { return f.Subject != m.Code })
	for i := range own {
		own[i].Source, own[i].Row = finding.Source{}, 0
	}
	audit := w.section("", "rcm.audit").Add(w.findings(own, 5))
	if len(own) == 0 {
		audit.Add(view.Paragraph(w.T("work.audit_clean")))
	}
	return untitled().Nest(history, audit)
}
