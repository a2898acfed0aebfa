package life

import (
	"math"

	"github.com/confia-rcm/confia/internal/stats/internal/solve"
)

// surface is a sample's log-likelihood over location and spread. It is always
// taken one spread at a time, since each such section has a single peak.
type surface interface {
	section(spread float64) section
	// argmax returns the spread of the highest section.
	argmax() (spread float64, found bool)
	// integrator returns a function that integrates its sections. See suspendedShares for the argument.
	integrator(timeSuspended float64) sectionIntegral
}

// sectionIntegral treats the likelihood at a spread as a density of the location, and returns its log
// integral (up to a constant) and its distribution function.
type sectionIntegral func(spread float64) (logMass float64, cdf func(location float64) float64)

// section is the log-likelihood along the location, at one spread.
type section interface {
	peak() (location, logLik float64)
	// edge returns the location, below (side −1) or above (+1) the peak, at
	// which the log-likelihood has dropped by the given amount.
	edge(drop, side float64) float64
}

func newSurface(family Family, s Sample) surface {
	if family == FamilyWeibull && s.hasResiduals() {
		return newResidualSurface(s)
	}
	if (family == FamilyWeibull || family == FamilyExponential) && s.exactTimes() {
		return newWeibullSurface(s)
	}
	f := forms[family]
	lowest := math.Inf(1)
	highest := math.Inf(-1)
	for _, l := range s {
		lowest = min(lowest, f.axis(l.Last()))
		highest = max(highest, f.axis(l.Last()))
		if l.From > 0 {
			lowest = min(lowest, f.axis(l.From))
		}
	}
	return &numericSurface{form: f, sample: s.sorted(), highest: highest, extent: highest - lowest}
}

// numericSurface serves any family and any censoring.
type numericSurface struct {
	form            *form
	sample          Sample
	highest, extent float64 // of the ages, on the family's axis
}

func (n *numericSurface) argmax() (float64, bool) {
	height := func(spread float64) float64 {
		_, logLik := n.section(spread).peak()
		return logLik
	}
	spread, logLik, err := solve.MaximizeFrom(height, math.Log(n.extent/3), 0.5, 30, 1e-8)
	// Rounding can make a peak out of a plateau that never turns down, and so can
	// a scale that is about to overflow.
	const minProminence = 1e-6
	location, _ := n.section(spread).peak()
	remote := math.Exp(spread) > 100*n.extent || n.form.logarithmic && math.Abs(location-n.highest) > 200
	return spread, err == nil && !remote && logLik-height(spread+1) > minProminence &&
		logLik-height(spread-1) > minProminence
}

func (n *numericSurface) section(spread float64) section {
	s := &numericSection{width: math.Exp(spread), at: func(location float64) float64 {
		return logLikelihood(n.form.at(point{location: location, spread: spread}), n.sample)
	}}
	// Start from the longest life, where no survival chance underflows.
	step := max(s.width, n.extent/4)
	s.location, s.logLik, _ = solve.MaximizeFrom(s.at, n.highest, step, 1e4*step, 1e-8*s.width)
	return s
}

type numericSection struct {
	at                      func(location float64) float64 // the log-likelihood
	width, location, logLik float64
}

func (s *numericSection) peak() (float64, float64) { return s.location, s.logLik }

func (s *numericSection) edge(drop, side float64) float64 {
	above := func(location float64) float64 { return s.at(location) - s.logLik + drop }
	location, err := solve.FirstRoot(above, s.location, side*s.width/2, 1e4*s.width)
	if err != nil {
		return math.Inf(int(side))
	}
	return location
}

func (n *numericSurface) integrator(float64) sectionIntegral {
	return func(spread float64) (float64, func(float64) float64) {
		return n.section(spread).(*numericSection).integrate()
	}
}

func (s *numericSection) integrate() (float64, func(float64) float64) {
	const cells = 48
	lowest := s.edge(negligible, -1)
	highest := s.edge(negligible, 1)
	step := (highest - lowest) / cells
	if !(step > 0) || math.IsInf(step, 0) {
		return math.Inf(-1), func(float64) float64 { return 0 }
	}
	logDensity := make([]float64, cells+1)
	for i := range logDensity {
		logDensity[i] = s.at(lowest+float64(i)*step) - s.logLik
	}
	table := newCumulative(lowest, step, logDensity)
	return s.logLik + math.Log(table.total()), table.share
}

// negligible is the drop in log-likelihood beyond which integrals are cut off.
const negligible = 12
