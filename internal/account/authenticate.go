package account

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/confia-rcm/confia/internal/store"
)

// ErrWrongPassword means that no user has both the name and the password.
var ErrWrongPassword = errors.New("wrong name or password")

// ThrottledError refuses a sign-in that comes too soon after several failures.
type ThrottledError struct{ Wait time.Duration }

func (e ThrottledError) Error() string { return "try again in " + e.Wait.String() }

// After the free failures, each attempt waits twice as long as the last. An address has
// more of them than a name, since a whole office may share one.
const (
	freeFailuresByName    = 5
	freeFailuresByAddress = 30
	firstWait             = 2 * time.Second
	maxWait               = 5 * time.Minute
	forgetFailuresAfter   = time.Hour
)

// Failures are counted under these keys.
func nameSubject(name string) string       { return "name " + hashSecret(store.NameKey(name)) }
func addressSubject(address string) string { return "address " + address }

// Authenticate returns the user who has a name and a password. The address is the client's.
func (a Accounts) Authenticate(ctx context.Context, name, password, address string) (*store.User, error) {
	var user *store.User
	// The attempt counts as failed from the start. Otherwise many made at once would all be free.
	err := a.writeLocked(ctx, func(tx *store.Tx) (err error) {
		if err := countFailure(tx, addressSubject(address), freeFailuresByAddress); err != nil {
			return err
		}
		if err := countFailure(tx, nameSubject(name), freeFailuresByName); err != nil {
			return err
		}
		user, err = tx.UserByName(name)
		if errors.Is(err, store.ErrNotFound) {
			return nil
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	hash := decoyHash()
	if user != nil {
		hash = user.PasswordHash
	}
	if !passwordMatches(hash, password) || user == nil {
		return nil, ErrWrongPassword
	}
	return user, a.writeLocked(ctx, func(tx *store.Tx) error {
		return errors.Join(tx.AddFailedSignIns(addressSubject(address), -1), clearFailures(tx, name))
	})
}

// countFailure adds one to a subject's failures, unless it must still wait after the last.
func countFailure(tx *store.Tx, subject string, free int) error {
	failures, last, err := tx.FailedSignIns(subject, forgetFailuresAfter)
	if err != nil {
		return err
	}
	if failures >= free {
		wait := last.Add(backoff(failures - free)).Sub(tx.Now)
		if wait > 0 {
			return ThrottledError{wait}
		}
	}
	return tx.AddFailedSignIns(subject, 1)
}

// backoff returns the wait after some failures beyond the free ones.
func backoff(extraFailures int) time.Duration {
	const maxDoublings = 20 // far past maxWait, and short of overflow
	return min(firstWait<<min(extraFailures, maxDoublings), maxWait)
}

func clearFailures(tx *store.Tx, name string) error {
	return tx.AddFailedSignIns(nameSubject(name), -math.MaxInt32) // the count stops at zero
}
