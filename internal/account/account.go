// Package account manages users: their passwords, sessions and API tokens.
package account

import (
	"context"
	"errors"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/store"
)

// Accounts is the users of one database.
type Accounts struct{ DB *store.Store }

// maxNameLength limits a user's name and a token's label, in characters.
const maxNameLength = 100

// read runs one query in a transaction of its own.
func read[T any](ctx context.Context, a Accounts, query func(*store.Tx) (T, error)) (value T, err error) {
	err = a.DB.Read(ctx, func(tx *store.Tx) error {
		value, err = query(tx)
		return err
	})
	return value, err
}

// writeLocked runs some writes while no one else can change the users.
func (a Accounts) writeLocked(ctx context.Context, write func(*store.Tx) error) error {
	return a.DB.Write(ctx, func(tx *store.Tx) error {
		if err := tx.LockUsers(); err != nil {
			return err
		}
		return write(tx)
	})
}

// changeUsers runs some writes to the users, and refuses those that would leave no administrator.
func (a Accounts) changeUsers(ctx context.Context, write func(*store.Tx) error) error {
	return a.writeLocked(ctx, func(tx *store.Tx) error {
		if err := write(tx); err != nil {
			return err
		}
		count, err := tx.CountUsers()
		if err == nil && count.Admins == 0 {
			return finding.Conflict("problem.no_admin")
		}
		return err
	})
}

// HasUsers reports whether any user exists.
func (a Accounts) HasUsers(ctx context.Context) (bool, error) {
	count, err := read(ctx, a, (*store.Tx).CountUsers)
	return count.Users > 0, err
}

// List lists the users.
func (a Accounts) List(ctx context.Context, p store.Page) ([]*store.User, error) {
	return read(ctx, a, func(tx *store.Tx) ([]*store.User, error) { return tx.Users(p) })
}

// Get returns the user who has an id, or store.ErrNotFound.
func (a Accounts) Get(ctx context.Context, id string) (*store.User, error) {
	return read(ctx, a, func(tx *store.Tx) (*store.User, error) { return tx.User(id) })
}

// Add adds a user. The first must be an administrator.
func (a Accounts) Add(ctx context.Context, name, password string, admin bool) (*store.User, error) {
	name = strings.Join(strings.Fields(name), " ")
	unprintable := strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) })
	if name == "" || utf8.RuneCountInString(name) > maxNameLength || unprintable {
		return nil, finding.Invalid("name", "problem.name", strconv.Itoa(maxNameLength))
	}
	hash, err := hashPassword(password)
	if err != nil {
		return nil, err
	}
	user := &store.User{Name: name, Admin: admin, PasswordHash: hash}
	err = a.changeUsers(ctx, func(tx *store.Tx) error { return tx.AddUser(user) })
	if errors.Is(err, store.ErrTaken) {
		err = &finding.ValidationError{Field: "name", Key: "problem.name_taken", Args: []string{name}, Conflict: true}
	}
	return user, err
}

// Edit changes a user's password, unless it is "", and whether they are an administrator,
// unless admin is nil. A new password ends their sessions and clears their failed sign-ins.
func (a Accounts) Edit(ctx context.Context, id, password string, admin *bool) (user *store.User, err error) {
	hash := ""
	if password != "" {
		hash, err = hashPassword(password)
		if err != nil {
			return nil, err
		}
	}
	err = a.changeUsers(ctx, func(tx *store.Tx) error {
		user, err = tx.User(id)
		if err != nil {
			return err
		}
		if admin != nil {
			user.Admin = *admin
		}
		if hash == "" {
			return tx.SaveUser(user)
		}
		user.PasswordHash = hash
		return errors.Join(tx.SaveUser(user), tx.EndSessions(id), clearFailures(tx, user.Name))
	})
	return user, err
}

// Remove removes a user. The changes that they made stay recorded under their name.
func (a Accounts) Remove(ctx context.Context, id string) error {
	return a.changeUsers(ctx, func(tx *store.Tx) error { return tx.DeleteUser(id) })
}
