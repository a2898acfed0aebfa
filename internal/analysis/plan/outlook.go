package plan

import (
	"cmp"
	"slices"

	"github.com/confia-rcm/confia/internal/analysis/interval"
	"github.com/confia-rcm/confia/internal/analysis/ram"
	"github.com/confia-rcm/confia/internal/analysis/rcm"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/kpi"
	"github.com/confia-rcm/confia/internal/plant/schedule"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/policy"
)

// Rounding is what packaging did to one task's interval.
type Rounding struct {
	Asset  string  `json:"asset"`
	Code   string  `json:"code"`
	Text   string  `json:"task"`
	Wanted float64 `json:"wanted_days"`
	Days   float64 `json:"interval_days"`
	// Cost is the change in a year. It counts failures too where WithFailures.
	Cost         stats.Number `json:"yearly_cost"`
	WithFailures bool         `json:"with_failures"`
}

// Budget is what the plan takes over its horizon, the checklists included.
type Budget struct {
	Workload
	Trades []Workload `json:"trades"`
	Spares []Spare    `json:"spares"`
	// PerYear is the share of the amounts that falls in one year.
	PerYear float64 `json:"per_year"`
	// Uncosted and Untimed count the tasks that have no cost, and no hours.
	Uncosted int `json:"tasks_without_cost"`
	Untimed  int `json:"tasks_without_hours"`
}

// Workload is the work of one trade, or of all.
type Workload struct {
	Trade  string  `json:"trade,omitempty"`
	Tasks  float64 `json:"tasks"`
	Labour float64 `json:"labour_hours"`
	Cost   float64 `json:"cost"`
}

// Spare is how many of a spare the tasks use.
type Spare struct {
	Name     string  `json:"spare"`
	Quantity float64 `json:"quantity"`
}

// Outlook sets an average year with the plan against one of running to failure.
// It covers the failures whose life is known, and the tasks that are there for them.
type Outlook struct {
	With    Year `json:"with_plan"`
	Without Year `json:"without_plan"`
	// Estimated counts those failure modes, asset by asset, and Others the rest.
	Estimated int `json:"modes_estimated"`
	Others    int `json:"modes_not_estimated"`
}

// Year is an average year of the plan's assets.
type Year struct {
	Failures     float64      `json:"failures"`
	Downtime     stats.Number `json:"downtime"`
	Availability stats.Number `json:"availability"` // the mean of the assets'
	Cost         stats.Number `json:"cost"`
}

// AssumedDetection is the chance that one inspection sees a failure coming.
const AssumedDetection = 0.9

func (p *planner) costOf(t *schedule.Task) float64 { return t.Cost + t.Labour*p.Planning.LabourRate }

func (j *job) known() bool { return j.life != nil && j.perDay > 0 }

// yearly returns how often the task is done, and how often its failure happens,
// at an interval in days.
func (j *job) yearly(days float64) (tasks, failures float64) {
	tasks = daysPerYear / days
	if !j.known() {
		return tasks, 0
	}
	use := daysPerYear * j.perDay
	if j.renews != "" {
		tasks, failures = interval.ReplacementRates(j.renews, j.life, days*j.perDay)
		return tasks * use, failures * use
	}
	failures = use / j.life.Mean()
	if j.warning > 0 {
		failures *= 1 - policy.CatchChance(j.warning, days, AssumedDetection)
	}
	return tasks, failures
}

func (p *planner) rounding() []Rounding {
	all := []Rounding{}
	for _, j := range p.jobs {
		if change := j.Days/j.WantedDays - 1; max(change, -change) < 1e-4 {
			continue
		}
		r := Rounding{j.Asset, j.Code, j.Text, j.WantedDays, j.Days, stats.Undefined(), j.known() && j.failureCost > 0}
		if cost := p.costOf(j.Task); cost > 0 {
			tasks, failures := j.yearly(j.Days)
			wantedTasks, wantedFailures := j.yearly(j.WantedDays)
			r.Cost = stats.Number(cost*(tasks-wantedTasks) + j.failureCost*(failures-wantedFailures))
		}
		all = append(all, r)
	}
	return all
}

