package ingest

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/detect"
	"github.com/confia-rcm/confia/internal/input/phrase"
	"github.com/confia-rcm/confia/internal/input/settings"
	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/input/vocabulary"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/plant/scoring"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/study"
)

// sheetDecoder adds the rows of one stored sheet to a study. They were understood when their file was
// read, so it detects nothing.
type sheetDecoder struct {
	*loader
	sheet    *study.Sheet
	fields   []string // that its rows use
	findings []finding.Finding
}

// decodeSheet adds a sheet to the study. It returns the sheet's description, and what was wrong with it.
func (ld *loader) decodeSheet(sheet *study.Sheet) (study.Table, []finding.Finding) {
	d := &sheetDecoder{loader: ld, sheet: sheet, fields: schema.UsedFields(sheet)}
	kinds[sheet.Form.Kind].decode(d)
	described := study.Table{
		Source: sheet.Source, Kind: sheet.Form.Kind, Format: string(table.Delimited), Read: len(sheet.Rows),
		Columns: []study.Column{}, Unused: []string{}, Codes: []study.Code{},
	}
	for _, name := range d.fields {
		header := schema.Header(name, sheet.Form, ld.config.CapacityUnit)
		described.Columns = append(described.Columns, study.Column{Field: name, Header: vocabulary.Shorten(header)})
	}
	return described, d.findings
}

// rows yields the sheet's rows, with what people typed in their own way put in the stored form.
func (d *sheetDecoder) rows() iter.Seq[study.SheetRow] {
	return func(yield func(study.SheetRow) bool) {
		described := schema.Of(d.sheet.Form.Kind)
		for _, stored := range d.sheet.Rows {
			row := study.SheetRow{Number: stored.Number, Cells: make(study.Cells, len(stored.Cells))}
			for name, text := range stored.Cells {
				column, _ := described.Column(schema.Field(name))
				row.Cells.Set(name, storedForm(column.Type, text))
			}
			if !yield(row) {
				return
			}
		}
	}
}

// storedForm rewrites the cells that a grid keeps as they were typed: "n/a", "3 meses" or "7,5 %".
// It leaves any other text as it is.
func storedForm(t schema.Type, text string) string {
	if cell := (table.Cell{Text: text}); cell.Blank() || cell.Failed() {
		return ""
	}
	switch t {
	case schema.Span:
		if s := parseStoredSpan(text); s.Given() {
			return schema.SpanText(s)
		}
	case schema.Share:
		return strings.NewReplacer(" ", "", ",", ".").Replace(text)
	}
	return text
}

// parseStoredSpan reads a span as schema.SpanText wrote it, or else as someone typed it.
func parseStoredSpan(text string) clock.Span {
	if s, ok := schema.ParseSpan(text); ok {
		return s
	}
	return parseSpanCell(text, clock.NoUnit)
}

// uses reports whether any row has a field.
func (d *sheetDecoder) uses(f schema.Field) bool { return slices.Contains(d.fields, string(f)) }

// addedFields lists the fields that the sheet has beyond those of its kind.
func (d *sheetDecoder) addedFields() []string {
	own := schema.Fields(d.sheet.Form.Kind)
	return slices.DeleteFunc(slices.Clone(d.fields), func(name string) bool { return slices.Contains(own, name) })
}

// warn adds a finding about each of some cells of a row.
func (d *sheetDecoder) warn(code *finding.Code, row study.SheetRow, fields ...schema.Field) {
	for _, f := range fields {
		d.findings = append(d.findings, finding.Finding{
			Code: code, Source: d.sheet.Source, Row: row.Number,
			Column: string(f), Value: vocabulary.Shorten(row.Cells[string(f)]),
		})
	}
}

func (d *sheetDecoder) decodeRegister() {
	documents := d.addedFields()
	for row := range d.rows() {
		a := asset.New("")
		a.Source, a.Row = d.sheet.Source, row.Number
		d.warn(finding.ValueIgnored, row, schema.Assets.Decode(row.Cells, &a)...)
		if a.ID == "" {
			d.warn(finding.MissingAsset, row, "asset")
			continue
		}
		for _, document := range documents {
			date, ok := schema.ParseTime(row.Cells[document])
			if !ok {
				d.warn(finding.ValueIgnored, row, schema.Field(document))
			} else if date != clock.Never {
				a.Expiries = append(a.Expiries, asset.Expiry{Document: document, Date: date})
			}
		}
		d.addAsset(a)
	}
}

func (d *sheetDecoder) decodeScores() {
	scheme := d.storedScheme()
	rowOf := map[string]int{}
	for row := range d.rows() {
		e := scoring.Entry{Source: d.sheet.Source, Row: row.Number}
		d.warn(finding.ValueIgnored, row, schema.Scores.Decode(row.Cells, &e)...)
		e.ID = scoredID(e.Asset, e.Component)
		if e.ID == "" {
			d.warn(finding.MissingAsset, row, "asset")
			continue
		}
		if first, repeated := rowOf[asset.Key(e.ID)]; repeated {
			d.findings = append(d.findings, finding.Finding{
				Code: finding.RepeatedAsset, Source: e.Source, Row: e.Row, Subject: e.ID, OtherRow: first,
			})
			continue
		}
		rowOf[asset.Key(e.ID)] = e.Row
		for _, f := range scheme.Factors {
			e.Scores = append(e.Scores, d.number(row, f.Name))
			e.Raws = append(e.Raws, d.number(row, f.Name+schema.RawSuffix))
		}
		d.study.Scores = append(d.study.Scores, e)
	}
}

