package ingest

import (
	"cmp"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/fmea"
)

// readWork reads what a plan needs to know of a task.
func (w *worksheetReading) readWork(t *fmea.Task) {
	t.Spare, t.Quantity = w.words("spare"), w.positive("count")
	t.Duration, t.Labour = w.hours("task_duration"), w.hours("labour")
	t.Stops = map[status]fmea.Answer{yes: fmea.Yes, no: fmea.No}[flagOf(w.text(w.at["stops"]))]
	t.LastDone, t.NextDue = w.date("last_done"), w.date("next_due")
	if c := w.at["tolerance"]; w.text(c) != "" {
		share, unit, status := w.numbersOf(c).Quantity(w.row)
		if unit == "" && strings.Contains(c.header, "%") {
			share /= 100
		}
		if status != table.Read || unit != "" && unit != "%" || c.unit != clock.NoUnit || share < 0 || share > 0.5 {
			w.warn(finding.ValueIgnored, c)
		} else {
			t.Tolerance = &share
		}
	}
}

// date reads a date that the task can do without. A bare number is a meter
// reading, unless it is a spreadsheet's date.
func (w *worksheetReading) date(f field) *clock.Time {
	c := w.at[f]
	if w.cell(c).Content() == table.Amount && (c.unit != clock.NoUnit || !w.dates(c)) {
		w.warn(finding.ValueIgnored, c)
	} else if date := w.optionalDate(c); date != clock.Never {
		return &date
	}
	return nil
}

// hours reads a length of time that the task can do without.
func (w *worksheetReading) hours(f field) float64 {
	c := w.at[f]
	if c == nil {
		return 0
	}
	c.unit = cmp.Or(c.unit, clock.Hours)
	amount, status := w.numbersOf(c).In(w.row, c.unit)
	if status == table.Unreadable || amount < 0 || amount > 1e6 {
		w.warn(finding.ValueIgnored, c)
		return 0
	}
	return amount * c.unit.InHours()
}
