package web

import (
	"cmp"
	"strconv"
	"time"

	"github.com/confia-rcm/confia/internal/account"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

func (r *request) password(name, key, complete string) field {
	f := field{Name: name, Type: "password", Label: r.T(key), Required: true, Complete: complete}
	if complete == "new-password" {
		f.Hint = r.T("web.password.hint", strconv.Itoa(account.MinPasswordLength))
	}
	return f
}

func (r *request) loginForm() error {
	if r.OpenAccess || r.User != nil {
		return r.redirect(r.Query("next"))
	}
	return r.showLogin(attempt{})
}

func (r *request) showLogin(a attempt) error {
	return r.show(screen{Title: r.T("web.sign_in"), Status: a.status()}, r.form(form{
		ID: "login", Action: "/login", Buttons: []button{{Text: r.T("web.sign_in")}},
		Fields: []field{
			{Name: "name", Type: "text", Label: r.T("web.user"), Required: true, Focus: true, Complete: "username"},
			r.password("password", "web.password", "current-password"), hidden("next", r.Query("next")),
		},
	}, a))
}

func (r *request) startSession(u *store.User) error {
	_, secret, err := r.Site.Accounts.Issue(r.Context(), u.ID, store.Session, "")
	if err == nil {
		r.SetCookie(endpoint.SessionCookie, secret, account.SessionLifetime)
	}
	return err
}

func (r *request) login() error {
	u, err := r.Authenticate(r.typed("name"), r.PostForm.Get("password"))
	if err == nil {
		err = r.startSession(u)
	}
	return r.orAgain(err, "login", r.showLogin, r.typed("next"))
}

func (r *request) logout() error {
	if err := r.Site.Accounts.EndSession(r.Context(), r.CookieValue(endpoint.SessionCookie)); err != nil {
		return err
	}
	r.SetCookie(endpoint.SessionCookie, "", -time.Second)
	return r.redirect("/login")
}

func (r *request) account() error { return r.showAccount(attempt{}, "") }

// showAccount also shows a new token's secret, that one time.
func (r *request) showAccount(a attempt, secret string) error {
	if r.User == nil {
		return r.redirect("/users")
	}
	tokens, err := r.Site.Accounts.Tokens(r.Context(), r.User.ID, store.Whole)
	if err != nil {
		return err
	}
	return r.show(screen{Title: r.User.Name, Status: a.status()},
		r.form(form{
			ID: "password", Title: r.T("web.password.change"), Action: "/account/password",
			Buttons: []button{{Text: r.T("web.save")}},
			Fields: []field{
				r.password("current", "web.password.current", "current-password"),
				r.password("password", "web.password.new", "new-password"),
			},
		}, a),
		part(r, "tokens", struct {
			Tokens []*store.Credential
			Secret string
		}{tokens, secret}),
		r.form(form{
			ID: "token", Action: "/account/tokens", Inline: true, Buttons: []button{{Text: r.T("web.create")}},
			Fields: []field{{Name: "label", Type: "text", Label: r.T("web.token.label"), Required: true}},
		}, a))
}

func (r *request) accountAgain(a attempt) error { return r.showAccount(a, "") }

func (r *request) changePassword() error {
	u, err := r.RequireUser()
	if err == nil {
		_, err = r.Authenticate(u.Name, r.PostForm.Get("current"))
	}
	if err == nil {
		_, err = r.Site.Accounts.Edit(r.Context(), u.ID, cmp.Or(r.PostForm.Get("password"), " "), nil)
	}
	if err == nil { // the others have ended
		err = r.startSession(u)
	}
	return r.orAgain(err, "password", r.accountAgain, "/account?done=saved")
}

func (r *request) addToken() error {
	u, err := r.RequireUser()
	if err != nil {
		return err
	}
	_, secret, err := r.Site.Accounts.Issue(r.Context(), u.ID, store.Token, r.typed("label"))
	if err != nil {
		return r.orAgain(err, "token", r.accountAgain, "")
	}
	return r.showAccount(attempt{}, secret)
}

func (r *request) revokeToken() error {
	return r.orAgain(r.RevokeToken(r.PathValue("token")), "token", r.accountAgain, "/account?done=revoked")
}

func (r *request) users() error { return r.showUsers(attempt{}) }

func (r *request) showUsers(a attempt) error {
	users, err := r.Site.Accounts.List(r.Context(), r.paging())
	if err != nil {
		return err
	}
	users, paging := pageOf(r, users)
	t := r.table("web.user", "web.admin", "web.when")
	for _, u := range users {
		t.Add(view.Cell{Text: u.Name, Link: "/users/" + u.ID}, text(map[bool]string{true: r.T("plan.yes")}[u.Admin]),
			text(r.When(u.Created)))
	}
	s, f := screen{Title: r.T("web.users"), Lead: r.T("web.users.lead"), Status: a.status()}, form{
		ID: "user", Title: r.T("web.users.add"), Action: "/users", Buttons: []button{{Text: r.T("web.create")}},
		Fields: []field{
			{Name: "name", Type: "text", Label: r.T("web.user"), Required: true, Complete: "off"},
			r.password("password", "web.password", "new-password"),
			{Name: "admin", Type: "checkbox", Label: r.T("web.admin")},
		},
	}
	if r.OpenAccess {
		s.Lead, f.Title, f.Fields[2] = r.T("web.users.none"), r.T("web.users.first"), hidden("admin", "true")
	}
	return r.show(s, r.blocks(t), paging, r.form(f, a))
}

func (r *request) addUser() error {
	u, err := r.Site.Accounts.Add(r.Context(), r.typed("name"), r.PostForm.Get("password"), r.typed("admin") != "")
	if err == nil && r.OpenAccess { // or the first administrator would be shut out at once
		err = r.startSession(u)
	}
	return r.orAgain(err, "user", r.showUsers, "/users?done=user_added")
}

func (r *request) userPage() error { return r.showUser(attempt{}) }

func (r *request) showUser(a attempt) error {
	u, err := r.Site.Accounts.Get(r.Context(), r.PathValue("user"))
	if err != nil {
		return err
	}
	password := r.password("password", "web.password.new", "new-password")
	password.Required = false
	return r.show(screen{Title: u.Name, Status: a.status()}, r.form(form{
		ID: "user", Action: "/users/" + u.ID, Fields: []field{
			password, {
				Name:  "admin",
				Type:  "checkbox",
				Label: r.T("web.admin"),
				Value: map[bool]string{true: "true"}[u.Admin],
			},
		},
		Buttons: []button{
			{Text: r.T("web.save")}, {
				Text:    r.T("web.users.remove"),
				Action:  "/users/" + u.ID + "/remove",
				Confirm: r.T("web.users.remove.sure", u.Name),
				Plain:   true,
			},
		},
	}, a))
}

func (r *request) editUser() error {
	_, err := r.Site.Accounts.Edit(r.Context(), r.PathValue("user"), r.PostForm.Get("password"),
		new(r.typed("admin") != ""))
	return r.orAgain(err, "user", r.showUser, "/users?done=saved")
}

func (r *request) removeUser() error {
	return r.orAgain(r.Site.Accounts.Remove(r.Context(), r.PathValue("user")), "user",
		r.showUser, "/users?done=deleted")
}
