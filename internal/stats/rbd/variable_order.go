package rbd

import (
	"cmp"
	"slices"
)

// order finds an order of the units that keeps the decision diagram small, and
// builds it. No one rule suits every system, so each is tried with a small limit on the
// diagram's size, and then with larger ones.
func (e *Exact) order(top *Node, uses map[*Node]int) {
	sharedFirst := slices.Clone(e.Units)
	slices.SortStableFunc(sharedFirst, func(a, b *Node) int { return cmp.Compare(uses[b], uses[a]) })
	orders := slices.CompactFunc([][]*Node{clustered(top, e.Units), e.Units, sharedFirst}, slices.Equal)
	for limit := maxVertices >> 6; limit <= maxVertices; limit <<= 3 {
		for _, units := range orders {
			e.diagram = build(top, units, limit)
			if e.diagram != nil {
				e.Units = units
				return
			}
		}
	}
}

// clustered lists the units depth first, with the members of a group that share
// units side by side: the diagram must remember a unit until its last use.
func clustered(top *Node, units []*Node) []*Node {
	isUnit := map[*Node]bool{}
	for _, unit := range units {
		isUnit[unit] = true
	}
	var order []*Node
	seen := map[*Node]bool{}
	var visit func(*Node)
	visit = func(n *Node) {
		if seen[n] {
			return
		}
		seen[n] = true
		if isUnit[n] {
			order = append(order, n)
			return
		}
		for _, member := range arrange(n.Of, isUnit) {
			visit(member)
		}
	}
	visit(top)
	return order
}

// arrange takes next, among the members that use a unit already met, the one that
// leaves the fewest units to be remembered.
func arrange(members []*Node, isUnit map[*Node]bool) []*Node {
	type usage struct {
		members []int
		left    int
	}
	usages := map[*Node]*usage{}
	own := make([][]*usage, len(members))
	for i, member := range members {
		member.Walk(func(n *Node) bool {
			if isUnit[n] {
				u := cmp.Or(usages[n], &usage{})
				u.members = append(u.members, i)
				u.left++
				usages[n] = u
				own[i] = append(own[i], u)
			}
			return !isUnit[n]
		})
	}
	burden := func(i int) (n int) {
		for _, u := range own[i] {
			if u.left == len(u.members) {
				n++
			}
			if u.left == 1 {
				n--
			}
		}
		return n
	}
	var arranged []*Node
	var near []int
	met := make([]bool, len(members))
	for first := range members {
		if !met[first] {
			met[first] = true
			near = append(near, first)
		}
		for len(near) > 0 {
			next := slices.MinFunc(near, func(a, b int) int { return cmp.Compare(burden(a), burden(b)) })
			arranged = append(arranged, members[next])
			near = slices.DeleteFunc(near, func(i int) bool { return i == next })
			for _, u := range own[next] {
				u.left--
				if u.left < len(u.members)-1 {
					continue
				}
				for _, i := range u.members {
					if !met[i] {
						met[i] = true
						near = append(near, i)
					}
				}
			}
		}
	}
	return arranged
}
