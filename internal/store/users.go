package store

import (
	"errors"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/confia-rcm/confia/internal/study"
)

// User is someone who can sign in.
type User struct {
	ID           string    `json:"id"`
	Name         string    `json:"name"`
	PasswordHash string    `json:"-"`
	Admin        bool      `json:"admin"`
	Created      time.Time `json:"created"`
}

const userColumns = "id, name, password_hash, admin, created_at"

func (u *User) fields() []any {
	return []any{&u.ID, &u.Name, &u.PasswordHash, &u.Admin, instant{&u.Created}}
}

// NameKey is what all spellings of a user's name have in common.
func NameKey(name string) string { return strings.ToLower(norm.NFKC.String(strings.TrimSpace(name))) }

// LockUsers makes the transactions that change users take turns.
func (tx *Tx) LockUsers() error {
	if !tx.postgres {
		return nil
	}
	return tx.exec("LOCK TABLE users IN SHARE ROW EXCLUSIVE MODE")
}

// AddUser adds a user. It is ErrTaken if another has the name.
func (tx *Tx) AddUser(u *User) error {
	u.ID, u.Created = NewID(), tx.Now
	return tx.change(ErrTaken, "INSERT INTO users ("+userColumns+", name_key) VALUES ("+
		placeholders(0, 6)+") ON CONFLICT DO NOTHING", append(u.fields(), NameKey(u.Name))...)
}

// SaveUser writes a user's password and standing.
func (tx *Tx) SaveUser(u *User) error {
	return tx.change(ErrNotFound, "UPDATE users SET password_hash = $2, admin = $3 WHERE id = $1",
		u.ID, u.PasswordHash, u.Admin)
}

// DeleteUser removes a user, with their roles, sessions and tokens.
func (tx *Tx) DeleteUser(id string) error {
	return tx.change(ErrNotFound, "DELETE FROM users WHERE id = $1", id)
}

// User returns a user.
func (tx *Tx) User(id string) (*User, error) {
	return one[User](tx, "SELECT "+userColumns+" FROM users WHERE id = $1", id)
}

// UserNamed returns the user who has a name.
func (tx *Tx) UserNamed(name string) (*User, error) {
	return one[User](tx, "SELECT "+userColumns+" FROM users WHERE name_key = $1", NameKey(name))
}

// Users lists the users by name.
func (tx *Tx) Users(p Page) ([]*User, error) {
	return all[User](tx, "SELECT "+userColumns+" FROM users ORDER BY name_key"+p.sql())
}

// UserCount is how many users there are, and how many of them are administrators.
type UserCount struct{ Users, Admins int }

// CountUsers counts the users.
func (tx *Tx) CountUsers() (n UserCount, err error) {
	err = tx.scan([]any{&n.Users, &n.Admins}, "SELECT count(*), count(CASE WHEN admin THEN 1 END) FROM users")
	return n, err
}

// Role is what a user may do in one study.
type Role string

// The roles. NoRole is that of someone who may not even see it.
const (
	NoRole     Role = ""
	Viewer     Role = "viewer"
	Technician Role = "technician"
	Engineer   Role = "engineer"
)

// Roles lists the roles. Each may do all that those before it may.
var Roles = []Role{Viewer, Technician, Engineer}

// Covers reports whether a role may do what another may.
func (r Role) Covers(other Role) bool { return slices.Index(Roles, r) >= slices.Index(Roles, other) }

// Role returns a user's role in a study.
func (tx *Tx) Role(studyID, userID string) (r Role, err error) {
	err = tx.scan([]any{&r}, "SELECT role FROM members WHERE study_id = $1 AND user_id = $2", studyID, userID)
	if errors.Is(err, ErrNotFound) {
		err = nil
	}
	return r, err
}

// Member is a user's role in a study.
type Member struct {
	UserID string `json:"user"`
	Name   string `json:"name"`
	Role   Role   `json:"role"`
}

func (m *Member) fields() []any { return []any{&m.UserID, &m.Name, &m.Role} }

// Members lists those who have a role in the study.
func (tx *StudyTx) Members(p Page) ([]*Member, error) {
	return all[Member](tx.Tx, "SELECT id, name, role FROM members JOIN users ON id = user_id WHERE study_id = $1 "+
		"ORDER BY name_key"+p.sql(), tx.Study.ID)
}

