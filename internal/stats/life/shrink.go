package life

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/internal/check"
	"github.com/confia-rcm/confia/internal/stats/internal/solve"
)

// Shrunk is one unit's estimate, drawn toward that of its class.
type Shrunk struct {
	Weibull
	// Evidence is the gamma shape of the rate η^−β: the effective number of failures.
	Evidence float64
	// OwnWeight is how much of the estimate is the unit's own, from 0 to 1.
	OwnWeight float64
}

// EtaBounds bounds η with β held at its estimate, for 0 < confidence < 1. With an error,
// both sides are open.
func (s Shrunk) EtaBounds(confidence float64) (stats.Interval, error) {
	if err := cmp.Or(s.Validate(), check.Positive("evidence", s.Evidence), check.Confidence(confidence)); err != nil {
		return stats.Unbounded(), err
	}
	rate := Gamma{s.Evidence, 1 / s.Evidence}
	tail := (1 - confidence) / 2
	etaAt := func(p float64) float64 { return s.Eta * math.Pow(rate.Quantile(p), -1/s.Beta) }
	return stats.Between(etaAt(1-tail), etaAt(tail)), nil
}

// Shrink estimates a Weibull for each of three or more like units. They share one β,
// and their rates η^−β scatter about the class's as a gamma distribution whose
// width is learnt from the data. A unit with few failures thus stays near its
// class, and one with many keeps its own rate. They need six failures in all,
// each of known time. For valid samples the error is a NoEstimate.
func Shrink(members []Sample) ([]Shrunk, error) {
	if len(members) < 3 {
		return nil, ErrTooFewFailures
	}
	c, err := newClass(members)
	if err != nil {
		return nil, err
	}
	if _, err := c.fitShape(); err != nil {
		return nil, err
	}
	return c.estimates(), nil
}

// EqualRates tests whether units that share one β also share one η, against the scatter
// that Shrink allows. It returns the p-value of the likelihood ratio. Since β is free
// under both, early failures are not taken for unlike units. It needs two units and six
// failures, each of known time. With an error, which for valid samples is a NoEstimate, p is NaN.
func EqualRates(members []Sample) (p float64, err error) {
	c, err := newClass(members)
	if err != nil {
		return math.NaN(), err
	}
	c.setShape(math.Exp(-c.pooled.at.spread))
	_, alike := c.profile(minScatter)
	unlike, err := c.fitShape()
	if err != nil {
		return math.NaN(), err
	}
	// A scatter cannot be negative, which halves the tail of χ² on one degree of freedom.
	return math.Erfc(math.Sqrt(max(unlike-alike, 0))) / 2, nil
}

// The scatter is the coefficient of variation of the members' rates.
const (
	minScatter = 0.02
	maxScatter = 3
)

type class struct {
	pooled  *Fit
	members []classMember
	// At the shape last set: β, and the terms of the log-likelihood that no rate changes.
	beta, constant float64
}

type classMember struct {
	*residualSurface
	// At the shape last set, its likelihood is rate^failures × exp(−rate × exposure),
	// where the pooled fit has the rate 1.
	failures, exposure float64
}

func newClass(members []Sample) (*class, error) {
	members = slices.Clone(members)
	for i, s := range members {
		own, err := s.validCopy()
		if err != nil {
			return nil, fmt.Errorf("unit %d: %w", i, err)
		}
		members[i] = own
	}
	all := slices.Concat(members...)
	if !all.exactTimes() {
		return nil, ErrNeedsExactTimes
	}
	if failures, _ := all.Counts(); len(members) < 2 || failures < 6 {
		return nil, ErrTooFewFailures
	}
	c := &class{members: make([]classMember, len(members))}
	for i, s := range members {
		c.members[i].residualSurface = newResidualSurface(s)
	}
	var err error
	c.pooled, err = maxLikelihood(all, FamilyWeibull)
	return c, err
}

// fitShape sets the likeliest β, and returns its log-likelihood.
func (c *class) fitShape() (float64, error) {
	spread, logLik, err := solve.MaximizeFrom(func(spread float64) float64 {
		c.setShape(math.Exp(-spread))
		_, logLik := c.likeliestScatter()
		return logLik
	}, c.pooled.at.spread, 0.1, 5, 1e-4)
	if err != nil {
		return 0, ErrNoMaximum
	}
	c.setShape(math.Exp(-spread))
	return logLik, nil
}

