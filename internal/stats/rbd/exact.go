package rbd

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/internal/check"
	"github.com/confia-rcm/confia/internal/stats/internal/solve"
	"github.com/confia-rcm/confia/internal/stats/life"
)

// Obstacle is why something has no exact answer. It is an error, and its value is a stable code.
type Obstacle string

// The obstacles. The first two also stand in the way of the reliability.
const (
	ErrTooComplex    Obstacle = "too_tangled"
	ErrStandby       Obstacle = "standby"        // one that is no Markov chain
	ErrStandbyRepair Obstacle = "standby_repair" // its repairs are not exponential
	ErrCrews         Obstacle = "crews"
	ErrSpares        Obstacle = "spares"
	ErrTasks         Obstacle = "tasks"
	ErrNoRepair      Obstacle = "no_repair" // there is no steady state at all
)

func (o Obstacle) Error() string { return "no exact answer: " + string(o) }

// maxVertices bounds the memory of a decision diagram, at about 300 MB.
const maxVertices = 4 << 20

// Exact is a model's logic, ready for exact answers.
type Exact struct {
	// Units fail independently: blocks, and the standby groups that are chains.
	Units     []*Node
	Obstacles []Obstacle
	diagram   *diagram // nil when too complex
}

// Solve prepares a model for exact answers. Only an invalid model is an error; what prevents
// some of the answers is listed in Obstacles.
func Solve(m *Model) (*Exact, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	e := &Exact{Obstacles: []Obstacle{}}
	uses := m.Top.Uses()
	addIf := func(o Obstacle, met bool) {
		if met && !slices.Contains(e.Obstacles, o) {
			e.Obstacles = append(e.Obstacles, o)
		}
	}
	m.Top.Walk(func(n *Node) bool {
		idles := n.idles()
		chain := idles && isChain(n, uses)
		addIf(ErrStandby, idles && !chain)
		if n.Block != nil || chain {
			e.Units = append(e.Units, n)
		}
		addIf(ErrStandbyRepair, chain && (n.SwitchRepair != nil || slices.ContainsFunc(n.Of, hasTimedRepair)))
		return !chain
	})
	blocks := m.Top.Blocks()
	addIf(ErrCrews, m.Crews > 0 && m.Crews < len(blocks))
	for _, n := range blocks {
		addIf(ErrSpares, n.Block.Spare != nil)
		addIf(ErrTasks, n.Block.Task != nil)
		addIf(ErrNoRepair, n.Block.Repair == nil)
	}
	e.order(m.Top, uses)
	addIf(ErrTooComplex, e.diagram == nil)
	return e, nil
}

// hasTimedRepair reports whether a block's time down is anything but exponential.
func hasTimedRepair(n *Node) bool {
	return n.Block.Delay != nil || n.Block.Repair != nil && !memoryless(n.Block.Repair)
}

// HasReliability reports whether Reliability, Age, MTTF and ImportanceAt have an answer.
func (e *Exact) HasReliability() bool { return e.reliabilityObstacle() == nil }

func (e *Exact) reliabilityObstacle() error {
	switch {
	case e.diagram == nil:
		return ErrTooComplex
	case slices.Contains(e.Obstacles, ErrStandby):
		return ErrStandby
	}
	return nil
}

func (e *Exact) unitsAt(t float64) []chance {
	units := make([]chance, len(e.Units))
	for i, n := range e.Units {
		if n.Block == nil {
			units[i] = chainAt(n, t)
		} else {
			log := n.Block.Life.LogSurvival(t)
			units[i] = chance{math.Exp(log), -math.Expm1(log)}
		}
	}
	return units
}

// Reliability returns the chance of running from new to a time, with no repair
// and no task. The time must be finite and at least 0.
func (e *Exact) Reliability(t float64) (float64, error) {
	if err := cmp.Or(check.NonNegative("time", t), e.reliabilityObstacle()); err != nil {
		return math.NaN(), err
	}
	return e.reliability(t), nil
}

func (e *Exact) reliability(t float64) float64 {
	return min(e.diagram.chances(e.unitsAt(t))[e.diagram.root].up, 1)
}

// Age returns the time at which the reliability has fallen to r, for 0 < r < 1. It is an error
// if that does not happen between e⁻¹⁰⁰ and e¹⁰⁰.
func (e *Exact) Age(r float64) (float64, error) {
	if err := cmp.Or(check.OpenProbability("reliability", r), e.reliabilityObstacle()); err != nil {
		return math.NaN(), err
	}
	logAge, err := solve.Root(func(u float64) float64 { return e.reliability(math.Exp(u)) - r }, -100, 100, 1e-6)
	if err != nil {
		return math.NaN(), check.Invalid("the reliability is never %v", r)
	}
	return math.Exp(logAge), nil
}

// MTTF returns the integral of the reliability. It is taken over ln t, in steps
// that widen away from the median, since the fall there may be very steep.
func (e *Exact) MTTF() (float64, error) {
	if err := e.reliabilityObstacle(); err != nil {
		return math.NaN(), err
	}
	median, err := e.Age(e.reliability(0) / 2)
	if err != nil {
		return math.NaN(), err
	}
	f := func(u float64) float64 { return e.reliability(math.Exp(u)) * math.Exp(u) }
	sum := 0.0
	for _, way := range []float64{-1, 1} {
		u, step := math.Log(median), 0.02
		for math.Abs(u) < 300 {
			next := u + way*step
			a, b := min(u, next), max(u, next)
			part := refine(f, a, b, gauss(f, a, b), 1e-10*median, 12)
			sum += part
			if part < 1e-11*median {
				break
			}
			u = next
			step = min(2*step, 8)
		}
	}
	return sum, nil
}

