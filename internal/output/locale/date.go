package locale

import (
	"strconv"
	"strings"

	"github.com/confia-rcm/confia/internal/plant/clock"
)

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
