package planning

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/confia-rcm/confia/internal/input/settings"
	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/study"
)

// OrderEdit is an order as it is typed in. What is left out stays as it is.
type OrderEdit struct {
	Asset       *string `json:"asset,omitempty"`
	Type        *string `json:"type,omitempty" doc:"corrective, repair, preventive (or planned), inspection, overhaul or improvement."`
	Title       *string `json:"title,omitempty"`
	Component   *string `json:"component,omitempty"`
	Mode        *string `json:"mode,omitempty"`
	Trade       *string `json:"trade,omitempty"`
	WorkCode    *int    `json:"work_code,omitempty" doc:"1 to 10. By default, its type's."`
	Stops       *bool   `json:"stops,omitempty"`
	Due         *string `json:"due,omitempty"`
	RequestedBy *string `json:"requested_by,omitempty"`
	DoneBy      *string `json:"done_by,omitempty"`

	Symptoms  *string      `json:"symptoms,omitempty"`
	Diagnosis *string      `json:"diagnosis,omitempty"`
	Procedure *string      `json:"procedure,omitempty"`
	Safety    *string      `json:"safety_equipment,omitempty"`
	Checklist []work.Check `json:"checklist,omitempty"`
	Parts     []work.Part  `json:"parts,omitempty"`

	Start   *string        `json:"start,omitempty" doc:"When the asset stopped, or the work began."`
	End     *string        `json:"end,omitempty"`
	Waiting editing.Amount `json:"waiting_hours,omitzero"`
	Labour  editing.Amount `json:"labour_hours,omitzero"`
	Cost    editing.Amount `json:"cost,omitzero" doc:"By default, that of the parts and the labour."`
	Meter   editing.Amount `json:"meter,omitzero"`
	Delay   *string        `json:"delay_reason,omitempty"`

	Reason  string `json:"reason,omitempty" doc:"Needed to cancel or reopen."`
	Version *int64 `json:"version,omitempty" doc:"The version that was read. Any other is a conflict."`
}

// typeOf reads a type of work, also by the words that a log has for it.
func typeOf(text string) (work.Type, error) {
	folded := table.Fold(text)
	state, isState := settings.StateOf(text)
	switch t := work.Type(folded); {
	case slices.Contains(work.Types, t):
		return t, nil
	case strings.HasPrefix(folded, "predict"), strings.HasPrefix(folded, "inspec"):
		return work.Inspection, nil
	case isState && state.Failed():
		return work.Corrective, nil
	case isState && state.IsPlanned():
		return map[history.State]work.Type{history.Planned: work.Preventive, history.Overhaul: work.Overhaul}[state],
			nil
	}
	return "", finding.Wrong("type", "problem.order_type", text)
}

func (edit *OrderEdit) apply(o *work.Order, v *service.View) error {
	var s editing.FieldSetter
	// What the plan asked for is not the order's to change, or compliance would mean nothing.
	for field, given := range map[string]bool{
		"asset": edit.Asset != nil && *edit.Asset != o.Asset,
		"type":  edit.Type != nil && *edit.Type != string(o.Type),
		"title": edit.Title != nil && *edit.Title != o.Title,
		"due":   edit.Due != nil,
	} {
		if given && o.Task != 0 {
			return finding.Wrong(field, "problem.from_plan")
		}
	}
	if edit.Asset != nil && o.Task == 0 || o.ID == 0 {
		a, err := editing.AssetFor(v, *cmp.Or(edit.Asset, &o.Asset))
		o.Asset = a.ID
		s.Fail(err)
	}
	if edit.Type != nil || o.ID == 0 {
		t, err := typeOf(*cmp.Or(edit.Type, new("")))
		s.Fail(err)
		if t != o.Type {
			o.SetType(t)
		}
	}
	s.Text("title", &o.Title, edit.Title)
	if o.Title == "" {
		s.Fail(finding.Wrong("title", "problem.required"))
	}
	o.WorkCode, o.Stops = *cmp.Or(edit.WorkCode, &o.WorkCode), *cmp.Or(edit.Stops, &o.Stops)
	if o.WorkCode < 1 || o.WorkCode > 10 {
		s.Fail(finding.Wrong("work_code", "problem.work_code"))
	}
	for _, f := range []struct {
		name       string
		into, from *string
	}{
		{"component", &o.Component, edit.Component}, {"mode", &o.Mode, edit.Mode},
		{"trade", &o.Trade, edit.Trade}, {"requested_by", &o.RequestedBy, edit.RequestedBy},
		{"done_by", &o.DoneBy, edit.DoneBy}, {"symptoms", &o.Symptoms, edit.Symptoms},
		{"diagnosis", &o.Diagnosis, edit.Diagnosis}, {"procedure", &o.Procedure, edit.Procedure},
		{"safety_equipment", &o.Safety, edit.Safety}, {"delay_reason", &o.Delay, edit.Delay},
	} {
		s.Text(f.name, f.into, f.from)
	}
	s.Time("due", &o.Due, edit.Due)
	if o.Task == 0 {
		o.Latest = o.Due
	}
	s.Time("start", &o.Start, edit.Start)
	s.Time("end", &o.End, edit.End)
	s.Number("waiting_hours", &o.Waiting, edit.Waiting)
	s.Number("labour_hours", &o.Labour, edit.Labour)
	s.Number("cost", &o.Cost, edit.Cost)
	s.Number("meter", &o.Meter, edit.Meter)
	edit.applyLists(o, v, &s)
	return s.Err
}

