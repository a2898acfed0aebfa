package criticality

import (
	"cmp"
	"math"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/scoring"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/study"
)

// unranked is the machine code of an asset that has no criticality.
const unranked = 5

// MachineCodes returns a function that gives an asset's code, from 1 to 10: its own
// under the scheme "rime", and otherwise its score in tenths of the highest. An asset
// with none has that of its class or its parent. c may be nil.
func MachineCodes(s *study.Study, c *Result) func(id string) int {
	codes := map[string]int{}
	if c == nil {
		c = &Result{}
	}
	for _, item := range c.Items {
		code := 10 * item.Score / c.Items[0].Score
		if k := slices.IndexFunc(item.Factors, func(f scoring.FactorScore) bool {
			return f.Name == "machine"
		}); k >= 0 {
			code = item.Factors[k].Score
		}
		key := asset.LooseKey(item.Entry.Asset)
		roundedUp := math.Ceil(stats.Number(code).Or(1) - 1e-9)
		codes[key] = max(codes[key], int(min(max(roundedUp, 1), 10)))
	}
	return func(id string) int {
		a := s.Register.Get(id)
		code := cmp.Or(codes[asset.LooseKey(id)], codes[asset.LooseKey(cmp.Or(a.Class, id))])
		for ; code == 0 && a.Parent != ""; a = s.Register.Get(a.Parent) {
			code = codes[asset.LooseKey(a.Parent)]
		}
		return cmp.Or(code, unranked)
	}
}
