// Package rbd works out reliability block diagrams: exactly, by a binary
// decision diagram, and by discrete-event simulation.
//
// In both, a block ages whenever it is up and not idle in a standby group, even
// while the system is down; and a repair or a task makes it as good as new.
package rbd

import (
	"math"

	"github.com/confia-rcm/confia/internal/stats/life"
)

// Model is a system. Its nodes may be shared, but form no cycle. Validate gives the other
// rules. A model must not change while an Exact or a Simulator of it is in use.
type Model struct {
	Top    *Node
	Crews  int     // 0 for as many as are needed
	Demand float64 // 0 where production is not counted
}

// Node is a block, or a group that works while K of its members do.
type Node struct {
	Name  string
	Block *Block // nil for a group
	K     int
	Of    []*Node
	// AddsCapacity is true where the members' capacities add up even if all are needed.
	AddsCapacity bool
	// Standby is true where only K members run, and the others wait without ageing.
	Standby bool
	// SwitchFailure is the chance that a waiting member does not start. It is then
	// out for a SwitchRepair, or else for a repair of its first block.
	SwitchFailure float64
	SwitchRepair  Duration
}

// Block is something that fails and is repaired.
type Block struct {
	Life        life.Distribution
	Repair      Duration // nil if it is never repaired
	Delay       Duration // before a repair can begin; may be nil
	Spare       *Spare   // that a repair uses; may be nil
	Task        *Task    // may be nil
	Capacity    float64  // 0 for no limit
	FailureCost float64
}

// Duration is a law of lengths of time.
type Duration interface {
	Quantile(p float64) float64
	Mean() float64
}

// Fixed is a Duration that never varies.
type Fixed float64

// Quantile returns the length.
func (f Fixed) Quantile(float64) float64 { return float64(f) }

// Mean returns the length.
func (f Fixed) Mean() float64 { return float64(f) }

// Spare is a stock of one part. Each that is taken is ordered again at once.
type Spare struct {
	Stock    int
	LeadTime float64
}

// Task is a preventive renewal, at an age or on the calendar.
type Task struct {
	Every    float64
	Calendar bool
	First    float64 // on the calendar, when it first falls due
	Duration Duration
	Cost     float64
}

// idles reports whether the node is a standby group with more members than it runs.
func (n *Node) idles() bool { return n.Standby && n.K < len(n.Of) }

// Walk visits each node once, a group before its members. It leaves out the
// members of a group for which visit returns false, and any node that is nil.
func (n *Node) Walk(visit func(*Node) bool) {
	seen := map[*Node]bool{}
	var walk func(*Node)
	walk = func(n *Node) {
		if n == nil || seen[n] {
			return
		}
		seen[n] = true
		if visit(n) {
			for _, member := range n.Of {
				walk(member)
			}
		}
	}
	walk(n)
}

// Blocks returns the nodes that are blocks, in the order of their first use.
func (n *Node) Blocks() []*Node {
	var blocks []*Node
	n.Walk(func(each *Node) bool {
		if each.Block != nil {
			blocks = append(blocks, each)
		}
		return true
	})
	return blocks
}

// Uses counts the groups that each node is a member of.
func (n *Node) Uses() map[*Node]int {
	uses := map[*Node]int{}
	n.Walk(func(each *Node) bool {
		for _, member := range each.Of {
			uses[member]++
		}
		return true
	})
	return uses
}

// Downtime returns the mean time from a failure to its repair's end, which is
// +Inf with no repair.
func (b *Block) Downtime() float64 {
	switch {
	case b.Repair == nil:
		return math.Inf(1)
	case b.Delay == nil:
		return b.Repair.Mean()
	}
	return b.Repair.Mean() + b.Delay.Mean()
}

// memoryless reports whether a law is exponential.
func memoryless(d Duration) bool {
	w, is := d.(life.Weibull)
	return is && w.Beta == 1 && w.Gamma == 0
}

// Events estimates how many events a simulation has per unit of time. It is NaN for an
// invalid model.
func (m *Model) Events() float64 {
	if m.Validate() != nil {
		return math.NaN()
	}
	rate := 0.0
	for _, n := range m.Top.Blocks() {
		rate += 2 / n.Block.Life.Mean()
		if n.Block.Task != nil {
			rate += 2 / n.Block.Task.Every
		}
	}
	return rate
}
