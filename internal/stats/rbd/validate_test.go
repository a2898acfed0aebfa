package rbd

import (
	"errors"
	"math"
	"testing"

	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/testkit"
)

func errOf[T any](_ T, err error) error { return err }

func wantError(t *testing.T, what string, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Errorf("%s: %v, want %v", what, got, want)
	}
}

func TestAnInvalidModelIsAnError(t *testing.T) {
	a := block("a", 100, 1)
	b := block("b", 100, 1)
	cycle := series(a, b)
	cycle.Of[1] = series(cycle)
	changed := func(change func(*Block)) *Model { return &Model{Top: with(block("c", 100, 1), change)} }
	for name, m := range map[string]*Model{
		"no model":                nil,
		"no top":                  {},
		"a nil member":            {Top: series(a, nil)},
		"a cycle":                 {Top: cycle},
		"an empty group":          {Top: series()},
		"none of two":             {Top: group(0, a, b)},
		"three of two":            {Top: group(3, a, b)},
		"a block with members":    {Top: &Node{Block: a.Block, K: 1, Of: []*Node{b}}},
		"a switch failure of 2":   {Top: &Node{K: 1, Of: []*Node{a, b}, Standby: true, SwitchFailure: 2}},
		"negative crews":          {Top: a, Crews: -1},
		"a demand of NaN":         {Top: a, Demand: math.NaN()},
		"no life":                 changed(func(b *Block) { b.Life = nil }),
		"a life of 0":             changed(func(b *Block) { b.Life = Exponential(0) }),
		"a negative mean life":    changed(func(b *Block) { b.Life = life.Normal{Mu: -1, Sigma: 1} }),
		"a negative repair":       changed(func(b *Block) { b.Repair = Fixed(-1) }),
		"a delay with no shape":   changed(func(b *Block) { b.Delay = life.Weibull{Eta: 1} }),
		"a negative stock":        changed(func(b *Block) { b.Spare = &Spare{Stock: -1} }),
		"a task with no interval": changed(func(b *Block) { b.Task = &Task{Calendar: true} }),
	} {
		wantError(t, name+", solved", errOf(Solve(m)), stats.ErrInvalid)
		wantError(t, name+", simulated", errOf(NewSimulator(m)), stats.ErrInvalid)
	}
}

func TestArgumentsOutOfRangeAreErrors(t *testing.T) {
	e := testkit.OK(Solve(fiveBlocks()))
	s := testkit.OK(NewSimulator(fiveBlocks()))
	_, _, errCuts := e.Cuts(-1)
	for name, err := range map[string]error{
		"a negative time":     errOf(e.Reliability(-1)),
		"importance at NaN":   errOf(e.ImportanceAt(math.NaN())),
		"a reliability of 90": errOf(e.Age(90)),
		"a negative limit":    errCuts,
		"an endless run":      errOf(s.Run(1, 0, math.Inf(1), nil)),
		"a run to NaN":        errOf(s.Run(1, 0, math.NaN(), nil)),
	} {
		wantError(t, name, err, stats.ErrInvalid)
	}
}

// A normal life of mean 1 and deviation 1 begins with a reliability of 0.84.
func TestNoAgeHasAReliabilityAboveThatAtTheStart(t *testing.T) {
	top := &Node{Block: &Block{Life: life.Normal{Mu: 1, Sigma: 1}}}
	wantError(t, "R = 0.9", errOf(testkit.OK(Solve(&Model{Top: top})).Age(0.9)), stats.ErrInvalid)
}

func TestAnObstacleIsTheErrorOfWhatItPrevents(t *testing.T) {
	worn := func() *Node { return &Node{Block: &Block{Life: life.Weibull{Beta: 2, Eta: 100}}} }
	wantError(t, "steady state", errOf(testkit.OK(Solve(&Model{Top: worn()})).Steady()), ErrNoRepair)
	e := testkit.OK(Solve(&Model{Top: standby(worn(), worn())}))
	wantError(t, "reliability", errOf(e.Reliability(10)), ErrStandby)
	wantError(t, "MTTF", errOf(e.MTTF()), ErrStandby)
}
