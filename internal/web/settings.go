package web

import (
	"cmp"
	"errors"
	"html/template"
	"net/http"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

// settingFields are the settings that have a field of their own: a path of keys, and
// a type. One with no type is a heading.
var settingFields = [][2]string{
	{"currency", "text"}, {"from", "text"}, {"to", "text"}, {"confidence", "text"}, {"open_ends", "select"},
	{"assumptions", ""}, {"in_service", "select"}, {"unlogged", "text"}, {"merge_within", "text"},
	{"first_life", "select"}, {"planned_renews", "text"},
	{"targets", ""}, {"targets.availability", "text"}, {"targets.mtbf", "number"}, {"targets.mttr", "number"},
	{"programme.compliance", "text"}, {"programme.planned_share", "text"}, {"programme.budget", "number"},
	{"plan", ""}, {"plan.start", "text"}, {"plan.horizon", "text"}, {"plan.labour_rate", "number"},
	{"programme.lead_days", "number"},
}

// settingChoices lists a setting's choices, the default first, and with them whatever other
// spelling of one the settings' text has.
func settingChoices(r *request, key, stored string) []choice {
	values := []string{"", "ongoing"}
	switch key {
	case "in_service":
		values = []string{"", "inferred", "window"}
	case "first_life":
		values = []string{"", "full", "suspend", "omit"}
	}
	all := choices(r, "web.value."+key+".", values...)
	if !slices.Contains(values, stored) {
		all = append(all, choice{Value: stored, Text: stored})
	}
	return all
}

func (r *request) settings() error { return r.showSettings(attempt{}) }

func (r *request) showSettings(a attempt) error {
	stored, err := r.Handle.Document(r.Context(), store.Settings)
	if err != nil {
		return err
	}
	top, err := service.ParseDocument(stored)
	if err != nil {
		return err
	}
	fields := []field{r.field("name", "text", r.Study.Name).required()}
	for _, setting := range settingFields {
		f := r.field("setting."+setting[0], cmp.Or(setting[1], "heading"), top.Value(strings.Split(setting[0], ".")...))
		if f.Type == "select" {
			f.Type, f.Choices = "", settingChoices(r, setting[0], f.Value)
		}
		fields = append(fields, f)
	}
	own, targets := r.targetsForm(top)
	parts := []template.HTML{
		r.form(form{
			ID:      "settings",
			Action:  r.At("/settings"),
			Fields:  remembering(fields),
			Buttons: []button{{Text: r.T("web.save")}},
		}, a),
		r.blocks(own), r.form(targets, a),
		r.form(form{
			ID: "text", Title: r.T("web.settings.text"), Hint: r.T("web.settings.text.hint"),
			Action: r.At("/settings/text"), Folded: true,
			Fields: r.documentFields(stored), Buttons: []button{{Text: r.T("web.save")}},
		}, a),
	}
	if r.IsAdmin() {
		members, err := r.membersForm()
		if err != nil {
			return err
		}
		parts = append(parts, r.form(members, a), r.form(form{
			ID: "delete", Title: r.T("web.settings.delete"), Hint: r.T("web.settings.delete.hint"),
			Action: r.At("/delete"), Folded: true, Inline: true,
			Fields:  []field{{Name: "sure", Type: "text", Label: r.T("web.settings.delete.name"), Required: true}},
			Buttons: []button{{Text: r.T("web.settings.delete"), Plain: true}},
		}, a))
	}
	return r.show(screen{Tab: "settings", Status: a.status()}, parts...)
}

func (r *request) documentFields(d *store.Document) []field {
	return remembering([]field{
		{Name: "content", Type: "code", Label: d.Name, Value: d.Content, Wide: true},
		hidden("version", store.Number(d.Version)),
	})
}

func (r *request) typedDocument(name string) store.Document {
	return store.Document{Name: name, Content: r.PostForm.Get("content"), Version: endpoint.ParseNatural(r.typed("version"))}
}

func (r *request) saveSettings() error {
	err := r.Editor.EditSettings(r.Context(), func(top *yamlfile.Node) error {
		clash := &service.ConflictError{Stored: study.Cells{}, Typed: study.Cells{}}
		for _, setting := range settingFields {
			name, path := "setting."+setting[0], strings.Split(setting[0], ".")
			if !r.changed(name) {
				continue
			}
			if now := top.Value(path...); now != r.typed(wasPrefix+name) && now != r.typed(name) {
				clash.Stored[name], clash.Typed[name] = now, r.typed(name)
			}
			top.Set(r.typed(name), path...)
		}
		if len(clash.Typed) > 0 {
			return clash
		}
		if r.changed("name") {
			top.Put(&yamlfile.Node{Key: "name", Text: r.typed("name")})
		}
		return nil
	})
	return r.orAgain(r.atField(err), "settings", r.showSettings, r.At("/settings", "done", "saved"))
}

// atField points a refusal of one setting at its field, since its line means nothing here.
func (r *request) atField(err error) error {
	refusal, refused := errors.AsType[finding.Refusal](err)
	for _, setting := range settingFields {
		if name := "setting." + setting[0]; refused && r.changed(name) &&
			strings.HasSuffix(name, "."+refusal[0].Column) {
			f := refusal[0]
			f.Column = r.Label(name)
			return &endpoint.Problem{
				Status: http.StatusUnprocessableEntity,
				Field:  name,
				Detail: r.Finding(&f) + " " + r.BrowserRemedy(&f),
			}
		}
	}
	return err
}

func (r *request) saveSettingsText() error {
	return r.orAgain(r.Editor.SaveDocument(r.Context(), r.typedDocument(store.Settings)),
		"text", r.showSettings, r.At("/settings", "done", "saved"))
}

// membersForm has a role to choose for each user who is not an administrator.
func (r *request) membersForm() (form, error) {
	users, err := r.Site.Accounts.List(r.Context(), store.Whole)
	if err != nil {
		return form{}, err
	}
	members, err := r.Handle.Members(r.Context(), store.Whole)
	if err != nil {
		return form{}, err
	}
	roleOf := map[string]store.Role{}
	for _, m := range members {
		roleOf[m.UserID] = m.Role
	}
	roles := choices(r, "web.value.role.", append([]store.Role{store.NoRole}, store.Roles...)...)
	var fields []field
	for _, u := range users {
		if !u.Admin {
			fields = append(fields, field{Name: "role." + u.ID, Label: u.Name, Value: string(roleOf[u.ID]), Choices: roles})
		}
	}
	f := form{ID: "members", Title: r.T("web.members"), Hint: r.T("web.members.none"), Action: r.At("/members")}
	if len(fields) > 0 {
		f.Hint = r.T("web.members.hint")
		f.Fields = remembering(fields)
		f.Buttons = []button{{Text: r.T("web.save")}}
	}
	return f, nil
}

func (r *request) saveMembers() error {
	roles := map[string]store.Role{}
	for name := range r.PostForm {
		userID, isRole := strings.CutPrefix(name, "role.")
		if isRole && r.changed(name) {
			roles[userID] = store.Role(r.typed(name))
		}
	}
	err := r.Handle.SetRoles(r.Context(), roles)
	return r.orAgain(err, "members", r.showSettings, r.At("/settings", "done", "saved"))
}

func (r *request) deleteStudy() error {
	r.ExtendDeadline()
	err := finding.Wrong("sure", "problem.not_its_name")
	if r.typed("sure") == r.Study.Name {
		err = r.Handle.Delete(r.Context())
	}
	return r.orAgain(err, "delete", r.showSettings, "/?done=deleted")
}
