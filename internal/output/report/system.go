package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/output/chart"
	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/stats/rbd"
	"github.com/confia-rcm/confia/internal/study"
)

const (
	systemID = "system"
	// shownBlocks is how many blocks or cut sets a table lists before the fold.
	shownBlocks = 15
)

// System is the document of a block diagram.
func System(l locale.Locale, s *study.Study, r *study.Systems) *view.Document {
	w := writer{Locale: l, study: s}
	section := w.systemSection(r)
	section.Title = ""
	d := w.document(untitled(w.systemConclusions(r, "")), section)
	d.Title = cmp.Or(r.Name, d.Title)
	return d
}

func (w writer) systemSection(r *study.Systems) *view.Section {
	s := w.section(systemID, "system.title")
	s.Add(charts(w.diagram(r.System)), w.systemTable(r.System), w.systemRemark(r.System), w.importanceTable(r.System))
	s.Add(charts(w.systemCurve(r), w.comparison(r)), w.scenarioTable(r))
	cuts := w.table("", "cut_set", "cut_order")
	for _, set := range r.CutSets[:min(len(r.CutSets), 100)] {
		cuts.Add(text(strings.Join(set, ", ")), w.count(len(set)))
	}
	return s.Nest(
		w.fold("system.cuts").Add(view.Remark(w.T("system.cuts.about", w.Number(r.CutSetCount), w.Int(len(cuts.Rows)))), cuts),
		w.fold("system.blocks").Add(w.blockTable(r.System)),
	)
}

// downShare returns the share of the time that a design is down.
func downShare(r *study.System, simulated bool) stats.Number {
	if simulated && r.Simulation != nil {
		return r.Simulation.Downtime / stats.Number(r.Simulation.Horizon)
	}
	return r.Unavailability
}

// yearly turns an amount over the horizon into one a year.
func yearly(r *study.System, amount stats.Number) stats.Number {
	return amount * clock.HoursPerYear / stats.Number(r.Simulation.Horizon)
}

func yearlyBounds(r *study.System, i stats.Interval) stats.Interval {
	return stats.Interval{yearly(r, i[0]), yearly(r, i[1])}
}

// nines writes an availability with three digits of what it lacks.
func (w writer) nines(n stats.Number) string {
	if !n.Defined() || n >= 1 || n > 1-1e-8 {
		return w.Percent(min(n, 1-1e-8))
	}
	return w.Fixed(100*float64(n), min(max(int(-math.Floor(math.Log10(float64(1-n)))), 1), 6)) + locale.Space + "%"
}

func (w writer) systemConclusions(r *study.Systems, link string) view.Statements {
	down := downShare(r.System, !r.Exact)
	first := view.Statement{Lead: w.T("system.lasts", w.estimated(r.MTTF, clock.Hours)), Text: w.T("system.unrepaired")}
	if down.Defined() {
		failures := r.FailureFrequency * clock.HoursPerYear
		if !r.Exact {
			failures = yearly(r.System, r.Simulation.Failures)
		}
		first.Lead = w.T("system.available", w.nines(1-down))
		first.Text = w.T("system.available.why", w.estimated(down*clock.HoursPerYear, clock.Hours), w.Rough(failures))
		if !r.Exact {
			first.Text += " " + w.T("system.simulated", w.obstacles(r.System), w.level(), given(w.Range(r.Simulation.AvailabilityBounds, w.nines)))
		}
		if sim := r.Simulation; sim != nil && sim.Lost.Defined() {
			first.Text += " " + w.T("system.production", w.nines(sim.ProductionAvailability))
		}
	}
	all := view.Statements{first}
	if worst, share := w.weakest(r.System); worst != nil {
		key := "system.worst"
		if r.ImportanceAt.Defined() {
			key = "system.weakest"
		}
		all = append(all, view.Statement{Lead: w.T(key, w.Int(len(worst)), w.names(worst, 3)), Text: w.T(key+".why", w.Share(min(share, 1)))})
	}
	if n := len(r.SinglePoints); n > 0 && n < len(r.Blocks) {
		all = append(all, view.Statement{Tone: view.Caution, Lead: w.T("system.single", w.Int(n), w.names(r.SinglePoints, 5))})
	}
	for _, scenario := range r.Scenarios[:min(len(r.Scenarios), 5)] {
		if scenario.Change.Availability.Defined() {
			all = append(all, w.scenarioStatement(scenario))
		}
	}
	for i := range all {
		all[i].Link = link
	}
	return all
}

