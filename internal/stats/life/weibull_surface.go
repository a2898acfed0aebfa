package life

import (
	"math"

	"github.com/confia-rcm/confia/internal/stats/internal/solve"
)

// weibullSurface is the Weibull likelihood of lives whose failure times are
// known. For a given β the best η has a closed form, η^β = Σtᵢ^β / r, so a fit
// is one equation in β. Ages are held as ln(t/longest) ≤ 0: no power of them
// can overflow, whatever their unit and however steep the shape.
type weibullSurface struct {
	logLongest float64
	lives      []weibullLife
	failures   float64
	late       bool    // some life has an age at entry
	failedSum  float64 // Σ ln(t/longest) over the failures
}

type weibullLife struct {
	logAge   float64
	logEntry float64 // ln(entry/age), −Inf for a life seen from new
	count    float64
}

func newWeibullSurface(s Sample) *weibullSurface {
	_, longest := s.Range()
	w := &weibullSurface{logLongest: math.Log(longest), lives: make([]weibullLife, len(s))}
	for i, l := range s {
		w.lives[i] = weibullLife{math.Log(l.From / longest), math.Inf(-1), l.Count}
		if l.Entry > 0 {
			w.lives[i].logEntry = math.Log(l.Entry / l.From)
			w.late = true
		}
		if l.Exact() {
			w.failures += l.Count
			w.failedSum += l.Count * w.lives[i].logAge
		}
	}
	return w
}

// exposure returns Σ(t^β − entry^β) and its derivative in β.
func (w *weibullSurface) exposure(beta float64) (sum, slope float64) {
	if !w.late {
		sum, slope, _ = powers(w.lives, beta)
		return sum, slope
	}
	for _, l := range w.lives {
		term := l.count * math.Exp(beta*l.logAge)
		if !math.IsInf(l.logEntry, -1) {
			seen := -math.Expm1(beta * l.logEntry)
			slope -= term * (1 - seen) * l.logEntry
			term *= seen
		}
		sum += term
		slope += term * l.logAge
	}
	return sum, slope
}

// argmax solves 1/β + mean(ln t of the failures) = Σt^β·ln t / Σt^β, whose
// left side less its right falls steadily with β.
func (w *weibullSurface) argmax() (float64, bool) {
	meanFailed := w.failedSum / w.failures
	score := func(logBeta float64) float64 {
		beta := math.Exp(logBeta)
		sum, slope := w.exposure(beta)
		return 1 + beta*(meanFailed-slope/sum)
	}
	// Without ages at entry the root lies above this guess. With them it may
	// lie at β = 0, where rounding would in the end fake a crossing.
	guess := -math.Log(-meanFailed)
	logBeta, settled := w.newton(guess, 1e-7)
	if settled {
		return -logBeta, true
	}
	logBeta, err := solve.DecreasingRoot(score, guess, 0.7, 40)
	return -logBeta, err == nil && logBeta > guess-9
}

// newton solves that equation in a few passes over the lives, where none entered late. It
// reports false if it has not settled.
func (w *weibullSurface) newton(logBeta, lastStep float64) (float64, bool) {
	if w.late {
		return 0, false
	}
	for range 12 {
		beta := math.Exp(logBeta)
		sum, mean, square := powers(w.lives, beta)
		mean, square = mean/sum, square/sum
		// On logarithms, β·gap = 1 is nearly a straight line.
		gap := mean - w.failedSum/w.failures
		step := 0.7
		if gap > 0 {
			step = min(max(-math.Log(beta*gap)/(1+beta*(square-mean*mean)/gap), -0.7), 0.7)
		}
		logBeta += step
		if math.Abs(step) < lastStep {
			return logBeta, true
		}
	}
	return 0, false
}

func (w *weibullSurface) section(spread float64) section {
	beta, r := math.Exp(-spread), w.failures
	sum, _ := w.exposure(beta)
	logMean := math.Log(sum / r)
	return weibullSection{
		beta: beta, failures: r,
		location: w.logLongest + logMean/beta,
		logLik:   -r*(spread+logMean+1+w.logLongest) + (beta-1)*w.failedSum,
	}
}

// weibullSection falls from its peak by r(eᵘ − 1 − u), u = β(peak − location).
type weibullSection struct{ beta, failures, location, logLik float64 }

func (s weibullSection) peak() (float64, float64) { return s.location, s.logLik }

func (s weibullSection) edge(drop, side float64) float64 {
	d := drop / s.failures
	if !(d > 0) {
		return s.location
	}
	// Newton's method on a convex function, from near the root or from outside it.
	v := -side * math.Sqrt(2*d)
	u := v - d
	switch {
	case d < 0.5: // the root's own series
		u = v * (1 + v*(-1./6+v*(1./36+v*(-1./270+v*(1./4320+v*(1./17010-v*139/5443200))))))
		if d < 0.01 {
			return s.location - u/s.beta
		}
	case side < 0:
		u = math.Log1p(d + v)
	}
	for range 50 {
		slope := math.Expm1(u)
		step := (slope - u - d) / slope
		u -= step
		if math.Abs(step) < 1e-7*math.Abs(u) {
			break
		}
	}
	return s.location - u/s.beta
}

// integrator uses that r·eᵘ has a gamma density, the same at every spread. Its integral is
// tabulated once, since a bound looks it up a thousand times.
func (w *weibullSurface) integrator(timeSuspended float64) sectionIntegral {
	const cells, drop = 512, 30
	shape := w.failures + timeSuspended/2
	unit := weibullSection{beta: 1, failures: shape}
	lowest := unit.edge(drop, -1)
	highest := unit.edge(drop, 1)
	logDensity := make([]float64, cells+1)
	for i := range logDensity {
		u := -lowest - (highest-lowest)*float64(i)/cells
		logDensity[i] = -shape * (math.Expm1(u) - u)
	}
	table := newCumulative(lowest, (highest-lowest)/cells, logDensity)
	offset := math.Log(shape / w.failures)
	return func(spread float64) (float64, func(float64) float64) {
		s := w.section(spread).(weibullSection)
		return s.logLik - math.Log(s.beta), func(location float64) float64 {
			return table.share(s.beta*(location-s.location) + offset)
		}
	}
}
