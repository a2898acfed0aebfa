package stats

import (
	"fmt"
	"math"
	"strconv"
)

// Number is a figure that the data may not support. NaN and the infinities
// mean "undefined": they carry through arithmetic and are null in JSON.
type Number float64

// Undefined returns the Number that stands for "no figure".
func Undefined() Number { return Number(math.NaN()) }

// Defined reports whether n is a figure.
func (n Number) Defined() bool { return math.Abs(float64(n)) <= math.MaxFloat64 }

// Or returns n, or fallback where n is undefined.
func (n Number) Or(fallback float64) float64 {
	if n.Defined() {
		return float64(n)
	}
	return fallback
}

// String gives n unrounded, and "" where it is undefined.
func (n Number) String() string {
	if !n.Defined() {
		return ""
	}
	whole := int64(n)
	if Number(whole) == n && n > 0 && n < 1e15 {
		return strconv.FormatInt(whole, 10)
	}
	notation := byte('f')
	if size := math.Abs(float64(n)); size != 0 && (size < 1e-6 || size >= 1e21) {
		notation = 'e'
	}
	return strconv.FormatFloat(float64(n), notation, -1, 64)
}

// MarshalJSON writes null for an undefined number.
func (n Number) MarshalJSON() ([]byte, error) {
	if !n.Defined() {
		return []byte("null"), nil
	}
	return []byte(n.String()), nil
}

// UnmarshalJSON reads null as undefined.
func (n *Number) UnmarshalJSON(text []byte) error {
	if string(text) == "null" {
		*n = Undefined()
		return nil
	}
	x, err := strconv.ParseFloat(string(text), 64)
	if err != nil {
		return fmt.Errorf("reading a number: %w", err)
	}
	*n = Number(x)
	return nil
}

// Ratio returns a/b, undefined unless b is positive.
func Ratio(a, b float64) Number {
	if b > 0 {
		return Number(a / b)
	}
	return Undefined()
}

// Given returns x, undefined for the 0 that stands for "not given".
func Given(x float64) Number {
	if x == 0 {
		return Undefined()
	}
	return Number(x)
}
