package api

import (
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

// InUser names a user.
type InUser struct {
	Localized
	User string `path:"user"`
}

type newUser struct {
	Name     string `json:"name"`
	Password string `json:"password"`
	Admin    bool   `json:"admin,omitempty" doc:"The first user must be one."`
}

type userChange struct {
	Password string `json:"password,omitempty"`
	Admin    *bool  `json:"admin,omitempty"`
}

type newToken struct {
	Label    string `json:"label"`
	Name     string `json:"name,omitempty" doc:"With password, in place of signing in."`
	Password string `json:"password,omitempty"`
}

type issuedToken struct {
	store.Credential
	Secret string `json:"token" doc:"Shown this once. Send it as Authorization: Bearer."`
}

type memberRole struct {
	Role store.Role `json:"role" enum:"viewer,technician,engineer"`
}

// InMember names a user in a study.
type InMember struct {
	InStudy
	User string `path:"user"`
}

func (a *router) addUsers() {
	globalList(a, "/users", endpoint.Admin, "List the users", func(r *request, p store.Page) ([]*store.User, error) {
		return r.Site.Accounts.List(r.Context(), p)
	})
	operation(a, "POST /users", endpoint.Admin, "Add a user", func(r *request, in *struct {
		Localized
		Body newUser
	}) (*store.User, error) {
		return r.Site.Accounts.Add(r.Context(), in.Body.Name, in.Body.Password, in.Body.Admin)
	})
	operation(a, "PATCH /users/{user}", endpoint.Admin, "Change a user's password or standing",
		func(r *request, in *struct {
			InUser
			Body userChange
		}) (*store.User, error) {
			return r.Site.Accounts.Edit(r.Context(), in.User, in.Body.Password, in.Body.Admin)
		})
	action(a, "DELETE /users/{user}", endpoint.Admin, "Remove a user", func(r *request, in *InUser) error {
		return r.Site.Accounts.Remove(r.Context(), in.User)
	})

	globalList(a, "/tokens", endpoint.SignedIn, "List your tokens",
		func(r *request, p store.Page) ([]*store.Credential, error) {
			if r.User == nil {
				return nil, nil
			}
			return r.Site.Accounts.Tokens(r.Context(), r.User.ID, p)
		})
	operation(a, "POST /tokens", endpoint.Anyone, "Add a token of your own", (*request).addToken)
	action(a, "DELETE /tokens/{token}", endpoint.SignedIn, "Revoke one of your tokens", func(r *request, in *struct {
		Localized
		Token string `path:"token"`
	}) error {
		return r.RevokeToken(in.Token)
	})

	studyList(a, "/members", endpoint.Viewer, "List those who have a role in a study", service.StudyHandle.Members)
	action(a, "PUT "+studyPath+"/members/{user}", endpoint.Admin, "Give a user a role", func(r *request, in *struct {
		InMember
		Body memberRole
	}) error {
		return r.Handle.SetRoles(r.Context(), map[string]store.Role{in.User: in.Body.Role})
	})
	action(a, "DELETE "+studyPath+"/members/{user}", endpoint.Admin, "Take a user's role away",
		func(r *request, in *InMember) error {
			return r.Handle.SetRoles(r.Context(), map[string]store.Role{in.User: store.NoRole})
		})
}

func (r *request) addToken(in *struct {
	Localized
	Body newToken
}) (t issuedToken, err error) {
	u := r.User
	if in.Body.Name != "" {
		u, err = r.Authenticate(in.Body.Name, in.Body.Password)
	} else if u == nil {
		err = endpoint.ErrSignIn
	}
	if err != nil {
		return t, err
	}
	c, secret, err := r.Site.Accounts.Issue(r.Context(), u.ID, store.Token, in.Body.Label)
	if err != nil {
		return t, err
	}
	return issuedToken{*c, secret}, nil
}
