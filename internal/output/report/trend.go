package report

import (
	"cmp"
	"slices"

	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/trend"
	"github.com/confia-rcm/confia/internal/study"
)

// Trends is the document of the trend tests. It lists the top groups, those
// that worsen most clearly first.
func Trends(l locale.Locale, s *study.Study, r *lives.Trends, top int) *view.Document {
	w, trends := writer{Locale: l, study: s}, slices.Clone(r.Trends)
	u := func(t *lives.Trend) stats.Number {
		if t.LewisRobinson == nil {
			return stats.Undefined()
		}
		return stats.Number(t.LewisRobinson.U)
	}
	slices.SortStableFunc(trends, func(a, b *lives.Trend) int { return cmp.Compare(u(b), u(a)) })
	var statements view.Statements
	if len(trends) > maxAdvised {
		counts := map[trend.Verdict]int{}
		for _, t := range trends {
			if t.Verdict != nil {
				counts[*t.Verdict]++
			}
		}
		statements = append(statements, view.Statement{
			Lead: w.T("trend.counts", w.Int(counts[trend.Worsening]), w.Int(counts[trend.Improving]),
				w.Int(counts[trend.Stable])), Text: w.T("trend.chance"),
		})
	}
	trends = trends[:min(len(trends), top)]
	var plots view.Charts
	for _, t := range trends[:min(len(trends), maxAdvised)] {
		statements = append(statements, w.trendStatement(t))
		if c := w.cumulativeFailuresChart(t); c != nil {
			c.Title += ": " + w.groupName(t.Group)
			plots = append(plots, c)
		}
	}
	return w.document(untitled(statements, w.trendTable(trends), w.omittedRemark(len(r.Trends)-len(trends)),
		view.Remark(w.T("trend.legend")), plots))
}

func (w writer) trendStatement(t *lives.Trend) view.Statement {
	name := w.groupName(t.Group)
	if t.Verdict == nil {
		return view.Statement{
			Lead: w.T("trend.none", name), Text: w.noEstimateReason(t.Reason, history.BetweenFailures),
		}
	}
	key, now := "trend."+string(*t.Verdict), ""
	if t.PowerLaw != nil {
		now = blankIfNone(w.estimated(t.PowerLaw.MTBFNow, t.Unit))
	}
	s := view.Statement{Lead: w.T(key, name), Text: w.T("trend.few_gaps")}
	switch test := t.LewisRobinson; {
	case t.CouldBeChance:
		s.Text = w.T("trend.by_chance", w.P(test.P))
	case test != nil && *t.Verdict == trend.Stable && test.P <= 0.01:
		s.Text = w.T("trend.settled", w.P(test.P))
	case test != nil:
		s.Text = w.T(key+".why", w.Int(t.Events), w.P(test.P), now)
	}
	switch {
	case t.OutOfService && *t.Verdict != trend.Stable:
		s.Lead, s.Text = w.T("advice.gone."+string(*t.Verdict), name), w.T("advice.gone")
		return s
	case *t.Verdict == trend.Worsening:
		s.Tone = view.Bad
	}
	// Bounds that take in nearly every repair say nothing, and neither does a repair as good as new.
	if k := t.Kijima; k != nil && k.Bounds.Upper-k.Bounds.Lower < 0.6 && k.Restoration < 0.99 && k.Restoration > 0.01 {
		s.Text += " " + w.T("trend.restores", w.Share(stats.Number(k.Restoration)), w.Range(k.Bounds, w.Share))
	}
	return s
}

func (w writer) trendTable(trends []*lives.Trend) *view.Table {
	table := w.table(w.T("trend.title"), "group", "failures", "verdict", "lewis_robinson",
		"laplace", "handbook", "power_beta", "bounds", "restoration")
	for _, t := range trends {
		none := rangeCell(locale.None)
		verdict := text(w.T("word.no_estimate"))
		laplace, handbook, restoration := none, none, none
		beta, bounds := none, none
		if t.Laplace != nil {
			verdict.Text = w.T("word." + string(*t.Verdict))
			laplace.Text = w.Fixed(t.Laplace.U, 2) + " (" + w.P(t.Laplace.P) + ")"
		}
		robust := none
		if test := t.LewisRobinson; test != nil {
			robust.Text = w.Fixed(test.U, 2) + " (" + w.P(test.P) + ")"
		}
		if t.MILHDBK189 != nil {
			handbook.Text = w.P(t.MILHDBK189.P)
		}
		if t.PowerLaw != nil {
			beta = numberCell(stats.Number(t.PowerLaw.Beta), w.Estimate)
			bounds = rangeCell(w.Range(t.PowerLaw.BetaBounds, w.Estimate))
		}
		if k := t.Kijima; k != nil {
			restoration.Text = w.Share(stats.Number(k.Restoration)) + " (" + w.Range(k.Bounds, w.Share) + ")"
		}
		table.Add(text(w.groupName(t.Group)), w.countCell(t.Events), verdict, robust, laplace,
			handbook, beta, bounds, restoration)
	}
	return table.DropEmptyColumns()
}
