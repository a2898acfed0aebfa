package life

import (
	"math/rand/v2"

	"github.com/confia-rcm/confia/internal/stats"
)

// Draws returns up to n distributions, each as frequent as the sample makes it
// believable, so that a decision can be tried against all of them. They come
// from the pivots, or where there are none from fitting resamples. It returns
// none for a sample that allows neither.
func (f *Fit) Draws(n int, seed uint64) []Distribution {
	if f.Line != nil {
		likeliest, err := MaxLikelihood(f.sample, f.Family)
		if err != nil {
			return nil
		}
		f = likeliest
	}
	if f.Family == FamilyWeibull3 {
		return f.resampled(n, seed)
	}
	p, ok := newPivots(f)
	if !ok {
		return nil
	}
	_, share := f.suspendedShares()
	rng, weigh := rand.New(rand.NewPCG(seed, 0)), f.surface.weigher(share)
	// A section is dear to prepare, so each serves several draws.
	const each = 8
	var draws []Distribution
	for i := 0; i < n; i += each {
		at := f.at
		if !f.fixed {
			at.spread = p.spreads.quantile((float64(i) + each/2) / float64(n))
		}
		s := f.surface.section(at.spread)
		peak, _ := s.peak()
		_, cdf := weigh(at.spread)
		for j := range each {
			u := (float64(j) + rng.Float64()) / each
			at.location, _ = stats.Crossing(func(location float64) float64 {
				return u - cdf(location)
			}, peak, at.sigma()/2, 1e3*at.sigma())
			draws = append(draws, f.form.at(at))
		}
	}
	return draws
}

func (f *Fit) resampled(n int, seed uint64) []Distribution {
	if !f.sample.timed() {
		return nil
	}
	var draws []Distribution
	source := newResampler(f, seed)
	for range n {
		s := source.draw()
		again, err := f.refit(s)
		if err != nil { // it shows no failure-free period
			again, err = MaxLikelihood(s, FamilyWeibull)
		}
		if err == nil {
			draws = append(draws, again.Dist)
		}
	}
	return draws
}
