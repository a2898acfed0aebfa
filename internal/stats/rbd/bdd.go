package rbd

import (
	"cmp"
	"math"
	"slices"
)

// ref is the index of a vertex. Vertices come after those that they point to.
type ref int32

const (
	never  ref = 0
	always ref = 1
)

// vertex asks whether one unit is down, and goes to high if it is.
type vertex struct {
	unit      int32
	low, high ref
}

// diagram is a reduced, ordered binary decision diagram of the system being down.
type diagram struct {
	vertices []vertex
	root     ref
}

// table makes vertices, each only once. When it has made too many it is full,
// and its answers mean nothing.
type table struct {
	vertices []vertex
	unique   map[vertex]ref
	memo     map[[3]ref]ref
	limit    int
}

func newTable(limit int) *table {
	end := vertex{unit: math.MaxInt32}
	return &table{[]vertex{end, end}, map[vertex]ref{}, map[[3]ref]ref{}, limit}
}

func (t *table) full() bool { return len(t.vertices)+len(t.memo) > t.limit }

func (t *table) find(v vertex) ref {
	r, has := t.unique[v]
	if !has {
		r = ref(len(t.vertices))
		t.vertices = append(t.vertices, v)
		t.unique[v] = r
	}
	return r
}

// ifThenElse returns "if f then g, else h".
func (t *table) ifThenElse(f, g, h ref) ref {
	switch {
	case f == always, g == h:
		return g
	case f == never, t.full():
		return h
	case g == always && h == never:
		return f
	}
	key := [3]ref{f, g, h}
	if r, has := t.memo[key]; has {
		return r
	}
	unit := min(t.vertices[f].unit, t.vertices[g].unit, t.vertices[h].unit)
	low, high := key, key
	for i, r := range key {
		if v := t.vertices[r]; v.unit == unit {
			low[i], high[i] = v.low, v.high
		}
	}
	v := vertex{unit, t.ifThenElse(low[0], low[1], low[2]), t.ifThenElse(high[0], high[1], high[2])}
	r := v.low
	if v.low != v.high {
		r = t.find(v)
	}
	t.memo[key] = r
	return r
}

// atLeast returns "at least m of the members", in m·(n − m + 1) steps.
func (t *table) atLeast(m int, members []ref) ref {
	// Each step is then one vertex on top of the last, where members are independent.
	slices.SortStableFunc(members, func(a, b ref) int { return cmp.Compare(t.vertices[a].unit, t.vertices[b].unit) })
	row := make([]ref, m+1)
	row[0] = always
	for i := len(members) - 1; i >= 0 && !t.full(); i-- {
		for j := min(m, len(members)-i); j >= max(1, m-i); j-- {
			row[j] = t.ifThenElse(members[i], row[j-1], row[j])
		}
	}
	return row[m]
}

// build makes the diagram with the units in the given order, or returns nil if
// it would outgrow the limit.
func build(top *Node, units []*Node, limit int) *diagram {
	t := newTable(limit)
	made := map[*Node]ref{}
	for i, unit := range units {
		made[unit] = t.find(vertex{int32(i), never, always})
	}
	var down func(*Node) ref
	down = func(n *Node) ref {
		if _, has := made[n]; !has {
			members := make([]ref, len(n.Of))
			for i, member := range n.Of {
				members[i] = down(member)
			}
			made[n] = t.atLeast(len(n.Of)-n.K+1, members)
		}
		return made[n]
	}
	root := down(top)
	if !t.full() {
		return t.extract(root)
	}
	return nil
}

// extract keeps only the vertices that the root leads to.
func (t *table) extract(root ref) *diagram {
	d := &diagram{vertices: t.vertices[:2:2]}
	moved := make([]ref, len(t.vertices))
	moved[always] = always
	var keep func(ref) ref
	keep = func(r ref) ref {
		if v := t.vertices[r]; r > always && moved[r] == 0 {
			v.low = keep(v.low)
			v.high = keep(v.high)
			moved[r] = ref(len(d.vertices))
			d.vertices = append(d.vertices, v)
		}
		return moved[r]
	}
	d.root = keep(root)
	return d
}

// chance is the probability of being up and that of being down. Both are kept,
// since one less the other would lose whichever is tiny.
type chance struct{ up, down float64 }

// chances returns the system's chance from each vertex on.
func (d *diagram) chances(units []chance) []chance {
	at := make([]chance, len(d.vertices))
	at[never].up, at[always].down = 1, 1
	for r := 2; r < len(at); r++ {
		v := d.vertices[r]
		u := units[v.unit]
		low := at[v.low]
		high := at[v.high]
		at[r] = chance{u.up*low.up + u.down*high.up, u.up*low.down + u.down*high.down}
	}
	return at
}

// birnbaum returns, for each unit, the probability that the system's state depends on it.
func (d *diagram) birnbaum(units []chance) []float64 {
	at := d.chances(units)
	reach := make([]float64, len(d.vertices))
	importance := make([]float64, len(units))
	reach[d.root] = 1
	for r := d.root; r > always; r-- {
		v := d.vertices[r]
		gap := at[v.high].down - at[v.low].down
		if at[v.low].down > 0.5 {
			gap = at[v.low].up - at[v.high].up
		}
		importance[v.unit] += reach[r] * max(gap, 0)
		reach[v.low] += reach[r] * units[v.unit].up
		reach[v.high] += reach[r] * units[v.unit].down
	}
	return importance
}
