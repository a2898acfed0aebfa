package interval

import (
	"math"

	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/stats/policy"
)

// ReplacementRates returns the tasks and the failures per unit of use of a part that is replaced at
// the interval t. Both are NaN where the model does not apply to the life.
func ReplacementRates(model policy.Model, d life.Distribution, t float64) (tasks, failures float64) {
	replacement, err := policy.NewReplacement(model, d, 0, 0)
	if err != nil {
		return math.NaN(), math.NaN()
	}
	return replacement.Rates(t)
}