func (c *class) setShape(beta float64) {
	c.beta, c.constant = beta, 0
	logEta := c.pooled.at.location
	logGamma, _ := math.Lgamma(1 + 1/beta)
	likeliest := math.NaN() // ln η of all the members together, at this β
	for i := range c.members {
		m := &c.members[i]
		w := m.known
		m.failures = w.failures + m.ended/beta
		m.exposure = 0
		if len(w.lives) > 0 {
			sum, _ := w.exposure(beta)
			m.exposure = sum * math.Exp(beta*(w.logLongest-logEta))
			logAges := w.failedSum + w.failures*(w.logLongest-logEta)
			c.constant += w.failures*math.Log(beta) + (beta-1)*logAges - m.ended*logGamma
		}
		for _, band := range m.open {
			if math.IsNaN(likeliest) {
				likeliest, _ = c.pooled.surface.section(-math.Log(beta)).peak()
			}
			slope, intercept := residualTangent(beta, math.Exp(beta*(band.logAge-likeliest)))
			m.exposure += band.count * slope * math.Exp(beta*(band.logAge-logEta))
			c.constant += band.count * intercept
		}
	}
}

// residualTangent returns the line intercept − slope × x that touches ln Q(1/β, x) at a
// cumulative hazard. In that form an open residual life is exposure like any other.
func residualTangent(beta, hazard float64) (slope, intercept float64) {
	logQ := logResidualSurvival(beta, hazard)
	slope = math.Exp(Gamma{Shape: 1 / beta, Scale: 1}.LogProb(hazard) - logQ)
	return slope, logQ + slope*hazard
}

// profile returns the class's likeliest mean rate at a given scatter, and the
// log-likelihood with the members' own rates integrated out.
func (c *class) profile(scatter float64) (rate, logLik float64) {
	shape := 1 / (scatter * scatter)
	logRate, _ := solve.DecreasingRoot(func(logRate float64) float64 {
		score, rate := 0.0, math.Exp(logRate)
		for _, m := range c.members {
			score += (m.failures - rate*m.exposure) / (shape + rate*m.exposure)
		}
		return score
	}, 0, 0.5, 200)
	rate = math.Exp(logRate)
	logLik = c.constant
	logGammaShape, _ := math.Lgamma(shape)
	logShare := math.Log(rate / shape)
	for _, m := range c.members {
		logLik -= (shape + m.failures) * math.Log1p(rate*m.exposure/shape)
		if m.failures > 0 {
			logGamma, _ := math.Lgamma(shape + m.failures)
			logLik += logGamma - logGammaShape + m.failures*logShare
		}
	}
	return rate, logLik
}

func (c *class) likeliestScatter() (scatter, logLik float64) {
	return solve.Maximize(func(scatter float64) float64 {
		_, logLik := c.profile(scatter)
		return logLik
	}, minScatter, maxScatter, 1e-3)
}

// estimates averages over the scatter, weighted by its likelihood. Taking the
// likeliest scatter alone would often take zero, and claim that all members
// are surely the same.
func (c *class) estimates() []Shrunk {
	type node struct{ shape, rate, weight float64 }
	likeliest, top := c.likeliestScatter()
	scatters := []float64{likeliest}
	for scatter := 0.05; scatter < maxScatter; scatter += 0.1 {
		scatters = append(scatters, scatter)
	}
	nodes := make([]node, len(scatters))
	for j, scatter := range scatters {
		rate, logLik := c.profile(scatter)
		shape := 1 / (scatter * scatter)
		information := 0.0
		for _, m := range c.members {
			information += 1 / (1/shape + 1/(rate*m.exposure))
		}
		// The class's rate is itself uncertain, which widens the scatter.
		nodes[j] = node{1 / (1/shape + 1/information), rate, math.Exp(logLik - top)}
	}
	out := make([]Shrunk, len(c.members))
	for i, m := range c.members {
		var total, mean, square, own float64
		for _, n := range nodes {
			shape := n.shape + m.failures
			exposure := n.shape/n.rate + m.exposure
			total += n.weight
			mean += n.weight * shape / exposure
			square += n.weight * shape * (shape + 1) / (exposure * exposure)
			own += n.weight * m.exposure / exposure
		}
		mean, square = mean/total, square/total
		eta := math.Exp(c.pooled.at.location - math.Log(mean)/c.beta)
		out[i] = Shrunk{Weibull{Beta: c.beta, Eta: eta}, mean * mean / (square - mean*mean), own / total}
	}
	return out
}
