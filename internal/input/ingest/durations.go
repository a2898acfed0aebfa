package ingest

import (
	"cmp"
	"math"

	"github.com/confia-rcm/confia/internal/input/detect"
	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
)

// bindDurationParts finds "Minutos" beside "Horas", and SAP's "Unidad".
func (e *eventReader) bindDurationParts() {
	r := e.start.tableReader
	if d := e.duration; d != nil && d.Index > 0 && d.Unit == clock.Minutes && !d.Claimed {
		if hours := r.Columns[d.Index-1]; inParts(hours, d) {
			e.duration, e.minutes, hours.Field = hours, d, "duration"
		}
	}
	if e.duration == nil || e.duration.Index+1 == len(r.Columns) {
		return
	}
	next := r.Columns[e.duration.Index+1]
	switch {
	case next.Field != "" || next.Claimed:
	case next.Share(func(cell table.Cell) bool { return rowUnit(cell).InHours() > 0 }) == 1:
		e.units, next.Field = next, "duration_unit"
		e.duration.Unit = cmp.Or(e.duration.Unit, clock.Hours)
	case inParts(e.duration, next):
		e.minutes, next.Field = next, "duration"
	}
}

// inParts reports whether two columns hold the hours and the odd minutes of one
// duration, and not the same duration twice.
func inParts(hours, minutes *detect.Column) bool {
	holds := func(c *detect.Column, unit clock.Unit, below float64) bool {
		return c.Unit == unit && c.Means("duration") && (c.Field == "" || c.Field == "duration") &&
			c.Share(func(cell table.Cell) bool {
				n, ok := table.ParseNumber(cell.Text)
				return !ok || n != math.Trunc(n) || n >= below
			}) == 0
	}
	return holds(hours, clock.Hours, math.Inf(1)) && holds(minutes, clock.Minutes, 60)
}

func rowUnit(cell table.Cell) clock.Unit { return table.UnitOf(table.Fold(cell.Text)) }

// chooseUnit finds the duration's unit. Where the header has none, the rows
// that also have an end may show it.
func (e *eventReader) chooseUnit() {
	if e.duration == nil {
		return
	}
	e.unit = e.unitFor(e.duration)
	if e.unit.InHours() > 0 {
		return
	}
	votes := map[clock.Unit]int{}
	for i := range e.SampleRows {
		row := &e.SampleRows[i]
		amount, ok := table.ParseNumber(row.Cell(e.duration.Index).Text)
		for _, unit := range []clock.Unit{clock.Seconds, clock.Minutes, clock.Hours, clock.Days} {
			for _, order := range []table.DateOrder{table.DayFirst, table.MonthFirst} {
				if hours := e.sampleHours(row, order); ok && hours > 0 &&
					math.Abs(amount*unit.InHours()/hours-1) < 0.05 {
					votes[unit]++
				}
			}
		}
	}
	e.unit = clock.Hours
	for _, unit := range []clock.Unit{clock.Seconds, clock.Minutes, clock.Days} {
		if votes[unit] > votes[e.unit] {
			e.unit = unit
		}
	}
	e.duration.Unit = e.unit
	if len(votes) == 0 && len(e.duration.Sample) > 0 {
		e.Layout.Note(finding.Finding{Code: finding.UnitAssumed, Column: e.duration.Name()})
	}
}

// sampleHours returns, roughly, the time from a sample row's start to its end.
func (e *eventReader) sampleHours(row *table.Row, order table.DateOrder) float64 {
	at := func(m timeColumns, day clock.Time) clock.Time {
		if m.date != nil {
			day, _, _ = table.ParseDate(row.Cell(m.date.Index).Text, order)
		}
		if m.time != nil {
			t, _ := m.time.TimeOfDay(row.Cell(m.time.Index))
			return day.Midnight() + t
		}
		return day
	}
	start := at(e.start, 0)
	return (at(e.end, start) - start).Hours()
}

// statedLength returns the duration column's value, or 0 if it has none.
func (e *eventReader) statedLength() clock.Time {
	if e.duration == nil {
		return 0
	}
	amount, _ := e.numbersOf(e.duration).In(e.row, e.rowUnit())
	hours := amount * e.duration.Scale * e.rowUnit().InHours()
	if e.minutes != nil {
		minutes, _ := e.numbersOf(e.minutes).In(e.row, clock.Minutes)
		hours += minutes / 60
	}
	return clock.FromHours(min(hours, maxOutageHours))
}

func (e *eventReader) rowUnit() clock.Unit {
	if e.units != nil && rowUnit(e.cell(e.units)).InHours() > 0 {
		return rowUnit(e.cell(e.units))
	}
	return e.unit
}

const maxOutageHours = 100 * clock.HoursPerYear

func (e *eventReader) endByDuration(start clock.Time) clock.Time {
	amount, given := e.length(e.duration, e.rowUnit())
	minutes, hasMinutes := e.length(e.minutes, clock.Minutes)
	hours := amount*e.rowUnit().InHours() + minutes/60
	if e.text(e.units) != "" && rowUnit(e.cell(e.units)).InHours() == 0 {
		e.reject(finding.BadNumber, e.units)
	}
	// Systems write 0 for the duration of what has not ended.
	if !given && !hasMinutes || hours == 0 && (e.end.date != nil || e.end.time != nil) {
		return clock.Never
	}
	if hours > maxOutageHours {
		e.reject(finding.OutOfRange, e.duration)
	}
	return start + clock.FromHours(hours)
}
