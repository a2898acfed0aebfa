package web

import (
	"cmp"
	"html/template"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/analysis/rcm"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

// guideData is one failure mode on its way through the decision diagram.
type guideData struct {
	Facts    []fact
	Answered []guideAnswer
	// Next is the question to ask, or "" where the diagram has ended.
	Next, Action, Version, Decision string
	Fault, Task, Evidence           template.HTML
}

type guideAnswer struct{ Question, Answer string }

func (r *request) guide() error { return r.showGuide(attempt{}) }

func (r *request) showGuide(a attempt) error {
	s := screen{Title: r.T("work.guide"), Tab: "rcm", Wide: true, Status: a.status()}
	snapshot, err := r.Handle.Snapshot(r.Context())
	if err != nil {
		return err
	}
	var audit *rcm.Result
	v, err := snapshot.Default()
	if err == nil {
		audit, err = v.Audit()
	}
	if err != nil {
		return r.showDrawn(s, "", err, link{Text: r.T("work.edit.rcm"), Address: r.At("/tables/rcm"), Main: true})
	}
	rows := snapshot.Grid(study.RCMWorksheet)
	rowOf := func(m *rcm.Mode) *store.Row { return rows[m.Row.Row-service.FirstGridRow] }
	at := slices.IndexFunc(audit.Modes, func(m *rcm.Mode) bool {
		id := endpoint.ParseNatural(r.Query("row"))
		return rowOf(m).ID == id ||
			slices.ContainsFunc(m.Tasks, func(t *fmea.Task) bool {
				return rows[t.Row.Row-service.FirstGridRow].ID == id
			})
	})
	if at < 0 { // the first that has yet to be decided
		at = max(0, slices.IndexFunc(audit.Modes, func(m *rcm.Mode) bool { return m.Policy == nil }))
	}
	m, row := audit.Modes[at], rowOf(audit.Modes[at])
	s.Title, s.Lead = strings.TrimSpace(m.Code+" "+m.Name), r.T("work.guide.of", r.Int(at+1), r.Int(len(audit.Modes)))
	for i, key := range []string{"work.guide.previous", "work.guide.next"} {
		if other := at + 2*i - 1; other >= 0 && other < len(audit.Modes) {
			s.Actions = append(s.Actions,
				link{Text: r.T(key), Address: r.At("/guide", "row", store.Number(rowOf(audit.Modes[other]).ID))})
		}
	}
	s.Actions = append(s.Actions, link{Text: r.T("work.edit.rcm"), Address: r.At("/tables/rcm", "view", "decision")})
	data := guideData{
		Action: r.At("/guide", "row", store.Number(row.ID)), Version: store.Number(row.Version),
		Evidence: r.sections(report.NewPage(r.Locale, v.Study).Evidence(audit, m)),
		Facts: facts(fact{Label: r.Label("asset"), Text: strings.Trim(m.Asset+" / "+m.Component, " /")},
			fact{Label: r.Label("function"), Text: strings.TrimSuffix(m.Function+" · "+m.Standard, " · ")},
			fact{Label: r.Label("functional_failure"), Text: m.FunctionalFailure},
			fact{Label: r.Label("effect"), Text: m.Effect}),
	}
	answered, next := m.Answers.Path()
	for _, question := range answered {
		data.Answered = append(data.Answered,
			guideAnswer{question, r.ValueText("stops", row.Cells[strings.ToLower(question)])})
	}
	data.Next = next
	if a.form == "answer" {
		data.Fault = r.blocks(r.statements(a.problem))
	}
	if next == "" {
		data.Decision = r.DecisionText(row.Cells)
	}
	if next == "" && r.Can(endpoint.Engineer) {
		wanted := []string{"task", "interval", "trade", "stops", "task_cost", "failure_cost"}
		if m.Decision.Policy == fmea.OnCondition {
			wanted = append(wanted, "pf")
		}
		data.Task = r.form(form{
			ID:      "task",
			Action:  data.Action,
			Fields:  r.rowFields(r.gridColumns(editing.Columns(snapshot, study.RCMWorksheet), wanted), row),
			Buttons: []button{{Text: r.T("web.save")}},
		}, a)
	}
	return r.show(s, part(r, "guide", data))
}

// answerGuide saves an answer, takes one back, or saves the task. The answers that lie
// beyond one that changes no longer apply, and are cleared.
func (r *request) answerGuide() error {
	snapshot, err := r.Handle.Snapshot(r.Context())
	if err != nil {
		return err
	}
	row, err := r.row(snapshot, study.RCMWorksheet, endpoint.ParseNatural(r.Query("row")))
	if err != nil || row.ID == 0 {
		return store.ErrNotFound
	}
	edit, formID, done := r.typedRow(), "task", "saved"
	if question, answer, _ := strings.Cut(r.typed("answer"), "="); slices.Contains(fmea.Questions, question) {
		answered, _ := editing.ModeOf(row.Cells).Answers.Path()
		if i := slices.Index(answered, question); i >= 0 {
			answered = answered[:i]
		}
		for _, each := range fmea.Questions {
			if !slices.Contains(answered, each) {
				edit.Cells[strings.ToLower(each)] = ""
			}
		}
		edit.Cells[strings.ToLower(question)], edit.Cells["policy"], edit.Cells["consequence"], formID, done = answer,
			"", "", "answer", ""
	}
	_, err = r.Editor.SaveRow(r.Context(), study.RCMWorksheet, row.ID, edit)
	return r.orAgain(atCell(err), formID, r.showGuide, r.At("/guide", "row", store.Number(row.ID), "done", done))
}

func (r *request) copyPage() error { return r.showCopy(attempt{}) }

func (r *request) showCopy(a attempt) error {
	s := screen{Title: r.T("work.copy"), Lead: r.T("work.copy.lead"), Tab: "rcm", Status: a.status()}
	v, err := r.Handle.Current(r.Context())
	if err == nil && len(v.Worksheet.Modes) == 0 {
		err = errEmpty
	}
	if err != nil {
		return r.showDrawn(s, "", err)
	}
	from := field{Name: "of", Label: r.T("work.copy.from"), Value: cmp.Or(r.Query("of"), v.Worksheet.Modes[0].Asset)}
	for _, m := range v.Worksheet.Modes {
		if c := (choice{Value: m.Asset, Text: m.Asset}); m.Asset != "" && !slices.Contains(from.Choices, c) {
			from.Choices = append(from.Choices, c)
		}
	}
	f := form{ID: "copy", Action: r.At("/copy", "of", from.Value), Buttons: []button{{Text: r.T("work.copy.do")}}}
	class := v.Register.Get(from.Value).Class
	for _, like := range v.Register.Assets {
		if class != "" && like.Class == class && like.ID != from.Value && len(f.Fields) < 300 {
			f.Fields = append(f.Fields, field{Name: "to." + like.ID, Type: "checkbox", Label: assetTitle(like)})
		}
	}
	f.Fields = append(f.Fields, wide(field{Name: "to", Type: "textarea", Label: r.T("work.copy.others")}))
	choose := form{
		ID:      "from",
		Action:  r.At("/copy"),
		Get:     true,
		Inline:  true,
		Live:    "targets",
		Fields:  []field{from},
		Buttons: []button{{Text: r.T("web.apply"), Plain: true}},
	}
	return r.show(s, r.form(choose, attempt{}),
		r.region("targets", part(r, "heading", r.T("work.copy.to"))+r.form(f, a)))
}

func (r *request) copyAnalysis() error {
	to := slices.DeleteFunc(strings.Split(r.typed("to"), "\n"), func(line string) bool {
		return strings.TrimSpace(line) == ""
	})
	for name := range r.PostForm {
		if id, is := strings.CutPrefix(name, "to."); is {
			to = append(to, id)
		}
	}
	_, err := r.Editor.CopyAnalysis(r.Context(), r.Query("of"), to)
	return r.orAgain(err, "copy", r.showCopy, r.At("/tables/rcm", "done", "copied"))
}
