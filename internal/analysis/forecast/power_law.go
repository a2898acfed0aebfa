package forecast

import (
	"math"

	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/stats/trend"
)

// powerLaw is N(t) = (t/η)^β, at an age since the last overhaul.
type powerLaw struct {
	life.Weibull
	age, failures float64
	// strong is true for a trend that chance gives less than once in a hundred.
	strong bool
}

// powerLawOf returns a machine's trend as it stood at an age, or nil where it shows none.
func powerLawOf(whole *lives.Track, age float64) *powerLaw {
	const minFailures, minBeta, maxBeta = 8, 0.5, 2.5
	processes := whole.Until(age).Processes()
	running := processes[len(processes)-1:]
	times, end := running[0].Times, running[0].End
	test, err := trend.LewisRobinsonTest(running)
	if err != nil || len(times) < minFailures || test.Verdict(0.05) == trend.Stable {
		return nil
	}
	n, logs := float64(len(times)), 0.0
	for _, t := range times {
		logs += math.Log(end / t)
	}
	// Failures pass a trend test by lying close together, which makes β steeper than the future.
	beta := min(max(n/logs, minBeta), maxBeta)
	return &powerLaw{life.Weibull{Beta: beta, Eta: end * math.Pow(n, -1/beta)}, end, n, test.P <= 0.01}
}

// expected returns the failures within some more use.
func (p *powerLaw) expected(use float64) float64 {
	return p.failures * math.Expm1(p.Beta*math.Log1p(use/p.age))
}
