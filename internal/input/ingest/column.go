package ingest

import (
	"cmp"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
)

// column is one column of a table, with what its header and first cells show.
type column struct {
	index     int
	header    string
	meanings  []meaning
	unit      clock.Unit
	scale     float64      // 1000 where the unit is counted in thousands
	dotted    bool         // its times of day are written 8.30
	sample    []table.Cell // those that are not blank
	content   table.Content
	field     field          // what it has been taken for
	suggested field          // in a table that was not recognised
	series    history.Series // of lives, where the table's form gives it
	claimed   bool           // the user has said what it is
}

// name returns the header, or the column's letter if it has none.
func (c *column) name() string { return cmp.Or(c.header, c.letter()) }

func (c *column) letter() string {
	letters := ""
	for n := c.index + 1; n > 0; n = (n - 1) / 26 {
		letters = string(rune('A'+(n-1)%26)) + letters
	}
	return "#" + letters
}

// share returns the part of the sample that passes a test; 0 if it is empty.
func (c *column) share(test func(table.Cell) bool) float64 {
	n := 0
	for _, cell := range c.sample {
		if test(cell) {
			n++
		}
	}
	return float64(n) / float64(max(len(c.sample), 1))
}

func (c *column) distinct() int {
	seen := map[string]bool{}
	for _, cell := range c.sample {
		seen[cell.Text] = true
	}
	return len(seen)
}

func (c *column) means(f field) bool {
	return slices.ContainsFunc(c.meanings, func(m meaning) bool { return m.field == f })
}

func newColumn(index int, header string, rows []table.Row) *column {
	c := &column{
		index:    index,
		header:   header,
		meanings: known().meanings(header),
		unit:     unitOf(header),
		scale:    scaleOf(header),
	}
	var counts [table.Day + 1]int
	for i := range rows {
		if cell := rows[i].Cell(index); !cell.Blank() && !cell.Failed() && cell.Text != header {
			c.sample = append(c.sample, cell)
			if len(c.sample) <= 40 {
				counts[cell.Content()]++
			}
		}
	}
	for content := table.Prose; content <= table.Day; content++ {
		if counts[content] > 0 && counts[content] >= counts[c.content] {
			c.content = content
		}
	}
	c.dotted = c.content == table.Amount && c.hasDottedTimes()
	return c
}

// hasDottedTimes tells 8.30 and 10.45 from decimal hours and fractions of a day.
func (c *column) hasDottedTimes() bool {
	return c.share(func(cell table.Cell) bool {
		t, ok := table.ParseDotted(cell)
		return ok && t <= clock.Day
	}) == 1 && c.share(func(cell table.Cell) bool {
		t, _ := table.ParseDotted(cell)
		return t > clock.Hour && !slices.Contains([]clock.Time{0, 25, 50}, t%clock.Hour/clock.Minute)
	}) > 0
}

// timeOfDay reads one of the column's cells as a time of day.
func (c *column) timeOfDay(cell table.Cell) (clock.Time, bool) {
	if t, ok := table.ParseDotted(cell); ok && c.dotted {
		return t, t <= clock.Day
	}
	return table.ParseTime(cell)
}

// key is the header's words, folded and joined by spaces.
func (c *column) key() string { return strings.Join(headerWords(c.header), " ") }
