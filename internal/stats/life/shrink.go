package life

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/confia-rcm/confia/internal/stats"
)

// Shrunk is one member's estimate, drawn toward that of its class.
type Shrunk struct {
	Belief
	// OwnWeight is how much of the estimate is the member's own, from 0 to 1.
	OwnWeight float64
}

// Shrink estimates a Weibull for each of several like units. They share one β,
// and their rates η^−β scatter about the class's as a gamma distribution whose
// width is learnt from the data. A unit with few failures thus stays near its
// class, and one with many keeps its own rate. The error is a NoEstimate.
func Shrink(members []Sample) ([]Shrunk, error) {
	c, err := newClass(members)
	if err != nil {
		return nil, err
	}
	spread, _, found := stats.Climb(func(spread float64) float64 {
		c.setShape(math.Exp(-spread))
		_, logLik := c.likeliestScatter()
		return logLik
	}, c.pooled.at.spread, 0.1, 5, 1e-4)
	if !found {
		return nil, NoMaximum
	}
	c.setShape(math.Exp(-spread))
	return c.estimates(), nil
}

// The scatter is the coefficient of variation of the members' rates.
const (
	leastScatter = 0.02
	mostScatter  = 3
)

type class struct {
	pooled   *Fit
	surfaces []*weibullSurface
	beta     float64
	exposure []float64 // each member's Σ(t/η)^β, with the pooled η
}

func newClass(members []Sample) (*class, error) {
	c := &class{exposure: make([]float64, len(members))}
	var all Sample
	for _, s := range members {
		all = append(all, s...)
		c.surfaces = append(c.surfaces, newWeibullSurface(s))
	}
	if !all.timed() {
		return nil, NeedsExactTimes
	}
	if failures, _ := all.Counts(); len(members) < 3 || failures < 6 {
		return nil, TooFewFailures
	}
	var err error
	c.pooled, err = MaxLikelihood(all, FamilyWeibull)
	return c, err
}

func (c *class) setShape(beta float64) {
	c.beta = beta
	for i, w := range c.surfaces {
		sum, _ := w.exposure(beta)
		c.exposure[i] = sum * math.Exp(beta*(w.logLongest-c.pooled.at.location))
	}
}

// profile returns the class's likeliest mean rate at a given scatter, and the
// log-likelihood with the members' own rates integrated out.
func (c *class) profile(scatter float64) (rate, logLik float64) {
	shape := 1 / (scatter * scatter)
	logRate, _ := stats.Crossing(func(logRate float64) float64 {
		score, rate := 0.0, math.Exp(logRate)
		for i, w := range c.surfaces {
			score += (w.failures - rate*c.exposure[i]) / (shape + rate*c.exposure[i])
		}
		return score
	}, 0, 0.5, 200)
	rate = math.Exp(logRate)
	for i, w := range c.surfaces {
		logLik -= (shape + w.failures) * math.Log1p(rate*c.exposure[i]/shape)
		if r := w.failures; r > 0 {
			logGamma, _ := math.Lgamma(r)
			logAges := w.failedSum + r*(w.logLongest-c.pooled.at.location)
			logLik += logGamma - mathext.Lbeta(shape, r) + r*math.Log(c.beta*rate/shape) + (c.beta-1)*logAges
		}
	}
	return rate, logLik
}

func (c *class) likeliestScatter() (scatter, logLik float64) {
	return stats.Peak(func(scatter float64) float64 {
		_, logLik := c.profile(scatter)
		return logLik
	}, leastScatter, mostScatter, 1e-3)
}

// estimates averages over the scatter, weighted by its likelihood. Taking the
// likeliest scatter alone would often take zero, and claim that all members
// are surely the same.
func (c *class) estimates() []Shrunk {
	type node struct{ shape, rate, logLik float64 }
	likeliest, top := c.likeliestScatter()
	scatters := []float64{likeliest}
	for scatter := 0.05; scatter < mostScatter; scatter += 0.1 {
		scatters = append(scatters, scatter)
	}
	nodes := make([]node, len(scatters))
	for j, scatter := range scatters {
		rate, logLik := c.profile(scatter)
		shape, information := 1/(scatter*scatter), 0.0
		for _, exposure := range c.exposure {
			information += 1 / (1/shape + 1/(rate*exposure))
		}
		// The class's rate is itself uncertain, which widens the scatter.
		nodes[j] = node{1 / (1/shape + 1/information), rate, logLik}
	}
	out := make([]Shrunk, len(c.surfaces))
	for i, w := range c.surfaces {
		var total, mean, square, own float64
		for _, n := range nodes {
			weight := math.Exp(n.logLik - top)
			shape, exposure := n.shape+w.failures, n.shape/n.rate+c.exposure[i]
			total += weight
			mean += weight * shape / exposure
			square += weight * shape * (shape + 1) / (exposure * exposure)
			own += weight * c.exposure[i] / exposure
		}
		mean, square = mean/total, square/total
		eta := math.Exp(c.pooled.at.location - math.Log(mean)/c.beta)
		out[i] = Shrunk{Belief{Weibull: Weibull{Beta: c.beta, Eta: eta}, evidence: mean * mean / (square - mean*mean)}, own / total}
	}
	return out
}
