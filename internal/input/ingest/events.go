package ingest

import (
	"math"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/study"
)

// eventReading reads a state log or an outage log.
type eventReading struct {
	*entries
	start, end     moment
	duration, lost *column
	lostUnit       capacityUnit
	unit           clock.Unit
	datesOnly      bool // neither start nor end has times of day
	timed          bool // some row has had an end
}

func (r *reading) readEvents() error {
	e := &eventReading{start: r.bindMoment(), end: moment{reading: r}}
	if e.start.date == nil { // its cells will say why they are no dates
		e.start.date = r.take(anything, "start", "date")
	}
	if err := r.need(e.start.date, "start"); err != nil {
		return err
	}
	if r.info.Kind != stateLog {
		e.end = r.bindEnd(e.start)
		e.duration = r.take(r.downtime, "duration")
	}
	e.entries, e.lost = r.bindEntries(), r.take(numeric, "capacity_lost")
	e.lostUnit = capacityUnitOf(e.lost)
	e.datesOnly = e.start.time == nil && e.end.time == nil && e.end.date != nil && !e.start.date.hasTimes() && !e.end.date.hasTimes()
	e.chooseUnit()
	err := r.each(e.readRow)
	e.finish()
	return err
}

// downtime accepts a column of durations. Maximo's "Duration" is what the work
// was expected to take, and a bare "Total" counts only when written as 1:30.
func (l *layout) downtime(c *column) bool {
	key := exactKey(c.header)
	isMaximo := slices.ContainsFunc(l.columns, func(other *column) bool {
		return slices.Contains([]string{"worktype", "wonum", "actstart", "actualfinish", "reporteddate", "faileddate"}, strings.Join(table.Words(other.header), ""))
	})
	return lengths(c) && (c.unit == clock.NoUnit || c.unit.InHours() > 0) &&
		!(isMaximo && key == "duration") && !(key == "total" && c.content != table.TimeOfDay)
}

