package rbd

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// maxChainMembers keeps a standby group's Markov chain to a few hundred states.
const maxChainMembers = 6

// isChain reports whether a standby group is a Markov chain of its own: one
// runs at a time, of a few blocks that do not age and are used nowhere else.
func isChain(n *Node, uses map[*Node]int) bool {
	return n.K == 1 && len(n.Of) <= maxChainMembers && !slices.ContainsFunc(n.Of, func(member *Node) bool {
		return member.Block == nil || uses[member] > 1 || !memoryless(member.Block.Life)
	})
}

// chainAt returns a standby group's chance at a time, with no repair.
func chainAt(n *Node, t float64) chance {
	size := len(n.Of)
	rates := mat.NewDense(size+1, size+1, nil)
	for i, member := range n.Of {
		flow := t / member.Block.Life.Mean()
		rates.Set(i, i, -flow)
		for j := i + 1; j < size; j++ {
			rates.Set(i, j, flow*(1-n.SwitchFailure))
			flow *= n.SwitchFailure
		}
		rates.Set(i, size, flow)
	}
	var after mat.Dense
	after.Exp(rates)
	c := chance{down: min(max(after.At(0, size), 0), 1)}
	for i := range size {
		c.up += max(after.At(0, i), 0)
	}
	return c
}

// chainSteady returns a standby group's long-run chance and how often it fails.
// Its repairs must be exponential.
func chainSteady(n *Node) (c chance, frequency float64) {
	type state struct{ down, running int } // a set of members, and one of them or −1
	states := []state{{}}
	index := map[state]int{{}: 0}
	var rates []map[int]float64
	for i := 0; i < len(states); i++ {
		from := states[i]
		rates = append(rates, map[int]float64{})
		add := func(to state, rate float64) {
			if _, has := index[to]; !has && rate > 0 {
				index[to] = len(states)
				states = append(states, to)
			}
			rates[i][index[to]] += rate
		}
		for j, member := range n.Of {
			to := state{from.down &^ (1 << j), from.running}
			if to != from {
				if to.running < 0 {
					to.running = j
				}
				add(to, 1/member.Block.Repair.Mean())
			}
		}
		if from.running < 0 {
			continue
		}
		down := from.down | 1<<from.running
		rate := 1 / n.Of[from.running].Block.Life.Mean()
		for j := range n.Of {
			if down&(1<<j) == 0 {
				add(state{down, j}, rate*(1-n.SwitchFailure))
				down |= 1 << j
				rate *= n.SwitchFailure
			}
		}
		add(state{down, -1}, rate)
	}
	for i, p := range stationary(rates) {
		if states[i].running >= 0 {
			c.up += p
			continue
		}
		c.down += p
		for _, member := range n.Of {
			frequency += p / member.Block.Repair.Mean()
		}
	}
	return c, frequency
}

// stationary solves a chain by Grassmann, Taksar and Heyman's elimination, which
// never subtracts and so keeps the smallest probabilities.
func stationary(rates []map[int]float64) []float64 {
	n := len(rates)
	a := make([][]float64, n)
	for i, row := range rates {
		a[i] = make([]float64, n)
		for j, rate := range row {
			a[i][j] = rate
		}
	}
	for k := n - 1; k > 0; k-- {
		out := 0.0
		for _, rate := range a[k][:k] {
			out += rate
		}
		for i := range k {
			a[i][k] /= math.Max(out, math.SmallestNonzeroFloat64)
			for j := range k {
				a[i][j] += a[i][k] * a[k][j]
			}
		}
	}
	p, sum := make([]float64, n), 1.0
	p[0] = 1
	for k := 1; k < n; k++ {
		for i := range k {
			p[k] += p[i] * a[i][k]
		}
		sum += p[k]
	}
	for i := range p {
		p[i] /= sum
	}
	return p
}
