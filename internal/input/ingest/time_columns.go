package ingest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/detect"
	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/input/vocabulary"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/schema"
)

// timeColumns is a date and a time of day, in one column or two. Either may be nil.
type timeColumns struct {
	*tableReader
	date, time *detect.Column
	// With these, date is the day of the month.
	month, year *detect.Column
	// others stand in for a blank date: Maximo has a Failed Date only for
	// failures, and an Actual Start only for work that has begun.
	others []*detect.Column
}

// takeTimeColumns binds a field's columns by what their cells hold, since "Fin" is a
// date in one export and a time of day in the next.
func (r *tableReader) takeTimeColumns(f schema.Field) timeColumns {
	m := timeColumns{tableReader: r}
	for _, c := range r.Named[f] {
		if detect.TimesOfDay(c) {
			m.time = c
		} else {
			m.date = c
		}
	}
	if _, named := r.Named[f]; !named {
		m.date = r.Choose(r.Dates, f)
	}
	if m.date != nil {
		m.date.Field = f
	}
	// A time of day is looked for only where the dates lack it.
	if m.time == nil && (m.date == nil || !m.date.HasTimes()) {
		m.time = r.Peek(detect.Anything, f+"_time")
		if m.time == nil {
			m.time = r.Likeliest(detect.TimesOfDay, f)
		}
	}
	if m.time != nil {
		m.time.Field = f + "_time"
	}
	return m
}

// bindStart binds when a row begins.
func (r *tableReader) bindStart() timeColumns {
	m := r.takeTimeColumns("start")
	if m.date == nil && !r.Has(r.Dates, "date") && r.HasSplitDate() {
		m.date, m.month, m.year = r.Take(detect.Numeric, "day"), r.Take(detect.Anything, "month"),
			r.Take(detect.Numeric, "year")
	}
	if m.date == nil {
		m.date = r.Take(r.Dates, "start", "date")
		if m.date == nil && len(r.Named["time"]) == 1 {
			m.date = r.Take(detect.Anything, "start", "time")
		}
	}
	if m.time == nil && m.date != nil && !m.date.HasTimes() {
		m.time = r.Take(detect.TimesOfDay, "start_time", "date")
	}
	if _, named := r.Named["start"]; !named && m.date != nil && m.time == nil && m.date.Means("start") {
		m.others = slices.DeleteFunc(r.Candidates("start", r.Dates), func(c *detect.Column) bool {
			return c.HasTimes() != m.date.HasTimes()
		})
	}
	return m
}

// bindEnd binds when a row ends. Under "Fecha, Hora, Fecha, Hora" that is the
// second pair.
func (r *tableReader) bindEnd(start timeColumns) timeColumns {
	m := r.takeTimeColumns("end")
	if _, named := r.Named["end"]; named {
		return m
	}
	repeat := func(first *detect.Column, f schema.Field) *detect.Column {
		for _, c := range r.Columns {
			if first != nil && c.Field == "" && c.Index > first.Index && c.Header == first.Header {
				c.Field = f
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
		if c := r.Take(func(c *detect.Column) bool { return c.Content <= table.Prose }, "end"); start.time != nil &&
			c != nil && vocabulary.UnitOf(c.Header) == clock.Hours {
			c.Field, m.time = "end_time", c
		} else {
			m.date = c
		}
	}
	return m
}

// read returns the row's moment, and whether it has a time of day. It rejects
// a row that has no date.
func (m *timeColumns) read() (t clock.Time, hasTime bool) {
	if m.year != nil {
		return m.readSplit()
	}
	t, hasTime, status := m.datesOf(m.date).Read(m.row)
	from := m.date
	for i := 0; status == table.Empty && i < len(m.others); i++ {
		t, hasTime, status = m.datesOf(m.others[i]).Read(m.row)
		if status != table.Empty {
			from = m.others[i]
			m.warn(finding.FallbackUsed, from).Other = m.date.Name()
		}
	}
	if !m.requireRead(status, finding.BadDate, from) {
		return clock.Never, false
	}
	return m.withTime(t, hasTime)
}

func (m *timeColumns) readSplit() (clock.Time, bool) {
	day, _ := m.count(m.date)
	year, _ := m.count(m.year)
	t, _, ok := table.ParseDate(fmt.Sprintf("%d/%d/%02d", day, table.MonthOf(m.text(m.month)), year), table.DayFirst)
	if !ok || t.Std().Day() != day {
		m.reject(finding.BadDate,
			m.date).Value = vocabulary.Shorten(m.joinedText([]*detect.Column{m.date, m.month, m.year}))
		return clock.Never, false
	}
	return m.withTime(t, false)
}

// withTime adds the time column's time of day to a date.
func (m *timeColumns) withTime(t clock.Time, hasTime bool) (clock.Time, bool) {
	if m.time == nil {
		return t, hasTime
	}
	if m.text(m.time) == "" {
		return t, hasTime && t != t.Midnight()
	}
	sinceMidnight, ok := m.time.TimeOfDay(m.cell(m.time))
	if !ok { // a whole date under a header that promises a time
		if whole, timed, isDate := table.ParseDate(m.cell(m.time).Text, table.DayFirst); isDate && timed {
			return t.Midnight() + whole - whole.Midnight(), true
		}
		m.reject(finding.BadDate, m.time)
	}
	return t.Midnight() + sinceMidnight, true
}

// readEnd returns when a row that began at start ends, or clock.Never.
func (m *timeColumns) readEnd(start clock.Time) (t clock.Time, hasTime bool) {
	worded := func(c *detect.Column) bool { return !strings.ContainsAny(m.text(c), "0123456789") } // "en curso"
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
		!m.requireRead(status, finding.BadDate, m.date) {
		return clock.Never, false
	}
	return m.withTime(t, hasTime)
}
