package life

import (
	"math/rand/v2"

	"github.com/confia-rcm/confia/internal/stats/internal/check"
	"github.com/confia-rcm/confia/internal/stats/internal/solve"
)

// Draws returns n > 0 distributions that express the fit's uncertainty, so that a decision can be
// tried against them all. Each is as frequent as the sample makes it plausible, and the same seed
// gives the same draws. Those of a three-parameter Weibull come from refitting resamples, and
// are fewer if some resamples have no fit. The error wraps stats.ErrInvalid, or is a NoEstimate.
func (f *Fit) Draws(n int, seed uint64) ([]Distribution, error) {
	if n <= 0 {
		return nil, check.Invalid("%d draws", n)
	}
	f, err := f.byLikelihood()
	if err != nil {
		return nil, err
	}
	if f.Family == FamilyWeibull3 {
		return f.bootstrapDraws(n, seed)
	}
	p, ok := newPivots(f)
	if !ok {
		return nil, ErrTooFewFailures
	}
	return p.draws(n, seed), nil
}

// draws takes a stratified sample of spreads, and at each a stratified sample of locations.
func (p *pivots) draws(n int, seed uint64) []Distribution {
	const perSpread = 8 // a section is slow to prepare, so each serves several draws
	f := p.fit
	_, share := f.suspendedShares()
	weigh := f.surface.integrator(share)
	rng := rand.New(rand.NewPCG(seed, 0))
	draws := make([]Distribution, 0, n)
	for i := 0; i < n; i += perSpread {
		size := min(perSpread, n-i)
		at := f.at
		if !f.fixed {
			at.spread = p.spreads.quantile((float64(i) + float64(size)/2) / float64(n))
		}
		peak, _ := f.surface.section(at.spread).peak()
		_, cdf := weigh(at.spread)
		for j := range size {
			u := (float64(j) + rng.Float64()) / float64(size)
			excess := func(location float64) float64 { return u - cdf(location) }
			// A location beyond the reach of the search is taken at its end.
			at.location, _ = solve.DecreasingRoot(excess, peak, at.sigma()/2, 1e3*at.sigma())
			draws = append(draws, f.form.at(at))
		}
	}
	return draws
}

// bootstrapDraws refits n samples that are drawn from the fit.
func (f *Fit) bootstrapDraws(n int, seed uint64) ([]Distribution, error) {
	if !f.sample.exactTimes() {
		return nil, ErrNeedsExactTimes
	}
	var draws []Distribution
	source := newResampler(f, seed)
	for range n {
		s := source.draw()
		again, err := f.refit(s)
		if err != nil { // this resample shows no failure-free period
			again, err = maxLikelihood(s, FamilyWeibull)
		}
		if err == nil {
			draws = append(draws, again.Dist)
		}
	}
	if draws == nil {
		return nil, ErrTooFewFailures
	}
	return draws, nil
}
