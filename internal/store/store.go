// Package store holds studies and users in SQLite or PostgreSQL. The same SQL and
// the same migrations serve both. It reads and writes rows, and computes nothing from them.
//
// A row type lists its columns once, in its columns method. A new field needs a line there,
// and a script in migrations.
package store

import (
	"context"
	"crypto/rand"
	"database/sql"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	_ "github.com/jackc/pgx/v5/stdlib" // the driver "pgx"
	"github.com/pressly/goose/v3"
	"github.com/pressly/goose/v3/lock"
	_ "modernc.org/sqlite" // the driver "sqlite"

	"github.com/confia-rcm/confia/internal/plant/finding"
)

//go:embed migrations/*.sql
var migrations embed.FS

const versionTable = "confia_version"

// Store is an open database.
type Store struct {
	// SQLite takes one writer at a time, so there writer has one connection, and
	// writes queue for it. In PostgreSQL the two are the same.
	reader, writer *sql.DB
	postgres       bool
	name           string // without a password
}

// IsPostgres reports whether a database's address is a server's, and not a file's.
func IsPostgres(address string) bool {
	return strings.HasPrefix(address, "postgres://") || strings.HasPrefix(address, "postgresql://")
}

// Open opens a database, and creates it or brings it up to date. One that a newer
// version wrote, or another program, is refused untouched.
func Open(ctx context.Context, address string) (*Store, error) {
	s, err := connect(address)
	if err == nil {
		err = s.migrate(ctx)
		if err == nil {
			return s, nil
		}
		_ = s.Close() // the first error is the one to report
	}
	if _, refused := errors.AsType[finding.Refusal](err); !refused {
		err = s.refuse(finding.DatabaseUnusable, err.Error())
	}
	return nil, err
}

func connect(address string) (s *Store, err error) {
	s = &Store{postgres: IsPostgres(address), name: address}
	if s.postgres {
		s.name = "PostgreSQL"
		if parsed, err := url.Parse(address); err == nil {
			s.name = "postgres://" + parsed.Host + parsed.Path
		}
		s.reader, err = sql.Open("pgx", address)
		if err == nil {
			s.writer = s.reader
			s.reader.SetMaxOpenConns(20)
			s.reader.SetMaxIdleConns(20)
		}
		return s, err
	}
	if err := createPrivate(address); err != nil {
		return s, err
	}
	// A commit is on the disk before it is acknowledged.
	name := fileURI(address) + "?_pragma=busy_timeout(120000)&_pragma=foreign_keys(1)&_pragma=synchronous(FULL)"
	s.reader, err = sql.Open("sqlite", name+"&_pragma=query_only(1)")
	if err != nil {
		return s, err
	}
	s.writer, err = sql.Open("sqlite", name+"&_txlock=immediate&_pragma=cache_size(-65536)")
	if err == nil {
		s.reader.SetMaxOpenConns(16)
		s.reader.SetMaxIdleConns(16)
		s.writer.SetMaxOpenConns(1)
	}
	return s, err
}

// createPrivate makes a file that only its owner can read, unless there is one.
func createPrivate(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if errors.Is(err, fs.ErrExist) {
		return nil
	}
	if err != nil {
		return err
	}
	return file.Close()
}

func fileURI(path string) string {
	escaper := strings.NewReplacer("%", "%25", "?", "%3F", "#", "%23")
	return "file:" + escaper.Replace(filepath.ToSlash(filepath.Clean(path)))
}

func (s *Store) refuse(code *finding.Code, value string) error {
	return finding.Refuse(finding.Finding{Code: code, Source: finding.Source{File: s.name}, Value: value})
}

// Version is the newest version of the database that this program knows.
func Version() int64 {
	scripts, _ := migrations.ReadDir("migrations") // embedded files cannot fail
	return int64(len(scripts))
}

// version returns the database's own, 0 for an empty one. It only reads.
func (s *Store) version(ctx context.Context) (version int64, err error) {
	names := "SELECT name FROM sqlite_master WHERE type = 'table'"
	if s.postgres {
		names = "SELECT table_name AS name FROM information_schema.tables WHERE table_schema = current_schema()"
	}
	var all, ours int
	count := "SELECT count(*), count(CASE WHEN name = '" + versionTable + "' THEN 1 END) FROM (" + names + ") AS t"
	if err := s.reader.QueryRowContext(ctx, count).Scan(&all, &ours); err != nil {
		return 0, err
	}
	if ours > 0 {
		err = s.reader.QueryRowContext(ctx, "SELECT coalesce(max(version_id), 0) FROM "+versionTable).Scan(&version)
	}
	switch {
	case all > 0 && ours == 0:
		err = s.refuse(finding.ForeignDatabase, "")
	case version > Version():
		err = s.refuse(finding.NewerDatabase, fmt.Sprintf("%d > %d", version, Version()))
	}
	return version, err
}

// migrate brings the database up to date. Open shows its errors to the user as they are.
func (s *Store) migrate(ctx context.Context) error {
	version, err := s.version(ctx)
	if err != nil {
		return err
	}
	if !s.postgres {
		if _, err := s.writer.ExecContext(ctx, "PRAGMA journal_mode = WAL"); err != nil {
			return err
		}
	}
	if version == Version() {
		return nil
	}
	dialect := goose.DialectSQLite3
	options := []goose.ProviderOption{goose.WithTableName(versionTable), goose.WithDisableGlobalRegistry(true)}
	if s.postgres { // several servers may start at once
		locker, err := lock.NewPostgresSessionLocker(lock.WithLockTimeout(1, 600))
		if err != nil {
			return err
		}
		dialect = goose.DialectPostgres
		options = append(options, goose.WithSessionLocker(locker))
	}
	scripts, _ := fs.Sub(migrations, "migrations") // embedded files cannot fail
	provider, err := goose.NewProvider(dialect, s.writer, scripts, options...)
	if err != nil {
		return err
	}
	_, err = provider.UpTo(ctx, Version())
	return err
}

// Name returns the database's address, without its password.
func (s *Store) Name() string { return s.name }

// Ping checks that the database answers.
func (s *Store) Ping(ctx context.Context) error {
	return s.Read(ctx, func(tx *Tx) error {
		_, err := tx.CountUsers()
		return err
	})
}

// Close closes the database.
func (s *Store) Close() error { return errors.Join(s.reader.Close(), s.writer.Close()) }

// NewID returns an id that no other server will choose.
func NewID() string { return strings.ToLower(rand.Text()[:12]) }
