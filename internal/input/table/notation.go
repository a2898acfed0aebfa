package table

import (
	"regexp"
	"strings"

	"github.com/confia-rcm/confia/internal/plant/clock"
)

// Notation is a way of writing lengths of time that the cells alone would not
// reveal, since 1:30 and 1.30 usually mean something else.
type Notation string

// The notations.
const (
	MinutesSeconds   Notation = "mm:ss"
	DaysHoursMinutes Notation = "dd:hh:mm"
	HoursDotMinutes  Notation = "hh.mm"
)

var (
	notationPattern = regexp.MustCompile(`(?:^|[^a-z:.])(?:(m{1,2}:ss)|(d{1,2}:hh?:mm)|(hh?[.,]mm))(?:$|[^a-z:.])`)
	colonsPattern   = regexp.MustCompile(`^(\d{1,6}):(\d\d?)(?::(\d\d))?$`)
	dottedPattern   = regexp.MustCompile(`^(\d{1,6})(?:[.,]([0-5]\d?))?$`)
)

// NotationOf returns the notation that a header states, or "".
func NotationOf(header string) Notation {
	if m := notationPattern.FindStringSubmatch(Fold(header)); m != nil {
		for i, n := range []Notation{MinutesSeconds, DaysHoursMinutes, HoursDotMinutes} {
			if m[i+1] != "" {
				return n
			}
		}
	}
	return ""
}

// read returns a cell's hours. A spreadsheet's own times need no notation.
func (n Notation) read(c Cell) (hours float64, ok bool) {
	if n == HoursDotMinutes {
		t, ok := ParseDotted(c)
		return t.Hours(), ok
	}
	m := colonsPattern.FindStringSubmatch(c.Text)
	if m == nil || c.Kind != Text || (m[3] == "") != (n == MinutesSeconds) {
		return 0, false
	}
	part := func(i int) float64 {
		value, _ := leadingInt(m[i])
		return float64(value)
	}
	if n == MinutesSeconds {
		return part(1)/60 + part(2)/3600, true
	}
	return 24*part(1) + part(2) + part(3)/60, true
}

// ParseDotted reads 8.30, which a spreadsheet keeps as 8.3, as 8:30.
func ParseDotted(c Cell) (clock.Time, bool) {
	m := dottedPattern.FindStringSubmatch(c.Text)
	if m == nil {
		return 0, false
	}
	hours, _ := leadingInt(m[1])
	minutes, _ := leadingInt((m[2] + "00")[:2])
	return clock.Time(hours)*clock.Hour + clock.Time(minutes)*clock.Minute, true
}

// Currency returns the sign or code written beside a cell's amount, or "".
func (c Cell) Currency() string {
	bare := true
	for i := range len(c.Text) {
		bare = bare && c.Text[i] >= ',' && c.Text[i] <= '9' && c.Text[i] != '/'
	}
	if c.Kind != Text || bare {
		return ""
	}
	return strings.ToUpper(strings.Trim(c.Text, "0123456789.,'’-+−() \u00a0\u202f"))
}

// IsPercent reports whether the cell is a percentage.
func (c Cell) IsPercent() bool { return c.Kind == Percent || strings.HasSuffix(c.Text, "%") }
