package web

import (
	"cmp"

	"github.com/confia-rcm/confia/internal/store"
)

// OfUser names a user.
type OfUser struct {
	Worded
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

// OfMember names a user in a study.
type OfMember struct {
	InStudy
	User string `path:"user"`
}

func (a *api) addUsers() {
	ownList(a, "/users", Admin, "List the users", func(_ *request, tx *store.Tx, p store.Page) ([]*store.User, error) {
		return tx.Users(p)
	})
	operation(a, "POST /users", Admin, "Add a user", func(r *request, in *struct {
		Worded
		Body newUser
	}) (*store.User, error) {
		return a.accounts.Add(r.Context(), in.Body.Name, in.Body.Password, in.Body.Admin)
	})
	operation(a, "PATCH /users/{user}", Admin, "Change a user's password or standing", func(r *request, in *struct {
		OfUser
		Body userChange
	}) (*store.User, error) {
		return a.accounts.Edit(r.Context(), in.User, in.Body.Password, in.Body.Admin)
	})
	action(a, "DELETE /users/{user}", Admin, "Remove a user", func(r *request, in *OfUser) error {
		return a.accounts.Remove(r.Context(), in.User)
	})

	ownList(a, "/tokens", SignedIn, "List your tokens",
		func(r *request, tx *store.Tx, p store.Page) ([]*store.Credential, error) {
			return tx.Tokens(cmp.Or(r.User, &store.User{}).ID, p)
		})
	operation(a, "POST /tokens", Anyone, "Add a token of your own", (*request).apiAddToken)
	action(a, "DELETE /tokens/{token}", SignedIn, "Revoke one of your tokens", func(r *request, in *struct {
		Worded
		Token string `path:"token"`
	}) error {
		return r.revoke(in.Token)
	})

	studyList(a, "/members", Viewer, "List those who have a role in a study", (*store.StudyTx).Members)
	action(a, "PUT "+inStudy+"/members/{user}", Admin, "Give a user a role", func(r *request, in *struct {
		OfMember
		Body memberRole
	}) error {
		return r.desk.Update(r.Context(), func(tx *store.StudyTx) error { return tx.SetRole(in.User, in.Body.Role) })
	})
	action(a, "DELETE "+inStudy+"/members/{user}", Admin, "Take a user's role away",
		func(r *request, in *OfMember) error {
			return r.desk.Update(r.Context(), func(tx *store.StudyTx) error {
				return tx.SetRole(in.User, store.NoRole)
			})
		})
}

func (r *request) apiAddToken(in *struct {
	Worded
	Body newToken
}) (t issuedToken, err error) {
	u := r.User
	if in.Body.Name != "" {
		u, err = r.check(in.Body.Name, in.Body.Password)
	} else if u == nil {
		err = errSignIn
	}
	if err != nil {
		return t, err
	}
	c, secret, err := r.server.accounts.Issue(r.Context(), u.ID, store.Token, in.Body.Label)
	if err != nil {
		return t, err
	}
	return issuedToken{*c, secret}, nil
}
