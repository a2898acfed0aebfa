package ingest

import (
	"cmp"
	"math"
	"slices"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats/life"
)

// side is a column of lives beside the main one: the suspensions' ages, or
// another series, as TTR is beside TBF.
type side struct {
	*column
	suspended bool
}

// ages accepts numbers that are not just ones and zeros.
func ages(c *column) bool { return lengths(c) && len(c.sample) > 0 && !isFlag(c) }

// counts accepts whole numbers, unless the header gives them a unit, as in
// "Frecuencia (Hz)".
func counts(c *column) bool {
	return numeric(c) && !bracketPattern.MatchString(c.header)
}

func seriesOf(c *column) history.Series {
	return cmp.Or(c.series, known().series[codeKey(bracketPattern.ReplaceAllString(c.header, ""))])
}

// bindTimes finds the columns that hold lives.
func (l *lifeReading) bindTimes() {
	fields := []field{"time", "life", "from"}
	if _, named := l.given["time"]; !named && l.has(lengths, "life") {
		fields[0], fields[1] = "life", "time"
	}
	l.time = l.take(lengths, fields[:2]...)
	if l.time != nil {
		l.time.field = "time"
		if from := l.peek(lengths, "from"); from != nil && (l.has(lengths, "to") || from.key() == "last inspected") {
			l.from, from.field = from, "from"
		}
	} else {
		l.time = l.take(lengths, "from")
		if l.time == nil && l.has(ages, "suspensions") {
			l.time = l.take(lengths, "time", "failures")
		}
	}
	if l.time == nil {
		return
	}
	if l.has(numeric, "failures") && l.has(numeric, "suspensions") {
		l.failures, l.suspensions = l.take(numeric, "failures"), l.take(numeric, "suspensions")
	} else if c := l.take(ages, "suspensions"); c != nil {
		l.sides = append(l.sides, side{c, true})
	}
	if l.time.claimed {
		return
	}
	for _, c := range l.columns {
		if series := seriesOf(c); c.field == "" && !c.claimed && ages(c) && series != "" &&
			series != seriesOf(l.time) && series != history.BetweenFailures {
			c.field, l.sides = "time", append(l.sides, side{column: c})
			l.unitFor(c)
		}
	}
}

// readAll returns the lives of the row, in the room of an empty slice.
func (l *lifeReading) readAll(rows []lifeRow) []lifeRow {
	for _, s := range l.sides {
		source := s.column
		if s.suspended {
			source = l.time
		}
		if t, _ := l.length(s.column, source.unit); t > 0 {
			rows = append(rows, lifeRow{Life: life.Life{From: t, To: t, Count: 1}, source: source})
			if s.suspended {
				rows[len(rows)-1].To = math.Inf(1)
			}
		}
	}
	if len(rows) > 0 && l.cell(l.time).Content() == table.Nothing {
		return rows
	}
	one := l.readLife()
	if l.suspensions == nil {
		return slices.Insert(rows, 0, lifeRow{Life: one, source: l.time})
	}
	if n, _ := l.reading.count(l.failures); n > 0 {
		one.Count = float64(n)
		rows = append(rows, lifeRow{Life: one, source: l.time})
	}
	if n, _ := l.reading.count(l.suspensions); n > 0 {
		rows = append(rows, lifeRow{
			Life:   life.Life{From: one.Last(), To: math.Inf(1), Entry: one.Entry, Count: float64(n)},
			source: l.time,
		})
	}
	if len(rows) == 0 {
		l.reject(finding.NotData, nil)
	}
	return rows
}