func (p *planner) budget() Budget {
	b := Budget{Trades: []Workload{}, Spares: []Spare{}}
	days := float64(p.Options.Days)
	times := map[*schedule.Task]float64{}
	for _, t := range p.Tasks {
		times[t.Task]++
	}
	for _, j := range p.jobs {
		n := times[j.Task]
		if j.IsRoutine() {
			n = days / j.Days
		}
		i := slices.IndexFunc(b.Trades, func(each Workload) bool { return each.Trade == j.Trade })
		if i < 0 {
			i = len(b.Trades)
			b.Trades = append(b.Trades, Workload{Trade: j.Trade})
		}
		for _, need := range []*Workload{&b.Workload, &b.Trades[i]} {
			need.Tasks += n
			need.Labour += n * j.Labour
			need.Cost += n * p.costOf(j.Task)
		}
		if p.costOf(j.Task) == 0 {
			b.Uncosted++
		}
		if j.Labour == 0 {
			b.Untimed++
		}
		if j.Spare == "" || n == 0 {
			continue
		}
		i = slices.IndexFunc(b.Spares, func(each Spare) bool { return asset.Key(each.Name) == asset.Key(j.Spare) })
		if i < 0 {
			i = len(b.Spares)
			b.Spares = append(b.Spares, Spare{Name: j.Spare})
		}
		b.Spares[i].Quantity += n * cmp.Or(j.Quantity, 1)
	}
	b.PerYear = daysPerYear / days
	if p.months() > 0 {
		b.PerYear = 12 / float64(p.months())
	}
	return b
}

// downtimeOf returns the mean hours down of a part's failures, on all the assets
// that a name stands for, or else of any of their failures.
func (p *planner) downtimeOf(owner, component string) stats.Number {
	for _, part := range []string{component, ""} {
		var sum kpi.Tally
		for _, r := range p.RecordsOrAll(owner) {
			t, _ := ram.TallyOf(p.Index, r, part)
			sum.Add(&t)
		}
		if hours := sum.DowntimePerFailure(); hours.Defined() {
			return hours
		}
	}
	return stats.Undefined()
}

func (p *planner) outlook(sheet *rcm.Result) *Outlook {
	o := &Outlook{}
	assets := map[string]bool{}
	planned := map[*rcm.Mode]bool{}
	repairs := map[[2]string]stats.Number{}
	// add counts one failure mode of one asset. j.Task has no interval where it runs to failure.
	add := func(j *job, owner string) {
		key := [2]string{owner, j.component}
		if _, has := repairs[key]; !has {
			repairs[key] = p.downtimeOf(owner, j.component)
		}
		unmaintained := daysPerYear * j.perDay / j.life.Mean()
		tasks := 0.0
		failures := unmaintained
		price := stats.Given(j.failureCost)
		if j.Days > 0 {
			tasks, failures = j.yearly(j.Days)
		}
		// A failure that is caught must still be repaired, at a cost that no table gives.
		mended := failures
		if j.renews == "" {
			mended = unmaintained
		}
		o.Without.add(unmaintained, stats.Number(unmaintained)*repairs[key], stats.Number(unmaintained)*price)
		o.With.add(failures, stats.Number(mended)*repairs[key]+stats.Number(tasks*j.Downtime()),
			stats.Number(failures)*price+stats.Number(tasks*p.costOf(j.Task)))
		o.Estimated++
		assets[j.Asset] = true
	}
	for _, j := range p.jobs {
		planned[j.mode] = true
		switch {
		case j.known() && j.mode != nil:
			add(j, j.mode.Asset)
		case j.known():
			add(j, j.Asset)
		case j.mode == nil || j.Text == j.mode.FirstTask().Text:
			o.Others++
		}
	}
	if o.Estimated == 0 {
		return nil
	}
	var modes []*rcm.Mode
	if sheet != nil {
		modes = sheet.Modes
	}
	for _, m := range modes {
		if planned[m] {
			continue
		}
		d, unit := m.Life()
		for _, id := range p.assetsOf(m.Asset) {
			j := &job{
				Task:        &schedule.Task{Asset: id},
				life:        d,
				perDay:      p.usePerDay(id, unit, 0),
				failureCost: m.FailureCost,
				component:   m.Component,
			}
			if j.known() {
				add(j, m.Asset)
			} else {
				o.Others++
			}
		}
	}
	for _, y := range []*Year{&o.With, &o.Without} {
		y.Availability = max(1-y.Downtime/stats.Number(len(assets)*clock.HoursPerYear), 0)
	}
	return o
}

func (y *Year) add(failures float64, downtime, cost stats.Number) {
	y.Failures += failures
	y.Downtime += downtime
	y.Cost += cost
}