// SetRole gives a user a role in the study, or takes it away.
func (tx *StudyTx) SetRole(userID string, r Role) error {
	u, err := tx.User(userID)
	if err != nil {
		return err
	}
	was, err := tx.Role(tx.Study.ID, userID)
	if err != nil || was == r {
		return err
	}
	if err := tx.exec("DELETE FROM members WHERE study_id = $1 AND user_id = $2", tx.Study.ID, userID); err != nil {
		return err
	}
	if r != NoRole {
		if err := tx.insert("members", "study_id, user_id, role", tx.Study.ID, userID, r); err != nil {
			return err
		}
	}
	return tx.Record(Change{
		Entity:   OfMember,
		EntityID: u.Name,
		Before:   study.Cells{"role": string(was)},
		After:    study.Cells{"role": string(r)},
	})
}

// CredentialKind is a way of being known.
type CredentialKind string

// The kinds.
const (
	Session CredentialKind = "session"
	Token   CredentialKind = "token"
)

// Credential is a session or an API token.
type Credential struct {
	ID         string         `json:"id"`
	SecretHash string         `json:"-"`
	UserID     string         `json:"-"`
	Kind       CredentialKind `json:"-"`
	Label      string         `json:"label"`
	Created    time.Time      `json:"created"`
	Expires    time.Time      `json:"-"`
}

const credentialColumns = "id, secret_hash, user_id, kind, label, created_at, expires_at" //nolint:gosec // only their names

func (c *Credential) fields() []any {
	return []any{&c.ID, &c.SecretHash, &c.UserID, &c.Kind, &c.Label, instant{&c.Created}, instant{&c.Expires}}
}

// AddCredential adds a credential, and clears away those that have run out.
func (tx *Tx) AddCredential(c *Credential) error {
	c.ID, c.Created = NewID(), tx.Now
	return errors.Join(tx.exec("DELETE FROM credentials WHERE expires_at < $1", tx.Now.Unix()),
		tx.insert("credentials", credentialColumns, c.fields()...))
}

// Holder returns the user whose credential has a secret.
func (tx *Tx) Holder(kind CredentialKind, secretHash string) (*User, error) {
	return one[User](tx, "SELECT "+userColumns+" FROM users WHERE id = (SELECT user_id FROM credentials WHERE "+
		"kind = $1 AND secret_hash = $2 AND expires_at > $3)",
		kind, secretHash, tx.Now.Unix())
}

// Tokens lists a user's API tokens.
func (tx *Tx) Tokens(userID string, p Page) ([]*Credential, error) {
	return all[Credential](tx, "SELECT "+credentialColumns+
		" FROM credentials WHERE user_id = $1 AND kind = $2 ORDER BY created_at, id"+p.sql(), userID, Token)
}

// RevokeToken removes one of a user's tokens.
func (tx *Tx) RevokeToken(userID, id string) error {
	return tx.change(ErrNotFound, "DELETE FROM credentials WHERE user_id = $1 AND id = $2", userID, id)
}

// EndSession removes the session that has a secret.
func (tx *Tx) EndSession(secretHash string) error {
	return tx.exec("DELETE FROM credentials WHERE secret_hash = $1", secretHash)
}

// EndSessions removes all of a user's sessions.
func (tx *Tx) EndSessions(userID string) error {
	return tx.exec("DELETE FROM credentials WHERE user_id = $1 AND kind = $2", userID, Session)
}

// Attempts returns how often signing in has failed of late for a name or an address,
// and when last. It holds the count until the transaction ends.
func (tx *Tx) Attempts(subject string, forget time.Duration) (failures int, last time.Time, err error) {
	if err := tx.exec("DELETE FROM login_attempts WHERE last_at < $1", tx.Now.Add(-forget).Unix()); err != nil {
		return 0, last, err
	}
	err = tx.scan([]any{&failures, instant{&last}},
		`INSERT INTO login_attempts (subject, failures, last_at) VALUES ($1, 0, $2)
		ON CONFLICT (subject) DO UPDATE SET subject = excluded.subject RETURNING failures, last_at`,
		subject, tx.Now.Unix())
	return failures, last, err
}

// CountAttempts adds to that count, which may be by a negative number.
func (tx *Tx) CountAttempts(subject string, n int) error {
	return tx.exec("UPDATE login_attempts SET failures = CASE WHEN failures + $2 < 0 THEN 0 ELSE failures + $2 "+
		"END, last_at = $3 WHERE subject = $1", subject, n, tx.Now.Unix())
}
