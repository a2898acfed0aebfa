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

// Space is the space that a line never breaks at.
const Space = "\u00a0"

// Fixed writes a number with so many decimals. Spanish parts thousands with a
// space, which reads rightly both where the point is decimal and where it is not.
func (l Locale) Fixed(x float64, decimals int) string {
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'f', decimals, 64), ".")
	thousands, mark := ",", "."
	if l == Spanish {
		thousands, mark = Space, ","
	}
	for i := len(whole) - 3; i > 0; i -= 3 {
		whole = whole[:i] + thousands + whole[i:]
	}
	if x < 0 && strings.Trim(whole+fraction, "0") != "" {
		whole = "−" + whole
	}
	if fraction == "" {
		return whole
	}
	return whole + mark + fraction
}

// Int writes a count.
func (l Locale) Int(n int) string { return l.Fixed(float64(n), 0) }

// Digits writes a number to so many significant digits, but never drops one of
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
		value, _ := strconv.ParseFloat(mantissa, 64) // it was just written
		return l.Fixed(value, min(digits, 3)-1) + "e" + exponent
	}
	return l.Fixed(x, max(0, digits-1-int(math.Floor(math.Log10(Round(size, digits))))))
}

// Round rounds to so many significant digits.
func Round(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64) // it was just written
	return rounded
}

// Number writes something that was counted or measured.
func (l Locale) Number(n stats.Number) string { return l.trimmed(l.Digits(n, 3)) }

// Exact writes an input of a formula, with enough digits to redo the sum.
func (l Locale) Exact(n stats.Number) string { return l.trimmed(l.Digits(n, 7)) }

func (l Locale) trimmed(text string) string {
	mark := l.Fixed(0, 1)[1:2]
	if !strings.Contains(text, mark) || strings.Contains(text, "e") {
		return text
	}
	return strings.TrimSuffix(strings.TrimRight(text, "0"), mark)
}

// Estimate writes something that was estimated: three digits, and zeros after.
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
	return l.trimmed(l.Digits(stats.Number(Round(float64(n), 2)), 2))
}

// Percent writes a fraction. It never rounds to 100 % what is not all, nor to
// 0 % what is not nothing.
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

// Chance is Share for something that is never certain.
func (l Locale) Chance(n stats.Number) string { return l.Share(min(max(n, 1e-9), 1-1e-9)) }

// Level writes a fraction that the user chose, such as a confidence.
func (l Locale) Level(x float64) string { return l.Exact(stats.Number(100*x)) + Space + "%" }

// Range writes bounds, with write for each end.
func (l Locale) Range(i stats.Interval, write func(stats.Number) string) string {
	switch {
	case i[0].Defined() && i[1].Defined() && write(i[0]) == write(i[1]):
		return write(i[0])
	case i[0].Defined() && i[1].Defined():
		return l.T("word.range", write(i[0]), write(i[1]))
	case i[0].Defined():
		return l.T("word.at_least", write(i[0]))
	case i[1].Defined():
		return l.T("word.at_most", write(i[1]))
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

// Date writes a day so that it cannot be misread: 31 Jan 2024.
func (l Locale) Date(t clock.Time) string {
	if t == clock.Never {
		return None
	}
	return strconv.Itoa(t.Std().Day()) + Space + l.Month(t)
}

// Month writes a month and its year.
func (l Locale) Month(t clock.Time) string {
	return strings.Fields(l.T("word.months"))[t.Std().Month()-1] + Space + strconv.Itoa(t.Std().Year())
}

// Window writes a window by its first and last day.
func (l Locale) Window(w clock.Window) string {
	if !w.Known() {
		return ""
	}
	return l.T("word.range", l.Date(w.From), l.Date(max(w.From, w.To-1)))
}

// Capital begins a text with a capital letter.
func Capital(s string) string {
	_, size := utf8.DecodeRuneInString(s)
	return strings.ToUpper(s[:size]) + s[size:]
}
