package life

import (
	"math"

	"github.com/confia-rcm/confia/internal/stats"
)

// weibullSurface is the Weibull likelihood of lives whose failure times are
// known. For a given β the best η has a closed form, η^β = Σtᵢ^β / r, so a fit
// is one equation in β. Ages are held as ln(t/longest) ≤ 0: no power of them
// can overflow, whatever their unit and however steep the shape.
type weibullSurface struct {
	logLongest float64
	lives      []weibullLife
	failures   float64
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

// summit solves 1/β + mean(ln t of the failures) = Σt^β·ln t / Σt^β, whose
// left side less its right falls steadily with β.
func (w *weibullSurface) summit() (float64, bool) {
	meanFailed := w.failedSum / w.failures
	score := func(logBeta float64) float64 {
		beta := math.Exp(logBeta)
		sum, slope := w.exposure(beta)
		return 1 + beta*(meanFailed-slope/sum)
	}
	// Without ages at entry the root lies above this guess. With them it may
	// lie at β = 0, where rounding would in the end fake a crossing.
	guess := -math.Log(-meanFailed)
	logBeta, found := stats.Crossing(score, guess, 0.7, 40)
	return -logBeta, found && logBeta > guess-9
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
	// Newton's method, from outside the root of a convex function.
	u := -math.Sqrt(2*d) - d
	if side < 0 {
		u = math.Log1p(d + math.Sqrt(2*d))
	}
	for range 50 {
		slope := math.Expm1(u)
		step := (slope - u - d) / slope
		if u -= step; math.Abs(step) < 1e-7*math.Abs(u) {
			break
		}
	}
	return s.location - u/s.beta
}

// weigh uses that r·eᵘ has a gamma density.
func (s weibullSection) weigh(timeSuspended float64) (float64, func(float64) float64) {
	return s.logLik - math.Log(s.beta), func(location float64) float64 {
		return gammaAbove(s.failures+timeSuspended/2, s.failures*math.Exp(s.beta*(s.location-location)))
	}
}
