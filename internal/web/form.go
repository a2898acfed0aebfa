package web

import (
	"cmp"
	"html/template"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

// form is a form as its template draws it.
type form struct {
	ID, Title, Hint string
	Action          string
	Get             bool // it only asks, and its answer has an address
	Fields          []field
	More            []field // folded away
	Buttons         []button
	// Live is the id of the part of the page that follows the form as it is typed in.
	Live   string
	Inline bool
	Folded bool
	Sticky bool // its buttons stay in sight
	Fault  template.HTML
}

// button sends a form: where its own address says, if it has one.
type button struct {
	Text, Action, Name, Value string
	Confirm                   string
	Plain                     bool
}

// field is one input. With Choices, and no Type, it is a drop-down.
type field struct {
	Name, Label, Hint string
	Type              string // as HTML names it, or textarea, code, number (a text), radios or heading
	Value             string
	Choices           []choice // of a text, those suggested
	Required, Focus   bool
	// Wide takes a whole line, Narrow two columns of one, and First begins one.
	Wide, Narrow, First bool
	Complete            string // what the browser may fill in
	Fault               string
	ID                  string
}

type choice struct{ Value, Text, Group string }

// choices words some values by a prefix.
func choices[T ~string](r *request, prefix string, values ...T) []choice {
	all := make([]choice, len(values))
	for i, value := range values {
		all[i].Value = string(value)
		if value != "" || r.Has(prefix+"none") {
			all[i].Text = r.T(prefix + cmp.Or(string(value), "none"))
		}
	}
	return all
}

func (r *request) stateChoices(states []history.State) []choice {
	all := make([]choice, len(states))
	for i, s := range states {
		all[i] = choice{Value: s.String(), Text: locale.Capital(r.T("word.state." + s.String()))}
	}
	return all
}

// field starts a field whose label, and hint if it has one, are worded under "field.".
func (r *request) field(name, kind, value string) field {
	f := field{Name: name, Type: kind, Value: value, Label: r.Label(name)}
	if key := "field." + name + ".hint"; r.Has(key) {
		f.Hint = r.T(key)
	}
	return f
}

// Label words a field's name. One that is the user's own stays as it is.
func (r *request) Label(name string) string {
	base, isRaw := strings.CutSuffix(name, schema.RawSuffix)
	switch {
	case isRaw:
		return r.T("field.raw", r.Label(base))
	case r.Has("field." + name):
		return r.T("field." + name)
	case r.Has("criticality.factor." + name):
		return locale.Capital(r.T("criticality.factor." + name))
	}
	return name
}

func (f field) required() field {
	f.Required = true
	return f
}

func (f field) among(all []choice) field {
	f.Choices = all
	return f
}

func hidden(name, value string) field { return field{Name: name, Type: "hidden", Value: value} }

// Groups returns the choices in runs of one group.
func (f field) Groups() (runs [][]choice) {
	for i, c := range f.Choices {
		if i == 0 || c.Group != f.Choices[i-1].Group {
			runs = append(runs, nil)
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], c)
	}
	return runs
}

// attempt is a form that was sent and could not be taken. The zero value is none.
type attempt struct {
	form    string
	problem *endpoint.Problem
}

// attempted returns the attempt that an error was, if the user can mend it.
func (r *request) attempted(formID string, err error) (attempt, error) {
	if status := endpoint.StatusOf(err); status == http.StatusNotFound || status == http.StatusForbidden ||
		status >= http.StatusInternalServerError {
		return attempt{}, err
	}
	return attempt{formID, r.Explain(err)}, nil
}

func (a attempt) status() int {
	if a.problem == nil {
		return http.StatusOK
	}
	return a.problem.Status
}

// orAgain ends a write: with the next page, or else with the form again.
func (r *request) orAgain(err error, formID string, again func(attempt) error, next string) error {
	if err == nil {
		return r.redirect(next)
	}
	a, err := r.attempted(formID, err)
	if err != nil {
		return err
	}
	return again(a)
}

// form draws a form. After an attempt at it, it has what was typed and what is wrong.
func (r *request) form(f form, a attempt) template.HTML {
	usual := len(f.Fields)
	f.Fields = slices.Concat(f.Fields, f.More)
	for i := range f.Fields {
		f.Fields[i].ID = f.ID + "-" + strconv.Itoa(i)
	}
	if a.problem == nil || a.form != f.ID {
		f.Fields, f.More = f.Fields[:usual], f.Fields[usual:]
		return part(r, "form", f)
	}
	f.More = nil // the fault may be in one of them
	f.Folded, f.Fault = false, r.blocks(r.statements(a.problem))
	clash := a.problem.Conflict
	if clash != nil {
		f.Fault += r.blocks(r.clashTable(clash))
	}
	for i := range f.Fields {
		in := &f.Fields[i]
		// After a clash the hidden fields are the new version's, so that sending it again is a choice.
		if in.Type != "password" && in.Type != "heading" &&
			(clash == nil || in.Type != "hidden" && r.PostForm.Get(wasPrefix+in.Name) != r.PostForm.Get(in.Name)) {
			in.Value = r.PostForm.Get(in.Name)
		}
		in.Focus = in.Name != "" && in.Name == a.problem.Field && in.Type != "hidden"
		if in.Focus {
			in.Fault, f.Fault = a.problem.Detail, ""
		}
	}
	return part(r, "form", f)
}

// wasPrefix begins the name of a hidden field that has another's value as it was shown.
const wasPrefix = "was."

// remembering adds those hidden fields, so that only what was changed is saved.
func remembering(fields []field) []field {
	for _, f := range fields {
		if f.Type != "hidden" && f.Type != "heading" {
			fields = append(fields, hidden(wasPrefix+f.Name, f.Value))
		}
	}
	return fields
}

// changed reports whether a field of such a form was changed.
func (r *request) changed(name string) bool { return r.typed(name) != r.typed(wasPrefix+name) }

// clashTable sets what was typed beside what is stored.
func (r *request) clashTable(c *service.ConflictError) *view.Table {
	t := r.table("column.field", "web.clash.stored", "web.clash.typed")
	for _, f := range service.ChangedFields(c.Stored, c.Typed) {
		t.Add(text(r.Label(f)), text(r.ValueText(f, c.Stored[f])), text(r.ValueText(f, c.Typed[f])))
	}
	t.Verbatim = true
	return t
}

func wide(f field) field {
	f.Wide = true
	return f
}
