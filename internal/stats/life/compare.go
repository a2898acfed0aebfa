package life

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/confia-rcm/confia/internal/stats"
)

// Candidate is one family's place in a comparison.
type Candidate struct {
	Family Family       `json:"distribution"`
	Fit    *Fit         `json:"-"`
	Reason NoEstimate   `json:"reason,omitempty"`
	LogLik stats.Number `json:"loglik"`
	AICc   stats.Number `json:"aicc"`
	Delta  stats.Number `json:"delta"` // AICc above the best
	// Plausible is true when the data cannot tell this family from the best.
	// That includes one that fits as well, and loses only for its extra parameter.
	Plausible bool `json:"plausible"`
}

// Compare fits every family and ranks them by AICc, the best first. Those without an AICc
// follow, and then those without an estimate. Only an invalid sample is an error.
func Compare(s Sample) ([]Candidate, error) {
	s, err := s.validCopy()
	if err != nil {
		return nil, err
	}
	s = s.WithoutResiduals() // so that all are fitted to the same lives
	ranking := make([]Candidate, len(Families))
	for i, family := range Families {
		c := Candidate{Family: family, LogLik: stats.Undefined(), AICc: stats.Undefined()}
		fit, err := maxLikelihood(s, family)
		if err == nil {
			c.Fit = fit
			c.LogLik = stats.Number(fit.LogLik)
			c.AICc = fit.AICc()
		} else {
			c.Reason, _ = errors.AsType[NoEstimate](err)
		}
		ranking[i] = c
	}
	order := func(c Candidate) float64 {
		if c.Fit == nil {
			return math.Inf(1)
		}
		return c.AICc.Or(math.MaxFloat64)
	}
	slices.SortStableFunc(ranking, func(a, b Candidate) int { return cmp.Compare(order(a), order(b)) })
	for i := range ranking {
		c := &ranking[i]
		c.Delta = c.AICc - ranking[0].AICc
		c.Plausible = c.Fit != nil && (c.Delta.Or(0) < 2 || c.LogLik > ranking[0].LogLik-1)
	}
	return ranking, nil
}
