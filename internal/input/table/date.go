package table

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/confia-rcm/confia/internal/plant/clock"
)

// DateOrder is the order of day, month and year in a date written with numbers.
type DateOrder string

// The orders.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
	YearFirst  DateOrder = "ymd"
)

// dateParts is a date as it stands in a cell, perhaps before the order of its
// day and month is known.
type dateParts struct {
	a, b, year int  // a is the day and b the month, unless the date is ambiguous
	ambiguous  bool // a and b are as written, and may be in either order
	shortYear  bool

	time      clock.Time
	hasTime   bool
	offset    clock.Time
	hasOffset bool
}

// impliedOrder returns the one order in which the date exists, or "".
func (w *dateParts) impliedOrder() DateOrder {
	if !w.ambiguous || w.a <= 12 && w.b <= 12 {
		return ""
	}
	for _, order := range []DateOrder{DayFirst, MonthFirst} {
		if _, ok := w.day(order); ok {
			return order
		}
	}
	return ""
}

// day returns the date's midnight, read in the given order.
func (w *dateParts) day(order DateOrder) (clock.Time, bool) {
	day, month, year := w.a, w.b, w.year
	switch {
	case w.ambiguous && order == MonthFirst:
		day, month = month, day
	case w.ambiguous && order == YearFirst && w.shortYear:
		day, year = year, day
	}
	if w.shortYear {
		year = fullYear(year)
	}
	return midnight(year, month, day)
}

func midnight(year, month, day int) (clock.Time, bool) {
	if year < 1900 || year > 2200 || month < 1 || month > 12 || day < 1 {
		return 0, false
	}
	i := 12*(year-1900) + month - 1
	t := monthStarts[i] + clock.Time(day-1)*clock.Day
	return t, t < monthStarts[i+1]
}

// monthStarts saves a calendar computation for each of millions of cells.
var monthStarts = func() (starts [12*301 + 1]clock.Time) {
	for i := range starts {
		starts[i] = clock.Date(1900, time.Month(i+1), 1)
	}
	return starts
}()

func fullYear(short int) int {
	if short < 50 {
		return 2000 + short
	}
	return 1900 + short
}

// parseDate reads a date, with or without a time of day, in any usual form but
// a serial number.
func parseDate(text string) (w dateParts, ok bool) {
	rest, ok := w.readNumbers(text)
	if ok && rest != "" {
		ok = (rest[0] == ' ' || rest[0] == 'T') && w.readPlainTime(rest[1:])
	}
	if ok {
		return w, true
	}
	if len(text) > 80 {
		return w, false
	}
	w = dateParts{}
	text = strings.TrimSpace(Fold(text))
	if m := compactPattern.FindStringSubmatch(text); m != nil {
		text = m[1] + "-" + m[2] + "-" + m[3]
		if m[4] != "" {
			text += " " + m[4] + ":" + m[5] + ":" + (m[6] + "00")[:2] + m[7]
		}
	}
	text = dottedTimePattern.ReplaceAllString(text, "$1 $2:$3:$4")
	if at := timePattern.FindStringSubmatchIndex(text); at != nil {
		valid := w.readTime(timePattern.FindStringSubmatch(text))
		if !valid {
			return w, false
		}
		text = text[:at[2]] + " " + text[at[1]:]
	}
	return w, w.readWords(text)
}

// readPadded reads 31/01/2024 08:30, 01/31/2024 08:30 or 2024-01-31 08:30, with or without
// seconds: the forms of nearly every long log, and so those that must be fast. With no order
// it reads only the last.
func readPadded(s string, order DateOrder) (clock.Time, bool) {
	if len(s) != 16 && (len(s) != 19 || s[16] != ':') || s[13] != ':' || s[10] != ' ' && s[10] != 'T' {
		return 0, false
	}
	var day, month, year, second int
	switch {
	case s[2] == s[5] && isDateSeparator(s[2]) && order != "":
		day, month, year = twoDigits(s, 0), twoDigits(s, 3), 100*twoDigits(s, 6)+twoDigits(s, 8)
		if order == MonthFirst {
			day, month = month, day
		}
	case s[4] == s[7] && isDateSeparator(s[4]):
		day, month, year = twoDigits(s, 8), twoDigits(s, 5), 100*twoDigits(s, 0)+twoDigits(s, 2)
	}
	hour, minute := twoDigits(s, 11), twoDigits(s, 14)
	if len(s) == 19 {
		second = twoDigits(s, 17)
	}
	t, ok := midnight(year, month, day)
	return t + clock.Time(3600*hour+60*minute+second), ok && hour < 24 && minute < 60 && second < 60
}