func gauss(f func(float64) float64, a, b float64) float64 { return quad.Fixed(f, a, b, 7, nil, 0) }

func refine(f func(float64) float64, a, b, whole, tolerance float64, depth int) float64 {
	mid := (a + b) / 2
	left := gauss(f, a, mid)
	right := gauss(f, mid, b)
	if depth == 0 || math.Abs(left+right-whole) <= tolerance {
		return left + right
	}
	return refine(f, a, mid, left, tolerance, depth-1) + refine(f, mid, b, right, tolerance, depth-1)
}

// Steady is the long run of a system.
type Steady struct {
	Availability, Unavailability float64
	Frequency                    float64 // of the system's failures
	Importance                   []Importance
}

// Importance is the importance measures of one unit.
type Importance struct {
	Birnbaum float64 // the chance that the system's state depends on it
	Gain     float64 // what the system would gain if it never failed
	// Share is its part of the system's chance of being down. Units that must be
	// down together split that time equally, and so the shares add up to one.
	Share float64
}

// Steady returns the long run, by Units. The error is the first of the Obstacles.
func (e *Exact) Steady() (Steady, error) {
	if len(e.Obstacles) > 0 {
		return Steady{}, e.Obstacles[0]
	}
	units := make([]chance, len(e.Units))
	frequencies := make([]float64, len(e.Units))
	for i, n := range e.Units {
		if n.Block == nil {
			units[i], frequencies[i] = chainSteady(n)
		} else {
			up := n.Block.Life.Mean()
			down := n.Block.Downtime()
			units[i] = chance{up / (up + down), down / (up + down)}
			frequencies[i] = 1 / (up + down)
		}
	}
	system := e.diagram.chances(units)[e.diagram.root]
	s := Steady{Availability: min(system.up, 1), Unavailability: min(system.down, 1), Importance: e.importance(units)}
	for i, each := range s.Importance {
		s.Frequency += each.Birnbaum * frequencies[i]
	}
	return s, nil
}

// ImportanceAt returns the importance of the Units to the reliability at a time, which must be
// finite and at least 0.
func (e *Exact) ImportanceAt(t float64) ([]Importance, error) {
	if err := cmp.Or(check.NonNegative("time", t), e.reliabilityObstacle()); err != nil {
		return nil, err
	}
	return e.importance(e.unitsAt(t)), nil
}

// importance finds the shares as Aumann–Shapley values: each unit's gain,
// averaged as all the chances of being down grow together from nothing.
func (e *Exact) importance(units []chance) []Importance {
	all := make([]Importance, len(units))
	for i, b := range e.diagram.birnbaum(units) {
		all[i] = Importance{Birnbaum: b, Gain: b * units[i].down}
	}
	const points = 64
	scales := make([]float64, points)
	weights := make([]float64, points)
	scaled := make([]chance, len(units))
	sum := 0.0
	quad.Legendre{}.FixedLocations(scales, weights, 0, 1)
	for k, scale := range scales {
		for i, u := range units {
			scaled[i] = chance{1 - scale*u.down, scale * u.down}
		}
		for i, b := range e.diagram.birnbaum(scaled) {
			all[i].Share += weights[k] * b * units[i].down
			sum += weights[k] * b * units[i].down
		}
	}
	for i := range all {
		all[i].Share /= sum // undefined for a system that is never down
	}
	return all
}

// Cuts returns the likeliest minimal cut sets, up to a limit ≥ 0, as indices of Units, and how many
// there are in all. With an error, such as ErrTooComplex, that count is undefined.
func (e *Exact) Cuts(limit int) (sets [][]int32, count stats.Number, err error) {
	if limit < 0 {
		return nil, stats.Undefined(), check.Invalid("a limit of %d cut sets", limit)
	}
	if e.diagram == nil {
		return nil, stats.Undefined(), ErrTooComplex
	}
	family := e.diagram.minimalCuts(maxVertices)
	if family == nil {
		return nil, stats.Undefined(), ErrTooComplex
	}
	weights := make([]float64, len(e.Units))
	for i, unit := range e.Units {
		weights[i] = roughUnavailability(unit)
		if unit.Block == nil && len(e.Obstacles) == 0 {
			c, _ := chainSteady(unit)
			weights[i] = c.down
		}
	}
	return family.likeliest(weights, limit), stats.Number(family.count()), nil
}

// roughUnavailability is a unit's share of time down, as if its blocks were independent
// and one with no repair were down for an hour.
func roughUnavailability(unit *Node) float64 {
	product := 1.0
	for _, n := range unit.Blocks() {
		down := n.Block.Downtime()
		if math.IsInf(down, 1) {
			down = 1
		}
		product *= down / (n.Block.Life.Mean() + down)
	}
	return product
}

// Exponential returns the life of a constant rate, with a mean > 0.
func Exponential(mean float64) life.Weibull { return life.Weibull{Beta: 1, Eta: mean} }
