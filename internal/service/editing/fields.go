package editing

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/stats"
)

// This file reads what people type into one field.

// MaxTextLength is how many letters a field may have.
const MaxTextLength = 4000

func TypedText(field, text string) (string, error) {
	text = strings.TrimSpace(strings.ReplaceAll(text, "\r\n", "\n"))
	if utf8.RuneCountInString(text) > MaxTextLength {
		return "", finding.Wrong(field, "problem.too_long", strconv.Itoa(MaxTextLength))
	}
	return text, nil
}

var thousandsPattern = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)

// TypedNumber reads an amount with either decimal mark. An empty text is undefined. It
// refuses one such as 1.500, which is thousands to half the world.
func TypedNumber(field, text string) (stats.Number, error) {
	text = strings.Join(strings.Fields(text), "")
	x, ok := table.ParseNumber(text)
	switch {
	case text == "":
		return stats.Undefined(), nil
	case thousandsPattern.MatchString(text):
		return 0, finding.Wrong(field, "problem.ambiguous", text, text[:len(text)-4]+text[len(text)-3:], text+"0")
	case !ok || strings.Contains(text, "%"):
		return 0, finding.Wrong(field, "problem.number", text)
	}
	return stats.Number(x), CheckAmount(field, stats.Number(x))
}

func CheckAmount(field string, n stats.Number) error {
	if n < 0 || n > 1e15 {
		return finding.Wrong(field, "problem.number", n.String())
	}
	return nil
}

var isoPattern = regexp.MustCompile(`^\d{4}-\d\d-\d\d`)

// TypedTime reads a date with its year first, and any time of day as the plant's own.
// An empty text is clock.Never.
func TypedTime(field, text string) (clock.Time, error) {
	text = strings.TrimSpace(text)
	if text == "" {
		return clock.Never, nil
	}
	t, _, ok := table.ParseDate(text, table.YearFirst)
	if !ok || !isoPattern.MatchString(text) {
		return clock.Never, finding.Wrong(field, "problem.date", text)
	}
	return t, nil
}

// FieldSetter copies the fields of an edit that were given, and keeps the first mistake.
type FieldSetter struct{ Err error }

func (s *FieldSetter) Fail(err error) { s.Err = cmp.Or(s.Err, err) }

func (s *FieldSetter) Text(field string, into, from *string) {
	if from != nil {
		var err error
		*into, err = TypedText(field, *from)
		s.Fail(err)
	}
}

func (s *FieldSetter) Time(field string, into *clock.Time, from *string) {
	if from != nil {
		var err error
		*into, err = TypedTime(field, *from)
		s.Fail(err)
	}
}

func (s *FieldSetter) Number(field string, into *stats.Number, from Amount) {
	if from.Given {
		*into = from.Number
		s.Fail(CheckAmount(field, from.Number))
	}
}

// Amount is a number of an edit, which may be left as it is, or emptied with null.
type Amount struct {
	stats.Number
	Given bool
}

// UnmarshalJSON notes that it was given.
func (a *Amount) UnmarshalJSON(text []byte) error {
	a.Given = true
	return a.Number.UnmarshalJSON(text)
}
