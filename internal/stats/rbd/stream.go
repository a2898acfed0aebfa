package rbd

import (
	"math"
	"math/rand/v2"

	"github.com/confia-rcm/confia/internal/stats/life"
)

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
		s.scale = w.Eta
		s.power = 1 / w.Beta
		s.shift = w.Gamma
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
