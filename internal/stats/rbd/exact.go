package rbd

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
)

// Obstacle is why something has no exact answer.
type Obstacle string

// The obstacles. The first two also stand in the way of the reliability.
const (
	TooTangled    Obstacle = "too_tangled"
	Standby       Obstacle = "standby"        // one that is no Markov chain
	StandbyRepair Obstacle = "standby_repair" // its repairs are not exponential
	Crews         Obstacle = "crews"
	Spares        Obstacle = "spares"
	Tasks         Obstacle = "tasks"
	NoRepair      Obstacle = "no_repair" // there is no steady state at all
)

// mostVertices bounds the memory of a decision diagram, at about 300 MB.
const mostVertices = 4 << 20

// Exact is a model's logic, ready for exact answers.
type Exact struct {
	// Units fail independently: blocks, and the standby groups that are chains.
	Units     []*Node
	Obstacles []Obstacle
	diagram   *diagram // nil when too tangled
}

// Solve prepares a model.
func Solve(m *Model) *Exact {
	e, uses := &Exact{Obstacles: []Obstacle{}}, m.Top.Uses()
	meet := func(o Obstacle, met bool) {
		if met && !slices.Contains(e.Obstacles, o) {
			e.Obstacles = append(e.Obstacles, o)
		}
	}
	m.Top.Walk(func(n *Node) bool {
		idles := n.idles()
		chain := idles && isChain(n, uses)
		meet(Standby, idles && !chain)
		if n.Block != nil || chain {
			e.Units = append(e.Units, n)
		}
		meet(StandbyRepair, chain && (n.SwitchRepair != nil || slices.ContainsFunc(n.Of, func(member *Node) bool {
			return member.Block.Repair != nil && !memoryless(member.Block.Repair) || member.Block.Delay != nil
		})))
		return !chain
	})
	blocks := m.Top.Blocks()
	meet(Crews, m.Crews > 0 && m.Crews < len(blocks))
	for _, n := range blocks {
		meet(Spares, n.Block.Spare != nil)
		meet(Tasks, n.Block.Task != nil)
		meet(NoRepair, n.Block.Repair == nil)
	}
	e.order(m.Top, uses)
	meet(TooTangled, e.diagram == nil)
	return e
}

// HasReliability reports whether Reliability and MTTF may be called.
func (e *Exact) HasReliability() bool {
	return e.diagram != nil && !slices.Contains(e.Obstacles, Standby)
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
// and no task.
func (e *Exact) Reliability(t float64) float64 {
	return min(e.diagram.chances(e.unitsAt(t))[e.diagram.root].up, 1)
}

// Age returns the time at which the reliability has fallen to r.
func (e *Exact) Age(r float64) float64 {
	return math.Exp(stats.Root(func(u float64) float64 { return e.Reliability(math.Exp(u)) - r }, -100, 100, 1e-6))
}

// MTTF returns the integral of the reliability. It is taken over ln t, in steps
// that widen away from the median, since the fall there may be very steep.
func (e *Exact) MTTF() float64 {
	f := func(u float64) float64 { return e.Reliability(math.Exp(u)) * math.Exp(u) }
	median := e.Age(e.Reliability(0) / 2)
	sum := 0.0
	for _, way := range []float64{-1, 1} {
		for u, step := math.Log(median), 0.02; math.Abs(u) < 300; u, step = u+way*step, min(2*step, 8) {
			a, b := min(u, u+way*step), max(u, u+way*step)
			part := refine(f, a, b, gauss(f, a, b), 1e-10*median, 12)
			sum += part
			if part < 1e-11*median {
				break
			}
		}
	}
	return sum
}

func gauss(f func(float64) float64, a, b float64) float64 { return quad.Fixed(f, a, b, 7, nil, 0) }

func refine(f func(float64) float64, a, b, whole, tolerance float64, depth int) float64 {
	mid := (a + b) / 2
	left, right := gauss(f, a, mid), gauss(f, mid, b)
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

// Importance is what one unit means to the system.
type Importance struct {
	Birnbaum float64 // the chance that the system hangs on it
	Gain     float64 // what the system would gain if it never failed
	// Share is its part of the system's chance of being down. Units that must be
	// down together split that time equally, and so the shares add up to one.
	Share float64
}

// Steady returns the long run, by Units. The model must have no obstacle.
func (e *Exact) Steady() Steady {
	units, frequencies := make([]chance, len(e.Units)), make([]float64, len(e.Units))
	for i, n := range e.Units {
		if n.Block == nil {
			units[i], frequencies[i] = chainSteady(n)
		} else {
			up, down := n.Block.Life.Mean(), n.Block.Downtime()
			units[i], frequencies[i] = chance{up / (up + down), down / (up + down)}, 1/(up+down)
		}
	}
	system := e.diagram.chances(units)[e.diagram.root]
	s := Steady{Availability: min(system.up, 1), Unavailability: min(system.down, 1), Importance: e.importance(units)}
	for i, each := range s.Importance {
		s.Frequency += each.Birnbaum * frequencies[i]
	}
	return s
}

// ImportanceAt returns the importance of the Units to the reliability at a time.
func (e *Exact) ImportanceAt(t float64) []Importance { return e.importance(e.unitsAt(t)) }

// importance finds the shares as Aumann–Shapley values: each unit's gain,
// averaged as all the chances of being down grow together from nothing.
func (e *Exact) importance(units []chance) []Importance {
	all := make([]Importance, len(units))
	for i, b := range e.diagram.birnbaum(units) {
		all[i] = Importance{Birnbaum: b, Gain: b * units[i].down}
	}
	const points = 64
	scales, weights, scaled, sum := make([]float64, points), make([]float64, points), make([]chance, len(units)), 0.0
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

// Cuts returns the likeliest minimal cut sets, as indices of Units, and how many
// there are in all, which is undefined if the diagram is too tangled.
func (e *Exact) Cuts(most int) (sets [][]int32, count stats.Number) {
	if e.diagram == nil {
		return nil, stats.Undefined()
	}
	family := e.diagram.minimalCuts(mostVertices)
	if family == nil {
		return nil, stats.Undefined()
	}
	weights := make([]float64, len(e.Units))
	for i, unit := range e.Units {
		weights[i] = roughlyDown(unit)
		if unit.Block == nil && len(e.Obstacles) == 0 {
			c, _ := chainSteady(unit)
			weights[i] = c.down
		}
	}
	return family.likeliest(weights, most), stats.Number(family.count())
}

// roughlyDown is a unit's share of time down, as if its blocks were independent
// and one with no repair were down for an hour.
func roughlyDown(unit *Node) float64 {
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

// Exponential returns the life of a constant rate.
func Exponential(mean float64) life.Weibull { return life.Weibull{Beta: 1, Eta: mean} }
