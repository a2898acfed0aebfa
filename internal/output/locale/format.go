package locale

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/stats"
)

// None stands in a table for a figure that is undefined.
const None = "–"

// Space is a no-break space.
const Space = "\u00a0"

// Fixed formats a number with the given number of decimals, and the language's separators.
func (l Locale) Fixed(x float64, decimals int) string {
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'f', decimals, 64), ".")
	s := l.separators()
	for i := len(whole) - 3; i > 0; i -= 3 {
		whole = whole[:i] + s.group + whole[i:]
	}
	if x < 0 && strings.Trim(whole+fraction, "0") != "" {
		whole = "−" + whole
	}
	if fraction == "" {
		return whole
	}
	return whole + s.decimal + fraction
}

// Int writes a count.
func (l Locale) Int(n int) string { return l.Fixed(float64(n), 0) }

// Digits writes a number to the given number of significant digits, but never drops one of
// its whole part.
func (l Locale) Digits(n stats.Number, digits int) string {
	x := float64(n)
	size := math.Abs(x)
	switch {
	case !n.Defined():
		return None
	case size == 0:
		return "0"
	case size < 1e-6 || size >= 1e13:
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', min(digits, 3)-1, 64), "e")
		value, _ := strconv.ParseFloat(mantissa, 64) // FormatFloat's output always parses
		return l.Fixed(value, min(digits, 3)-1) + "e" + exponent
	}
	magnitude := int(math.Floor(math.Log10(Round(size, digits))))
	return l.Fixed(x, max(0, digits-1-magnitude))
}

// Round rounds to the given number of significant digits.
func Round(x float64, digits int) float64 {
	// FormatFloat's output always parses
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return rounded
}

// Number writes something that was counted or measured.
func (l Locale) Number(n stats.Number) string { return l.trimZeros(l.Digits(n, 3)) }

// Exact formats an input of a formula with seven digits, enough to repeat the calculation.
func (l Locale) Exact(n stats.Number) string { return l.trimZeros(l.Digits(n, 7)) }

// trimZeros drops the zeros at the end of a number's decimals.
func (l Locale) trimZeros(text string) string {
	mark := l.DecimalMark()
	if !strings.Contains(text, mark) || strings.Contains(text, "e") {
		return text
	}
	return strings.TrimSuffix(strings.TrimRight(text, "0"), mark)
}

// Estimate formats an estimate, rounded to three significant digits: 7,230.
func (l Locale) Estimate(n stats.Number) string {
	if !n.Defined() {
		return None
	}
	return l.Digits(stats.Number(Round(float64(n), 3)), 3)
}

// Rough writes something that is only roughly known: two digits.
func (l Locale) Rough(n stats.Number) string {
	if !n.Defined() {
		return None
	}
	return l.trimZeros(l.Digits(stats.Number(Round(float64(n), 2)), 2))
}

// Percent formats a fraction as a percentage. Only exactly 1 is shown as 100 %, and only exactly 0 as 0 %.
func (l Locale) Percent(n stats.Number) string {
	if !n.Defined() {
		return None
	}
	x, decimals := 100*float64(n), 1
	gap := min(math.Abs(x), math.Abs(100-x))
	switch {
	case gap < 1e-9:
		decimals = 0
	case gap < 0.001 && x > 50:
		return ">" + l.Fixed(99.999, 3) + Space + "%"
	case gap < 0.001:
		return "<" + l.Fixed(0.001, 3) + Space + "%"
	case gap < 0.01:
		decimals = 3
	case gap < 1:
		decimals = 2
	}
	return l.Fixed(x, decimals) + Space + "%"
}

// Share writes a fraction that needs no decimals, such as a chance.
func (l Locale) Share(n stats.Number) string {
	switch {
	case !n.Defined():
		return None
	case n > 0 && n < 0.005:
		return "<1" + Space + "%"
	case n >= 0.995 && n < 1:
		return ">99" + Space + "%"
	}
	return l.Fixed(100*float64(n), 0) + Space + "%"
}

// Chance is Share for a probability, which is never shown as 0 % or 100 %.
func (l Locale) Chance(n stats.Number) string { return l.Share(min(max(n, 1e-9), 1-1e-9)) }

// Level writes a fraction that the user chose, such as a confidence.
func (l Locale) Level(x float64) string { return l.Exact(stats.Number(100*x)) + Space + "%" }

// Range writes bounds, with write for each end.
func (l Locale) Range(i stats.Interval, write func(stats.Number) string) string {
	switch {
	case i.Lower.Defined() && i.Upper.Defined() && write(i.Lower) == write(i.Upper):
		return write(i.Lower)
	case i.Lower.Defined() && i.Upper.Defined():
		return l.T("word.range", write(i.Lower), write(i.Upper))
	case i.Lower.Defined():
		return l.T("word.at_least", write(i.Lower))
	case i.Upper.Defined():
		return l.T("word.at_most", write(i.Upper))
	}
	return None
}

// Unit returns a unit's short name, "" for none.
func (l Locale) Unit(u clock.Unit) string {
	if u == clock.NoUnit {
		return ""
	}
	return l.T("word.unit." + string(u))
}

// With puts a unit after a figure.
func With(figure, unit string) string {
	if figure == None || unit == "" {
		return figure
	}
	return figure + Space + unit
}

// Capital begins a text with a capital letter.
func Capital(s string) string {
	_, size := utf8.DecodeRuneInString(s)
	return strings.ToUpper(s[:size]) + s[size:]
}
