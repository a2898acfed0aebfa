package web

import (
	"strings"

	"github.com/confia-rcm/confia/internal/store"
)

// membersForm has a role to choose for each user who is not an administrator.
func (r *request) membersForm() (form, error) {
	users, err := r.Site.Accounts.List(r.Context(), store.All)
	if err != nil {
		return form{}, err
	}
	members, err := r.Handle.Members(r.Context(), store.All)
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
			fields = append(fields, field{
				Name: "role." + u.ID, Label: u.Name, Value: string(roleOf[u.ID]), Choices: roles,
			})
		}
	}
	f := form{ID: "members", Title: r.T("web.members"), Hint: r.T("web.members.none"), Action: r.StudyURL("/members")}
	if len(fields) > 0 {
		f.Hint = r.T("web.members.hint")
		f.Fields = withOriginals(fields)
		f.Buttons = []button{{Text: r.T("web.save")}}
	}
	return f, nil
}

func (r *request) saveMembers() error {
	roles := map[string]store.Role{}
	for name := range r.PostForm {
		userID, isRole := strings.CutPrefix(name, "role.")
		if isRole && r.changed(name) {
			roles[userID] = store.Role(r.posted(name))
		}
	}
	err := r.Handle.SetRoles(r.Context(), roles)
	return r.redirectOrRetry(err, "members", r.showSettings, r.StudyURL("/settings", "done", "saved"))
}
