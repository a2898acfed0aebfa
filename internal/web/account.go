package web

import (
	"cmp"
	"strconv"

	"github.com/confia-rcm/confia/internal/account"
	"github.com/confia-rcm/confia/internal/store"
)

func (r *request) passwordField(name, key, complete string) field {
	f := field{Name: name, Type: "password", Label: r.T(key), Required: true, Autocomplete: complete}
	if complete == "new-password" {
		f.Hint = r.T("web.password.hint", strconv.Itoa(account.MinPasswordLength))
	}
	return f
}

func (r *request) account() error { return r.showAccount(failedPost{}, "") }

// showAccount also shows a new token's secret, which is never shown again.
func (r *request) showAccount(a failedPost, secret string) error {
	if r.User == nil {
		return r.redirect("/users")
	}
	tokens, err := r.Site.Accounts.Tokens(r.Context(), r.User.ID, store.All)
	if err != nil {
		return err
	}
	return r.show(screen{Title: r.User.Name, Status: a.status()},
		r.form(form{
			ID: "password", Title: r.T("web.password.change"), Action: "/account/password",
			Buttons: []button{{Text: r.T("web.save")}},
			Fields: []field{
				r.passwordField("current", "web.password.current", "current-password"),
				r.passwordField("password", "web.password.new", "new-password"),
			},
		}, a),
		renderTemplate(r, "tokens", struct {
			Tokens []*store.Credential
			Secret string
		}{tokens, secret}),
		r.form(form{
			ID: "token", Action: "/account/tokens", Inline: true, Buttons: []button{{Text: r.T("web.create")}},
			Fields: []field{{Name: "label", Type: "text", Label: r.T("web.token.label"), Required: true}},
		}, a))
}

func (r *request) retryAccount(a failedPost) error { return r.showAccount(a, "") }

func (r *request) changePassword() error {
	return r.redirectOrRetry(r.setOwnPassword(), "password", r.retryAccount, "/account?done=saved")
}

func (r *request) setOwnPassword() error {
	user, err := r.RequireUser()
	if err != nil {
		return err
	}
	if _, err := r.Authenticate(user.Name, r.PostForm.Get("current")); err != nil {
		return err
	}
	// Edit would take "" as no change. A space is refused as too short.
	password := cmp.Or(r.PostForm.Get("password"), " ")
	if _, err := r.Site.Accounts.Edit(r.Context(), user.ID, password, nil); err != nil {
		return err
	}
	return r.startSession(user) // the new password has ended every session, this one too
}

func (r *request) addToken() error {
	u, err := r.RequireUser()
	if err != nil {
		return err
	}
	_, secret, err := r.Site.Accounts.Issue(r.Context(), u.ID, store.Token, r.posted("label"))
	if err != nil {
		return r.redirectOrRetry(err, "token", r.retryAccount, "")
	}
	return r.showAccount(failedPost{}, secret)
}

func (r *request) revokeToken() error {
	return r.redirectOrRetry(r.RevokeToken(r.PathValue("token")), "token", r.retryAccount, "/account?done=revoked")
}
