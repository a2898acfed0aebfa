// Package storetest gives tests a database of each kind.
package storetest

import (
	"context"
	"database/sql"
	"errors"
	"net/url"
	"os"
	"path/filepath"
	"testing"

	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/testkit"
)

// Each runs a test on an empty SQLite database, and on an empty schema of the PostgreSQL
// that CONFIA_TEST_POSTGRES names.
func Each(t *testing.T, test func(t *testing.T, address string)) {
	t.Run("sqlite", func(t *testing.T) { test(t, SQLite(t)) })
	t.Run("postgres", func(t *testing.T) { test(t, Postgres(t)) })
}

// SQLite returns the address of a new database.
func SQLite(t testing.TB) string { return filepath.Join(t.TempDir(), "my plant #1.db") }

// Postgres returns the address of a new schema, which goes when the test ends.
func Postgres(t testing.TB) string {
	t.Helper()
	server := os.Getenv("CONFIA_TEST_POSTGRES")
	if server == "" {
		testkit.Skip(t, "CONFIA_TEST_POSTGRES")
	}
	schema, address := "test_"+store.NewID(), testkit.OK(url.Parse(server))
	Exec(t, server, "CREATE SCHEMA "+schema)
	t.Cleanup(func() { Exec(t, server, "DROP SCHEMA "+schema+" CASCADE") })
	query := address.Query()
	query.Set("search_path", schema)
	address.RawQuery = query.Encode()
	return address.String()
}

// Open opens a database until the test ends.
func Open(t testing.TB, address string) *store.Store {
	t.Helper()
	db, err := store.Open(context.Background(), address)
	testkit.Must(t, err)
	t.Cleanup(func() { testkit.Must(t, db.Close()) })
	return db
}

func direct(address string) *sql.DB {
	if store.IsPostgres(address) {
		return testkit.OK(sql.Open("pgx", address))
	}
	return testkit.OK(sql.Open("sqlite", address))
}

// Exec runs a statement behind the store's back.
func Exec(t testing.TB, address, statement string) {
	t.Helper()
	db := direct(address)
	_, err := db.Exec(statement)
	testkit.Must(t, errors.Join(err, db.Close()))
}

// Count returns the number that a query gives.
func Count(t testing.TB, address, query string) (n int) {
	t.Helper()
	db := direct(address)
	err := db.QueryRow(query).Scan(&n)
	testkit.Must(t, errors.Join(err, db.Close()))
	return n
}
