package life

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/confia-rcm/confia/internal/stats/internal/solve"
)

// residualSurface is the Weibull likelihood of a sample that has residual lives. In a long
// run of renewals, the time from an arbitrary moment to the next failure has the density
// R(t)/mean. Its chance of exceeding t is ∫ₜ^∞R/mean = Q(1/β, (t/η)^β), where Q is the
// regularised upper incomplete gamma function.
type residualSurface struct {
	// known has every life but the open ones. A residual life that ended adds its R(t)
	// there, as a suspension does.
	known *weibullSurface
	ended float64   // how many residual lives ended
	open  []ageBand // the residual lives that did not
}

// ageBand stands for lives of nearly one length.
type ageBand struct{ logAge, count float64 }

func newResidualSurface(s Sample) *residualSurface {
	r := &residualSurface{}
	known := make(Sample, 0, len(s))
	var open []ageBand
	for _, l := range s {
		switch {
		case !l.Residual:
			known = append(known, l)
		case l.Suspended():
			open = append(open, ageBand{math.Log(l.From), l.Count})
		default:
			r.ended += l.Count
			known = append(known, Life{From: l.From, To: math.Inf(1), Count: l.Count})
		}
	}
	r.known = newWeibullSurface(known)
	r.open = mergeBands(open)
	return r
}

// mergeBands joins lengths that lie within 1 %. Q is slow to work out, and the machines that
// never failed were nearly all watched for as long.
func mergeBands(all []ageBand) []ageBand {
	const width = 0.01
	slices.SortFunc(all, func(a, b ageBand) int { return cmp.Compare(a.logAge, b.logAge) })
	var merged []ageBand
	start := math.Inf(-1)
	for _, band := range all {
		if band.logAge-start > width {
			merged = append(merged, band)
			start = band.logAge
			continue
		}
		last := &merged[len(merged)-1]
		last.count += band.count
		last.logAge += (band.logAge - last.logAge) * band.count / last.count
	}
	return merged
}

// logResidualSurvival returns ln Q(1/β, x), for the cumulative hazard x.
func logResidualSurvival(beta, x float64) float64 {
	shape := 1 / beta
	if math.IsNaN(x) || math.IsInf(x, 1) {
		return math.Inf(-1)
	}
	if q := mathext.GammaIncRegComp(shape, x); q > 1e-300 {
		return math.Log(q)
	}
	logGamma, _ := math.Lgamma(shape)
	return (shape-1)*math.Log(x) - x - logGamma
}

// The shapes between which a maximum is looked for.
const minResidualShape, maxResidualShape = 0.02, 1e4

func (r *residualSurface) argmax() (float64, bool) {
	height := func(spread float64) float64 {
		_, logLik := r.section(spread).peak()
		return logLik
	}
	spread, _, err := solve.MaximizeFrom(height, 0, -0.4, 12, 1e-8)
	beta := math.Exp(-spread)
	return spread, err == nil && beta > minResidualShape && beta < maxResidualShape
}

// closedSection leaves out the open lives. Each residual life that ended then counts as
// 1/β of a failure, since the mean is ηΓ(1 + 1/β).
func (r *residualSurface) closedSection(spread float64) weibullSection {
	w, beta := r.known, math.Exp(-spread)
	failures := w.failures + r.ended/beta
	exposure, _ := w.exposure(beta)
	logMean := math.Log(exposure / failures)
	logGamma, _ := math.Lgamma(1 + 1/beta)
	logLik := -w.failures*(spread+w.logLongest) + (beta-1)*w.failedSum
	logLik -= failures*(logMean+1) + r.ended*(logGamma+w.logLongest)
	return weibullSection{beta: beta, failures: failures, location: w.logLongest + logMean/beta, logLik: logLik}
}

func (r *residualSurface) section(spread float64) section {
	if len(r.open) == 0 {
		return r.closedSection(spread)
	}
	return r.numericSection(spread)
}

func (r *residualSurface) numericSection(spread float64) *numericSection {
	closed := r.closedSection(spread)
	s := &numericSection{width: 1 / closed.beta, location: closed.location, logLik: closed.logLik}
	s.at = func(location float64) float64 {
		u := closed.beta * (closed.location - location)
		logLik := closed.logLik - closed.failures*(math.Expm1(u)-u)
		for _, band := range r.open {
			hazard := math.Exp(closed.beta * (band.logAge - location))
			logLik += band.count * logResidualSurvival(closed.beta, hazard)
		}
		return logLik
	}
	if len(r.open) > 0 { // start where no chance of survival underflows
		start := max(closed.location, r.open[len(r.open)-1].logAge)
		s.location, s.logLik, _ = solve.MaximizeFrom(s.at, start, s.width/2, 1e3*max(s.width, 1), 1e-8*s.width)
	}
	return s
}

func (r *residualSurface) integrator(float64) sectionIntegral {
	return func(spread float64) (float64, func(float64) float64) { return r.numericSection(spread).integrate() }
}

// ResidualSurvival returns the chance that no failure comes within t of an arbitrary moment,
// in a long run of renewals. The failure-free period must be 0, or it returns NaN.
func (w Weibull) ResidualSurvival(t float64) float64 {
	if w.Validate() != nil || w.Gamma != 0 || math.IsNaN(t) {
		return math.NaN()
	}
	return math.Exp(logResidualSurvival(w.Beta, w.CumulativeHazard(t)))
}

// MedianAgeAfter returns the median age of an item that has lasted t since an arbitrary
// moment in such a run. It is NaN where ResidualSurvival is.
func (w Weibull) MedianAgeAfter(t float64) float64 {
	chance := w.ResidualSurvival(t) / 2
	switch {
	case math.IsNaN(chance):
		return chance
	case chance < 1e-100:
		return t
	}
	return w.AgeAt(mathext.GammaIncRegCompInv(1/w.Beta, chance))
}
