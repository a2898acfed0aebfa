package schema

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/stats"
)

// This file has the text that each type of field is stored as.

// bind makes a binding of a place in T, and of the two functions that write and read what is there.
func bind[T, V any](f Field, t Type, at func(*T) *V, write func(V) string, read func(string) (V, bool)) Binding[T] {
	return Binding[T]{
		Column: Column{Field: f, Type: t},
		write:  func(value *T) string { return write(*at(value)) },
		read: func(value *T, text string) (ok bool) {
			*at(value), ok = read(text)
			return ok
		},
	}
}

func text[T any](f Field, at func(*T) *string) Binding[T] {
	write := func(s string) string { return s }
	read := func(s string) (string, bool) { return s, true }
	return bind(f, Text, at, write, read)
}

// NumberText writes a number with all its digits, or "" for one that is undefined.
func NumberText(n stats.Number) string {
	if !n.Defined() {
		return ""
	}
	return strconv.FormatFloat(float64(n), 'f', -1, 64)
}

// ParseNumber reads what NumberText writes.
func ParseNumber(text string) (stats.Number, bool) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || !stats.Number(x).Defined() {
		return stats.Undefined(), text == ""
	}
	return stats.Number(x), true
}

// number binds a number that is undefined when it is not given.
func number[T any](f Field, at func(*T) *stats.Number) Binding[T] {
	return bind(f, Number, at, NumberText, ParseNumber)
}

// positive binds a number that is 0 when it is not given.
func positive[T any](f Field, at func(*T) *float64) Binding[T] {
	return between(f, 0, math.MaxFloat64, at)
}

// between is positive, for a number that has limits.
func between[T any](f Field, low, high float64, at func(*T) *float64) Binding[T] {
	write := func(x float64) string { return NumberText(stats.Given(x)) }
	read := func(text string) (float64, bool) {
		n, ok := ParseNumber(text)
		if float64(n) < low || float64(n) > high {
			return 0, false
		}
		return n.Or(0), ok
	}
	return bind(f, Number, at, write, read)
}

// ParseTime reads what clock.Time's String writes. An empty text is clock.Never.
func ParseTime(text string) (clock.Time, bool) {
	for _, layout := range []string{time.DateOnly, "2006-01-02 15:04", time.DateTime} {
		if len(text) != len(layout) {
			continue
		}
		if t, err := time.Parse(layout, text); err == nil {
			return clock.FromWall(t), true
		}
	}
	return clock.Never, text == ""
}

// date binds a time that is clock.Never when it is not given.
func date[T any](f Field, at func(*T) *clock.Time) Binding[T] {
	return bind(f, Date, at, clock.Time.String, ParseTime)
}

// optionalDate binds a time that is nil when it is not given.
func optionalDate[T any](f Field, at func(*T) **clock.Time) Binding[T] {
	write := func(t *clock.Time) string {
		if t == nil {
			return ""
		}
		return t.String()
	}
	read := func(text string) (*clock.Time, bool) {
		t, ok := ParseTime(text)
		if t == clock.Never {
			return nil, ok
		}
		return &t, true
	}
	return bind(f, Date, at, write, read)
}

var answerTexts = map[fmea.Answer]string{fmea.Yes: "Y", fmea.No: "N"}

func yesNo[T any](f Field, at func(*T) *fmea.Answer) Binding[T] {
	write := func(a fmea.Answer) string { return answerTexts[a] }
	read := func(text string) (none fmea.Answer, ok bool) {
		for answer, own := range answerTexts {
			if own == text {
				return answer, true
			}
		}
		return none, text == ""
	}
	return bind(f, YesNo, at, write, read)
}

func choice[T any, V ~string](f Field, choices []V, at func(*T) *V) Binding[T] {
	write := func(v V) string { return string(v) }
	read := func(text string) (V, bool) {
		if slices.Contains(choices, V(text)) {
			return V(text), true
		}
		return "", text == ""
	}
	b := bind(f, Choice, at, write, read)
	for _, v := range choices {
		b.Choices = append(b.Choices, string(v))
	}
	return b
}

// percentText writes a fraction as a percentage, to so many digits that 0.07 is not 7.000000000000001%.
func percentText(fraction float64, digits int) string {
	return strconv.FormatFloat(100*fraction, 'g', digits, 64) + "%"
}

// parseShare reads a percentage as a fraction, and any other number as it is.
func parseShare(text string) (n stats.Number, isPercent, ok bool) {
	text, isPercent = strings.CutSuffix(text, "%")
	n, ok = ParseNumber(text)
	if isPercent {
		n /= 100
	}
	return n, isPercent, ok
}

// share binds a fraction up to a limit, which is nil when it is not given.
func share[T any](f Field, high float64, at func(*T) **float64) Binding[T] {
	write := func(fraction *float64) string {
		if fraction == nil {
			return ""
		}
		return percentText(*fraction, 12)
	}
	read := func(text string) (*float64, bool) {
		n, _, _ := parseShare(text)
		if fraction := float64(n); fraction >= 0 && fraction <= high {
			return &fraction, true
		}
		return nil, text == ""
	}
	return bind(f, Share, at, write, read)
}

// SpanText writes a span as its amount and its unit, or "" for one that is not given.
func SpanText(s clock.Span) string {
	if !s.IsSet() {
		return ""
	}
	return strings.TrimSpace(NumberText(stats.Number(s.Amount)) + " " + string(s.Unit))
}

// ParseSpan reads exactly what SpanText writes, and so not "40.000 km".
func ParseSpan(text string) (clock.Span, bool) {
	amount, unit, _ := strings.Cut(text, " ")
	n, _ := ParseNumber(amount)
	s := clock.Span{Amount: n.Or(0), Unit: clock.Unit(unit)}
	if SpanText(s) != text || unit != "" && !slices.Contains(clock.Units, s.Unit) {
		return clock.Span{}, false
	}
	return s, true
}

func span[T any](f Field, at func(*T) *clock.Span) Binding[T] {
	return bind(f, Span, at, SpanText, ParseSpan)
}
