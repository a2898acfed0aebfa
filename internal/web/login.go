package web

import (
	"time"

	"github.com/confia-rcm/confia/internal/account"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

func (r *request) loginForm() error {
	if r.OpenAccess || r.User != nil {
		return r.redirect(r.Query("next"))
	}
	return r.showLogin(failedPost{})
}

func (r *request) showLogin(a failedPost) error {
	return r.show(screen{Title: r.T("web.sign_in"), Status: a.status()}, r.form(form{
		ID: "login", Action: "/login", Buttons: []button{{Text: r.T("web.sign_in")}},
		Fields: []field{
			{Name: "name", Type: "text", Label: r.T("web.user"), Required: true, Focus: true, Autocomplete: "username"},
			r.passwordField("password", "web.password", "current-password"), hiddenField("next", r.Query("next")),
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
	u, err := r.Authenticate(r.posted("name"), r.PostForm.Get("password"))
	if err == nil {
		err = r.startSession(u)
	}
	return r.redirectOrRetry(err, "login", r.showLogin, r.posted("next"))
}

func (r *request) logout() error {
	if err := r.Site.Accounts.EndSession(r.Context(), r.CookieValue(endpoint.SessionCookie)); err != nil {
		return err
	}
	r.SetCookie(endpoint.SessionCookie, "", -time.Second)
	return r.redirect("/login")
}
