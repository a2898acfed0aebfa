package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/confia-rcm/confia/internal/output/chart"
	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/plan"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/study"
)

const (
	planID = "plan"
	// firstTasks is how many dated tasks a terminal shows.
	firstTasks = 20
	// A wall calendar has a row for each task up to mostTaskRows, and then for each asset.
	mostTaskRows, mostCalendarRows = 60, 500
	weeksPerWall                   = 53
)

// Plan is the document of a plan. A brief one lists only its first tasks, and
// folds its long tables away.
func Plan(l locale.Locale, s *study.Study, p *study.Plan, brief bool) *view.Document {
	w := writer{Locale: l, study: s}
	parts, most := w.planParts(p), len(p.Tasks)
	for _, part := range parts {
		part.Folded = brief && part.Folded && slices.ContainsFunc(part.Blocks, isLong)
	}
	if brief {
		most = firstTasks
	}
	programme := w.section("programme", "plan.programme").Add(w.programme(p, most), w.restRemark(len(p.Tasks)-most))
	d := w.document(append([]*view.Section{w.section("conclusions", "report.conclusions").Add(w.planConclusions(p, ""))}, append(parts, programme)...)...)
	d.Subtitle = w.T("plan.title") + " · " + w.Window(p.Window)
	return d
}

func isLong(b view.Block) bool {
	t, isTable := b.(*view.Table)
	return isTable && len(t.Rows) > 2*firstTasks
}

func (w writer) planSection(p *study.Plan) *view.Section {
	s := w.section(planID, "plan.title")
	s.Aside = w.Window(p.Window)
	return s.Nest(w.planParts(p)...).Nest(w.fold("plan.programme").Add(w.programme(p, mostListed), w.restRemark(len(p.Tasks)-mostListed)))
}

func (w writer) planParts(p *study.Plan) []*view.Section {
	calendar := w.section("calendar", "plan.calendar")
	for first := 0; first <= p.Options.Week(p.Window.To-1); first += weeksPerWall {
		calendar.Add(w.wall(p, first))
	}
	return view.Filled(
		calendar,
		w.section("budget", "plan.budget").Add(charts(w.loadChart(p)), w.budgetTable(p), w.sparesTable(p), w.outlookTable(p.Outlook), w.outlookRemark(p.Outlook)),
		w.fold("plan.packages").Add(w.packageTable(p), w.packageRemark(p)),
		w.fold("plan.checklists").Add(w.checklists(p)...),
		w.section("expiries", "plan.expiries").Add(w.expiryTable(p)),
	)
}

// TaskText says what a task is. One that comes from an interval has only its subject.
func TaskText(l locale.Locale, t *plan.Task) string {
	if key := "plan.do." + t.Code; l.Has(key) {
		return l.T(key, t.Text)
	}
	return t.Text
}

func (w writer) money(n stats.Number) string { return locale.With(w.Estimate(n), w.study.Currency) }

