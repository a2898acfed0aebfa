package rbd

import (
	"math"
)

// timers is a fixed set of alarms, as a tournament: each slot of the tree holds
// the earlier of the two below it. Setting one allocates nothing.
type timers struct {
	due    []float64
	winner []int32
}

var off = math.Inf(1)

func newTimers(n int) timers {
	size := 2
	for size < n {
		size *= 2
	}
	return timers{make([]float64, size), make([]int32, 2*size)}
}

func (t *timers) clear() {
	for i := range t.due {
		t.due[i], t.winner[len(t.due)+i] = off, int32(i)
	}
	for slot := len(t.due) - 1; slot > 0; slot-- {
		t.winner[slot] = t.winner[2*slot]
	}
}

func (t *timers) set(id int, at float64) {
	t.due[id] = at
	for slot := (len(t.due) + id) / 2; slot > 0; slot /= 2 {
		first := t.winner[2*slot]
		second := t.winner[2*slot+1]
		if t.due[second] < t.due[first] {
			first = second
		}
		t.winner[slot] = first
	}
}

func (t *timers) next() (id int, at float64) { return int(t.winner[1]), t.due[t.winner[1]] }

// queue is first in, first out, and reuses its memory.
type queue[T any] struct {
	items []T
	head  int
}

func (q *queue[T]) len() int { return len(q.items) - q.head }
func (q *queue[T]) clear()   { q.items, q.head = q.items[:0], 0 }
func (q *queue[T]) first() T { return q.items[q.head] }

func (q *queue[T]) push(item T) {
	if q.head > 0 && q.head >= len(q.items)/2 {
		q.items = q.items[:copy(q.items, q.items[q.head:])]
		q.head = 0
	}
	q.items = append(q.items, item)
}

func (q *queue[T]) pop() T {
	q.head++
	return q.items[q.head-1]
}
