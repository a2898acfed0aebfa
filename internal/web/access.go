package web

import (
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/account"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/service/importing"
	"github.com/confia-rcm/confia/internal/service/planning"
	"github.com/confia-rcm/confia/internal/store"
)

// Need is who may use a route.
type Need string

// The needs. The three roles are those in the study that the path names. An
// administrator meets them all, and so does everyone while there are no users.
const (
	Anyone     Need = "anyone"
	SignedIn   Need = "signed_in"
	Viewer          = Need(store.Viewer)
	Technician      = Need(store.Technician)
	Engineer        = Need(store.Engineer)
	Admin      Need = "admin"
)

const sessionCookie = "confia_session"

// admit finds who is asking, and the study, and refuses those who may not.
func (r *request) admit(needs Need) error {
	id := r.PathValue("study")
	err := r.db().Read(r.Context(), func(tx *store.Tx) (err error) {
		err = r.identify(tx)
		if err != nil || needs == Anyone {
			return err
		}
		if r.User == nil && !r.Open {
			return errSignIn
		}
		if id == "" {
			return nil
		}
		r.role = store.Engineer
		if !r.IsAdmin() {
			r.role, err = tx.Role(id, r.User.ID)
			if err == nil && r.role == store.NoRole {
				err = store.ErrNotFound // not even that it exists
			}
		}
		if err == nil {
			r.Study, err = tx.Study(id)
		}
		return err
	})
	switch {
	case err != nil:
		return err
	case needs == Admin && !r.IsAdmin(), slices.Contains(store.Roles, store.Role(needs)) && !r.Can(needs):
		return forbidden(needs)
	}
	r.open(id)
	return nil
}

var errSignIn = &problem{Status: http.StatusUnauthorized, key: "problem.sign_in"}

func forbidden(needs Need) error {
	return &problem{Status: http.StatusForbidden, key: "problem.needs_" + string(needs)}
}

func (r *request) identify(tx *store.Tx) error {
	n, err := tx.CountUsers()
	if err != nil {
		return err
	}
	if n.Users == 0 {
		// Through a proxy, anyone might be asking.
		r.Open = !r.server.Public && r.Header.Get("Forwarded")+r.Header.Get("X-Forwarded-For") == ""
		return nil
	}
	kind, secret := store.Session, r.cookie(sessionCookie)
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") &&
		r.isAPI() {
		kind, secret = store.Token, strings.TrimSpace(token)
	}
	r.User, err = tx.Holder(kind, account.Digest(secret))
	if errors.Is(err, store.ErrNotFound) {
		return nil
	}
	if noted, is := r.w.(*notedWriter); is && err == nil {
		noted.user = r.User.Name
	}
	return err
}

// IsAdmin reports whether the one asking may do anything.
func (r *request) IsAdmin() bool { return r.Open || r.User != nil && r.User.Admin }

// Can reports whether the one asking has a role in the study, or a higher one.
func (r *request) Can(needs Need) bool { return r.role.Covers(store.Role(needs)) }

// who returns the name under which changes are recorded.
func (r *request) who() string {
	if r.User == nil {
		return ""
	}
	return r.User.Name
}

// member returns the id of the user whose studies may be seen, or "" for all.
func (r *request) member() string {
	if r.IsAdmin() {
		return ""
	}
	return r.User.ID
}

// open points the request at a study.
func (r *request) open(id string) {
	r.desk = r.server.studies.Handle(id, r.who())
	r.importer = importing.Importer{StudyHandle: r.desk}
	r.editor = editing.Editor{StudyHandle: r.desk}
	r.planner = planning.Planner{StudyHandle: r.desk}
}