func (w writer) planConclusions(p *study.Plan, link string) view.Statements {
	b, stops := p.Budget, 0
	for _, v := range p.Visits {
		if v.Stops() {
			stops++
		}
	}
	first := view.Statement{
		Lead: w.T("plan.lead", w.Int(len(p.Tasks)), w.Int(stops), w.Window(p.Window)),
		Text: w.T("plan.needs", given(w.estimated(stats.Given(b.Labour*b.PerYear), clock.Hours)), given(w.money(stats.Given(b.Cost*b.PerYear)))),
	}
	if b.Cost > 0 && b.Uncosted > 0 {
		first.Text += " " + w.T("plan.uncosted", w.Int(b.Uncosted))
	}
	if b.Labour > 0 && b.Untimed > 0 {
		first.Text += " " + w.T("plan.untimed", w.Int(b.Untimed))
	}
	all := view.Statements{first}
	if o := p.Outlook; o != nil {
		s := view.Statement{Lead: w.T("plan.failures", w.Rough(stats.Number(o.With.Failures)), w.Rough(stats.Number(o.Without.Failures)))}
		switch saving := o.Without.Cost - o.With.Cost; {
		case saving > 0:
			s.Tone, s.Text = view.Good, w.T("plan.saves", w.money(saving))
		case saving < 0:
			s.Tone, s.Text = view.Caution, w.T("plan.loses", w.money(-saving))
		}
		s.Text = strings.TrimSpace(s.Text + " " + w.T("plan.covers", w.Int(o.Estimated), w.Int(o.Estimated+o.Others)))
		all = append(all, s)
	}
	if len(p.Rounding) > 0 {
		cost := locale.With(w.change(roundingCost(p), stats.Unbounded()), w.study.Currency)
		all = append(all, view.Statement{Lead: w.T("plan.rounded", w.Int(len(p.Rounding))), Text: w.T("plan.rounded.cost", given(cost))})
	}
	for _, codes := range [][]*finding.Code{{finding.NotDated, finding.UsageUnknown}, {finding.Overdue}, {finding.BothDown}, {finding.Expiring}} {
		var names []string
		n := 0
		for _, f := range p.Findings {
			if slices.Contains(codes, f.Code) {
				if n++; !slices.Contains(names[:min(len(names), 500)], f.Subject) {
					names = append(names, f.Subject)
				}
			}
		}
		if n > 0 {
			all = append(all, view.Statement{Tone: view.Caution, Lead: w.T("plan.alert."+codes[0].Name, w.Int(n), w.names(names, 4))})
		}
	}
	for i := range all {
		all[i].Link = link
	}
	return all
}

func (w writer) dateCell(t clock.Time) view.Cell {
	if t == clock.Never {
		return text("")
	}
	return view.Cell{Text: w.Date(t), Kind: view.Date, Value: stats.Number(t)}
}

func (w writer) givenCell(x float64) view.Cell { return figure(stats.Given(x), w.Number) }

func (w writer) yesCell(yes bool) view.Cell {
	if yes {
		return text(w.T("plan.yes"))
	}
	return text("")
}

func isoWeek(t clock.Time) int {
	_, week := t.Std().ISOWeek()
	return week
}

func (w writer) programme(p *study.Plan, most int) *view.Table {
	hours := w.Unit(clock.Hours)
	t := w.table("", "date", "week", "asset", "job", "craft", "stops", "labour "+hours, "cost "+w.study.Currency, "spare")
	for _, task := range p.Tasks[:min(len(p.Tasks), most)] {
		t.Add(w.dateCell(task.Date), w.count(isoWeek(task.Date)), text(task.Asset), text(TaskText(w.Locale, task.Task)), text(task.Trade), w.yesCell(task.Stops),
			w.givenCell(task.Labour), w.givenCell(task.Cost), text(task.Spare))
	}
	t.Searchable = true
	return t.Tidy()
}

// wall is a year of the calendar, from one of the plan's weeks on.
func (w writer) wall(p *study.Plan, first int) *view.Table {
	weeks := min(weeksPerWall, p.Options.Week(p.Window.To-1)+1-first)
	monday := func(week int) clock.Time { return p.Options.Monday() + clock.Time(7*(first+week))*clock.Day }
	t := &view.Table{Title: w.T("plan.wall", w.Date(monday(0))), Headers: []string{w.T("column.asset")}, Wall: &view.Wall{Legend: w.T("plan.wall.legend")}}
	for week := range weeks {
		t.Headers = append(t.Headers, strconv.Itoa(isoWeek(monday(week))))
		// A week belongs to the month of its Thursday.
		name := strings.Fields(w.Month(monday(week) + 3*clock.Day))[0]
		if n := len(t.Wall.Months); n == 0 || t.Wall.Months[n-1].Name != name {
			t.Wall.Months = append(t.Wall.Months, view.Month{Name: name})
		}
		t.Wall.Months[len(t.Wall.Months)-1].Weeks++
	}
	tasks := 0
	for _, each := range p.Packages {
		tasks += len(each.Tasks)
	}
	rowOf, rows := map[*plan.Task]int{}, map[string]int{}
	for _, each := range p.Packages {
		for _, task := range each.Tasks {
			name := task.Asset
			if tasks <= mostTaskRows && p.Packages[0].Asset == p.Packages[len(p.Packages)-1].Asset {
				name, t.Headers[0] = TaskText(w.Locale, task), w.T("column.job")
			} else if tasks <= mostTaskRows {
				name += " · " + TaskText(w.Locale, task)
			}
			if _, has := rows[name]; !has && len(t.Rows) < mostCalendarRows {
				t.Add(append([]view.Cell{text(name)}, make([]view.Cell, weeks)...)...)
				rows[name] = len(t.Rows)
			}
			rowOf[task] = rows[name]
		}
	}
	for _, task := range p.Tasks {
		if week := p.Options.Week(task.Date) - first; week >= 0 && week < weeks && rowOf[task.Task] > 0 {
			if cell := &t.Rows[rowOf[task.Task]-1][1+week]; task.Stops {
				*cell = view.Cell{Text: "■", Tone: view.Caution}
			} else if cell.Text == "" {
				*cell = view.Cell{Text: "●", Tone: view.Good}
			}
		}
	}
	return t
}

