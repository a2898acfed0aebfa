package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/confia-rcm/confia/internal/analysis/interval"
	"github.com/confia-rcm/confia/internal/output/chart"
)

// costCurve draws the cost against the interval, and its two parts.
func (w writer) costCurve(i *interval.Interval) *chart.Chart {
	if len(i.Curve) == 0 {
		return nil
	}
	var total, tasks, failures []chart.Point
	for _, c := range i.Curve {
		total = append(total, chart.Point{X: c.Interval, Y: c.CostRate})
		tasks = append(tasks, chart.Point{X: c.Interval, Y: c.Preventive})
		failures = append(failures, chart.Point{X: c.Interval, Y: c.CostRate - c.Preventive})
	}
	minCost := slices.MinFunc(total, func(a, b chart.Point) int { return cmp.Compare(a.Y, b.Y) }).Y
	top := max(1.8*minCost, 1.1*i.RunToFailureCostRate.Or(0), 1.1*i.CostRate.Or(0))
	if i.Current != nil {
		top = max(top, math.Min(1.15*i.Current.CostRate.Or(0), 5*minCost))
	}
	title, yLabel := "interval.curve", w.T("column.cost_rate")
	if i.Spec.ByDowntime() {
		title, yLabel = "interval.curve.downtime", w.T("column.downtime_rate")
	}
	x := chart.Linear(labelled(w.T("column.interval"), w.Unit(i.Unit)), 0, total[len(total)-1].X, 0, w.tick)
	x.Max = total[len(total)-1].X
	x.Ticks = slices.DeleteFunc(x.Ticks, func(t chart.Tick) bool { return t.Value > x.Max })
	p := chart.NewPlot(w.T(title), chart.FullWidth, chartHeight, 0, x,
		chart.Linear(labelled(yLabel, w.rateUnit(i)), 0, top, 0, w.tick))
	keys := []chart.LegendEntry{
		{Text: w.T("interval.curve.total"), Color: chart.Accent},
		{Text: w.T("interval.curve.tasks"), Color: chart.Blue, Dashed: true},
		{Text: w.T("interval.curve.failures"), Color: chart.Vermilion, Dashed: true},
	}
	if i.Optimum != nil {
		from, to := i.Near.Lower.Or(0), i.Near.Upper.Or(x.Max)
		p.Band([]chart.Point{{X: from}, {X: to}}, []chart.Point{{X: from, Y: p.Y.Max}, {X: to, Y: p.Y.Max}}, "#eaf1f7")
		keys = append(keys, chart.LegendEntry{
			Text:  w.T("interval.curve.near", w.Level(interval.NearShare)),
			Kind:  chart.Boxes,
			Color: chart.Tint,
		})
	}
	if runToFailure := i.RunToFailureCostRate; runToFailure.Defined() {
		p.Line([]chart.Point{{Y: float64(runToFailure)}, {X: x.Max, Y: float64(runToFailure)}}, chart.Muted, true)
		keys = append(keys, chart.LegendEntry{
			Text: w.T("interval.option.run_to_failure"), Color: chart.Muted, Dashed: true,
		})
	}
	p.Line(tasks, chart.Blue, true)
	p.Line(failures, chart.Vermilion, true)
	p.Line(total, chart.Accent, false)
	mark := func(o *interval.Option, label string) {
		if o == nil {
			return
		}
		at := chart.Point{X: float64(o.Interval), Y: float64(o.CostRate)}
		p.Dots([]chart.Point{at}, chart.Ink, 4, "")
		at.Y += 0.06 * p.Y.Max
		p.LabelPoint(at, label, chart.Ink)
	}
	mark(i.Optimum, w.T("interval.option.best"))
	mark(i.Current, w.T("interval.option.current"))
	p.Legend(keys...)
	return p.Chart
}
