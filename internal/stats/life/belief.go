package life

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/confia-rcm/confia/internal/stats"
)

// Belief is a Weibull estimate together with its uncertainty, in a form that
// a simulation can draw from.
type Belief struct {
	Weibull
	// evidence is the gamma shape of the rate η^−β: the failures it rests on.
	evidence float64
	fit      *Fit // nil where β is taken as known
}

// Belief returns the belief of a two-parameter Weibull or exponential fitted
// by maximum likelihood. It reports false for any other fit.
func (f *Fit) Belief() (Belief, bool) {
	surface, ok := f.surface.(*weibullSurface)
	if !ok {
		return Belief{}, false
	}
	return Belief{Weibull{Beta: 1 / f.at.sigma(), Eta: math.Exp(f.at.location)}, surface.failures, f}, true
}

// Sampler returns a source of Weibulls, each as frequent as it is believable.
func (b Belief) Sampler(rng *rand.Rand) func() Weibull {
	shapes := []Weibull{b.Weibull}
	if b.fit != nil && !b.fit.fixed {
		if p, ok := newPivots(b.fit); ok {
			shapes = make([]Weibull, 100)
			for i := range shapes {
				spread := p.spreads.quantile((float64(i) + 0.5) / float64(len(shapes)))
				location, _ := b.fit.surface.section(spread).peak()
				shapes[i] = Weibull{Beta: math.Exp(-spread), Eta: math.Exp(location)}
			}
		}
	}
	rate := distuv.Gamma{Alpha: b.evidence, Beta: b.evidence, Src: rng}
	return func() Weibull {
		w := shapes[rng.IntN(len(shapes))]
		w.Eta *= math.Pow(rate.Rand(), -1/w.Beta)
		return w
	}
}

// EtaBounds bounds η with β held at its estimate.
func (b Belief) EtaBounds(confidence float64) stats.Interval {
	rate, tail := Gamma{b.evidence, 1 / b.evidence}, (1-confidence)/2
	return stats.Between(b.Eta*math.Pow(rate.Quantile(1-tail), -1/b.Beta), b.Eta*math.Pow(rate.Quantile(tail), -1/b.Beta))
}
