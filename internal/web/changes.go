package web

import (
	"cmp"
	"html/template"
	"maps"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

func (r *request) changes() error {
	all, err := r.Handle.Changes(r.Context(), store.Entity(r.Query("entity")), "", r.paging())
	if err != nil {
		return err
	}
	all, paging := pageOf(r, all)
	return r.show(screen{Tab: "changes", Lead: r.T("work.changes.lead")},
		r.blocks(r.changeTable(derefAll(all), true)), paging)
}

func derefAll[T any](pointers []*T) []T {
	all := make([]T, len(pointers))
	for i, p := range pointers {
		all[i] = *p
	}
	return all
}

// changeHistory lists the changes to one record, folded away.
func (r *request) changeHistory(entity store.Entity, id int64) (template.HTML, error) {
	all, err := r.Handle.Changes(r.Context(), entity, store.IDText(id), store.Page{Limit: pageRows})
	section := &view.Section{Title: r.T("web.tab.changes"), Folded: true}
	return r.sections(section.Add(r.changeTable(derefAll(all), true))), err
}

// changeTable lists changes, cell by cell.
func (r *request) changeTable(changes []store.Change, withTimes bool) *view.Table {
	t := r.table("web.change.what", "web.when", "web.who", "column.field", "web.change.before",
		"web.change.after", "field.reason")
	for _, c := range changes {
		lead := []view.Cell{r.changedCell(c), textCell(""), textCell(c.Who)}
		if withTimes {
			lead[1].Text = r.FormatServerTime(c.At)
		}
		reason := c.Reason
		fields := service.ChangedFields(c.Before, c.After)
		if c.Before == nil || c.After == nil || len(fields) == 0 { // added or removed: one row for all its fields
			t.Add(append(lead, textCell(""), textCell(r.summarizeCells(c.Before)),
				textCell(cmp.Or(r.summarizeCells(c.After), r.T("web.change.removed"))), textCell(reason))...)
			continue
		}
		for _, f := range fields {
			before, after := differingLines(r.ValueText(f, c.Before[f]), r.ValueText(f, c.After[f]))
			t.Add(append(lead, textCell(r.Label(f)), textCell(before), textCell(after), textCell(reason))...)
			// Only the first row of a change says what, when, who and why.
			lead = make([]view.Cell, len(lead))
			reason = ""
		}
	}
	t.Verbatim = true
	return t.DropEmptyColumns()
}

// differingLines leaves out the lines that two long texts share.
func differingLines(a, b string) (string, string) {
	only := func(own, other string) string {
		shared := strings.Split(other, "\n")
		return strings.Join(slices.DeleteFunc(strings.Split(own, "\n"), func(line string) bool {
			return slices.Contains(shared, line)
		}), "\n")
	}
	return only(a, b), only(b, a)
}

func (r *request) summarizeCells(c study.Cells) string {
	var parts []string
	for _, f := range slices.Sorted(maps.Keys(c)) {
		parts = append(parts, r.Label(f)+": "+r.ValueText(f, c[f]))
	}
	return strings.Join(parts, "; ")
}

func (r *request) changedCell(c store.Change) view.Cell {
	about := c.After
	if about == nil {
		about = c.Before
	}
	detail := cmp.Or(about["start"], about["period"], about["mode_code"], about["task"])
	name := strings.Join(strings.Fields(about["asset"]+about["group"]+" "+detail), " ")
	address := ""
	switch c.Entity {
	case store.OfEvent:
		address = r.StudyURL("/events/" + c.EntityID)
	case store.OfOrder:
		name = c.EntityID + " " + about["asset"]
		address = r.StudyURL("/orders/" + c.EntityID)
	case store.OfPlan:
		address = r.StudyURL("/programme/" + c.EntityID)
	case store.OfImport:
		address = r.StudyURL("/imports/" + c.EntityID)
	}
	return view.Cell{Text: r.T("web.entity."+string(c.Entity), cmp.Or(name, c.EntityID)), Link: address}
}
