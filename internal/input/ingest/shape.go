package ingest

import (
	"slices"
	"strconv"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/study"
)

// The kinds of table, with a state log and an outage log as one: they are told
// apart by their rows.
const (
	eventLog = study.Kind(history.OutageLog)
	stateLog = study.Kind(history.StateLog)
	meterLog = study.Kind(history.MeterLog)
	totals   = study.Kind(history.Totals)
)

// kind tells what a table holds from its headers and first rows, or returns "".
func (l *layout) kind() study.Kind {
	if l.form != nil {
		return l.form.Kind
	}
	dated := l.has(l.dates, "start", "date") || l.hasSplitDate() || l.has(unreadDates, "start", "date")
	timed := l.has(l.dates, "end") || l.has(timesOfDay, "end")
	summed := !dated && l.summable() && len(l.scoreColumns()) > 1 &&
		!l.has(numeric, "failures", "life", "meter", "from") && !l.has(anything, "status", "censored", "count")
	switch {
	case l.isWorksheet():
		return study.RCMWorksheet
	case l.scheme() != nil:
		return study.CriticalityTable
	case l.isRegister() && !(summed && !l.has(anything, "parent", "capacity", "usage")):
		return study.AssetRegister
	case l.settings.Shape != "":
		return l.settings.Shape
	case summed:
		return study.CriticalityTable // "age" is then a factor, and no life
	case len(l.given["meter"]) > 0:
		return meterLog
	case !dated && l.has(ages, "suspensions"):
		return study.LifeData
	case l.isTotals():
		return totals
	case dated && timed:
		return eventLog
	case l.isLifeData(dated):
		return study.LifeData
	case l.isMeterLog(dated):
		return meterLog
	case dated, l.has(anything, "start", "date") && l.has(anything, "end", "type") && !l.has(numeric, "time", "from"):
		return eventLog
	case l.has(lengths, "time", "from"):
		return study.LifeData
	case l.summable():
		return study.CriticalityTable
	}
	return ""
}

func (l *layout) isRegister() bool {
	id := l.peek(anything, "asset", "id", "location", "name")
	if id == nil || l.has(numeric, "failures", "life") || l.hasSplitDate() || l.has(anything, "end") ||
		l.has(l.coded, "type") && l.has(l.dates, "start", "date") {
		return false
	}
	switch {
	case l.has(l.dates, "start"), l.has(lengths, "duration", "time") && !l.has(anything, "parent", "usage"):
		return false
	case l.has(anything, "parent", "installed", "usage", "capacity", "condition"):
		return !l.has(l.dates, "date") || id.distinct() == len(id.sample)
	}
	// With no more than a name or a class, it must not look like anything else.
	dated := slices.ContainsFunc(l.columns, func(c *column) bool { return c.content == table.Day && !isExpiry(c) })
	return !id.means("name") && l.has(anything, "class", "kind", "name") && !dated &&
		!l.has(anything, "meter") && id.distinct() == len(id.sample)
}

func (l *layout) isTotals() bool {
	failures := l.peek(numeric, "failures")
	if failures == nil {
		return false
	}
	if start := l.peek(l.dates, "start"); start != nil && (start.hasTimes() || l.has(timesOfDay, "start")) {
		return false
	}
	// "Fallas" may also be a status of ones and zeros beside a life.
	flags := failures.share(func(c table.Cell) bool { return c.Text == "0" || c.Text == "1" }) == 1
	return !flags || !l.has(numeric, "time", "life") ||
		l.has(anything, "period", "year", "month", "date", "corrective", "period_hours")
}

// isLifeData recognises the life data that have what a log has, too: a date, or
// an asset and a type.
func (l *layout) isLifeData(dated bool) bool {
	if len(l.given["time"])+len(l.given["from"]) > 0 && !l.has(l.dates, "date") || l.has(lengths, "life") {
		return true
	}
	suspends := func(c *column) bool { return isStatus(c) && !(dated && l.coded(c)) }
	return l.has(lengths, "time", "from") && (l.has(anything, "censored") || l.has(suspends, "status", "failed"))
}

func (l *layout) isMeterLog(dated bool) bool {
	distance := func(c *column) bool { return numeric(c) && c.unit != clock.NoUnit && c.unit.InHours() == 0 }
	switch {
	case dated && l.has(func(c *column) bool { return lengths(c) && !distance(c) }, "duration"):
		return false
	case l.has(numeric, "meter"), dated && l.has(distance, "time"):
		return true
	}
	return !dated && l.has(numeric, "time") && l.has(anything, "asset") && l.has(labels, "type")
}

// dates accepts a column of dates. Serial numbers count only where the header
// could not be a life's, or the table has a column of states.
func (l *layout) dates(c *column) bool {
	if c.content != table.Amount {
		return c.content == table.Day
	}
	if c.share(isSerial) < 0.8 {
		return false
	}
	if !c.means("time") && !c.means("from") && !c.means("to") {
		return true
	}
	return c.share(isSerial) == 1 && l.has(func(other *column) bool {
		return l.coded(other) && !other.means("failed") && !isStatus(other) || l.operates(other)
	}, "type")
}

// unreadDates accepts a column of what were meant as dates, such as "13-ene".
func unreadDates(c *column) bool {
	return c.content != table.Day && !c.means("time") && !c.means("from") && c.share(func(cell table.Cell) bool {
		words := table.Words(cell.Text)
		return len(words) > 1 && strings.ContainsAny(cell.Text, "0123456789") &&
			(cell.Content() == table.Prose || len(words[1]) > 2 && table.MonthOf(words[1]) != 0)
	}) > 0.8
}

// hasSplitDate reports whether day, month and year each have a column.
func (l *layout) hasSplitDate() bool {
	return l.has(numeric, "day") && l.has(anything, "month") && l.has(numeric, "year")
}

func isSerial(c table.Cell) bool {
	n, err := strconv.ParseFloat(strings.Replace(c.Text, ",", ".", 1), 64)
	return err == nil && (n > 25569 && n < 55153 || n > 5e8 && n < 4.1e12) // 1970 to 2050, or Unix time
}

// timesOfDay accepts 8:30, and also numbers where they cannot be a duration.
func timesOfDay(c *column) bool {
	readable := c.share(func(cell table.Cell) bool {
		_, ok := c.timeOfDay(cell)
		return ok && (c.content == table.TimeOfDay || !c.means("duration") && !c.means("from") &&
			!c.means("to") && !isSerial(cell))
	})
	return readable > 0.5 && (c.content == table.TimeOfDay || c.content == table.Amount)
}

// hasTimes reports whether any date of the sample has a time of day.
func (c *column) hasTimes() bool {
	return c.share(func(cell table.Cell) bool {
		t, hasTime, _ := table.ParseDate(cell.Text, table.DayFirst)
		return hasTime && t != t.Midnight() ||
			isSerial(cell) && (strings.ContainsAny(cell.Text, ".,") || len(cell.Text) > 8)
	}) > 0
}

// coded accepts a column whose texts are, nearly all, known states.
func (l *layout) coded(c *column) bool {
	return c.share(func(cell table.Cell) bool {
		_, isKnown := l.settings.namedState(cell.Text)
		return isKnown
	}) >= 0.8
}

// operates accepts a column that has the state "operating" by that name or its
// code, which no status of life data has.
func (l *layout) operates(c *column) bool {
	return l.coded(c) && !c.means("failed") && l.has(anything, "asset") && c.share(func(cell table.Cell) bool {
		state, _ := l.settings.namedState(cell.Text)
		return state == history.Operating
	}) > 0 && exactKey(c.header) != "status"
}
