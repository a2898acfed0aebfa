package store

import (
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"
)

// User is someone who can sign in.
type User struct {
	ID           string    `json:"id"`
	Name         string    `json:"name"`
	PasswordHash string    `json:"-"`
	Admin        bool      `json:"admin"`
	Created      time.Time `json:"created"`
}

func (u *User) columns() columns {
	return columns{
		{"id", &u.ID},
		{"name", &u.Name},
		{"password_hash", &u.PasswordHash},
		{"admin", &u.Admin},
		{"created_at", unixTime{&u.Created}},
	}
}

// NameKey is what all spellings of a user's name have in common.
func NameKey(name string) string { return strings.ToLower(norm.NFKC.String(strings.TrimSpace(name))) }

// LockUsers makes the transactions that change users take turns.
func (tx *Tx) LockUsers() error {
	if !tx.postgres {
		return nil
	}
	return tx.exec("locking users", "LOCK TABLE users IN SHARE ROW EXCLUSIVE MODE")
}

// AddUser adds a user. It returns ErrTaken if another has the name.
func (tx *Tx) AddUser(u *User) error {
	u.ID, u.Created = NewID(), tx.Now
	row := append(u.columns(), column{"name_key", NameKey(u.Name)})
	return tx.execOr(ErrTaken, "adding a user", insertSQL("users", row)+" ON CONFLICT DO NOTHING", row.fields()...)
}

// SaveUser writes a user's password, and whether they are an administrator.
func (tx *Tx) SaveUser(u *User) error {
	return tx.execOr(ErrNotFound, "saving a user", "UPDATE users SET password_hash = $2, admin = $3 WHERE id = $1",
		u.ID, u.PasswordHash, u.Admin)
}

// DeleteUser removes a user, with their roles, sessions and tokens.
func (tx *Tx) DeleteUser(id string) error {
	return tx.execOr(ErrNotFound, "deleting a user", "DELETE FROM users WHERE id = $1", id)
}

// User returns a user.
func (tx *Tx) User(id string) (*User, error) {
	return selectOne[User](tx, "users", "WHERE id = $1", id)
}

// UserByName returns the user who has a name.
func (tx *Tx) UserByName(name string) (*User, error) {
	return selectOne[User](tx, "users", "WHERE name_key = $1", NameKey(name))
}

// Users lists the users by name.
func (tx *Tx) Users(p Page) ([]*User, error) {
	return selectAll[User](tx, "users", "ORDER BY name_key"+p.sql())
}

// UserCount is how many users there are, and how many of them are administrators.
type UserCount struct{ Users, Admins int }

// CountUsers counts the users.
func (tx *Tx) CountUsers() (n UserCount, err error) {
	err = tx.scan("counting users", []any{&n.Users, &n.Admins},
		"SELECT count(*), count(CASE WHEN admin THEN 1 END) FROM users")
	return n, err
}
