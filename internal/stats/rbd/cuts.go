package rbd

import (
	"math"
	"slices"
)

// cutFamily is the minimal cut sets, as a zero-suppressed decision diagram: each
// path to always is a set, of the units at which it goes high.
type cutFamily struct{ diagram }

// minimalCuts follows Rauzy (1993). It returns nil if the limit is outgrown.
func (d *diagram) minimalCuts(limit int) *cutFamily {
	t := newTable(limit)
	join := func(v vertex) ref {
		if v.high == never {
			return v.low
		}
		return t.find(v)
	}
	// without drops the sets that already stop the part of the system from r on.
	var without func(sets, r ref) ref
	without = func(sets, r ref) ref {
		switch {
		case sets == never, r == always, t.full():
			return never
		case r == never, sets == always: // with no unit down, the system is up
			return sets
		}
		key := [3]ref{sets, r}
		kept, has := t.memo[key]
		if has {
			return kept
		}
		switch s, v := t.vertices[sets], d.vertices[r]; {
		case v.unit < s.unit:
			kept = without(sets, v.low)
		case v.unit > s.unit:
			kept = join(vertex{s.unit, without(s.low, r), without(s.high, r)})
		default:
			kept = join(vertex{s.unit, without(s.low, v.low), without(s.high, v.high)})
		}
		t.memo[key] = kept
		return kept
	}
	cuts := make([]ref, len(d.vertices))
	cuts[always] = always
	for r := 2; r < len(cuts); r++ {
		v := d.vertices[r]
		cuts[r] = join(vertex{v.unit, cuts[v.low], without(cuts[v.high], v.low)})
	}
	if t.full() {
		return nil
	}
	return &cutFamily{*t.extract(cuts[d.root])}
}

func (f *cutFamily) count() float64 {
	counts := make([]float64, len(f.vertices))
	counts[always] = 1
	for r := 2; r < len(counts); r++ {
		counts[r] = counts[f.vertices[r].low] + counts[f.vertices[r].high]
	}
	return counts[f.root]
}

// likeliest returns up to limit sets, those with the greatest product of weights, in that
// order. Each turn follows the best open branch to its end.
func (f *cutFamily) likeliest(weights []float64, limit int) [][]int32 {
	logs := make([]float64, len(weights))
	for i, w := range weights {
		logs[i] = math.Log(max(w, 1e-300))
	}
	best := make([]float64, len(f.vertices))
	best[never] = math.Inf(-1)
	for r := 2; r < len(best); r++ {
		v := f.vertices[r]
		best[r] = max(best[v.low], logs[v.unit]+best[v.high])
	}
	type branch struct {
		units []int32
		sum   float64
		at    ref
	}
	var sets [][]int32
	for open := []branch{{at: f.root}}; len(open) > 0 && len(sets) < limit; {
		top := 0
		for i, b := range open {
			if b.sum+best[b.at] > open[top].sum+best[open[top].at] {
				top = i
			}
		}
		b := open[top]
		open = slices.Delete(open, top, top+1)
		for b.at > always {
			v := f.vertices[b.at]
			taken := branch{append(slices.Clip(b.units), v.unit), b.sum + logs[v.unit], v.high}
			left := branch{b.units, b.sum, v.low}
			if best[v.low] > logs[v.unit]+best[v.high] {
				taken, left = left, taken
			}
			b = taken
			if left.at != never {
				open = append(open, left)
			}
		}
		sets = append(sets, b.units)
	}
	return sets
}