func isDateSeparator(c byte) bool { return c == '-' || c == '.' || c == '/' }

// twoDigits reads two digits. If they are not digits, it returns a number too large for any part of a
// date.
func twoDigits(s string, at int) int {
	if tens, ones := s[at]-'0', s[at+1]-'0'; tens < 10 && ones < 10 {
		return int(10*tens + ones)
	}
	return 9999
}

// readNumbers reads three numbers with the same mark between them.
func (w *dateParts) readNumbers(text string) (rest string, ok bool) {
	first, s := leadingInt(text)
	firstDigits := len(text) - len(s)
	if firstDigits == 0 || s == "" || !isDateSeparator(s[0]) {
		return "", false
	}
	second, t := leadingInt(s[1:])
	if n := len(s) - len(t); n < 2 || n > 3 || t == "" || t[0] != s[0] {
		return "", false
	}
	third, rest := leadingInt(t[1:])
	return rest, w.setNumbers(first, second, third, firstDigits, len(t)-1-len(rest))
}

func (w *dateParts) setNumbers(first, second, third, firstDigits, thirdDigits int) bool {
	if firstDigits == 4 {
		w.a, w.b, w.year = third, second, first
		return thirdDigits == 1 || thirdDigits == 2
	}
	w.a, w.b, w.year = first, second, third
	w.ambiguous = true
	w.shortYear = thirdDigits == 2
	return firstDigits <= 2 && (thirdDigits == 2 || thirdDigits == 4)
}

func (w *dateParts) readPlainTime(text string) bool {
	t, rest, ok := readColons(text)
	w.time, w.hasTime = t, true
	return ok && rest == "" && t <= clock.Day
}

// readColons reads h:mm or h:mm:ss, with any number of hours.
func readColons(text string) (t clock.Time, rest string, ok bool) {
	hours, rest := leadingInt(text)
	if len(rest) == len(text) {
		return 0, "", false
	}
	t = clock.Time(hours) * clock.Hour
	for _, unit := range [...]clock.Time{clock.Minute, 1} {
		if rest == "" || rest[0] != ':' {
			break
		}
		n, after := leadingInt(rest[1:])
		if len(rest)-len(after) != 3 || n > 59 {
			return 0, "", false
		}
		t += clock.Time(n) * unit
		rest, ok = after, true
	}
	return t, rest, ok
}

var (
	compactPattern    = regexp.MustCompile(`^((?:19|20)\d\d)(\d\d)(\d\d)(?:[t ]?(\d\d)(\d\d)(\d\d)?(z?))?$`)
	dottedTimePattern = regexp.MustCompile(`([-/.]\d{2,4})[- ](\d\d?)\.(\d\d)\.(\d\d)`) // Oracle and DB2
	timePattern       = regexp.MustCompile(`(?:^|[^\d:])(\d\d?)` +                      // 1: hour
		`(?:[:h](\d\d)(?::(\d\d)([.,]\d+)?)?` + // 2: minute, 3: second, 4: its fraction
		`\s*(?:([ap])\.?\s?m\b\.?|h(?:r?s)?\b\.?)?` + // 5: a.m. or p.m.
		`|\s*([ap])\.?\s?m\b\.?)` + // 6: the same after a bare hour
		`(?:\s*(z\b|utc|gmt)?\s*(?:([+-])(\d\d?):?(\d\d)?(?:\s|$))?)`) // 7: zone, 8 to 10: offset
	tokenPattern = regexp.MustCompile(`\d+|[a-z]+|[^\s,./\-°']`)
)

// readTime takes a match of timePattern.
func (w *dateParts) readTime(m []string) bool {
	number := func(i int) clock.Time {
		n, _ := leadingInt(m[i])
		return clock.Time(n)
	}
	hour := number(1)
	switch half := m[5] + m[6]; {
	case half == "a" && hour > 12:
		return false
	case half == "a" && hour == 12:
		hour = 0
	case half == "p" && hour < 12:
		hour += 12
	}
	w.time = hour*clock.Hour + number(2)*clock.Minute + number(3)
	w.hasTime = true
	if len(m[4]) > 1 && m[4][1] >= '5' {
		w.time++
	}
	w.offset = number(9)*clock.Hour + number(10)*clock.Minute
	w.hasOffset = m[7]+m[8] != ""
	if m[8] == "-" {
		w.offset = -w.offset
	}
	return number(2) < 60 && number(3) < 60 && w.time <= clock.Day && number(9) <= 14
}