// chooseUnit finds the duration's unit. Where the header has none, the rows
// that also have an end may show it.
func (e *eventReading) chooseUnit() {
	if e.duration == nil {
		return
	}
	if e.unit = e.unitFor(e.duration); e.unit.InHours() > 0 {
		return
	}
	votes := map[clock.Unit]int{}
	for i := range e.rows {
		row := &e.rows[i]
		amount, ok := table.ParseNumber(row.Cell(e.duration.index).Text)
		for _, unit := range []clock.Unit{clock.Seconds, clock.Minutes, clock.Hours, clock.Days} {
			for _, order := range []table.Order{table.DayFirst, table.MonthFirst} {
				if hours := e.sampleHours(row, order); ok && hours > 0 && math.Abs(amount*unit.InHours()/hours-1) < 0.05 {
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
	if e.duration.unit = e.unit; len(votes) == 0 && len(e.duration.sample) > 0 {
		e.layout.note(finding.Finding{Code: finding.UnitAssumed, Column: e.duration.name()})
	}
}

// sampleHours returns, roughly, the time from a sample row's start to its end.
func (e *eventReading) sampleHours(row *table.Row, order table.Order) float64 {
	at := func(m moment, day clock.Time) clock.Time {
		if m.date != nil {
			day, _, _ = table.ParseDate(row.Cell(m.date.index).Text, order)
		}
		if m.time != nil {
			t, _ := table.ParseTime(row.Cell(m.time.index))
			return day.Midnight() + t
		}
		return day
	}
	start := at(e.start, 0)
	return (at(e.end, start) - start).Hours()
}

func (e *eventReading) readRow() {
	var event history.Event
	var startTimed bool
	if event.Start, startTimed = e.start.read(); e.rejected {
		return
	}
	id := e.id()
	if e.rejected || !e.read(&event) {
		return
	}
	if event.End = e.readEnd(event.Start, startTimed); e.rejected {
		return
	}
	if e.lost != nil {
		event.Lost, event.LostIsShare = e.readCapacity(e.lost, e.lostUnit)
	}
	e.timed = e.timed || event.End != clock.Never
	e.loader.history.AddEvent(e.add(id), event)
}

func (e *eventReading) readEnd(start clock.Time, startTimed bool) clock.Time {
	end, endTimed := e.end.readEnd(start)
	// With a time of day on one side only, the length is not known.
	if end != clock.Never && startTimed != endTimed && (e.start.time != nil || e.end.time != nil) {
		end = clock.Never
	}
	if end == clock.Never {
		return e.endByDuration(start)
	}
	if end < start {
		if !endTimed && end == start.Midnight() { // the same day, at an hour not given
			return e.endByDuration(start)
		}
		f := e.reject(finding.EndBeforeStart, nil)
		f.Value, f.Other = start.String(), end.String()
		return end
	}
	length := e.statedLength()
	switch gap := length - (end - start); {
	case length <= 0:
		if e.end.date == nil && end.Midnight() > start && end-start > 18*clock.Hour {
			e.warn(finding.CrossesMidnight, e.end.time).Number = (end - start).Hours()
		}
	// Dates alone leave the hours open, and times alone the days.
	case e.datesOnly && gap > -clock.Day && gap <= clock.Day,
		e.end.date == nil && gap > 0 && (gap+clock.Minute)%clock.Day <= 2*clock.Minute && gap > clock.Hour:
		return start + length
	case max(gap, -gap) > max(6*clock.Minute, length/50, clock.FromHours(e.unit.InHours()/20)):
		f := e.warn(finding.DurationMismatch, e.duration)
		f.Number, f.Limit = (end - start).Hours(), length.Hours()
	}
	return end
}

// statedLength returns the duration column's value, or 0 if it has none.
func (e *eventReading) statedLength() clock.Time {
	if e.duration == nil {
		return 0
	}
	amount, _ := e.numbersOf(e.duration).In(e.row, e.unit)
	return clock.FromHours(min(amount*e.unit.InHours(), longestOutage))
}

const longestOutage = 100 * clock.HoursPerYear

func (e *eventReading) endByDuration(start clock.Time) clock.Time {
	amount, given := e.length(e.duration, e.unit)
	// Systems write 0 for the duration of what has not ended.
	if !given || amount == 0 && (e.end.date != nil || e.end.time != nil) {
		return clock.Never
	}
	if amount*e.unit.InHours() > longestOutage {
		e.reject(finding.OutOfRange, e.duration)
	}
	return start + clock.FromHours(amount*e.unit.InHours())
}

// finish tells a state log from an outage log: with no ends, rows are changes
// of state only if some of them bring the asset back up.
func (e *eventReading) finish() {
	source := history.Source{Shape: history.OutageLog, Timed: e.timed}
	hasEnds := e.end.date != nil || e.end.time != nil || e.duration != nil
	switch {
	case e.info.Kind == stateLog, !hasEnds && e.sawUp && e.settings.Shape == "":
		source.Shape, source.Timed = history.StateLog, true
	case !e.timed:
		f := finding.Finding{Code: finding.NoDurations}
		if flag, c := e.suggest("end", func(c *column) bool { return c.content >= table.TimeOfDay }); c != nil && !hasEnds {
			f.Code, f.Other = finding.EndUnclear, flag
		}
		e.layout.note(f)
	case e.datesOnly && e.duration == nil:
		e.layout.note(finding.Finding{Code: finding.DatesOnly})
	}
	e.info.Kind = study.Kind(source.Shape)
	e.entries.finish(source)
}

// capacityUnit is how a column gives a capacity.
type capacityUnit struct {
	name    string // folded; may be ""
	percent bool
}

func capacityUnitOf(c *column) capacityUnit {
	if c == nil {
		return capacityUnit{}
	}
	var u capacityUnit
	for _, word := range table.Words(c.header) {
		if u.percent = u.percent || word == "pct" || word == "percent" || word == "porcentaje"; powerUnits[word] > 0 {
			u.name = word
		}
	}
	u.percent = u.percent || strings.Contains(c.header, "%")
	return u
}

// readCapacity returns a capacity in the study's unit, which is the first that
// any table names, or else a share of the asset's.
func (r *reading) readCapacity(c *column, u capacityUnit) (value stats.Number, isShare bool) {
	amount, unit, status := r.numbersOf(c).Quantity(r.row)
	if unit == "" && u.percent {
		amount, unit = amount/100, "%"
	}
	if status != table.Read || amount < 0 || amount > 1e15 || unit == "%" && amount > 1 {
		if status != table.Empty {
			r.warn(finding.ValueIgnored, c)
		}
		return stats.Undefined(), false
	}
	if unit == "" {
		unit = u.name
	}
	if study := &r.loader.capacityUnit; powerUnits[unit] > 0 {
		if *study == "" {
			*study = strings.Clone(unit)
		}
		amount *= powerUnits[unit] / powerUnits[*study]
	}
	return stats.Number(amount), unit == "%"
}