// weakest names the blocks with the greatest share, or the stage of a series
// whose blocks together have more. It returns nil where all are alike.
func (w writer) weakest(r *study.System) (names []string, share stats.Number) {
	for _, each := range r.Importance {
		if each.Share > 0.999*r.Importance[0].Share {
			names, share = append(names, each.ID), share+each.Share
		}
	}
	if len(names) == len(r.Importance) {
		return nil, 0
	}
	if top, shares := r.Design.Top, sharesOf(r); !top.Adds {
		for _, stage := range top.Of {
			if sum := shares.sum(stage); stage.Adds && sum > 1.001*share {
				names, share = nil, sum
				for _, b := range stage.Blocks() {
					names = append(names, b.Name)
				}
			}
		}
	}
	return names, share
}

func (w writer) obstacles(r *study.System) string {
	var reasons []string
	for _, o := range r.Obstacles {
		reasons = append(reasons, w.T("system.obstacle."+string(o)))
	}
	return w.List(reasons)
}

// isClear reports whether a change is more than the simulation's own noise.
func isClear(change stats.Number, bounds stats.Interval) bool {
	return change != 0 && (!bounds[0].Defined() || !bounds.Holds(0))
}

func (w writer) scenarioStatement(r *study.System) view.Statement {
	c := r.Change
	hours := w.estimated(max(c.Availability, -c.Availability)*clock.HoursPerYear, clock.Hours)
	s := view.Statement{Lead: w.T("system.scenario.same", r.Name)}
	switch {
	case !isClear(c.Availability, c.AvailabilityBounds):
	case c.Availability > 0:
		s.Lead = w.T("system.scenario.less", r.Name, hours)
	default:
		s.Lead = w.T("system.scenario.more", r.Name, hours)
	}
	if c.Lost.Defined() && isClear(c.Lost, c.LostBounds) && !isClear(c.Availability, c.AvailabilityBounds) {
		s.Lead = w.T("system.scenario.production", r.Name, w.change(yearly(r, c.Lost), stats.Unbounded()))
	}
	if !c.Cost.Defined() {
		return s
	}
	money := locale.With(w.Estimate(yearly(r, max(c.Cost, -c.Cost))), w.study.Currency)
	switch {
	case !isClear(c.Cost, c.CostBounds):
		s.Text = w.T("system.scenario.even")
	case c.Cost < 0:
		s.Tone, s.Text = view.Good, w.T("system.scenario.saves", money)
	case r.Design.DowntimeCost+r.Design.ProductionValue == 0:
		s.Text = w.T("system.scenario.unpriced", money)
	default:
		s.Tone, s.Text = view.Caution, w.T("system.scenario.costs", money)
	}
	return s
}

func (w writer) systemTable(r *study.System) *view.Table {
	t := w.table("", "quantity", "value", "bounds", "method")
	add := func(label string, n stats.Number, bounds stats.Interval, write func(stats.Number) string, simulated bool) {
		method := w.T("system.exact")
		if simulated {
			method = w.T("system.by_simulation")
		}
		if n.Defined() {
			t.Add(text(label), figure(n, write), span(w.Range(bounds, write)), text(method))
		}
	}
	none, hours := stats.Unbounded(), w.Unit(clock.Hours)
	add(w.T("column.availability"), r.Availability, none, w.nines, false)
	add(w.T("column.yearly_failures"), r.FailureFrequency*clock.HoursPerYear, none, w.Estimate, false)
	add(labelled(w.T("column.yearly_downtime"), hours), r.DowntimePerYear, none, w.Estimate, false)
	add(labelled(w.T("system.mdt"), hours), r.MDT, none, w.Estimate, false)
	if sim := r.Simulation; sim != nil {
		add(w.T("column.availability"), sim.Availability, sim.AvailabilityBounds, w.nines, true)
		add(w.T("column.yearly_failures"), yearly(r, sim.Failures), yearlyBounds(r, sim.FailuresBounds), w.Estimate, true)
		add(labelled(w.T("column.yearly_downtime"), hours), yearly(r, sim.Downtime), yearlyBounds(r, sim.DowntimeBounds), w.Estimate, true)
		add(w.T("column.yearly_lost"), yearly(r, sim.Lost), yearlyBounds(r, sim.LostBounds), w.Estimate, true)
		add(labelled(w.T("column.yearly_cost"), w.study.Currency), yearly(r, sim.Cost), yearlyBounds(r, sim.CostBounds), w.Estimate, true)
	}
	simulated := r.MTTFBounds[0].Defined()
	add(labelled(w.T("system.mttf"), hours), r.MTTF, r.MTTFBounds, w.Estimate, simulated)
	for _, at := range r.Reliability {
		add(w.T("system.reliability_at", w.measured(stats.Number(at.Time), clock.Hours)), at.Value, at.Bounds, w.Percent, simulated)
	}
	return t.Tidy()
}

