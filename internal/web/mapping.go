package web

import (
	"cmp"
	"fmt"
	"html/template"
	"maps"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/settings"
	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/service/importing"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// mappingData is the form that says what an import's columns and codes are.
type mappingData struct {
	Action   string // "" where it is only shown
	Tables   []mappedTable
	Codes    []mappedCode
	Settings []field
	Open     bool // the settings are unfolded
}

type mappedTable struct {
	study.Head
	Columns []mappedColumn
}

type mappedColumn struct {
	study.HeadColumn
	Select field
}

type mappedCode struct {
	study.Code
	Select field
}

// offeredFields are those that a column can be given to, under the name of their group.
var offeredFields = []string{
	"log asset name start start_time end end_time duration type component mode cost order note capacity_lost " +
		"meter class",
	"totals period year month failures planned_stops period_hours operating standby waiting corrective planned " +
		"out_of_service",
	"lives time from to status censored count entry group",
	"register parent capacity usage installed retired condition",
	"worksheet mode_code function standard functional_failure effect task interval trade pf task_cost " +
		"failure_cost severity occurrence detection last_done",
}

func (r *request) fieldChoices(current string) []choice {
	all := []choice{{Text: r.T("web.import.unused")}}
	for _, group := range offeredFields {
		names := strings.Fields(group)
		for _, name := range names[1:] {
			all = append(all, choice{name, r.Label(name), r.T("web.import.fields." + names[0])})
		}
	}
	if !slices.ContainsFunc(all, func(c choice) bool { return c.Value == current }) {
		all = slices.Insert(all, 1, choice{Value: current, Text: r.Label(current)})
	}
	return all
}

func columnInput(table, column int) string { return fmt.Sprintf("column.%d.%d", table, column) }

func codeInput(table, code int) string { return fmt.Sprintf("code.%d.%d", table, code) }

// readingChoices has the values of each setting that is a drop-down.
var readingChoices = [][]string{
	{"dates", "dmy", "mdy", "ymd"}, {"decimal", "comma", "point"},
	{"unit", "minutes", "hours", "days", "km", "miles", "cycles"},
	{"read_as", "outage_log", "state_log", "meter_log", "totals", "life_data"},
	{"swapped_dates", "mend", "keep"}, {"fill_down", "true"},
}

func (r *request) mappingForm(i *store.Import, editable bool) (template.HTML, error) {
	mapping, err := importing.MappingOf(i)
	if err != nil {
		return "", err
	}
	var data mappingData
	if editable {
		data.Action = r.importAddress(i.ID, "/mapping")
	}
	for t, head := range i.Outcome.Heads[:min(len(i.Outcome.Heads), 30)] {
		mapped := mappedTable{Head: head}
		for c, column := range head.Columns {
			if len(i.Outcome.Heads) > 1 || !editable { // the others may be notes, and no tables at all
				column.Suggested = ""
			}
			shown := cmp.Or(column.Field, column.Suggested)
			mapped.Columns = append(mapped.Columns, mappedColumn{
				column, field{
					Name: columnInput(t, c), Label: column.Name, Value: shown, Choices: r.fieldChoices(shown),
				},
			})
		}
		data.Tables = append(data.Tables, mapped)
		for k, code := range head.Codes {
			if !slices.ContainsFunc(data.Codes, func(other mappedCode) bool { return other.Text == code.Text }) {
				data.Codes = append(data.Codes, mappedCode{code, r.codeSelect(codeInput(t, k), head.Kind, code)})
			}
		}
	}
	for _, setting := range readingChoices {
		f := r.field(setting[0], "", mapping.Value(setting[0]))
		f.ID, f.Choices = setting[0], []choice{{Text: r.T("web.import.as_found")}}
		for _, value := range setting[1:] {
			key := "web.value." + setting[0] + "." + value
			if prefix := map[string]string{"read_as": "word.shape."}[setting[0]]; prefix != "" {
				key = prefix + value
			}
			f.Choices = append(f.Choices, choice{Value: value, Text: locale.Capital(r.T(key))})
		}
		data.Settings, data.Open = append(data.Settings, f), data.Open || f.Value != ""
	}
	rules := r.field("where", "textarea", "")
	if n := mapping.Get("where"); n != nil {
		for _, rule := range n.Each() {
			rules.Value += rule.Text + "\n"
		}
	}
	rules.ID, rules.Wide = "where", true
	data.Settings = append(data.Settings, rules)
	data.Open = data.Open || rules.Value != "" || slices.ContainsFunc(i.Outcome.Findings, func(f finding.Finding) bool {
		return f.Code.Severity > finding.Info &&
			slices.ContainsFunc([]string{"date_", "dates_", "decimal_", "unit_", "year_"}, func(p string) bool {
				return strings.HasPrefix(f.Code.Name, p)
			})
	})
	return part(r, "mapping", data), nil
}

func (r *request) codeSelect(name string, kind study.Kind, code study.Code) field {
	f := field{Name: name, Label: code.Text, Value: code.Meaning, Choices: r.stateChoices(history.States)}
	if kind == study.LifeData {
		f.Choices = choices(r, "word.state.",
			slices.Compact([]string{
				"failure", "suspension", cmp.Or(strings.TrimPrefix(code.Meaning, "failure"), "suspension"),
			})...)
	}
	if code.Meaning == "" {
		f.Choices, f.Fault = slices.Insert(f.Choices, 0, choice{Text: r.T("web.choose")}),
			r.T("web.import.unknown_code")
	}
	return f
}

// remap reads an import again, under what its form now says.
func (r *request) remap() error {
	i, err := r.Importer.Get(r.Context(), r.PathID("import"))
	if err != nil {
		return err
	}
	if !r.PostForm.Has("where") { // only the button
		return r.work(i.ID, nil, false)
	}
	mapping, err := importing.MappingOf(i)
	if err != nil {
		return err
	}
	for _, setting := range readingChoices {
		mapping.Set(r.typed(setting[0]), setting[0])
	}
	rules := &yamlfile.Node{Key: "where", Kind: yamlfile.List}
	for line := range strings.Lines(r.typed("where")) {
		line = strings.TrimSpace(line)
		if line != "" {
			rules.Items = append(rules.Items, &yamlfile.Node{Text: line})
		}
	}
	mapping.Set("", "where")
	if !rules.Empty() {
		mapping.Put(rules)
	}
	for t, head := range i.Outcome.Heads {
		for k, code := range head.Codes {
			if chosen := r.typed(codeInput(t, k)); chosen != "" && chosen != code.Meaning {
				mapping.Set(chosen, "codes", code.Text)
			}
		}
	}
	r.mapColumns(mapping, i.Outcome.Heads)
	return r.work(i.ID, mapping, false)
}

// mapColumns names the columns of each field that the form has changed, or that was
// named before. A mapping is for all the tables, so it names those of every table.
func (r *request) mapColumns(mapping *yamlfile.Node, heads []study.Head) {
	named, chosen := map[string]bool{}, make([]map[string][]string, len(heads))
	for _, n := range cmp.Or(mapping.Get("columns"), &yamlfile.Node{}).Items {
		named[n.Key] = true
	}
	for t, head := range heads {
		chosen[t] = map[string][]string{}
		for c, column := range head.Columns {
			f := column.Field
			if r.PostForm.Has(columnInput(t, c)) {
				f = r.typed(columnInput(t, c))
			}
			if f != column.Field {
				named[f], named[column.Field] = true, true
			}
			// A column that was just chosen comes before the one that confia had taken.
			chosen[t][f] = append(chosen[t][f], column.Name)
			if f != column.Field && !slices.Contains([]string{"asset", "start", "end"}, f) {
				chosen[t][f] = []string{column.Name}
			}
		}
	}
	columns := &yamlfile.Node{Key: "columns"}
	for _, f := range slices.Sorted(maps.Keys(named)) {
		if !settings.IsField(f) {
			continue
		}
		// no column, unless one of those that follow is there
		list := &yamlfile.Node{Key: f, Kind: yamlfile.List, Items: []*yamlfile.Node{{}}}
		for t := range heads {
			if names := chosen[t][f]; len(names) > 0 {
				if !slices.Contains([]string{"asset", "start", "end"}, f) {
					names = names[:1]
				}
				list.Items = append(list.Items, &yamlfile.Node{Text: strings.Join(names, "+")})
			}
		}
		if len(heads) == 1 {
			list = &yamlfile.Node{Key: f, Text: list.Items[len(list.Items)-1].Text}
		}
		columns.Put(list)
	}
	mapping.Set("", "columns")
	if !columns.Empty() {
		mapping.Put(columns)
	}
}
