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
		if t.Laplace == nil {
			return stats.Undefined()
		}
		return stats.Number(t.Laplace.U)
	}
	slices.SortStableFunc(trends, func(a, b *lives.Trend) int { return cmp.Compare(u(b), u(a)) })
	var statements view.Statements
	if len(trends) > mostAdvised {
		counts := map[trend.Verdict]int{}
		for _, t := range trends {
			if t.Verdict != nil {
				counts[*t.Verdict]++
			}
		}
		statements = append(statements, view.Statement{
			Lead: w.T("trend.counts", w.Int(counts[trend.Worsening]), w.Int(counts[trend.Improving]), w.Int(counts[trend.Stable])), Text: w.T("trend.chance"),
		})
	}
	trends = trends[:min(len(trends), top)]
	var pictures view.Charts
	for _, t := range trends[:min(len(trends), mostAdvised)] {
		statements = append(statements, w.trendStatement(t))
		if c := w.cumulative(t); c != nil {
			c.Title += ": " + w.groupName(t.Group)
			pictures = append(pictures, c)
		}
	}
	return w.document(untitled(statements, w.trendTable(trends), w.restRemark(len(r.Trends)-len(trends)), view.Remark(w.T("trend.legend")), pictures))
}

func (w writer) trendStatement(t *lives.Trend) view.Statement {
	name := w.groupName(t.Group)
	if t.Verdict == nil {
		return view.Statement{Lead: w.T("trend.none", name), Text: w.reason(t.Reason, history.BetweenFailures)}
	}
	key, now := "trend."+string(*t.Verdict), ""
	if t.PowerLaw != nil {
		now = given(w.estimated(t.PowerLaw.MTBFNow, t.Unit))
	}
	s := view.Statement{Lead: w.T(key, name), Text: w.T(key+".why", w.Int(t.Events), w.P(t.Laplace.P), now)}
	if *t.Verdict == trend.Worsening {
		s.Tone = view.Bad
	}
	// Bounds that take in nearly every repair say nothing.
	if k := t.Kijima; k != nil && k.Bounds[1]-k.Bounds[0] < 0.6 {
		s.Text += " " + w.T("trend.restores", w.Share(stats.Number(k.Restoration)), w.Range(k.Bounds, w.Share))
	}
	return s
}

func (w writer) trendTable(trends []*lives.Trend) *view.Table {
	table := w.table(w.T("trend.title"), "group", "failures", "verdict", "laplace", "handbook", "power_beta", "bounds", "restoration")
	for _, t := range trends {
		none := span(locale.None)
		verdict, laplace, handbook, beta, bounds, restoration := text(w.T("word.no_estimate")), none, none, none, none, none
		if t.Laplace != nil {
			verdict.Text, laplace.Text = w.T("word."+string(*t.Verdict)), w.Fixed(t.Laplace.U, 2)+" ("+w.P(t.Laplace.P)+")"
		}
		if t.Handbook != nil {
			handbook.Text = w.P(t.Handbook.P)
		}
		if t.PowerLaw != nil {
			beta, bounds = figure(stats.Number(t.PowerLaw.Beta), w.Estimate), span(w.Range(t.PowerLaw.BetaBounds, w.Estimate))
		}
		if k := t.Kijima; k != nil {
			restoration.Text = w.Share(stats.Number(k.Restoration)) + " (" + w.Range(k.Bounds, w.Share) + ")"
		}
		table.Add(text(w.groupName(t.Group)), w.count(t.Events), verdict, laplace, handbook, beta, bounds, restoration)
	}
	return table.Tidy()
}
