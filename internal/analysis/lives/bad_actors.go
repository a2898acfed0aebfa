package lives

import (
	"cmp"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
)

// unlikeLevel is the level at which pooled assets are held to fail at different rates.
const unlikeLevel = 0.02

// BadActor is an asset that fails far more often than the others of its group.
type BadActor struct {
	Asset    string `json:"asset"`
	Failures int    `json:"failures"`
	// Expected is what its use would have given at the group's rate.
	Expected float64 `json:"expected"`
}

// checkAlike tests whether the assets of a pooled fit share one life. Unlike assets with
// constant rates look like early failures when pooled.
func (f *Fit) checkAlike() {
	if max(len(f.tracks), len(f.assets)) < 2 {
		return
	}
	level := unlikeLevel
	if f.Value(life.Beta) < 1 { // a false "early failures" does more harm than a false warning
		level = 0.1
	}
	p, err := life.EqualRates(f.SamplesByAsset())
	if err != nil || p > level || p > unlikeLevel && f.Interval(life.Beta).Contains(1) {
		return
	}
	f.BadActors = badActors(f.byAsset())
	names := make([]string, len(f.BadActors))
	for i, actor := range f.BadActors {
		names[i] = actor.Asset
	}
	f.report(finding.UnlikeAssets, p).Other = strings.Join(names, ", ")
}

// badActors returns the assets whose failures are least likely at their common rate: the
// worst, and up to four more that would have so many less than one time in twenty.
func badActors(assets []assetSample) []BadActor {
	const maxNamed, unlikely = 5, 0.05
	type scored struct {
		BadActor
		p float64
	}
	var failures, use float64
	for _, m := range assets {
		n, _ := m.sample.Counts()
		failures += n
		use += m.sample.Exposure()
	}
	all := make([]scored, len(assets))
	for i, m := range assets {
		n, _ := m.sample.Counts()
		expected := failures * m.sample.Exposure() / use
		poisson := stats.Count{Mean: expected, Variance: expected}
		all[i] = scored{BadActor{m.name, int(n), expected}, 1 - poisson.CDF(int(n)-1)}
	}
	slices.SortStableFunc(all, func(a, b scored) int { return cmp.Or(cmp.Compare(a.p, b.p), b.Failures-a.Failures) })
	var actors []BadActor
	for i, each := range all[:min(len(all), maxNamed)] {
		if i == 0 || each.p < unlikely {
			actors = append(actors, each.BadActor)
		}
	}
	return actors
}
