// Package check tests the arguments of the stats packages. Every test fails on NaN.
package check

import (
	"errors"
	"fmt"
	"math"
)

// The stats package exports and documents these errors.
var (
	ErrInvalid    = errors.New("invalid argument")
	ErrConfidence = fmt.Errorf("%w: a confidence must lie between 0 and 1", ErrInvalid)
)

// Invalid returns an error that wraps ErrInvalid.
func Invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrInvalid, fmt.Sprintf(format, args...))
}

// Confidence requires 0 < x < 1.
func Confidence(x float64) error {
	if x > 0 && x < 1 {
		return nil
	}
	return fmt.Errorf("%w, not %v", ErrConfidence, x)
}

// Finite requires that x is neither NaN nor infinite.
func Finite(name string, x float64) error {
	return require(math.Abs(x) <= math.MaxFloat64, name, x, "finite")
}

// Positive requires 0 < x < +Inf.
func Positive(name string, x float64) error {
	return require(x > 0 && x <= math.MaxFloat64, name, x, "positive and finite")
}

// NonNegative requires 0 ≤ x < +Inf.
func NonNegative(name string, x float64) error {
	return require(x >= 0 && x <= math.MaxFloat64, name, x, "finite and at least 0")
}

// Probability requires 0 ≤ x ≤ 1.
func Probability(name string, x float64) error {
	return require(x >= 0 && x <= 1, name, x, "from 0 to 1")
}

// OpenProbability requires 0 < x < 1.
func OpenProbability(name string, x float64) error {
	return require(x > 0 && x < 1, name, x, "above 0 and below 1")
}

func require(holds bool, name string, x float64, wanted string) error {
	if holds {
		return nil
	}
	return Invalid("%s must be %s, not %v", name, wanted, x)
}
