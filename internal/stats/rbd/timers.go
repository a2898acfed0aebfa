package rbd

import (
	"math"
	"math/rand/v2"

	"github.com/confia-rcm/confia/internal/stats/life"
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
		first, second := t.winner[2*slot], t.winner[2*slot+1]
		if t.due[second] < t.due[first] {
			first = second
		}
		t.winner[slot] = first
	}
}

func (t *timers) next() (id int, at float64) { return int(t.winner[1]), t.due[t.winner[1]] }

// stream draws from one law with random numbers of its own, which depend only on
// the seed, the run and its name. So the nth life of a block is the same in every
// scenario, and on any number of cores.
type stream struct {
	source rand.PCG
	name   uint64
	law    Duration
	// A Weibull is drawn without a call through the interface.
	scale, power, shift float64
}

func newStream(name string, law Duration) stream {
	s := stream{name: 14695981039346656037, law: law} // FNV-1a
	for _, b := range []byte(name) {
		s.name = (s.name ^ uint64(b)) * 1099511628211
	}
	if w, is := law.(life.Weibull); is {
		s.scale, s.power, s.shift = w.Eta, 1/w.Beta, w.Gamma
	}
	return s
}

// mix is SplitMix64's finaliser, which parts seeds that differ by one.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (s *stream) start(run uint64) { s.source.Seed(mix(run^s.name), mix(run+s.name+1)) }

func (s *stream) uniform() float64 { return (float64(s.source.Uint64()>>12) + 0.5) / (1 << 52) }

// draw returns a length of time, which is 0 with no law.
func (s *stream) draw() float64 {
	switch {
	case s.power == 1:
		return s.shift - s.scale*math.Log(s.uniform())
	case s.power > 0:
		return s.shift + s.scale*math.Exp(s.power*math.Log(-math.Log(s.uniform())))
	case s.law == nil:
		return 0
	}
	return max(s.law.Quantile(s.uniform()), 0)
}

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
		q.items, q.head = q.items[:copy(q.items, q.items[q.head:])], 0
	}
	q.items = append(q.items, item)
}

func (q *queue[T]) pop() T {
	q.head++
	return q.items[q.head-1]
}
