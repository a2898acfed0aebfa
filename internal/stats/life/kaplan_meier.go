package life

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/confia-rcm/confia/internal/stats"
)

// Step is the reliability from one age of failure up to the next, estimated
// without assuming a distribution.
type Step struct {
	Time        float64        `json:"time"`
	Reliability float64        `json:"reliability"`
	Bounds      stats.Interval `json:"bounds"`
	AtRisk      stats.Number   `json:"at_risk"`
	Failures    stats.Number   `json:"failures"`
}

// KaplanMeier returns the product-limit estimate of reliability, with
// Greenwood's bounds on the scale ln(−ln R). Where failures are known only
// within intervals it returns Turnbull's estimate, which has no such bounds.
// It needs 0 < confidence < 1. With no failure there are no steps.
func KaplanMeier(s Sample, confidence float64) ([]Step, error) {
	z, err := stats.NormalDeviate(confidence)
	if err != nil {
		return nil, err
	}
	s, err = s.validCopy()
	if err != nil {
		return nil, err
	}
	return kaplanMeier(s, z), nil
}

// kaplanMeier gives bounds of z standard errors.
func kaplanMeier(s Sample, z float64) []Step {
	s = s.WithoutResiduals()
	if neverAtRisk := func(l Life) bool { return l.Entry == l.To }; slices.ContainsFunc(s, neverAtRisk) {
		s = slices.DeleteFunc(slices.Clone(s), neverAtRisk)
	}
	if !s.exactTimes() {
		return turnbull(s)
	}
	entries := slices.Clone(s)
	slices.SortFunc(entries, func(a, b Life) int { return cmp.Compare(a.Entry, b.Entry) })
	steps := []Step{}
	reliability, variance, atRisk := 1.0, 0.0, 0.0
	for lives := s.sorted(); len(lives) > 0; {
		age := lives[0].From
		for ; len(entries) > 0 && entries[0].Entry < age; entries = entries[1:] {
			atRisk += entries[0].Count
		}
		var failed, gone float64
		for ; len(lives) > 0 && lives[0].From == age; lives = lives[1:] {
			gone += lives[0].Count
			if lives[0].Exact() {
				failed += lives[0].Count
			}
		}
		if failed > 0 {
			reliability *= 1 - failed/atRisk
			variance += failed / (atRisk * (atRisk - failed))
			bounds := stats.Unbounded()
			if reliability > 0 {
				power := math.Exp(z * math.Sqrt(variance) / -math.Log(reliability))
				bounds = stats.Between(math.Pow(reliability, power), math.Pow(reliability, 1/power))
			}
			steps = append(steps, Step{age, reliability, bounds, stats.Number(atRisk), stats.Number(failed)})
		}
		atRisk -= gone
	}
	return steps
}

// turnbull shares each life among the ages at which it may have ended, in
// proportion to the present estimate, until the estimate no longer moves.
func turnbull(s Sample) []Step {
	s = s.sorted()
	ages := []float64{math.Inf(1)}
	for _, l := range s {
		ages = append(ages, l.To)
	}
	slices.Sort(ages)
	ages = slices.Compact(ages)
	after := func(t float64) int { return sort.Search(len(ages), func(i int) bool { return ages[i] > t }) }
	type reach struct{ entry, first, end int }
	reaches := make([]reach, len(s))
	for i, l := range s {
		reaches[i] = reach{after(l.Entry), after(l.From), after(l.To)}
		if l.Exact() {
			reaches[i].first--
		}
	}
	// left[j] is the chance of lasting to ages[j] or beyond.
	left := make([]float64, len(ages)+1)
	for j := range ages {
		left[j] = 1 - float64(j)/float64(len(ages))
	}
	claims := make([]float64, len(left))
	entering := make([]float64, len(left))
	for range 5000 {
		clear(claims)
		clear(entering)
		for i, r := range reaches {
			claim := stats.Ratio(s[i].Count, left[r.first]-left[r.end]).Or(0)
			claims[r.first] += claim
			claims[r.end] -= claim
			entering[r.entry] += s[i].Count
		}
		claim := 0.0
		atRisk := 0.0
		lasting := 1.0
		moved := 0.0
		for j := range ages {
			claim += claims[j]
			atRisk += entering[j]
			failed := claim * (left[j] - left[j+1])
			moved = max(moved, math.Abs(left[j]-lasting))
			left[j] = lasting
			lasting *= max(0, 1-stats.Ratio(failed, atRisk).Or(0))
			atRisk -= failed
		}
		if moved < 1e-10 {
			break
		}
	}
	steps := []Step{}
	for j, age := range ages[:len(ages)-1] {
		if left[j]-left[j+1] > 1e-7 {
			steps = append(steps, Step{age, left[j+1], stats.Unbounded(), stats.Undefined(), stats.Undefined()})
		}
	}
	return steps
}
