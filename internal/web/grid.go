package web

import (
	"cmp"
	"errors"
	"fmt"
	"html/template"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
	"github.com/confia-rcm/confia/internal/web/api"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

func (r *request) gridKind() (study.Kind, error) {
	if kind, exists := endpoint.Grids[r.PathValue("table")]; exists {
		return kind, nil
	}
	return "", store.ErrNotFound
}

// worksheetViews are the parts of the worksheet that fit a screen: a name, and its fields.
var worksheetViews = []string{
	"information mode_code asset component function functional_failure mode effect",
	"decision mode_code mode h s e o h1 h2 h3 h4 h5 s4 task interval",
	"task mode_code mode task interval trade stops task_duration labour spare count last_done",
	"numbers mode_code mode task_cost failure_cost severity occurrence detection pf beta eta mtbf",
}

type gridData struct {
	API, Form string // the addresses of its rows
	Columns   []gridColumn
	Rows      []gridRow
	Editable  bool
	Decides   bool // its rows have a decision
	// Inherits lists the fields that a new row takes from the one above.
	Inherits string
}

type gridColumn struct {
	editing.Column
	Label, Hint, Class string
}

type gridRow struct {
	*store.Row
	Line     int
	Texts    []string
	Decision string
}

func (r *request) columnHint(c editing.Column) string {
	switch scale := c.Scale(); {
	case len(scale) > 5:
		return r.T("word.range", r.Number(stats.Number(scale[0])), r.Number(stats.Number(scale[len(scale)-1])))
	case scale != nil:
		return strings.Trim(strings.ReplaceAll(fmt.Sprint(scale), " ", " · "), "[]")
	case r.Has("work.column." + c.Field):
		return r.T("work.column." + c.Field)
	}
	return ""
}

func (r *request) gridColumns(all []editing.Column, wanted []string) (columns []gridColumn) {
	if wanted != nil {
		all = slices.DeleteFunc(slices.Clone(all), func(c editing.Column) bool {
			return !slices.Contains(wanted, c.Field)
		})
		slices.SortFunc(all, func(a, b editing.Column) int {
			return slices.Index(wanted, a.Field) - slices.Index(wanted, b.Field)
		})
	}
	for _, c := range all {
		shown := gridColumn{c, r.Label(c.Field), r.columnHint(c), columnClasses[c.Type]}
		if slices.Contains([]string{"name", "function", "functional_failure", "mode", "effect", "task"}, c.Field) {
			shown.Class = "prose"
		} else if c.Field == "mode_code" {
			shown.Class = "figure"
		}
		columns = append(columns, shown)
	}
	return columns
}

func (r *request) grid() error {
	kind, err := r.gridKind()
	if err != nil {
		return err
	}
	snapshot, err := r.Handle.Snapshot(r.Context())
	if err != nil {
		return err
	}
	name := r.PathValue("table")
	s := screen{
		Title:   r.T("work.edit." + name),
		Lead:    r.T("work.edit." + name + ".lead"),
		Tab:     name,
		Wide:    true,
		Actions: []link{{Text: r.T("work.edit.done"), Address: r.At("/" + name)}},
	}
	data := gridData{
		API:      withQuery(api.Root+r.At("/tables/"+name+"/rows"), "lang", string(r.Locale)),
		Form:     r.At("/tables/" + name),
		Editable: r.Can(endpoint.Engineer),
		Inherits: "parent class",
	}
	var tabs []link
	var wanted []string
	switch kind {
	case study.RCMWorksheet:
		shown := cmp.Or(r.Query("view"), "information")
		for _, each := range worksheetViews {
			fields := strings.Fields(each)
			tabs = append(tabs, link{
				Text:    r.T("work.view." + fields[0]),
				Address: r.Here("view", fields[0]),
				Current: fields[0] == shown,
			})
			if fields[0] == shown {
				wanted = fields[1:]
			}
		}
		data.Decides, data.Inherits = shown == "decision", "asset component function functional_failure"
		s.Actions = append(r.onlyFor(endpoint.Engineer, link{Text: r.T("work.guide"), Address: r.At("/guide"), Main: true},
			link{Text: r.T("work.copy"), Address: r.At("/copy")}), s.Actions...)
	case study.CriticalityTable:
		s.Actions = append(r.onlyFor(endpoint.Engineer, link{Text: r.T("work.scheme"), Address: r.At("/scheme")}), s.Actions...)
	}
	data.Columns = r.gridColumns(editing.Columns(snapshot, kind), wanted)
	for i, row := range snapshot.Grid(kind) {
		if q := table.Fold(r.Query("q")); q == "" ||
			strings.Contains(table.Fold(strings.Join(slices.Collect(maps.Values(row.Cells)), "\n")), q) {
			data.Rows = append(data.Rows, gridRow{Row: row, Line: service.FirstGridRow + i})
		}
	}
	var paging template.HTML
	data.Rows, paging = pageOf(r, store.Slice(data.Rows, r.paging()))
	// a mode is added where it can be said whose it is
	if data.Editable && (kind != study.RCMWorksheet || slices.Contains(wanted, "asset")) {
		data.Rows = append(data.Rows, gridRow{Row: &store.Row{}})
	}
	for i := range data.Rows {
		row := &data.Rows[i]
		for _, c := range data.Columns {
			row.Texts = append(row.Texts, r.CellText(c.Column, row.Cells[c.Field]))
		}
		row.Decision = r.DecisionText(row.Cells)
	}
	search := form{
		ID: "search", Action: data.Form, Get: true, Inline: true,
		Buttons: []button{{Text: r.T("word.search"), Plain: true}},
		Fields: []field{
			{Name: "q", Type: "search", Label: r.T("word.search"), Value: r.Query("q")},
			hidden("view", r.Query("view")),
		},
	}
	return r.show(s, part(r, "toolbar", r.links(tabs...)+r.form(search, attempt{})), part(r, "grid", data), paging)
}

// onlyFor returns links if the one asking has a role.
func (r *request) onlyFor(needed endpoint.Permission, links ...link) []link {
	if !r.Can(needed) {
		return nil
	}
	return links
}

// row returns the row that the address names, or an empty one for 0.
func (r *request) row(s *service.Snapshot, kind study.Kind, id int64) (*store.Row, error) {
	rows := s.Grid(kind)
	if i := slices.IndexFunc(rows, func(row *store.Row) bool { return row.ID == id }); i >= 0 {
		return rows[i], nil
	} else if id != 0 {
		return nil, store.ErrNotFound
	}
	return &store.Row{}, nil
}

// rowFields makes a form's fields of some of a row's cells.
func (r *request) rowFields(columns []gridColumn, row *store.Row) []field {
	var fields []field
	for _, c := range columns {
		f := field{
			Name:  cellPrefix + c.Field,
			Type:  "text",
			Label: c.Label,
			Hint:  c.Hint,
			Value: r.CellText(c.Column, row.Cells[c.Field]),
		}
		switch {
		case c.Choices != nil:
			f.Type, f.Choices = "", append([]choice{{}}, choices(r, "word."+c.Field+".", c.Choices...)...)
		case c.Type == schema.YesNo:
			f.Type, f.Value, f.Choices = "", row.Cells[c.Field], append([]choice{{}},
				choices(r, "web.value.stops.", "Y", "N")...)
		case c.Type == schema.Date && len(f.Value) <= len(time.DateOnly):
			f.Type = "date"
		}
		fields = append(fields, f)
	}
	return append(remembering(fields), hidden("version", store.Number(row.Version)))
}

const cellPrefix = "cell."

// typedRow reads the cells of such a form that were changed.
func (r *request) typedRow() editing.RowEdit {
	edit := editing.RowEdit{Cells: study.Cells{}, Version: new(endpoint.ParseNatural(r.typed("version")))}
	for name := range r.PostForm {
		if f, isCell := strings.CutPrefix(name, cellPrefix); isCell && r.changed(name) {
			edit.Cells[f] = r.typed(name)
		}
	}
	return edit
}

// atCell points the mistake of a cell at its field.
func atCell(err error) error {
	if m, is := errors.AsType[*finding.Mistake](err); is && m.Field != "" {
		m.Field = cellPrefix + m.Field
	}
	return err
}

func (r *request) rowPage() error { return r.showRow(attempt{}) }

func (r *request) showRow(a attempt) error {
	kind, err := r.gridKind()
	if err != nil {
		return err
	}
	snapshot, err := r.Handle.Snapshot(r.Context())
	if err != nil {
		return err
	}
	row, err := r.row(snapshot, kind, r.PathID("row"))
	if err != nil {
		return err
	}
	grid := r.At("/tables/" + r.PathValue("table"))
	s := screen{
		Title:   r.changedCell(store.Change{Entity: store.Entity(kind), After: row.Cells}).Text,
		Tab:     r.PathValue("table"),
		Status:  a.status(),
		Actions: []link{{Text: r.T("work.edit." + r.PathValue("table")), Address: grid}},
	}
	f := form{
		ID:      "row",
		Action:  grid + "/" + store.Number(row.ID),
		Fields:  r.rowFields(r.gridColumns(editing.Columns(snapshot, kind), nil), row),
		Buttons: []button{{Text: r.T("web.save")}},
		Sticky:  true,
	}
	if row.ID == 0 {
		return r.show(s, r.form(f, a))
	}
	if source := snapshot.Source(row.Source); source != nil {
		s.Lead = r.T("word.at_row", source.Name.String(), strconv.Itoa(row.Number))
	}
	f.Buttons = append(f.Buttons, button{
		Text:    r.T("work.row.remove"),
		Name:    "remove",
		Value:   "true",
		Confirm: r.T("work.row.remove.sure"),
		Plain:   true,
	})
	past, err := r.past(store.Entity(kind), row.ID)
	if err != nil {
		return err
	}
	return r.show(s, r.form(f, a), past)
}

func (r *request) saveRow() error {
	kind, err := r.gridKind()
	if err != nil {
		return err
	}
	edit, done := r.typedRow(), "saved"
	if r.typed("remove") != "" {
		err, done = r.Editor.RemoveRow(r.Context(), kind, r.PathID("row"), edit.Version), "deleted"
	} else {
		_, err = r.Editor.SaveRow(r.Context(), kind, r.PathID("row"), edit)
	}
	return r.orAgain(atCell(err), "row", r.showRow, r.At("/tables/"+r.PathValue("table"), "done", done))
}

// columnClasses has the style of each type of column that has its own.
var columnClasses = map[schema.Type]string{schema.Number: "figure", schema.Date: "date", schema.YesNo: "yes_no"}
