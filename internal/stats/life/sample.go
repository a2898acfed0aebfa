// Package life fits distributions to lifetimes that may be suspended, seen
// only between inspections, or already old when observation began.
//
// MaxLikelihood and Regress make a Fit from a Sample; Fit.Bounds says how sure
// it is, and Fit.Test whether the data agree with it.
//
// Every function that returns an error checks its sample with [Sample.Validate], and works on a
// copy. Valid data that support no estimate give a [NoEstimate]. Ages may be in any one unit.
package life

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Life is the one form that every observation takes: the failure came after
// From and no later than To. From equals To for a failure whose time is known,
// To is +Inf for a suspension, and From is 0 for a left-censored life.
//
// A valid life has 0 ≤ Entry ≤ From ≤ To, and its Last age is positive and finite.
type Life struct {
	From, To float64
	Entry    float64 // age when observation began
	Count    float64 // how many lives were alike: a whole number up to MaxCount; 0 counts as 1
	// Residual marks a life that was under way, at an unknown age, when observation began
	// in a long run of renewals. From and To then count from that moment, and it must be
	// a failure of known time or a suspension. Only the Weibull and the exponential, by
	// maximum likelihood, use such lives; every other method leaves them out.
	Residual bool
}

// MaxCount is the greatest Count of a life.
const MaxCount = 10_000_000

// count returns how many lives l stands for.
func (l Life) count() float64 {
	if l.Count == 0 {
		return 1
	}
	return l.Count
}

// fault says what makes a life invalid, or returns "".
func (l Life) fault() string {
	switch {
	case !(0 <= l.Entry && l.Entry <= l.From && l.From <= l.To):
		return "it needs 0 ≤ Entry ≤ From ≤ To"
	case l.Last() == 0 || l.From > math.MaxFloat64:
		return "its age must be positive and finite"
	case !(l.Count >= 0 && l.Count <= MaxCount) || l.Count != math.Trunc(l.Count):
		return "its Count must be a whole number from 0 to MaxCount"
	case l.Residual && (l.Entry > 0 || !l.Exact() && !l.Suspended()):
		return "a residual life has no Entry, and no interval"
	}
	return ""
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

// Validate returns an error that wraps ErrInvalidLife for the first life that is not valid.
// An empty sample is valid.
func (s Sample) Validate() error {
	for i, l := range s {
		if fault := l.fault(); fault != "" {
			return fmt.Errorf("%w %+v at index %d: %s", ErrInvalidLife, l, i, fault)
		}
	}
	return nil
}

// validCopy validates a caller's sample, and returns a copy in which every life has its Count.
// The unexported functions of this package take such copies, and never change them.
func (s Sample) validCopy() (Sample, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	own := slices.Clone(s)
	for i := range own {
		own[i].Count = own[i].count()
	}
	return own, nil
}

// Counts returns the number of lives that ended and that did not.
func (s Sample) Counts() (failures, suspensions float64) {
	for _, l := range s {
		if l.Suspended() {
			suspensions += l.count()
		} else {
			failures += l.count()
		}
	}
	return failures, suspensions
}

// Exposure returns the time for which all the lives were watched.
func (s Sample) Exposure() float64 {
	sum := 0.0
	for _, l := range s {
		sum += l.count() * (l.Last() - l.Entry)
	}
	return sum
}

// Range returns the shortest and the longest life. They are +Inf and 0 for an empty sample.
func (s Sample) Range() (shortest, longest float64) {
	shortest = math.Inf(1)
	for _, l := range s { // the built-in min and max, which check for NaN, are several times slower
		if l.Last() < shortest {
			shortest = l.Last()
		}
		if l.Last() > longest {
			longest = l.Last()
		}
	}
	return shortest, longest
}

// exactTimes reports whether every failure has a known time.
func (s Sample) exactTimes() bool {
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
		n := len(merged) - 1
		if n >= 0 && merged[n].From == l.From && merged[n].To == l.To && merged[n].Entry == l.Entry {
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
