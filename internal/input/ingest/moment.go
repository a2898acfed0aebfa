package ingest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
)

// moment is a date and a time of day, in one column or two. Either may be nil.
type moment struct {
	*reading
	date, time *column
	// With these, date is the day of the month.
	month, year *column
	// others stand in for a blank date: Maximo has a Failed Date only for
	// failures, and an Actual Start only for work that has begun.
	others []*column
}

var (
	stopHeaders = []string{
		"stop", "stop time", "stop date", "stopped", "stopped at", "hora paro", "hora parada",
		"fecha paro", "fecha parada", "paro", "parada",
	}
	startHeaders = []string{
		"start", "start time", "start date", "started", "started at", "hora inicio", "fecha inicio", "inicio",
	}
)

// pairStopAndStart settles a table that has a "Stop" and a "Start" and no end.
// They are the machine's in one plant and the outage's in the next, so
// whichever comes earlier in most rows begins the outage.
func (l *layout) pairStopAndStart() {
	if slices.ContainsFunc(l.columns, func(c *column) bool { return c.means("end") }) {
		return
	}
	for _, content := range []table.Content{table.Day, table.TimeOfDay} {
		among := func(headers []string) int {
			return slices.IndexFunc(l.columns, func(c *column) bool {
				return c.content == content && !c.claimed && slices.Contains(headers, c.key())
			})
		}
		stop, start := among(stopHeaders), among(startHeaders)
		if stop < 0 || start < 0 {
			continue
		}
		first, second := l.columns[min(stop, start)], l.columns[max(stop, start)]
		// After "Start", a "Stop time" that is seldom later is a duration.
		if content == table.Day || stop < start || l.shareLater(first, second) >= 0.7 {
			if content == table.Day && l.shareLater(second, first) > 0.7 {
				first, second = second, first
			}
			first.redefine("start")
			second.redefine("end")
		}
	}
}

// shareLater returns the share of rows in which the second column is the later.
func (l *layout) shareLater(first, second *column) float64 {
	at := func(row *table.Row, c *column) (clock.Time, bool) {
		if t, _, ok := table.ParseDate(row.Cell(c.index).Text, table.DayFirst); ok {
			return t, true
		}
		return c.timeOfDay(row.Cell(c.index))
	}
	later, both := 0.0, 0.0
	for i := range l.rows {
		a, hasA := at(&l.rows[i], first)
		if b, hasB := at(&l.rows[i], second); hasA && hasB {
			both++
			if b > a {
				later++
			}
		}
	}
	return later / max(both, 1)
}

// redefine leaves the column one meaning, in its header's language.
func (c *column) redefine(f field) {
	m := meaning{field: f}
	if len(c.meanings) > 0 {
		m.english, m.latin = c.meanings[0].english, c.meanings[0].latin
	}
	c.meanings = []meaning{m}
}

// takeMoment binds a field's columns by what their cells hold, since "Fin" is a
// date in one export and a time of day in the next.
func (r *reading) takeMoment(f field) moment {
	m := moment{reading: r}
	for _, c := range r.given[f] {
		if timesOfDay(c) {
			m.time = c
		} else {
			m.date = c
		}
	}
	if _, named := r.given[f]; !named {
		m.date = r.choose(r.dates, f)
	}
	if m.date != nil {
		m.date.field = f
	}
	// A time of day is looked for only where the dates lack it.
	if m.time == nil && (m.date == nil || !m.date.hasTimes()) {
		m.time = r.peek(anything, f+"_time")
		if m.time == nil {
			m.time = r.likeliest(timesOfDay, f)
		}
	}
	if m.time != nil {
		m.time.field = f + "_time"
	}
	return m
}

// likeliest returns the first free column that the vocabulary gives a field,
// whatever the user has named for it.
func (l *layout) likeliest(suits accept, f field) *column {
	unnamed := *l
	unnamed.given = nil
	return unnamed.peek(suits, f)
}

