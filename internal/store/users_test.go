package store_test

import (
	"testing"
	"time"

	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/testkit"
)

func addUser(t *testing.T, tx *store.StudyTx, name string) *store.User {
	t.Helper()
	u := &store.User{Name: name}
	testkit.Must(t, tx.AddUser(u))
	return u
}

func TestAUsersNameIsTakenHoweverItIsSpelt(t *testing.T) {
	inStudy(t, func(t *testing.T, tx *store.StudyTx) {
		u := addUser(t, tx, "José")
		testkit.Equal(t, "a combining accent", tx.AddUser(&store.User{Name: " JOSE\u0301"}), store.ErrTaken)
		u.Admin = true
		testkit.Must(t, tx.SaveUser(u))
		testkit.Equal(t, "found by name", testkit.OK(tx.UserByName("josé")).ID, u.ID)
		testkit.Equal(t, "count", testkit.OK(tx.CountUsers()), store.UserCount{Users: 1, Admins: 1})
		testkit.Must(t, tx.DeleteUser(u.ID))
		testkit.Equal(t, "deleted twice", tx.DeleteUser(u.ID), store.ErrNotFound)
	})
}

func TestAMemberSeesTheStudyUntilTheirRoleIsRemoved(t *testing.T) {
	inStudy(t, func(t *testing.T, tx *store.StudyTx) {
		u := addUser(t, tx, "luis")
		testkit.Must(t, tx.SetRole(u.ID, store.Technician))
		want := store.Member{UserID: u.ID, Name: "luis", Role: store.Technician}
		testkit.Equal(t, "member", *testkit.OK(tx.Members(store.All))[0], want)
		testkit.Equal(t, "studies", len(testkit.OK(tx.Studies(u.ID, store.All))), 1)

		testkit.Must(t, tx.SetRole(u.ID, store.NoRole))
		testkit.Equal(t, "role after", testkit.OK(tx.Role(tx.Study.ID, u.ID)), store.NoRole)
		testkit.Equal(t, "studies after", len(testkit.OK(tx.Studies(u.ID, store.All))), 0)
	})
}

func TestACredentialWorksOnlyAsItsKindAndUntilItEnds(t *testing.T) {
	inStudy(t, func(t *testing.T, tx *store.StudyTx) {
		u := addUser(t, tx, "luis")
		add := func(kind store.CredentialKind, hash string, life time.Duration) string {
			c := &store.Credential{UserID: u.ID, Kind: kind, SecretHash: hash, Expires: tx.Now.Add(life)}
			testkit.Must(t, tx.AddCredential(c))
			return c.ID
		}
		token := add(store.Token, "token", time.Hour)
		add(store.Session, "session", time.Hour)
		add(store.Session, "expired", -time.Hour)
		testkit.Equal(t, "holder", testkit.OK(tx.UserByCredential(store.Session, "session")).ID, u.ID)
		testkit.Equal(t, "expired", errorOf(tx.UserByCredential(store.Session, "expired")), store.ErrNotFound)
		testkit.Equal(t, "a token as a session", errorOf(tx.UserByCredential(store.Session, "token")),
			store.ErrNotFound)

		testkit.Must(t, tx.EndSessions(u.ID))
		testkit.Equal(t, "an ended session", errorOf(tx.UserByCredential(store.Session, "session")), store.ErrNotFound)
		testkit.Equal(t, "tokens left", len(testkit.OK(tx.Tokens(u.ID, store.All))), 1)
		testkit.Equal(t, "revoked by another user", tx.RevokeToken("other", token), store.ErrNotFound)
		testkit.Must(t, tx.RevokeToken(u.ID, token))
		testkit.Equal(t, "a revoked token", errorOf(tx.UserByCredential(store.Token, "token")), store.ErrNotFound)
	})
}

func TestFailedSignInsStopAtZeroAndAreForgotten(t *testing.T) {
	inStudy(t, func(t *testing.T, tx *store.StudyTx) {
		failures := func() int {
			n, _, err := tx.FailedSignIns("luis", time.Hour)
			testkit.Must(t, err)
			return n
		}
		testkit.Equal(t, "at first", failures(), 0)
		testkit.Must(t, tx.AddFailedSignIns("luis", -5))
		testkit.Must(t, tx.AddFailedSignIns("luis", 2))
		testkit.Equal(t, "counted", failures(), 2)
		tx.Now = tx.Now.Add(2 * time.Hour)
		testkit.Equal(t, "two hours later", failures(), 0)
	})
}
