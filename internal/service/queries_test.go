package service_test

import (
	"log/slog"
	"testing"

	"github.com/confia-rcm/confia/internal/account"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/store/storetest"
	"github.com/confia-rcm/confia/internal/testkit"
)

func TestRolesAreSetAllOrNoneAndDecideWhichStudiesAreListed(t *testing.T) {
	t.Parallel()
	ctx := t.Context()
	studies := service.New(storetest.Open(t, storetest.SQLite(t)), slog.New(slog.DiscardHandler))
	t.Cleanup(studies.Close)
	user := testkit.OK(account.Accounts{DB: studies.DB}.Add(ctx, "Ana", "a made-up password", true))
	north := testkit.OK(studies.Create(ctx, "North"))
	testkit.OK(studies.Create(ctx, "South"))
	handle := studies.Handle(north.ID, "")

	// The bad role sorts last, so the good one is written first.
	err := handle.SetRoles(ctx, map[string]store.Role{user.ID: store.Viewer, "~": "owner"})
	testkit.Equal(t, "an unknown role is refused", err != nil, true)
	testkit.Equal(t, "role after the refusal", testkit.OK(studies.RoleOf(ctx, north.ID, user.ID)), store.NoRole)

	testkit.Must(t, handle.SetRoles(ctx, map[string]store.Role{user.ID: store.Viewer}))
	testkit.Equal(t, "role", testkit.OK(studies.RoleOf(ctx, north.ID, user.ID)), store.Viewer)
	testkit.Equal(t, "the user's studies", len(testkit.OK(studies.ListStudies(ctx, user.ID, store.All))), 1)
	testkit.Equal(t, "all studies", len(testkit.OK(studies.ListStudies(ctx, "", store.All))), 2)
}