var dateFillers = wordSet(`t de del of the at a las la as st nd rd th o feira
	monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur thurs fri sat sun
	lunes martes miercoles jueves viernes sabado domingo lun mie jue vie sab dom
	segunda terca quarta quinta sexta seg ter qua qui sex`)

// readWords reads the date that is left when the time has been taken out.
func (w *dateParts) readWords(text string) bool {
	var numbers, digits []int
	var month time.Month
	for _, token := range tokenPattern.FindAllString(text, 16) {
		switch n, rest := leadingInt(token); {
		case rest == "":
			numbers = append(numbers, n)
			digits = append(digits, len(token))
		case months[token] != 0 && (month == 0 || month == time.March): // "mar" is also Tuesday
			month = months[token]
		case !dateFillers[token]:
			return false
		}
	}
	switch {
	case month == 0:
		return len(numbers) == 3 && digits[1] <= 2 &&
			w.setNumbers(numbers[0], numbers[1], numbers[2], digits[0], digits[2])
	case len(numbers) != 2:
		return false
	}
	ok := w.setNumbers(numbers[0], int(month), numbers[1], digits[0], digits[1])
	w.ambiguous = false
	return ok
}

// parseSerial reads a spreadsheet's count of days, or Unix seconds or
// milliseconds, from 1950 to 2100.
func parseSerial(text string, epoch1904 bool) (w dateParts, ok bool) {
	n, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	var t clock.Time
	switch {
	case err != nil:
		return w, false
	case n >= 18264 && n < 73051:
		t = fromSerial(n, epoch1904)
	case n >= 5e8 && n < 4.1e9:
		t, w.hasOffset = clock.Time(n), true
	case n >= 5e11 && n < 4.1e12:
		t, w.hasOffset = clock.Time(n/1000), true
	default:
		return w, false
	}
	year, month, day := t.Std().Date()
	w.a, w.b, w.year = day, int(month), year
	w.time = t - t.Midnight()
	w.hasTime = w.time != 0
	return w, true
}

// placeholderPattern matches what systems write for "no date".
var placeholderPattern = regexp.MustCompile(
	`^[0\s./:-]+$|^(31.12.9999|12.31.9999|9999.?12.?31|` +
		`0001-01-01|1899-12-3[01]|1900-01-0[01]|0?[01].0?[01].1900|30.12.1899)` +
		`( 0?0:00(:00)?| 23:59:59)?$`)

// ParseTime reads a time of day: 8:30, 8:30 p. m., 08h30, 24:00:00, 083000, a
// whole hour or a fraction of a day.
func ParseTime(c Cell) (clock.Time, bool) {
	var w dateParts
	isPlain := w.readPlainTime(c.Text)
	if isPlain {
		return w.time, true
	}
	text := strings.TrimSpace(Fold(c.Text))
	if m := timePattern.FindStringSubmatch(text); m != nil && m[0] == text && text[0] >= '0' && text[0] <= '9' {
		ok := w.readTime(m)
		return w.time, ok
	}
	if w, ok := parseDate(text); ok && w.hasTime && w.year <= 1900 && !w.shortYear { // a time on a database's day zero
		return w.time, true
	}
	n, rest := leadingInt(text)
	switch {
	case text == "":
	case rest == "" && len(text) <= 2:
		return clock.Time(n) * clock.Hour, n <= 24
	case rest == "" && (len(text) == 3 || len(text) == 4):
		return ParseTime(Cell{Text: text[:len(text)-2] + ":" + text[len(text)-2:]})
	case rest == "" && len(text) <= 6:
		return ParseTime(Cell{
			Text: text[:len(text)-4] + ":" + text[len(text)-4:len(text)-2] + ":" + text[len(text)-2:],
		})
	case n == 0:
		share, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		return clock.FromHours(24 * share), err == nil && share >= 0 && share < 1
	}
	return 0, false
}

// ParseDate reads a date that is not in a table, such as a setting's. It refuses
// one that could be read in two ways, unless the order is given.
func ParseDate(text string, order DateOrder) (t clock.Time, hasTime, ok bool) {
	w, ok := parseDate(strings.TrimSpace(text))
	if proven := w.impliedOrder(); proven != "" {
		order = proven
	}
	if !ok || w.ambiguous && w.a != w.b && order == "" {
		return 0, false, false
	}
	t, ok = w.day(order)
	return t + w.time, w.hasTime, ok
}