func (w writer) systemRemark(r *study.System) view.Remark {
	remark := w.T("system.assumes")
	if sim := r.Simulation; sim != nil {
		remark += " " + w.T("system.runs", w.Int(sim.Runs), w.measured(stats.Number(sim.Horizon), clock.Hours))
	}
	return view.Remark(remark)
}

func (w writer) importanceTable(r *study.System) *view.Table {
	if len(r.Importance) < 2 || !r.Importance[0].Share.Defined() {
		return nil
	}
	title, gain, scale := w.T("system.importance"), "gain "+w.T("system.hours_a_year"), stats.Number(clock.HoursPerYear)
	if r.ImportanceAt.Defined() {
		title, gain, scale = w.T("system.importance_at", w.estimated(r.ImportanceAt, clock.Hours)), "gain", 1
	}
	t := w.table(title, "block", "share", "birnbaum", gain)
	for _, each := range r.Importance[:min(len(r.Importance), shownBlocks)] {
		t.Add(text(each.ID), fraction(each.Share, w.Percent), figure(each.Birnbaum, w.Estimate), figure(each.Gain*scale, w.Estimate))
	}
	return t.Tidy()
}

func (w writer) blockTable(r *study.System) *view.Table {
	hours := w.Unit(clock.Hours)
	t := w.table("", "block", "mean "+hours, "beta", "mean_downtime "+hours, "in_history", "failures_seen", "yearly_failures", "at_fault "+w.T("system.hours_a_year"))
	for i, b := range r.Blocks {
		none := stats.Undefined()
		beta, seen, failures, blame := none, none, none, none
		if weibull, is := b.Node.Block.Life.(life.Weibull); is {
			beta = stats.Number(weibull.Beta)
		}
		if b.Failures > 0 {
			seen = stats.Number(b.Failures)
		}
		if r.Simulation != nil {
			own := r.Simulation.Blocks[i]
			failures, blame = yearly(r, stats.Number(own.Failures)), yearly(r, stats.Number(own.Downtime))
		}
		t.Add(text(b.ID), figure(stats.Number(b.MTBF), w.Number), figure(beta, w.Number), figure(b.MDT, w.Number), text(b.Asset), figure(seen, w.Number),
			figure(failures, w.Estimate), figure(blame, w.Estimate))
	}
	t.Searchable = len(t.Rows) > mostUnsearched
	return t.Tidy()
}

func (w writer) designs(r *study.Systems) (all []*study.System, names []string) {
	all, names = r.All(), []string{w.T("interval.option.current")}
	for _, each := range r.Scenarios {
		names = append(names, each.Name)
	}
	return all, names
}

func (w writer) scenarioTable(r *study.Systems) *view.Table {
	if len(r.Scenarios) == 0 {
		return nil
	}
	hours, money := w.Unit(clock.Hours), w.study.Currency
	t := w.table(w.T("system.scenarios"), "option", "availability", "yearly_downtime "+hours, "downtime_change", "yearly_lost", "yearly_cost "+money, "cost_change", "mttf "+hours)
	if r.Compared {
		t.Title = labelled(t.Title, w.T("system.by_simulation"))
	}
	all, names := w.designs(r)
	for i, each := range all {
		down := downShare(each, r.Compared)
		lost, cost, downtimeChange, costChange := stats.Undefined(), stats.Undefined(), locale.None, locale.None
		if sim := each.Simulation; sim != nil {
			lost, cost = yearly(each, sim.Lost), yearly(each, sim.Cost)
		}
		if c := each.Change; c != nil {
			const year = -clock.HoursPerYear
			downtimeChange = w.change(c.Availability*year, stats.Interval{c.AvailabilityBounds[1] * year, c.AvailabilityBounds[0] * year})
			if c.Cost.Defined() {
				costChange = w.change(yearly(each, c.Cost), yearlyBounds(each, c.CostBounds))
			}
		}
		t.Add(text(names[i]), fraction(1-down, w.nines), figure(down*clock.HoursPerYear, w.Estimate), span(downtimeChange),
			figure(lost, w.Estimate), figure(cost, w.Estimate), span(costChange), figure(each.MTTF, w.Estimate))
	}
	return t.Tidy()
}

