package stats

import "math"

// Interval is a lower and an upper bound. An undefined side is open.
type Interval [2]Number

// Between returns the interval with the given ends.
func Between(lower, upper float64) Interval { return Interval{Number(lower), Number(upper)} }

// Unbounded returns the interval that is open on both sides.
func Unbounded() Interval { return Interval{Undefined(), Undefined()} }

// Holds reports whether x lies in the interval, its ends included. It is false for NaN.
func (i Interval) Holds(x float64) bool {
	return i[0].Or(math.Inf(-1)) <= x && x <= i[1].Or(math.Inf(1))
}
