// Package life fits distributions to lifetimes that may be suspended, seen
// only between inspections, or already old when observation began.
//
// MaxLikelihood and Regress make a Fit from a Sample; Fit.Bounds says how sure
// it is, and Fit.Test whether the data agree with it.
package life

import (
	"cmp"
	"math"
	"slices"
)

// Life is the one form that every observation takes: the failure came after
// From and no later than To. From equals To for a failure whose time is known,
// To is +Inf for a suspension, and From is 0 for a left-censored life.
type Life struct {
	From, To float64
	Entry    float64 // age when observation began; at most From
	Count    float64 // how many lives were alike
	// Residual marks a life that was under way, at an unknown age, when observation began
	// in a long run of renewals. From and To then count from that moment, and it must be
	// a failure of known time or a suspension. Only the Weibull and the exponential, by
	// maximum likelihood, use such lives; every other method leaves them out.
	Residual bool
}

// Failure returns one life that ended at t > 0.
func Failure(t float64) Life { return Life{From: t, To: t, Count: 1} }

// Suspension returns one life that had not ended at t > 0.
func Suspension(t float64) Life { return Life{From: t, To: math.Inf(1), Count: 1} }

// Suspended reports whether the life was still going on when last seen.
func (l Life) Suspended() bool { return l.To > math.MaxFloat64 }

// Exact reports whether the time of failure is known.
func (l Life) Exact() bool { return l.From == l.To }

// Last returns the latest age that the life mentions.
func (l Life) Last() float64 {
	if l.Suspended() {
		return l.From
	}
	return l.To
}

// Sample is a set of lives, in any order.
type Sample []Life

// Counts returns the number of lives that ended and that did not.
func (s Sample) Counts() (failures, suspensions float64) {
	for _, l := range s {
		if l.Suspended() {
			suspensions += l.Count
		} else {
			failures += l.Count
		}
	}
	return failures, suspensions
}

// Exposure returns the time for which all the lives were watched.
func (s Sample) Exposure() float64 {
	sum := 0.0
	for _, l := range s {
		sum += l.Count * (l.Last() - l.Entry)
	}
	return sum
}

// Range returns the shortest and the longest life.
func (s Sample) Range() (shortest, longest float64) {
	shortest = math.Inf(1)
	for _, l := range s { // min and max, which look out for NaN, are several times slower
		if l.Last() < shortest {
			shortest = l.Last()
		}
		if l.Last() > longest {
			longest = l.Last()
		}
	}
	return shortest, longest
}

// timed reports whether every failure has a known time.
func (s Sample) timed() bool {
	return !slices.ContainsFunc(s, func(l Life) bool { return !l.Exact() && !l.Suspended() })
}

func (s Sample) hasResiduals() bool {
	return slices.ContainsFunc(s, func(l Life) bool { return l.Residual })
}

// WithoutResiduals returns the lives whose ages are known. It may be s itself.
func (s Sample) WithoutResiduals() Sample {
	if !s.hasResiduals() {
		return s
	}
	return slices.DeleteFunc(slices.Clone(s), func(l Life) bool { return l.Residual })
}

func (s Sample) truncated() bool {
	return slices.ContainsFunc(s, func(l Life) bool { return l.Entry > 0 })
}

// sorted returns the lives by age, a failure before a suspension of the same
// age, with equal lives merged into one. It must have no residual lives.
func (s Sample) sorted() Sample {
	out := slices.Clone(s)
	slices.SortFunc(out, func(a, b Life) int {
		if a.From != b.From {
			return cmp.Compare(a.From, b.From)
		}
		return cmp.Or(cmp.Compare(a.To, b.To), cmp.Compare(a.Entry, b.Entry))
	})
	merged := out[:0]
	for _, l := range out {
		if n := len(merged) - 1; n >= 0 && merged[n].From == l.From && merged[n].To == l.To &&
			merged[n].Entry == l.Entry {
			merged[n].Count += l.Count
		} else {
			merged = append(merged, l)
		}
	}
	return merged
}

// shifted returns the lives with ages counted from a failure-free period.
func (s Sample) shifted(by float64) Sample {
	out := make(Sample, 0, len(s))
	for _, l := range s {
		if l.Last() > by {
			out = append(out, Life{From: max(l.From-by, 0), To: l.To - by, Entry: max(l.Entry-by, 0), Count: l.Count})
		}
	}
	return out
}

// NoEstimate is the reason why data support no estimate.
type NoEstimate string

// The reasons.
const (
	NoFailures      NoEstimate = "no_failures"
	NoSpread        NoEstimate = "no_spread"        // the failures may all be at one age, and nothing outlived it
	NoMaximum       NoEstimate = "no_maximum"       // the likelihood rises without end
	NoInteriorPeak  NoEstimate = "no_interior_peak" // no failure-free period stands out
	TooFewFailures  NoEstimate = "too_few_failures"
	NeedsExactTimes NoEstimate = "needs_exact_times" // the method takes neither intervals nor ages at entry
	NeedsLikelihood NoEstimate = "needs_likelihood"  // the family has no probability paper
)

func (r NoEstimate) Error() string { return "no estimate: " + string(r) }
