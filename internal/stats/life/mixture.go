package life

import "math"

// Mixture is two Weibull populations in one sample.
type Mixture struct {
	Early, Late Weibull
	EarlyShare  float64
}

// TwoModes reports whether the sample looks like two populations: whether a
// mixture of two Weibulls explains it much better than one Weibull and than
// one lognormal, which bends on Weibull paper as a mixture does.
func TwoModes(s Sample) (Mixture, bool) {
	// The gain in log-likelihood that one true Weibull reaches in about one
	// sample of a hundred.
	const convincing = 7
	failures, _ := s.Counts()
	if failures < 10 || !s.timed() || s.truncated() {
		return Mixture{}, false
	}
	// A few points that lie on a line cannot show two modes.
	if line, err := Regress(s, FamilyWeibull, OnY, MedianRanks); err != nil || failures < 30 && line.Line.R > 0.96 {
		return Mixture{}, false
	}
	s = s.sorted()
	var best Mixture
	bestLogLik := math.Inf(-1)
	for _, share := range []float64{0.2, 0.5, 0.8} {
		if m, logLik := fitMixture(s, share*failures); logLik > bestLogLik {
			best, bestLogLik = m, logLik
		}
	}
	for _, family := range []Family{FamilyWeibull, FamilyLogNormal} {
		if single, err := MaxLikelihood(s, family); err != nil || bestLogLik-single.LogLik < convincing {
			return Mixture{}, false
		}
	}
	if best.Early.Eta > best.Late.Eta {
		best = Mixture{best.Late, best.Early, 1 - best.EarlyShare}
	}
	// Populations that lie on top of each other, or a few stray lives, are only a
	// shape that the Weibull lacks.
	apart := best.Late.Quantile(0.5) > best.Early.Quantile(0.9) || best.Late.Quantile(0.1) > best.Early.Quantile(0.5)*2
	return best, apart && min(best.EarlyShare, 1-best.EarlyShare) >= 0.05
}

// fitMixture runs expectation-maximisation on sorted lives, starting with the
// first failures in one population and the rest in the other.
func fitMixture(s Sample, firstFailures float64) (Mixture, float64) {
	membership := make([]float64, len(s))
	for i, l := range s {
		if l.Exact() && firstFailures > 0 {
			membership[i] = 1
			firstFailures -= l.Count
		}
	}
	var m Mixture
	logLik := math.Inf(-1)
	early, late := append(Sample(nil), s...), append(Sample(nil), s...)
	for range 60 {
		var inEarly, all float64
		for i, l := range s {
			early[i].Count, late[i].Count = l.Count*membership[i], l.Count*(1-membership[i])
			inEarly, all = inEarly+early[i].Count, all+l.Count
		}
		a, okA := fitPopulation(early)
		b, okB := fitPopulation(late)
		if !okA || !okB {
			return m, math.Inf(-1)
		}
		m = Mixture{a, b, inEarly / all}
		before := logLik
		logLik = 0
		for i, l := range s {
			x, y := math.Log(m.EarlyShare)+logChance(a, l), math.Log1p(-m.EarlyShare)+logChance(b, l)
			either := max(x, y) + math.Log1p(math.Exp(-math.Abs(x-y)))
			membership[i] = math.Exp(x - either)
			logLik += l.Count * either
		}
		if !(logLik-before > 0.01) {
			break
		}
	}
	return m, logLik
}

// fitPopulation refuses populations of a few failures and caps the shape,
// since any few close failures would otherwise make a mode of their own.
func fitPopulation(weighted Sample) (Weibull, bool) {
	const steepest = 12
	kept := make(Sample, 0, len(weighted))
	for _, l := range weighted {
		if l.Count > 1e-12 {
			kept = append(kept, l)
		}
	}
	if failures, _ := kept.Counts(); failures < 2.5 {
		return Weibull{}, false
	}
	surface := newWeibullSurface(kept)
	spread, found := surface.summit()
	if !found || spread < -math.Log(steepest) {
		spread = -math.Log(steepest)
	}
	location, _ := surface.section(spread).peak()
	return Weibull{Beta: math.Exp(-spread), Eta: math.Exp(location)}, true
}