// change writes a difference with its sign and its margin.
func (w writer) change(n stats.Number, bounds stats.Interval) string {
	written := w.Estimate(n)
	if n > 0 {
		written = "+" + written
	}
	if bounds[0].Defined() {
		written += locale.Space + "±" + locale.Space + w.Rough((bounds[1]-bounds[0])/2)
	}
	return written
}

var designColors = []chart.Color{chart.Accent, chart.Vermilion, chart.Green, chart.Purple, chart.Orange, chart.Sky}

func (w writer) systemCurve(r *study.Systems) *chart.Chart {
	all, names := w.designs(r)
	var lines [][]chart.Point
	var keys []chart.Key
	end := 0.0
	for i, each := range all {
		var line []chart.Point
		for _, at := range each.Curve {
			line = append(line, chart.Point{X: at.Time, Y: float64(at.Value)})
		}
		// A crew or a spare leaves the curve as it was.
		if len(lines) < len(designColors) && !slices.ContainsFunc(lines, func(other []chart.Point) bool { return slices.Equal(other, line) }) {
			keys = append(keys, chart.Key{Text: names[i], Color: designColors[len(lines)]})
			lines, end = append(lines, line), max(end, line[len(line)-1].X)
		}
	}
	p := chart.NewPlot(w.T("system.curve"), chart.Half, chartHeight, 0, chart.Linear(labelled(w.T("column.time"), w.Unit(clock.Hours)), 0, end, 0, w.tick),
		chart.Linear(w.T("system.reliability"), 0, 1, 0, w.Level))
	for i, line := range lines {
		p.Line(line, designColors[i], false)
	}
	if len(keys) > 1 {
		p.Legend(keys...)
	}
	return p.Chart
}

// comparison draws each design's yearly cost, or else its downtime.
func (w writer) comparison(r *study.Systems) *chart.Chart {
	all, names := w.designs(r)
	costed := !slices.ContainsFunc(all, func(each *study.System) bool { return each.Simulation == nil || !each.Simulation.Cost.Defined() })
	label, values := labelled(w.T("column.yearly_downtime"), w.Unit(clock.Hours)), make([]float64, len(all))
	for i, each := range all {
		if values[i] = float64(downShare(each, r.Compared)) * clock.HoursPerYear; costed {
			label, values[i] = labelled(w.T("column.yearly_cost"), w.study.Currency), float64(yearly(each, each.Simulation.Cost))
		}
		names[i] = chart.Fit(names[i], 150)
	}
	if top := slices.Max(values); len(all) < 2 || !(top > 0) {
		return nil
	}
	p := chart.NewPlot(w.T("system.scenarios"), chart.Half, max(chartHeight, 50+20*float64(len(all))), 0,
		chart.Linear(label, 0, slices.Max(values), 0, w.tick), chart.Categories("", names).Reversed())
	for i, value := range values {
		color := chart.Accent
		if i == 0 {
			color = chart.Grey
		}
		p.Boxes([]chart.Point{{Y: float64(i) - 0.3}, {X: value, Y: float64(i) + 0.3}}, color, w.Estimate(stats.Number(value)))
	}
	return p.Chart
}

// groupLabel says how many of a group's members must work, where that is not plain.
func (w writer) groupLabel(n *rbd.Node) string {
	rule := ""
	if n.Adds && n.K > 1 {
		rule = w.T("rcm.of", w.Int(n.K), w.Int(len(n.Of)))
	}
	if n.Standby {
		rule = strings.TrimPrefix(rule+", "+w.T("system.standby"), ", ")
	}
	return strings.Trim(n.Name+": "+rule, ": ")
}
