package rbd

import (
	"math"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/testkit"
)

// long returns one long run, per unit of time.
func long(m *Model, horizon float64) Run {
	r := *testkit.OK(testkit.OK(NewSimulator(m)).Run(1, 0, horizon, nil))
	r.Downtime /= horizon
	r.Failures /= horizon
	r.Stops /= horizon
	r.Lost /= horizon
	r.Cost /= horizon
	return r
}

func with(n *Node, change func(*Block)) *Node {
	change(n.Block)
	return n
}

func TestSimulationAgreesWithClosedForms(t *testing.T) {
	a := block("a", 100, 25)
	b := block("b", 100, 25)
	spared := func(stock int) *Node {
		return with(block("a", 100, 1), func(b *Block) {
			b.Repair = Fixed(0)
			b.Spare = &Spare{stock, 50}
		})
	}
	for name, c := range map[string]struct {
		model Model
		down  float64
	}{
		"one crew":          {Model{Top: group(1, a, b), Crews: 1}, 1.0 / 13},
		"standby, one crew": {Model{Top: standby(a, b), Crews: 1}, 1.0 / 21},
		"a delay": {
			Model{Top: with(block("a", 100, 25), func(b *Block) { b.Delay = Fixed(15) })}, 40.0 / 140,
		},
		// With instant repairs the orders are Erlang's loss system, of stock + 1 servers.
		"no spare":  {Model{Top: spared(0)}, 0.5 / 1.5},
		"one spare": {Model{Top: spared(1)}, 0.125 / 1.625},
		// Gaver: with one crew, U = 1 − 1/(g + ρ), where g = E[exp(−λ × repair)].
		"a fixed repair": {Model{Crews: 1, Top: standby(
			with(block("a", 100, 1), func(b *Block) { b.Repair = Fixed(50) }),
			with(block("b", 100, 1), func(b *Block) { b.Repair = Fixed(50) }),
		)}, 1 - 1/(math.Exp(-0.5)+0.5)},
	} {
		testkit.Near(t, name, long(&c.model, 2e7).Downtime, c.down, 0.02)
	}
}

func TestSimulationAgreesWithExact(t *testing.T) {
	check := func(top *Node, horizon float64) {
		m := &Model{Top: top}
		steady := testkit.OK(testkit.OK(Solve(m)).Steady())
		r := long(m, horizon)
		tolerance := 8 / math.Sqrt(steady.Frequency*horizon)
		testkit.Near(t, "downtime", r.Downtime, steady.Unavailability, tolerance)
		testkit.Near(t, "failures", r.Failures, steady.Frequency, tolerance)
	}
	rapid.Check(t, func(rt *rapid.T) { check(randomDiagram(rt), 5e5) })
	check(series(block("s", 900, 9), &Node{
		K:             1,
		Standby:       true,
		SwitchFailure: 0.3,
		Of:            []*Node{block("a", 100, 25), block("b", 40, 60), block("c", 70, 30)},
	}), 2e7)
}

// For a Weibull of β = 2, ∫R up to t is η·(√π/2)·erf(t/η).
func TestTasks(t *testing.T) {
	worn := func(name string, task Task) *Node {
		return &Node{
			Name:  name,
			Block: &Block{Life: life.Weibull{Beta: 2, Eta: 100}, Repair: Fixed(20), Task: &task, FailureCost: 10},
		}
	}
	reliability := math.Exp(-0.25)
	up := 100 * math.Sqrt(math.Pi) / 2 * math.Erf(0.5)
	cycle := up + 2*reliability + 20*(1-reliability)
	r := long(&Model{Top: worn("a", Task{Every: 50, Duration: Fixed(2), Cost: 1})}, 1e7)
	testkit.Near(t, "downtime", r.Downtime, 1-up/cycle, 0.01)
	testkit.Near(t, "cost", r.Cost, (reliability+10*(1-reliability))/cycle, 0.01)
	testkit.Near(t, "stops", r.Stops, reliability/cycle, 0.01)

	sound := func(name string) *Node {
		return with(block(name, 1e15, 1), func(b *Block) {
			b.Task = &Task{Every: 100, Calendar: true, First: 50, Duration: Fixed(10), Cost: 1}
		})
	}
	testkit.Near(t, "one stop for both", long(&Model{Top: series(sound("a"), sound("b"))}, 1e4).Downtime, 0.1, 1e-9)
	testkit.Near(t, "one after the other", long(&Model{Top: series(sound("a"), sound("b")), Crews: 1}, 1e4).Downtime,
		0.2, 1e-9)
	r = long(&Model{Top: group(1, sound("a"), sound("b"))}, 1e4)
	testkit.Equal(t, "redundant blocks take turns", [2]float64{r.Downtime, r.Cost}, [2]float64{0, 0.02})
}

func TestCapacity(t *testing.T) {
	sized := func(name string, capacity float64) *Node {
		return with(block(name, 80, 20), func(b *Block) { b.Capacity = capacity })
	}
	m := &Model{Top: series(block("s", 90, 10), group(1, sized("a", 60), sized("b", 70))), Demand: 100}
	testkit.Near(t, "lost", long(m, 1e7).Lost, 100-0.9*(0.64*100+0.16*60+0.16*70), 0.01)
	m = &Model{Top: standby(sized("a", 60), sized("b", 60)), Demand: 100}
	testkit.Near(t, "only one runs", long(m, 1e7).Lost, 100-60*1.25/1.28125, 0.01)
}

// Idle trains do not age, so the lives of the two add up.
func TestFirstFailureOfStandbyTrains(t *testing.T) {
	worn := &Node{Name: "w", Block: &Block{Life: life.Weibull{Beta: 2, Eta: 100}}}
	s := testkit.OK(NewSimulator(&Model{Top: standby(series(block("a", 100, 1), block("b", 100, 1)), worn)}))
	sum := 0.0
	for run := range 50_000 {
		sum += s.FirstFailure(1, run)
	}
	testkit.Near(t, "MTTF", sum/50_000, 50+50*math.Sqrt(math.Pi), 0.01)
}

func fiveBlocks() *Model {
	one := func(name string) *Node {
		return &Node{Name: name, Block: &Block{Life: life.Weibull{Beta: 1.5, Eta: 1000}, Repair: Exponential(24)}}
	}
	return &Model{Top: series(one("A"), group(1, one("B"), one("C")), one("D"), one("E"))}
}

func TestARunAllocatesNothingAndCanBeStopped(t *testing.T) {
	m := fiveBlocks()
	m.Crews, m.Top.Of[1].Standby = 1, true
	s := testkit.OK(NewSimulator(m))
	testkit.Equal(t, "allocations", testing.AllocsPerRun(3, func() { testkit.OK(s.Run(1, 0, 1e6, nil)) }), 0)
	_, err := s.Run(1, 0, 1e18, func() bool { return true })
	testkit.Equal(t, "a stopped run", err, ErrStopped)
}

// Run it with -cpu 1,2,4 for the gain from cores.
func BenchmarkSimulation(b *testing.B) {
	var events, runs atomic.Int64
	b.ReportAllocs()
	b.RunParallel(func(pb *testing.PB) {
		s := testkit.OK(NewSimulator(fiveBlocks()))
		for pb.Next() {
			events.Add(int64(testkit.OK(s.Run(1, int(runs.Add(1)), 1e6, nil)).Events))
		}
	})
	b.ReportMetric(float64(events.Load())/b.Elapsed().Seconds(), "events/s")
}