func (d *sheetDecoder) number(row study.SheetRow, name string) stats.Number {
	n, ok := schema.ParseNumber(row.Cells[name])
	if !ok {
		d.warn(finding.ValueIgnored, row, schema.Field(name))
	}
	return n
}

// storedScheme gives the study the scheme of its settings, or else that by which the scores were imported.
func (d *sheetDecoder) storedScheme() *scoring.Scheme {
	scheme := d.config.Scheme
	if scheme == nil {
		scheme = settings.SchemeNamed(d.sheet.Form.Scheme)
	}
	unused := slices.DeleteFunc(d.addedFields(), detect.IsDerived)
	if scheme.EveryColumn {
		scheme = withFactors(scheme, unused)
	}
	d.study.Scheme = scheme
	for _, f := range scheme.Factors {
		unused = slices.DeleteFunc(unused, func(name string) bool {
			return strings.TrimSuffix(name, schema.RawSuffix) == f.Name
		})
	}
	// After a change of scheme, a factor would take its default while its scores lie under another name.
	for _, f := range scheme.Factors {
		if len(unused) > 0 && !d.uses(schema.Field(f.Name)) && !d.uses(schema.Field(f.Name+schema.RawSuffix)) {
			d.findings = append(d.findings, finding.Finding{
				Code: finding.FactorUnused, Source: d.sheet.Source, Column: unused[0], Value: f.Name,
			})
			break
		}
	}
	return scheme
}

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
	place := fmea.Place{Source: d.sheet.Source, Row: row.Number}
	m := &sheetRow{Mode: fmea.Mode{Row: place, Tasks: []*fmea.Task{}}, describes: true}
	d.warn(finding.ValueIgnored, row, schema.Modes.Decode(row.Cells, &m.Mode)...)
	if m.PF.Given() && m.PF.Unit == clock.NoUnit {
		m.PF.Unit = clock.Hours
		d.warn(finding.UnitAssumed, row, "pf")
	}
	if m.Answers != (fmea.Answers{}) {
		m.Decided = place
	}
	task := &fmea.Task{Row: place}
	unreadable := schema.Tasks.Decode(row.Cells, task)
	task.Interval = phrase.ParseInterval(task.Interval.Text, clock.NoUnit)
	task.None = meansNoTask(task.Text)
	if task.Text != "" || task.Interval.Kind != fmea.NoInterval {
		m.Tasks, m.Decided = append(m.Tasks, task), place
		d.warn(finding.ValueIgnored, row, unreadable...)
	}
	if m.Name == "" && task.Text != "" { // the task stands for the failure that it prevents
		m.Name, m.bare = task.Text, true
	}
	return m
}

func (d *sheetDecoder) decodeLives() {
	var names asset.Names
	groups := map[int32]*study.LifeGroup{}
	for row := range d.rows() {
		var r schema.LifeRow
		d.warn(finding.ValueIgnored, row, schema.LifeRows.Decode(row.Cells, &r)...)
		id := names.Add(r.Group)
		if groups[id] == nil {
			groups[id] = d.lifeGroup(r.Group, d.sheet.Form.Unit, d.sheet.Form.Series)
		}
		g := groups[id]
		g.Class = cmp.Or(g.Class, d.label(r.Class))
		g.Sample = append(g.Sample,
			life.Life{From: r.From.Or(0), To: r.To.Or(math.Inf(1)), Entry: r.Entry, Count: r.Count.Or(1)})
		g.Rows = append(g.Rows, study.LifeRow{
			Source: &d.sheet.Source, Row: row.Number, Component: d.label(r.Component), Mode: d.label(r.Mode),
		})
	}
}

func (d *sheetDecoder) decodeTotals() {
	source := d.nextSource()
	timed := d.uses("waiting") || d.uses("corrective") || d.uses("planned")
	d.history.Sources = append(d.history.Sources,
		history.Source{Source: d.sheet.Source, Shape: history.Totals, Timed: timed})
	for row := range d.rows() {
		var r schema.TotalRow
		d.warn(finding.ValueIgnored, row, schema.TotalRows.Decode(row.Cells, &r)...)
		t := totalOf(r)
		t.Origin = history.Origin{Row: int32(row.Number), Source: source}
		t.Component = d.history.Component(r.Component)
		owner := d.history.Assets.Add(r.Asset)
		d.rememberAbout(owner, history.About{Name: r.Name, Class: r.Class})
		d.history.AddTotal(owner, t)
	}
}

// totalOf undoes totalRow.
func totalOf(r schema.TotalRow) history.Total {
	t := history.Total{
		Failures:     int(r.Failures.Or(0)),
		PlannedStops: int(r.PlannedStops.Or(0)),
		HasStops:     r.PlannedStops.Defined(),
		HasOperating: r.Operating.Defined(),
		HasRepair:    r.Waiting.Defined() || r.Corrective.Defined(),
		Length:       r.PeriodHours,
		Cost:         r.Cost,
		Hours: history.Hours{
			Operating: r.Operating.Or(0), Standby: r.Standby.Or(0), Waiting: r.Waiting.Or(0),
			Corrective: r.Corrective.Or(0), Planned: r.Planned.Or(0), OutOfService: r.OutOfService.Or(0),
		},
	}
	if r.Start != clock.Never {
		t.Period, t.Window = r.Start.String(), clock.Window{From: r.Start, To: r.End}
		return t
	}
	t.Period = r.Period
	t.Window, _ = table.ParsePeriod(r.Period)
	return t
}
