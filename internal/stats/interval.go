package stats

import (
	"encoding/json"
	"fmt"
	"math"

	"github.com/confia-rcm/confia/internal/stats/internal/check"
)

// Interval is a lower and an upper bound. An undefined side is open. In JSON it is the
// array [lower, upper].
type Interval struct{ Lower, Upper Number }

// Between returns the interval with the given ends.
func Between(lower, upper float64) Interval { return Interval{Number(lower), Number(upper)} }

// Unbounded returns the interval that is open on both sides.
func Unbounded() Interval { return Interval{Undefined(), Undefined()} }

// Contains reports whether x lies in the interval, its ends included. It is false for NaN.
func (i Interval) Contains(x float64) bool {
	return i.Lower.Or(math.Inf(-1)) <= x && x <= i.Upper.Or(math.Inf(1))
}

// MarshalJSON writes an array of two numbers, with null for an open side.
func (i Interval) MarshalJSON() ([]byte, error) { return json.Marshal([2]Number{i.Lower, i.Upper}) }

// UnmarshalJSON reads what MarshalJSON writes. As is usual, null changes nothing.
func (i *Interval) UnmarshalJSON(text []byte) error {
	var ends []Number
	if err := json.Unmarshal(text, &ends); err != nil {
		return fmt.Errorf("reading an interval: %w", err)
	}
	if ends == nil {
		return nil
	}
	if len(ends) != 2 {
		return check.Invalid("an interval has two ends, not %d", len(ends))
	}
	*i = Interval{ends[0], ends[1]}
	return nil
}
