package ingest

import (
	"github.com/confia-rcm/confia/internal/input/phrase"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/study"
)

func (d *sheetDecoder) decodeWorksheet() {
	worksheet := &d.study.Worksheet
	worksheet.HasTasks = worksheet.HasTasks || d.uses("task")
	for _, c := range schema.Modes.Columns() {
		worksheet.HasAnswers = worksheet.HasAnswers || c.Type == schema.YesNo && d.uses(c.Field)
	}
	for row := range d.rows() {
		m := d.decodeMode(row)
		if m.Code+m.Name != "" {
			d.sheetRows = append(d.sheetRows, m)
		} else if isHeading := m.Function+m.FunctionalFailure != "" && m.Effect == "" && len(m.Tasks) == 0; !isHeading {
			d.warn(finding.MissingValue, row, "mode")
		}
	}
}

func (d *sheetDecoder) decodeMode(row study.SheetRow) *sheetRow {
	place := fmea.RowRef{Source: d.sheet.Source, Row: row.Number}
	m := &sheetRow{Mode: fmea.Mode{Row: place, Tasks: []*fmea.Task{}}, describes: true}
	d.warn(finding.ValueIgnored, row, schema.Modes.Decode(row.Cells, &m.Mode)...)
	if m.PF.IsSet() && m.PF.Unit == clock.NoUnit {
		m.PF.Unit = clock.Hours
		d.warn(finding.UnitAssumed, row, "pf")
	}
	if m.Answers != (fmea.Answers{}) {
		m.DecisionRow = place
	}
	task := &fmea.Task{Row: place}
	unreadable := schema.Tasks.Decode(row.Cells, task)
	task.Interval = phrase.ParseInterval(task.Interval.Text, clock.NoUnit)
	task.IsPlaceholder = meansNoTask(task.Text)
	if task.Text != "" || task.Interval.Kind != fmea.NoInterval {
		m.Tasks, m.DecisionRow = append(m.Tasks, task), place
		d.warn(finding.ValueIgnored, row, unreadable...)
	}
	if m.Name == "" && task.Text != "" { // the task stands for the failure that it prevents
		m.Name, m.bare = task.Text, true
	}
	return m
}
