package web

import (
	"cmp"
	"slices"
	"strings"
)

func (r *request) copyPage() error { return r.showCopy(failedPost{}) }

func (r *request) showCopy(a failedPost) error {
	s := screen{Title: r.T("work.copy"), Lead: r.T("work.copy.lead"), Tab: "rcm", Status: a.status()}
	v, err := r.Handle.Current(r.Context())
	if err == nil && len(v.Worksheet.Modes) == 0 {
		err = errNoData
	}
	if err != nil {
		return r.showResult(s, "", err)
	}
	from := field{Name: "of", Label: r.T("work.copy.from"), Value: cmp.Or(r.Query("of"), v.Worksheet.Modes[0].Asset)}
	for _, m := range v.Worksheet.Modes {
		c := choice{Value: m.Asset, Text: m.Asset}
		if m.Asset != "" && !slices.Contains(from.Choices, c) {
			from.Choices = append(from.Choices, c)
		}
	}
	f := form{ID: "copy", Action: r.StudyURL("/copy", "of", from.Value), Buttons: []button{{Text: r.T("work.copy.do")}}}
	class := v.Register.Get(from.Value).Class
	for _, like := range v.Register.Assets {
		if class != "" && like.Class == class && like.ID != from.Value && len(f.Fields) < 300 {
			f.Fields = append(f.Fields, field{Name: "to." + like.ID, Type: "checkbox", Label: assetTitle(like)})
		}
	}
	f.Fields = append(f.Fields, wide(field{Name: "to", Type: "textarea", Label: r.T("work.copy.others")}))
	choose := form{
		ID:      "from",
		Action:  r.StudyURL("/copy"),
		Get:     true,
		Inline:  true,
		Live:    "targets",
		Fields:  []field{from},
		Buttons: []button{{Text: r.T("web.apply"), Plain: true}},
	}
	return r.show(s, r.form(choose, failedPost{}),
		r.region("targets", renderTemplate(r, "heading", r.T("work.copy.to"))+r.form(f, a)))
}

func (r *request) copyAnalysis() error {
	to := slices.DeleteFunc(strings.Split(r.posted("to"), "\n"), func(line string) bool {
		return strings.TrimSpace(line) == ""
	})
	for name := range r.PostForm {
		if id, ok := strings.CutPrefix(name, "to."); ok {
			to = append(to, id)
		}
	}
	_, err := r.Editor.CopyAnalysis(r.Context(), r.Query("of"), to)
	return r.redirectOrRetry(err, "copy", r.showCopy, r.StudyURL("/tables/rcm", "done", "copied"))
}
