package web

import (
	"cmp"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/service/editing"
)

// inputTime writes a time as a field of that type wants it.
func inputTime(t clock.Time) string {
	if t == clock.Never {
		return ""
	}
	return t.Std().Format("2006-01-02T15:04")
}

// formReader reads a posted form into an edit, and keeps the first mistake.
type formReader struct {
	*request
	all bool // every field counts, and not only those that were changed
	err error
}

func (f *formReader) text(name string) *string {
	if !f.PostForm.Has(name) || !f.all && !f.changed(name) {
		return nil
	}
	// A list cannot have what no one has typed yet.
	return new(cmp.Or(f.typed(name+otherSuffix), f.typed(name)))
}

const otherSuffix = ".other"

func (f *formReader) amount(name string) (a editing.Amount) {
	if text := f.text(name); text != nil {
		n, err := editing.TypedNumber(name, *text)
		a, f.err = editing.Amount{Number: n, Given: true}, cmp.Or(f.err, err)
	}
	return a
}

func (f *formReader) event() editing.EventEdit {
	return editing.EventEdit{
		Asset: f.text("asset"), Type: f.text("type"), Start: f.text("start"), End: f.text("end"),
		Meter: f.amount("meter"), Unit: f.typed("unit"), Component: f.text("component"),
		Mode: f.text("mode"), Cost: f.amount("cost"), Lost: f.amount("capacity_lost"),
		Order: f.text("order"), Note: f.text("note"),
	}
}

// listed is a field whose value is one of some names, or typed where there are none.
func (r *request) listed(name, value string, names []string) field {
	f := r.field(name, "text", value)
	if len(names) > 0 {
		f.Type, f.Choices = "", []choice{{Text: r.T("word.not_stated")}}
		if value != "" && !slices.Contains(names, value) {
			names = append([]string{value}, names...)
		}
		for _, each := range names {
			f.Choices = append(f.Choices, choice{Value: each, Text: each})
		}
	}
	return f
}

// suggesting is a text field that suggests some names.
func (r *request) suggesting(name, value string, names []string) field {
	f := r.field(name, "text", value)
	for _, each := range names {
		f.Choices = append(f.Choices, choice{Value: each})
	}
	return f
}