// loadChart stacks the trades' dated work, week by week, over the first year.
func (w writer) loadChart(p *study.Plan) *chart.Chart {
	if len(p.Visits) == 0 {
		return nil
	}
	weeks := min(weeksPerWall, p.Options.Week(p.Window.To-1)+1)
	trades := slices.SortedStableFunc(slices.Values(p.Budget.Trades), func(a, b study.Need) int { return cmp.Compare(b.Labour, a.Labour) })
	loads, totals, names := make([][]float64, min(len(trades), len(designColors))), make([]float64, weeks), make([]string, weeks)
	label, timed := labelled(w.T("column.labour"), w.Unit(clock.Hours)), slices.ContainsFunc(p.Tasks, func(t study.DatedTask) bool { return t.Labour > 0 })
	for _, task := range p.Tasks {
		week, amount := p.Options.Week(task.Date), task.Labour
		if !timed {
			label, amount = w.T("column.tasks"), 1
		}
		if i := min(slices.IndexFunc(trades, func(n study.Need) bool { return n.Trade == task.Trade }), len(loads)-1); week < weeks {
			if loads[i] == nil {
				loads[i] = make([]float64, weeks)
			}
			loads[i][week], totals[week] = loads[i][week]+amount, totals[week]+amount
		}
	}
	for week := range names {
		names[week] = strconv.Itoa(isoWeek(p.Options.Monday() + clock.Time(7*week)*clock.Day))
	}
	plot := chart.NewPlot(w.T("plan.load"), chart.Full, 210, 0, chart.Categories(w.T("column.week"), names), chart.Linear(label, 0, slices.Max(totals), 1, w.tick))
	below := make([]float64, weeks)
	var keys []chart.Key
	for i, load := range loads {
		name := cmp.Or(trades[i].Trade, w.T("word.not_stated"))
		if i == len(loads)-1 && len(trades) > len(loads) {
			name = w.T("word.more", w.Int(len(trades)-i))
		}
		for week, amount := range load {
			if x := float64(week); amount > 0 {
				plot.Boxes([]chart.Point{{X: x - 0.38, Y: below[week]}, {X: x + 0.38, Y: below[week] + amount}}, designColors[i], name+": "+w.Number(stats.Number(amount)))
				below[week] += amount
			}
		}
		if load != nil {
			keys = append(keys, chart.Key{Text: name, Kind: chart.Boxes, Color: designColors[i]})
		}
	}
	plot.Legend(keys...)
	return plot.Chart
}

func (w writer) budgetTable(p *study.Plan) *view.Table {
	b := p.Budget
	if b.Tasks == 0 {
		return nil
	}
	t := w.table(w.T("plan.by_trade"), "craft", "yearly_tasks", "yearly_labour "+w.Unit(clock.Hours), "yearly_cost "+w.study.Currency)
	add := func(name string, n study.Need) {
		t.Add(text(name), w.givenCell(n.Tasks*b.PerYear), w.givenCell(n.Labour*b.PerYear), w.givenCell(n.Cost*b.PerYear))
	}
	for _, n := range b.Trades {
		add(cmp.Or(n.Trade, w.T("word.not_stated")), n)
	}
	if len(b.Trades) > 1 {
		add(w.T("plan.total"), b.Need)
	}
	return t.Tidy()
}

