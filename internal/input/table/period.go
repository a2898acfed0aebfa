package table

import (
	"regexp"
	"strings"
	"time"

	"github.com/confia-rcm/confia/internal/plant/clock"
)

var (
	quarterPattern = regexp.MustCompile(`^(?:(\d{4})\W*[qt]([1-4])|[qt]([1-4])\W*(\d{4})|([1-4])t\W*(\d{4}))$`)
	halfPattern    = regexp.MustCompile(`^(?:(\d{4})\W*[h]([12])|[h]([12])\W*(\d{4}))$`)
	weekPattern    = regexp.MustCompile(
		`^(?:(\d{4})\W*(?:w|wk|week|sem|semana)\W*(\d\d?)|(?:w|wk|week|sem|semana)\W*(\d\d?)\W+(?:del? )?(\d{4}))$`)
	monthPattern = regexp.MustCompile(
		`^(?:(\d{4})(?:\W+|m)(\d\d?|[a-z]+)|(\d{4})(\d\d)|(\d\d?|[a-z]+)\W*(?:del? )?(\d{4})|([a-z]+)\W*(\d\d))$`)
)

// ParsePeriod reads a year or a part of one: 2014, 2014-H1, 2014-Q2, 2014-05,
// 05/2014, mayo de 2014, may-14, 2014-W07.
func ParsePeriod(text string) (clock.Window, bool) {
	text = strings.TrimSuffix(strings.TrimSpace(Fold(text)), ".0")
	yearText, first, length := text, time.January, time.Month(12)
	if m := weekPattern.FindStringSubmatch(text); m != nil {
		return isoWeek(m[1]+m[4], m[2]+m[3])
	} else if m := halfPattern.FindStringSubmatch(text); m != nil {
		yearText, first, length = m[1]+m[4], 6*MonthOf(m[2]+m[3])-5, 6
	} else if m := quarterPattern.FindStringSubmatch(text); m != nil {
		yearText, first, length = m[1]+m[4]+m[6], 3*MonthOf(m[2]+m[3]+m[5])-2, 3
	} else if m := monthPattern.FindStringSubmatch(text); m != nil {
		yearText, first, length = m[1]+m[3]+m[6]+m[8], MonthOf(m[2]+m[4]+m[5]+m[7]), 1
	}
	year, rest := leadingInt(yearText)
	if len(yearText) == 2 && length == 1 {
		year = fullYear(year)
	}
	if rest != "" || year < 1900 || year > 2200 || first == 0 {
		return clock.Unset, false
	}
	return clock.Window{From: clock.Date(year, first, 1), To: clock.Date(year, first+length, 1)}, true
}

// isoWeek returns a week of ISO 8601, in which week 1 holds 4 January.
func isoWeek(yearText, weekText string) (clock.Window, bool) {
	year, _ := leadingInt(yearText)
	week, _ := leadingInt(weekText)
	if year < 1900 || year > 2200 || week < 1 || week > 53 {
		return clock.Unset, false
	}
	fourth := clock.Date(year, time.January, 4)
	monday := fourth + clock.Time(7*(week-1)-(int(fourth.Std().Weekday())+6)%7)*clock.Day
	return clock.Window{From: monday, To: monday + 7*clock.Day}, true
}