const maxItems = 2000

func (edit *OrderEdit) applyLists(o *work.Order, v *service.View, s *editing.FieldSetter) {
	if len(edit.Checklist)+len(edit.Parts) > maxItems {
		s.Fail(finding.Wrong("checklist", "problem.too_long", strconv.Itoa(maxItems)))
		return
	}
	if edit.Parts != nil {
		o.Parts = slices.Clone(edit.Parts)
	}
	for i := range edit.Parts {
		p := &o.Parts[i]
		s.Text("parts", &p.Name, &p.Name)
		if p.Name == "" || !(p.Quantity > 0) {
			s.Fail(finding.Wrong("parts", "problem.part"))
		}
		s.Fail(cmp.Or(editing.CheckAmount("parts", stats.Number(p.Quantity)),
			editing.CheckAmount("parts", stats.Number(p.UnitCost))))
	}
	if edit.Checklist == nil {
		return
	}
	earlier := o.Checklist
	o.Checklist = slices.Clone(edit.Checklist)
	for i := range o.Checklist {
		c := &o.Checklist[i]
		s.Text("checklist", &c.Note, &c.Note)
		s.Text("checklist", &c.Text, &c.Text)
		if c.Text == "" || !slices.Contains([]work.Result{work.Unchecked, work.Passed, work.Failed, work.Skipped},
			c.Result) {
			s.Fail(finding.Wrong("checklist", "problem.check"))
		}
		c.Request = 0
		if k := slices.IndexFunc(earlier, func(old work.Check) bool {
			return old.Text == c.Text && old.Asset == c.Asset
		}); k >= 0 {
			c.Request, c.Component = earlier[k].Request, cmp.Or(c.Component, earlier[k].Component)
		} else if c.Asset != "" || o.Asset == "" {
			a, err := editing.AssetFor(v, c.Asset)
			c.Asset = a.ID
			s.Fail(err)
		}
	}
}

// OrderCells writes what people put in an order, for the record of changes.
func OrderCells(o *work.Order) study.Cells {
	var checks, parts []string
	for _, c := range o.Checklist {
		mark := map[work.Result]string{
			work.Unchecked: "☐", work.Passed: "✓", work.Failed: "✗", work.Skipped: "–",
		}[c.Result]
		checks = append(checks, strings.Join(strings.Fields(mark+" "+c.Asset+" "+c.Text), " ")+
			strings.TrimSuffix(": "+c.Note, ": "))
	}
	for _, p := range o.Parts {
		parts = append(parts, strings.TrimSuffix(stats.Number(p.Quantity).String()+" "+
			p.Name+" × "+stats.Given(p.UnitCost).String(), " × "))
	}
	c := study.Cells{}
	for f, text := range map[string]string{
		"state": string(o.State), "asset": o.Asset, "work_type": string(o.Type), "title": o.Title,
		"component": o.Component, "mode": o.Mode, "trade": o.Trade,
		"work_code": strconv.Itoa(o.WorkCode), "stops": map[bool]string{true: "Y", false: "N"}[o.Stops],
		"due":          o.Due.String(),
		"requested_by": o.RequestedBy, "approved_by": o.ApprovedBy, "done_by": o.DoneBy,
		"symptoms": o.Symptoms, "diagnosis": o.Diagnosis, "procedure": o.Procedure,
		"safety_equipment": o.Safety, "checklist": strings.Join(checks, "\n"), "parts": strings.Join(parts, "\n"),
		"start": o.Start.String(), "end": o.End.String(), "waiting_hours": o.Waiting.String(),
		"labour_hours": o.Labour.String(), "cost": o.Cost.String(), "meter": o.Meter.String(), "delay_reason": o.Delay,
	} {
		c.Set(f, text)
	}
	return c
}
