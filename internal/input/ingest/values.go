package ingest

import (
	"cmp"
	"math"
	"strings"

	"github.com/confia-rcm/confia/internal/input/detect"
	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/input/vocabulary"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/stats"
)

// requireRead rejects the row unless a cell that it needs was read.
func (r *tableReader) requireRead(status table.Status, unreadable *finding.Code, c *detect.Column) bool {
	switch status {
	case table.Empty:
		r.reject(finding.MissingValue, c)
	case table.Unreadable:
		r.reject(unreadable, c)
	}
	return status == table.OK
}

// length reads an amount that may be blank but not negative or unreadable.
func (r *tableReader) length(c *detect.Column, unit clock.Unit) (value float64, given bool) {
	if c == nil {
		return 0, false
	}
	value, status := r.numbersOf(c).In(r.row, unit)
	if status == table.Unreadable {
		r.reject(finding.BadNumber, c)
	} else if value < 0 || value > 1e15 {
		r.reject(finding.OutOfRange, c)
	}
	return value * c.Scale, status == table.OK
}

// hoursIn reads a column of hours, or of the unit that its header names.
func (r *tableReader) hoursIn(c *detect.Column) (float64, bool) {
	if c == nil {
		return 0, false
	}
	if c.Unit.InHours() == 0 || c.Unit.InHours() > 24 { // "Horas del mes" are hours
		c.Unit = clock.Hours
	}
	amount, given := r.length(c, c.Unit)
	return amount * c.Unit.InHours(), given
}

// count reads a whole number that may be blank.
func (r *tableReader) count(c *detect.Column) (n int, given bool) {
	if c == nil {
		return 0, false
	}
	const maxCount = 10_000_000
	n, status := r.numbersOf(c).Count(r.row)
	if status == table.Unreadable {
		r.reject(finding.BadNumber, c)
	} else if n < 0 || n > maxCount {
		r.reject(finding.OutOfRange, c)
	}
	return n, status == table.OK
}

// optional reads a number that the row can do without. A merged cell counts
// once, in its first row.
func (r *tableReader) optional(c *detect.Column) stats.Number {
	if c == nil || r.cell(c).Merged {
		return stats.Undefined()
	}
	value, unit, status := r.numbersOf(c).Quantity(r.row)
	if status == table.OK && (unit == "" || vocabulary.CurrencyWords[unit]) && math.Abs(value) < 1e18 {
		r.checkCurrency(c)
		return stats.Number(value)
	}
	if status != table.Empty {
		r.warn(finding.ValueIgnored, c)
	}
	return stats.Undefined()
}

// checkCurrency warns, once, of amounts in two currencies.
func (r *tableReader) checkCurrency(c *detect.Column) {
	switch sign := r.cell(c).Currency(); {
	case sign == "" || sign == r.currency || r.mixed:
	case r.currency == "":
		r.currency = strings.Clone(sign)
	default:
		r.mixed, r.warn(finding.MixedCurrencies, c).Other = true, r.currency
	}
}

// unitFor returns the unit of a column: the header's, the user's or the cells'.
func (r *tableReader) unitFor(c *detect.Column) clock.Unit {
	c.Unit = cmp.Or(c.Unit, r.Config.Unit)
	if c.Unit == clock.NoUnit && len(c.Sample) > 0 {
		c.Unit = c.Sample[0].StatedUnit()
	}
	return c.Unit
}