func (w writer) sparesTable(p *study.Plan) *view.Table {
	t := w.table(w.T("plan.spares"), "spare", "quantity_needed")
	for _, part := range p.Budget.Spares {
		t.Add(text(part.Name), w.givenCell(math.Ceil(part.Quantity-1e-9)))
	}
	return t
}

func (w writer) outlookTable(o *study.Outlook) *view.Table {
	if o == nil {
		return nil
	}
	t := w.table(w.T("plan.outlook"), "option", "yearly_failures", "yearly_downtime "+w.Unit(clock.Hours), "availability", "yearly_cost "+w.study.Currency)
	for i, y := range []study.Year{o.With, o.Without} {
		t.Add(text(w.T([]string{"plan.with", "interval.option.run_to_failure"}[i])), figure(stats.Number(y.Failures), w.Estimate), figure(y.Downtime, w.Estimate),
			fraction(y.Availability, w.Percent), figure(y.Cost, w.Estimate))
	}
	return t.Tidy()
}

func (w writer) outlookRemark(o *study.Outlook) view.Remark {
	if o == nil {
		return ""
	}
	return view.Remark(w.T("plan.outlook.about", w.Level(study.AssumedDetection)))
}

func (w writer) packageTable(p *study.Plan) *view.Table {
	days := w.Unit(clock.Days)
	t := w.table("", "asset", "job", "wanted "+days, "planned "+days, "multiple", "rounding_cost "+w.study.Currency, "last_done", "strict")
	costs := map[[3]string]stats.Number{}
	for _, r := range p.Rounding {
		costs[[3]string{r.Asset, r.Code, r.Text}] = r.Cost
	}
	for _, each := range p.Packages {
		for _, task := range each.Tasks {
			cost, rounded := costs[[3]string{task.Asset, task.Code, task.Text}]
			if !rounded {
				cost = stats.Undefined()
			}
			if len(t.Rows) < mostListed {
				t.Add(text(task.Asset), text(TaskText(w.Locale, task)), w.givenCell(task.Wanted), w.givenCell(task.Days), w.count(task.Multiple),
					figure(cost, w.Rough), w.dateCell(task.Last), w.yesCell(task.Strict))
			}
		}
	}
	t.Searchable = len(t.Rows) > mostUnsearched
	return t.Tidy()
}

// roundingCost is what packaging adds in a year, undefined where no task has a cost.
func roundingCost(p *study.Plan) stats.Number {
	total := stats.Undefined()
	for _, r := range p.Rounding {
		if r.Cost.Defined() {
			total = stats.Number(total.Or(0)) + r.Cost
		}
	}
	return total
}

func (w writer) packageRemark(p *study.Plan) view.Remark {
	if len(p.Packages) == 0 {
		return ""
	}
	return view.Remark(w.T("plan.packages.about", w.Level(plan.MostStretch), w.Level(plan.MostShrink)))
}

func (w writer) checklists(p *study.Plan) []view.Block {
	var tables []view.Block
	for _, c := range p.Checklists {
		t := w.table(w.T("plan.checklist", cmp.Or(c.Trade, w.T("word.not_stated"))), "asset", "job", "interval")
		for _, task := range c.Tasks[:min(len(c.Tasks), mostListed)] {
			t.Add(text(task.Asset), text(TaskText(w.Locale, task)), text(w.span(clock.Span{Amount: task.Days, Unit: clock.Days})))
		}
		tables = append(tables, t)
	}
	return tables
}

func (w writer) expiryTable(p *study.Plan) *view.Table {
	t := w.table("", "asset", "document", "warn_on", "expires")
	for _, e := range p.Expiries {
		date := w.dateCell(e.Date)
		if e.Warn <= p.Window.From {
			date.Tone = view.Bad
		}
		t.Add(text(e.Asset), text(e.Document), w.dateCell(e.Warn), date)
	}
	return t
}
