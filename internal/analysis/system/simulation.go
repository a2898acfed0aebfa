package system

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/confia-rcm/confia/internal/parallel"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/rbd"
	"github.com/confia-rcm/confia/internal/study"
)

// Simulation is the mean of many runs from new. Amounts are for the whole horizon.
type Simulation struct {
	Horizon float64 `json:"horizon"`
	Runs    int     `json:"runs"`
	Seed    uint64  `json:"seed"`
	Events  int     `json:"events"`

	Availability       stats.Number   `json:"availability"`
	AvailabilityBounds stats.Interval `json:"availability_bounds"`
	Downtime           stats.Number   `json:"downtime"`
	DowntimeBounds     stats.Interval `json:"downtime_bounds"`
	Failures           stats.Number   `json:"failures"`
	FailuresBounds     stats.Interval `json:"failures_bounds"`
	PlannedStops       stats.Number   `json:"planned_stops"`
	Lost               stats.Number   `json:"production_lost"`
	LostBounds         stats.Interval `json:"production_lost_bounds"`
	// ProductionAvailability is the share of the demand that was met.
	ProductionAvailability stats.Number   `json:"production_availability"`
	Cost                   stats.Number   `json:"cost"`
	CostBounds             stats.Interval `json:"cost_bounds"`

	Blocks []Blame `json:"blocks"`
}

// Blame is one block's failures, and the system's downtime that began when it stopped.
type Blame struct {
	ID       string       `json:"id"`
	Failures float64      `json:"failures"`
	Downtime float64      `json:"downtime"`
	Share    stats.Number `json:"downtime_share"`
}

// Change is a scenario less the present design. Its bounds come from the
// differences run by run, which share their random numbers.
type Change struct {
	Availability       stats.Number   `json:"availability"`
	AvailabilityBounds stats.Interval `json:"availability_bounds"`
	Lost               stats.Number   `json:"production_lost"`
	LostBounds         stats.Interval `json:"production_lost_bounds"`
	Cost               stats.Number   `json:"cost"`
	CostBounds         stats.Interval `json:"cost_bounds"`
}

const (
	defaultHorizon = 10 * clock.HoursPerYear
	defaultEvents  = 2e7 // in all, unless the runs are given
	mostEvents     = 1e12
	// Runs are added up in so many batches, however many cores there are, so that
	// even the rounding is the same.
	batches = 64
	// Fewer stops than this in all the runs make Student's bounds unsafe.
	fewStops = 100
)

// The measures of a run.
const (
	downtime = iota
	failures
	plannedStops
	lost
	cost
	measures
)

// runSums is one design's runs, added up.
type runSums struct {
	own, change     [measures]stats.Moments
	failures, blame []float64
	events, runs    int
}

func (t *runSums) merge(other *runSums) {
	for i := range measures {
		t.own[i].Merge(other.own[i])
		t.change[i].Merge(other.change[i])
	}
	t.addBlocks(other.failures, other.blame)
	t.events, t.runs = t.events+other.events, t.runs+other.runs
}

func (t *runSums) addBlocks(failures, blame []float64) {
	if t.failures == nil && failures != nil {
		t.failures, t.blame = make([]float64, len(failures)), make([]float64, len(blame))
	}
	for i := range failures {
		t.failures[i] += failures[i]
		t.blame[i] += blame[i]
	}
}

func measure(d *study.Design, r *rbd.Run, horizon float64) [measures]float64 {
	money := r.Cost + d.DowntimeCost*r.Downtime + d.ProductionValue*r.Lost + d.YearlyCost*horizon/clock.HoursPerYear
	return [measures]float64{r.Downtime, r.Failures, r.Stops, r.Lost, money}
}

func simulate(ctx context.Context, s *study.Study, r *Result, o Options) error {
	systems, events := r.All(), 0.0
	for _, each := range systems {
		events += o.Horizon*each.Design.Events() + float64(len(each.Blocks))
	}
	if o.Runs == 0 {
		o.Runs = int(min(max(10*math.Round(defaultEvents/events/10), 20), 2000))
	}
	if events*float64(o.Runs) > mostEvents {
		return finding.Refuse(finding.Finding{Code: finding.TooManyEvents, Number: events * float64(o.Runs)})
	}
	var done atomic.Int64
	totals := make([]runSums, len(systems))
	for _, batch := range parallel.Map(batches, func(i int) []runSums {
		return runBatch(ctx, s, systems, i*o.Runs/batches, (i+1)*o.Runs/batches, o.Horizon, func() {
			if n := done.Add(1); o.Progress != nil {
				o.Progress(int(n), o.Runs)
			}
		})
	}) {
		for i := range batch {
			totals[i].merge(&batch[i])
		}
	}
	base := &totals[0]
	if base.runs == 0 {
		return ctx.Err()
	}
	if base.runs < o.Runs {
		r.Findings = append(r.Findings,
			finding.Finding{Code: finding.Interrupted, Count: base.runs, Limit: float64(o.Runs)})
	}
	if stops := float64(base.own[failures].Mean()+
		base.own[plannedStops].Mean()) * float64(base.runs); stops < fewStops {
		r.Findings = append(r.Findings, finding.Finding{Code: finding.FewStops, Count: int(math.Round(stops))})
	}
	for i, each := range systems {
		each.takeRuns(&totals[i], o.Horizon, s.Settings)
	}
	// Blocks that wear slowly are still young when a short horizon ends.
	sim, long := r.Simulation, r.Unavailability*stats.Number(o.Horizon)
	if gap := max(long-sim.Downtime, sim.Downtime-long); gap > long/10 && gap > 2*(sim.DowntimeBounds[1]-sim.Downtime) {
		r.Findings = append(r.Findings, finding.Finding{
			Code:   finding.ShortHorizon,
			Number: float64(sim.Downtime) * clock.HoursPerYear / o.Horizon,
			Limit:  float64(r.DowntimePerYear),
		})
	}
	return nil
}

