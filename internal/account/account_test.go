package account

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/store/storetest"
	"github.com/confia-rcm/confia/internal/testkit"
)

const (
	password = "a made-up password" //nolint:gosec // it is no one's
	address  = "192.0.2.1"
)

// withAdmin returns accounts whose one user is the administrator Ana.
func withAdmin(t *testing.T) (Accounts, *store.User) {
	t.Parallel()
	a := Accounts{DB: storetest.Open(t, storetest.SQLite(t))}
	return a, testkit.OK(a.Add(t.Context(), "Ana", password, true))
}

func wantRefusal(t *testing.T, err error, key string) {
	t.Helper()
	invalid, ok := errors.AsType[*finding.ValidationError](err)
	if !ok || invalid.Key != key {
		t.Errorf("got %v, want %s", err, key)
	}
}

func wantError(t *testing.T, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Errorf("got %v, want %v", err, want)
	}
}

func TestAddRefusesBadNamesAndPasswords(t *testing.T) {
	a, _ := withAdmin(t)
	for _, c := range []struct{ what, name, password, want string }{
		{what: "blank name", name: "  ", password: password, want: "problem.name"},
		{what: "long name", name: strings.Repeat("x", 101), password: password, want: "problem.name"},
		{what: "control character", name: "Be\x00a", password: password, want: "problem.name"},
		{what: "name in another case", name: "ANA", password: password, want: "problem.name_taken"},
		{what: "nine letters in more bytes", name: "Bea", password: "ñññññññññ", want: "problem.password"},
	} {
		t.Run(c.what, func(t *testing.T) {
			_, err := a.Add(t.Context(), c.name, c.password, false)
			wantRefusal(t, err, c.want)
		})
	}
	testkit.Equal(t, "users", len(testkit.OK(a.List(t.Context(), store.All))), 1)
}

func TestTheLastAdministratorStays(t *testing.T) {
	a, ana := withAdmin(t)
	wantRefusal(t, a.Remove(t.Context(), ana.ID), "problem.no_admin")
	_, err := a.Edit(t.Context(), ana.ID, "", new(false))
	wantRefusal(t, err, "problem.no_admin")

	testkit.OK(a.Add(t.Context(), "Bea", password, true))
	testkit.Must(t, a.Remove(t.Context(), ana.ID))
	_, err = a.Get(t.Context(), ana.ID)
	wantError(t, err, store.ErrNotFound)
}

func TestAuthenticateNeedsBothNameAndPassword(t *testing.T) {
	a, ana := withAdmin(t)
	testkit.Equal(t, "user", testkit.OK(a.Authenticate(t.Context(), "ana", password, address)).ID, ana.ID)
	_, err := a.Authenticate(t.Context(), "ana", "not the password", address)
	wantError(t, err, ErrWrongPassword)
	_, err = a.Authenticate(t.Context(), "no one", password, address)
	wantError(t, err, ErrWrongPassword)
}

func TestManyFailuresBlockANameUntilItsPasswordIsReset(t *testing.T) {
	a, ana := withAdmin(t)
	subject := nameSubject("Ana")
	testkit.Must(t, a.writeLocked(t.Context(), func(tx *store.Tx) error {
		return errors.Join(countFailure(tx, subject, freeFailuresByName), tx.AddFailedSignIns(subject, 19))
	}))
	_, err := a.Authenticate(t.Context(), "Ana", password, address)
	_, throttled := errors.AsType[ThrottledError](err)
	testkit.Equal(t, "throttled", throttled, true)

	testkit.OK(a.Edit(t.Context(), ana.ID, password, nil))
	_, err = a.Authenticate(t.Context(), "Ana", password, address)
	testkit.Must(t, err)
}

func TestBackoffDoublesUpToFiveMinutes(t *testing.T) {
	for extraFailures, want := range map[int]time.Duration{
		0: 2 * time.Second, 1: 4 * time.Second, 7: 256 * time.Second, 8: 5 * time.Minute, 1000: 5 * time.Minute,
	} {
		testkit.Equal(t, "wait", backoff(extraFailures), want)
	}
}

func TestANewPasswordEndsSessionsButNotTokens(t *testing.T) {
	a, ana := withAdmin(t)
	ctx := t.Context()
	_, session, err := a.Issue(ctx, ana.ID, store.Session, "")
	testkit.Must(t, err)
	credential, token, err := a.Issue(ctx, ana.ID, store.Token, "script")
	testkit.Must(t, err)
	testkit.Equal(t, "the session's user", testkit.OK(a.Identify(ctx, store.Session, session)).ID, ana.ID)

	testkit.OK(a.Edit(ctx, ana.ID, "another made-up one", nil))
	_, err = a.Identify(ctx, store.Session, session)
	wantError(t, err, store.ErrNotFound)
	testkit.Equal(t, "the token's user", testkit.OK(a.Identify(ctx, store.Token, token)).ID, ana.ID)

	testkit.Must(t, a.RevokeToken(ctx, ana.ID, credential.ID))
	_, err = a.Identify(ctx, store.Token, token)
	wantError(t, err, store.ErrNotFound)
}

func TestSigningOutEndsOnlyThatSession(t *testing.T) {
	a, ana := withAdmin(t)
	ctx := t.Context()
	_, office, err := a.Issue(ctx, ana.ID, store.Session, "")
	testkit.Must(t, err)
	_, phone, err := a.Issue(ctx, ana.ID, store.Session, "")
	testkit.Must(t, err)

	testkit.Must(t, a.EndSession(ctx, office))
	_, err = a.Identify(ctx, store.Session, office)
	wantError(t, err, store.ErrNotFound)
	testkit.Equal(t, "the other session's user", testkit.OK(a.Identify(ctx, store.Session, phone)).ID, ana.ID)
}

func TestAPasswordMatchesInEitherUnicodeForm(t *testing.T) {
	hash := testkit.OK(hashPassword("contrase\u00f1a larga"))
	testkit.Equal(t, "n with a combining tilde", passwordMatches(hash, "contrasen\u0303a larga"), true)
	testkit.Equal(t, "plain n", passwordMatches(hash, "contrasena larga"), false)
}
