// Package account looks after users: their passwords, sessions and API tokens.
package account

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/store"
)

// Accounts is the users of one database.
type Accounts struct{ DB *store.Store }

// change runs some writes to the users, and refuses those that would leave no one to
// administer the rest.
func (a Accounts) change(ctx context.Context, do func(*store.Tx) error) error {
	return a.DB.Write(ctx, func(tx *store.Tx) error {
		if err := tx.LockUsers(); err != nil {
			return err
		}
		if err := do(tx); err != nil {
			return err
		}
		n, err := tx.CountUsers()
		if err == nil && n.Admins == 0 {
			return finding.Conflict("problem.no_admin")
		}
		return err
	})
}

// Add adds a user. The first must be an administrator.
func (a Accounts) Add(ctx context.Context, name, password string, admin bool) (u *store.User, err error) {
	const longest = 100
	u = &store.User{Name: strings.Join(strings.Fields(name), " "), Admin: admin}
	if u.Name == "" || utf8.RuneCountInString(u.Name) > longest ||
		strings.ContainsFunc(u.Name, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return nil, finding.Wrong("name", "problem.name", strconv.Itoa(longest))
	}
	u.PasswordHash, err = hashPassword(password)
	if err != nil {
		return nil, err
	}
	err = a.change(ctx, func(tx *store.Tx) error { return tx.AddUser(u) })
	if errors.Is(err, store.ErrTaken) {
		err = &finding.Mistake{Field: "name", Key: "problem.name_taken", Args: []string{u.Name}, Conflict: true}
	}
	return u, err
}

// Edit changes a user's password, unless it is "", and their standing, unless it is
// nil. A new password ends their sessions.
func (a Accounts) Edit(ctx context.Context, id, password string, admin *bool) (u *store.User, err error) {
	hash := ""
	if password != "" {
		hash, err = hashPassword(password)
		if err != nil {
			return nil, err
		}
	}
	err = a.change(ctx, func(tx *store.Tx) error {
		u, err = tx.User(id)
		if err != nil {
			return err
		}
		u.PasswordHash, u.Admin = cmp.Or(hash, u.PasswordHash), *cmp.Or(admin, &u.Admin)
		if hash == "" {
			return tx.SaveUser(u)
		}
		return errors.Join(tx.SaveUser(u), tx.EndSessions(id), tx.CountAttempts(byName(u.Name), -math.MaxInt32))
	})
	return u, err
}

// Remove removes a user. What they did stays under their name.
func (a Accounts) Remove(ctx context.Context, id string) error {
	return a.change(ctx, func(tx *store.Tx) error { return tx.DeleteUser(id) })
}

// TooSoon is the error of an attempt to sign in that must wait.
type TooSoon struct{ Wait time.Duration }

func (e TooSoon) Error() string { return "try again in " + e.Wait.String() }

// ErrWrongPassword is the error of a name and a password that do not go together.
var ErrWrongPassword = errors.New("wrong name or password")

// After so many failures, each attempt waits twice as long as the last. An address has
// more, since a whole office may share one.
const (
	freeByName, freeByAddress = 5, 30
	longestWait               = 5 * time.Minute
	forgetAfter               = time.Hour
)

func byName(name string) string { return "name " + Digest(store.NameKey(name)) }

// Check returns the user whose name and password these are.
func (a Accounts) Check(ctx context.Context, name, password, address string) (u *store.User, err error) {
	subjects := []string{"address " + address, byName(name)}
	// An attempt counts as failed until it is known not to be, or many at once would all be free.
	err = a.DB.Write(ctx, func(tx *store.Tx) error {
		if err := tx.LockUsers(); err != nil {
			return err
		}
		for i, free := range []int{freeByAddress, freeByName} {
			failures, last, err := tx.Attempts(subjects[i], forgetAfter)
			if over := failures - free; err == nil && over >= 0 {
				if wait := last.Add(min(2*time.Second<<min(over, 20), longestWait)).Sub(tx.Now); wait > 0 {
					return TooSoon{wait}
				}
			}
			if err := errors.Join(err, tx.CountAttempts(subjects[i], 1)); err != nil {
				return err
			}
		}
		u, err = tx.UserNamed(name)
		if errors.Is(err, store.ErrNotFound) {
			return nil
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if right := matches(cmp.Or(u, &store.User{PasswordHash: noOnesHash()}).PasswordHash, password); !right || u == nil {
		return nil, ErrWrongPassword
	}
	return u, a.DB.Write(ctx, func(tx *store.Tx) error {
		return errors.Join(tx.LockUsers(), tx.CountAttempts(subjects[0], -1),
			tx.CountAttempts(subjects[1], -math.MaxInt32))
	})
}

// Digest returns the hash by which a secret is kept. A secret is random, so a fast one will do.
func Digest(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}

// SessionLife is how long someone stays signed in.
const SessionLife = 30 * 24 * time.Hour

// Issue makes a session or a token, and returns its secret, which is not kept.
func (a Accounts) Issue(
	ctx context.Context, userID string, kind store.CredentialKind, label string,
) (c *store.Credential, secret string, err error) {
	secret = "confia_" + rand.Text()
	c = &store.Credential{
		SecretHash: Digest(secret),
		UserID:     userID,
		Kind:       kind,
		Label:      strings.TrimSpace(label),
		Expires:    time.Now().Add(SessionLife),
	}
	if kind == store.Token { // it lasts until it is revoked
		c.Expires = time.Now().AddDate(100, 0, 0)
		if c.Label == "" || utf8.RuneCountInString(c.Label) > 100 {
			return nil, "", finding.Wrong("label", "problem.name", "100")
		}
	}
	return c, secret, a.DB.Write(ctx, func(tx *store.Tx) error { return tx.AddCredential(c) })
}