// runBatch runs every design with the same random numbers.
func runBatch(
	ctx context.Context, s *study.Study, systems []*System, from, to int, horizon float64, ended func(),
) []runSums {
	if from == to {
		return nil
	}
	sums, runs, simulators := make([]runSums, len(systems)), make([]*rbd.Run, len(systems)),
		make([]*rbd.Simulator, len(systems))
	for i, each := range systems {
		simulators[i] = rbd.NewSimulator(each.Design.Model)
	}
	stop := func() bool { return ctx.Err() != nil }
	for run := from; run < to && !stop(); run++ {
		for i := range systems {
			runs[i] = simulators[i].Run(s.Seed, run, horizon, stop)
			if runs[i] == nil {
				return sums
			}
		}
		base := measure(systems[0].Design, runs[0], horizon)
		for i, each := range systems {
			t := &sums[i]
			for m, value := range measure(each.Design, runs[i], horizon) {
				t.own[m].Add(value)
				t.change[m].Add(value - base[m])
			}
			t.addBlocks(runs[i].BlockFailures, runs[i].Blame)
			t.events, t.runs = t.events+runs[i].Events, t.runs+1
		}
		ended()
	}
	return sums
}

func (r *System) takeRuns(t *runSums, horizon float64, s study.Settings) {
	own := func(m int) (stats.Number, stats.Interval) {
		bounds := t.own[m].Bounds(s.Confidence)
		bounds[0] = max(bounds[0], 0)
		return t.own[m].Mean(), bounds
	}
	none, h := stats.Undefined(), stats.Number(horizon)
	sim := &Simulation{
		Horizon: horizon, Runs: t.runs, Seed: s.Seed, Events: t.events, PlannedStops: t.own[plannedStops].Mean(),
		Lost: none, LostBounds: stats.Unbounded(), ProductionAvailability: none, Cost: none,
		CostBounds: stats.Unbounded(),
	}
	sim.Downtime, sim.DowntimeBounds = own(downtime)
	sim.Failures, sim.FailuresBounds = own(failures)
	sim.Availability, sim.AvailabilityBounds = 1-sim.Downtime/h, stats.Interval{
		max(1-sim.DowntimeBounds[1]/h, 0), 1 - sim.DowntimeBounds[0]/h,
	}
	if r.Design.Demand > 0 {
		sim.Lost, sim.LostBounds = own(lost)
		sim.ProductionAvailability = 1 - sim.Lost/(h*stats.Number(r.Design.Demand))
	}
	if costed(r.Design) {
		sim.Cost, sim.CostBounds = own(cost)
	}
	runs, ranked := float64(t.runs), len(r.Importance) > 0
	for i, b := range r.Blocks {
		blame := Blame{
			b.ID, t.failures[i] / runs, t.blame[i] / runs, stats.Ratio(t.blame[i]/runs, float64(sim.Downtime)),
		}
		sim.Blocks = append(sim.Blocks, blame)
		if !ranked {
			r.Importance = append(r.Importance, Importance{b.ID, blame.Share, none, none, b.Node})
		}
	}
	r.Simulation = sim
	r.rank()
	c := r.Change
	if c == nil {
		return
	}
	if down := t.change[downtime].Bounds(s.Confidence); !c.Availability.Defined() {
		c.Availability, c.AvailabilityBounds = 0-t.change[downtime].Mean()/h, stats.Interval{-down[1] / h, -down[0] / h}
	}
	if sim.Lost.Defined() {
		c.Lost, c.LostBounds = t.change[lost].Mean(), t.change[lost].Bounds(s.Confidence)
	}
	if sim.Cost.Defined() {
		c.Cost, c.CostBounds = t.change[cost].Mean(), t.change[cost].Bounds(s.Confidence)
	}
}

// firstFailures simulates the system's lives with no repair, and sorts them.
func firstFailures(ctx context.Context, m *rbd.Model, seed uint64) ([]float64, error) {
	each := min(max(200_000/len(m.Top.Blocks()), 100), 1600)
	lives := slices.Concat(parallel.Map(batches, func(batch int) []float64 {
		simulator, own := rbd.NewSimulator(m), make([]float64, each)
		for i := 0; i < each && ctx.Err() == nil; i++ {
			own[i] = simulator.FirstFailure(seed, batch*each+i)
		}
		return own
	})...)
	slices.Sort(lives)
	return lives, ctx.Err()
}
