package ingest

import (
	"cmp"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/input/vocabulary"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/schema"
)

// readWork reads what a plan needs to know of a task.
func (w *worksheetReader) readWork(t *fmea.Task) {
	t.Spare, t.Quantity = w.words("spare"), w.positive("count")
	t.Duration, t.Labour = w.hours("task_duration"), w.hours("labour")
	t.Stops = map[vocabulary.Status]fmea.Answer{vocabulary.Yes: fmea.Yes,
		vocabulary.No: fmea.No}[vocabulary.FlagOf(w.text(w.columnOf["stops"]))]
	t.LastDone, t.NextDue = w.date("last_done"), w.date("next_due")
	if c := w.columnOf["tolerance"]; w.text(c) != "" {
		share, unit, status := w.numbersOf(c).Quantity(w.row)
		if unit == "" && strings.Contains(c.Header, "%") {
			share /= 100
		}
		if status != table.OK || unit != "" && unit != "%" || c.Unit != clock.NoUnit ||
			share < 0 || share > schema.MaxTolerance {
			w.warn(finding.ValueIgnored, c)
		} else {
			t.Tolerance = &share
		}
	}
}

// date reads a date that the task can do without. A bare number is a meter
// reading, unless it is a spreadsheet's date.
func (w *worksheetReader) date(f schema.Field) *clock.Time {
	c := w.columnOf[f]
	if w.cell(c).Content() == table.Amount && (c.Unit != clock.NoUnit || !w.Dates(c)) {
		w.warn(finding.ValueIgnored, c)
	} else if date := w.optionalDate(c); date != clock.Never {
		return &date
	}
	return nil
}

// hours reads a length of time that the task can do without.
func (w *worksheetReader) hours(f schema.Field) float64 {
	c := w.columnOf[f]
	if c == nil {
		return 0
	}
	c.Unit = cmp.Or(c.Unit, clock.Hours)
	amount, status := w.numbersOf(c).In(w.row, c.Unit)
	if status == table.Unreadable || amount < 0 || amount > schema.MaxTaskHours {
		w.warn(finding.ValueIgnored, c)
		return 0
	}
	return amount * c.Unit.InHours()
}