// bindMoment binds when a row begins.
func (r *reading) bindMoment() moment {
	m := r.takeMoment("start")
	if m.date == nil && !r.has(r.dates, "date") && r.hasSplitDate() {
		m.date, m.month, m.year = r.take(numeric, "day"), r.take(anything, "month"), r.take(numeric, "year")
	}
	if m.date == nil {
		m.date = r.take(r.dates, "start", "date")
		if m.date == nil && len(r.given["time"]) == 1 {
			m.date = r.take(anything, "start", "time")
		}
	}
	if m.time == nil && m.date != nil && !m.date.hasTimes() {
		m.time = r.take(timesOfDay, "start_time", "date")
	}
	if _, named := r.given["start"]; !named && m.date != nil && m.time == nil && m.date.means("start") {
		m.others = slices.DeleteFunc(r.candidates("start", r.dates), func(c *column) bool {
			return c.hasTimes() != m.date.hasTimes()
		})
	}
	return m
}

// bindEnd binds when a row ends. Under "Fecha, Hora, Fecha, Hora" that is the
// second pair.
func (r *reading) bindEnd(start moment) moment {
	m := r.takeMoment("end")
	if _, named := r.given["end"]; named {
		return m
	}
	repeat := func(first *column, f field) *column {
		for _, c := range r.columns {
			if first != nil && c.field == "" && c.index > first.index && c.header == first.header {
				c.field = f
				return c
			}
		}
		return nil
	}
	if m.date == nil && m.time == nil {
		m.date, m.time = repeat(start.date, "end"), repeat(start.time, "end_time")
	}
	// The first rows may all be still open, or say "pendiente".
	if m.date == nil && m.time == nil {
		if c := r.take(func(c *column) bool { return c.content <= table.Prose }, "end"); start.time != nil &&
			c != nil && unitOf(c.header) == clock.Hours {
			c.field, m.time = "end_time", c
		} else {
			m.date = c
		}
	}
	return m
}

// read returns the row's moment, and whether it has a time of day. It rejects
// a row that has no date.
func (m *moment) read() (t clock.Time, hasTime bool) {
	if m.year != nil {
		return m.readSplit()
	}
	t, hasTime, status := m.datesOf(m.date).Read(m.row)
	from := m.date
	for i := 0; status == table.Empty && i < len(m.others); i++ {
		t, hasTime, status = m.datesOf(m.others[i]).Read(m.row)
		if status != table.Empty {
			from = m.others[i]
			m.warn(finding.FallbackUsed, from).Other = m.date.name()
		}
	}
	if !m.check(status, finding.BadDate, from) {
		return clock.Never, false
	}
	return m.withTime(t, hasTime)
}

func (m *moment) readSplit() (clock.Time, bool) {
	day, _ := m.count(m.date)
	year, _ := m.count(m.year)
	t, _, ok := table.ParseDate(fmt.Sprintf("%d/%d/%02d", day, table.MonthOf(m.text(m.month)), year), table.DayFirst)
	if !ok || t.Std().Day() != day {
		m.reject(finding.BadDate, m.date).Value = shorten(m.joined([]*column{m.date, m.month, m.year}))
		return clock.Never, false
	}
	return m.withTime(t, false)
}

// withTime adds the time column's time of day to a date.
func (m *moment) withTime(t clock.Time, hasTime bool) (clock.Time, bool) {
	if m.time == nil {
		return t, hasTime
	}
	if m.text(m.time) == "" {
		return t, hasTime && t != t.Midnight()
	}
	sinceMidnight, ok := m.time.timeOfDay(m.cell(m.time))
	if !ok { // a whole date under a header that promises a time
		if whole, timed, isDate := table.ParseDate(m.cell(m.time).Text, table.DayFirst); isDate && timed {
			return t.Midnight() + whole - whole.Midnight(), true
		}
		m.reject(finding.BadDate, m.time)
	}
	return t.Midnight() + sinceMidnight, true
}

// readEnd returns when a row that began at start ends, or clock.Never.
func (m *moment) readEnd(start clock.Time) (t clock.Time, hasTime bool) {
	worded := func(c *column) bool { return !strings.ContainsAny(m.text(c), "0123456789") } // "en curso"
	if m.date == nil {
		if m.time == nil || worded(m.time) {
			return clock.Never, false
		}
		t, _ = m.withTime(start, false)
		if t < start {
			t += clock.Day
		}
		return t, true
	}
	t, hasTime, status := m.datesOf(m.date).Read(m.row)
	if status == table.Empty || status == table.Unreadable && worded(m.date) ||
		!m.check(status, finding.BadDate, m.date) {
		return clock.Never, false
	}
	return m.withTime(t, hasTime)
}
