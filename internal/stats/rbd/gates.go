package rbd

import "math"

// gate is a node while it is simulated.
type gate struct {
	up      bool
	surplus int // the members that are up, less those needed
	parents []edge
	members []*gate
	machine *machine // nil for a group

	wanted int // how many groups have it running; at 0 it is idle
	flow   float64
	series bool

	// For a standby group.
	needed, short int
	running       []bool
	switches      []*machine // one for each member, if switching can fail
	switchFailure float64
	transfer      bool // a running member has just stopped
}

// edge is a gate's place among a parent's members.
type edge struct {
	parent *gate
	index  int
}

// connect makes the gate of a node, after those of its members.
func (s *Simulator) connect(n *Node, made map[*Node]*gate) *gate {
	if made[n] != nil {
		return made[n]
	}
	if n.Block != nil {
		made[n] = s.addMachine(n.Name, n.Block, s.index[n]).gate
		return made[n]
	}
	standby := n.idles()
	var members []*gate
	var switches []*machine
	for _, member := range n.Of {
		g := s.connect(member, made)
		// A switch is a block in series with its member, which fails only on demand.
		if standby && n.SwitchFailure > 0 {
			first := member.Blocks()[0]
			b := &Block{Repair: n.SwitchRepair}
			if b.Repair == nil {
				b.Repair = first.Block.Repair
			}
			m := s.addMachine(n.Name+"\x00"+member.Name+"\x00"+first.Name, b, s.index[first])
			g = s.addGroup(2, []*gate{g, m.gate})
			switches = append(switches, m)
		}
		members = append(members, g)
	}
	g := s.addGroup(n.K, members)
	made[n] = g
	if standby {
		g.running = make([]bool, len(members))
		g.switches = switches
		g.switchFailure = n.SwitchFailure
	}
	// "2 of 2" is a series in its logic, but its capacities add up.
	g.series = g.series && !n.AddsCapacity
	return g
}

func (s *Simulator) addGroup(k int, members []*gate) *gate {
	g := &gate{members: members, needed: k, series: k == len(members)}
	for i, member := range members {
		member.parents = append(member.parents, edge{g, i})
	}
	s.gates = append(s.gates, g)
	return g
}

// resetGates makes every gate up and idle, with the first members of a standby chosen.
func (s *Simulator) resetGates() {
	for _, g := range s.gates {
		g.up = true
		g.surplus = len(g.members) - g.needed
		g.wanted = 0
		g.short = 0
		g.transfer = false
		for i := range g.running {
			g.running[i] = i < g.needed
		}
		g.flow = g.capacity()
	}
}

// set changes a gate, and those above it that depend on it.
func (s *Simulator) set(g *gate, up bool) {
	g.up = up
	for _, e := range g.parents {
		p := e.parent
		if up {
			p.surplus++
		} else {
			p.surplus--
		}
		if p.running != nil {
			if !up && p.running[e.index] {
				p.running[e.index] = false
				p.short++
				p.transfer = true
				if p.wanted > 0 {
					s.want(g, -1)
				}
			}
			s.pending.push(p)
		}
		if p.up != (p.surplus >= 0) {
			s.set(p, up)
		}
	}
}

// stops reports whether the system would be down without a gate that is up.
func (s *Simulator) stops(g *gate) bool {
	propagate(g, -1)
	down := !s.top.up
	propagate(g, 1)
	return down
}

// propagate marks a gate up (change +1) or down (−1) as set does, but starts and stops no member.
func propagate(g *gate, change int) {
	g.up = change > 0
	for _, e := range g.parents {
		p := e.parent
		p.surplus += change
		if p.up != (p.surplus >= 0) {
			propagate(p, change)
		}
	}
}

// want adds change, +1 or −1, to the number of groups that run a gate. The gate starts when that
// number rises to 1, and stops when it falls to 0.
func (s *Simulator) want(g *gate, change int) {
	g.wanted += change
	if g.wanted != max(change, 0) {
		return
	}
	if g.machine != nil {
		s.setAgeing(g.machine, change > 0)
	}
	for i, member := range g.members {
		if g.running == nil || g.running[i] {
			s.want(member, change)
		}
	}
}

// refill starts waiting members of a standby group in place of those that
// stopped. One that comes back from repair to a group that is short needs no switch.
func (s *Simulator) refill(g *gate) {
	for i, member := range g.members {
		switch {
		case g.short == 0 || g.running[i] || !member.up:
		case g.transfer && g.switches != nil && g.switches[i].lives.uniform() < g.switchFailure:
			s.fail(g.switches[i])
		default:
			g.running[i], g.short = true, g.short-1
			if g.wanted > 0 {
				s.want(member, 1)
			}
		}
	}
	g.transfer = false
}

// capacity returns what a gate can carry, from its members' flows.
func (g *gate) capacity() float64 {
	switch {
	case !g.up:
		return 0
	case g.machine != nil && g.machine.Capacity > 0:
		return g.machine.Capacity
	case g.machine != nil || g.series:
		flow := math.Inf(1)
		for _, member := range g.members {
			flow = min(flow, member.flow)
		}
		return flow
	}
	flow := 0.0
	for i, member := range g.members {
		if g.running == nil || g.running[i] {
			flow += member.flow
		}
	}
	return flow
}

// reflow brings up to date the flow of a gate and of those above it.
func reflow(g *gate) {
	if flow := g.capacity(); flow != g.flow {
		g.flow = flow
		for _, e := range g.parents {
			reflow(e.parent)
		}
	}
}
