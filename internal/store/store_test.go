package store_test

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/store/storetest"
	"github.com/confia-rcm/confia/internal/study"
	"github.com/confia-rcm/confia/internal/testkit"
)

func refused(t *testing.T, err error, code *finding.Code) {
	t.Helper()
	if refusal, is := errors.AsType[finding.Refusal](err); !is || refusal[0].Code != code {
		t.Fatalf("error = %v, want %s", err, code.Name)
	}
}

func addStudy(t *testing.T, db *store.Store) (id string) {
	t.Helper()
	testkit.Must(t, db.Write(t.Context(), func(tx *store.Tx) error {
		s, err := tx.AddStudy("Plant")
		id = s.ID
		return err
	}))
	return id
}

// addEvent adds an event, with a source if the study has none.
func addEvent(tx *store.StudyTx, e *store.Event) error {
	if sources := testkit.OK(tx.Sources(0)); len(sources) == 0 {
		if err := tx.AddSource(&store.Source{
			Form: study.Form{Kind: study.Kind(history.OutageLog)}, Live: true,
		}); err != nil {
			return err
		}
	}
	e.Source = 1
	return tx.AddEvent(e)
}

func events(t *testing.T, db *store.Store, id string, f store.EventFilter) (all []*store.Event) {
	t.Helper()
	testkit.Must(t, db.View(t.Context(), id, func(tx *store.StudyTx) (err error) {
		all, err = tx.Events(f, store.All)
		return err
	}))
	return all
}

func sample(asset string) *store.Event {
	e := &store.Event{Entry: history.NewEntry()}
	e.Asset = asset
	e.Start = clock.Date(1969, 7, 20) // a negative number of seconds
	e.State = history.Overhaul
	e.Note = `'); DROP TABLE events; -- ñ $1 ?`
	e.Cost = 0.1
	e.Lost, e.LostIsShare = 1.0/3, true
	return e
}

func TestAnEventComesBackAsItWentIn(t *testing.T) {
	storetest.Each(t, func(t *testing.T, address string) {
		db := storetest.Open(t, address)
		id, other, e := addStudy(t, db), addStudy(t, db), sample(`P"1`)
		odd := sample("P2")
		odd.Note = "a\x00b\xff"
		testkit.Must(t, db.Update(t.Context(), id, "", func(tx *store.StudyTx) error {
			return errors.Join(addEvent(tx, e), addEvent(tx, odd))
		}))
		got := events(t, db, id, store.EventFilter{AssetKeys: []string{`p"1`}})
		testkit.Equal(t, "event", fmt.Sprint(got[0]), fmt.Sprint(e))
		testkit.Equal(t, "events of the asset", len(got), 1)
		testkit.Equal(t, "a note that PostgreSQL would refuse", events(t, db, id, store.EventFilter{})[0].Note,
			"ab\uFFFD")
		testkit.Equal(t, "events of another study", len(events(t, db, other, store.EventFilter{})), 0)
	})
}

func TestAWriteThatFailsLeavesNothing(t *testing.T) {
	storetest.Each(t, func(t *testing.T, address string) {
		db := storetest.Open(t, address)
		id := addStudy(t, db)
		err := db.Update(t.Context(), id, "", func(tx *store.StudyTx) error {
			return errors.Join(addEvent(tx, sample("P1")), store.ErrTaken)
		})
		testkit.Equal(t, "the error", errors.Is(err, store.ErrTaken), true)
		testkit.Equal(t, "rows", storetest.Count(t, address,
			"SELECT (SELECT count(*) FROM events) + (SELECT sum(revision) FROM studies)"), 0)
	})
}

func TestWritersOfTwoServersTakeTurns(t *testing.T) {
	storetest.Each(t, func(t *testing.T, address string) {
		servers := []*store.Store{storetest.Open(t, address), storetest.Open(t, address)}
		id := addStudy(t, servers[0])
		var writers sync.WaitGroup
		for i := range 40 {
			writers.Go(func() {
				err := servers[i%2].Update(t.Context(), id, "", func(tx *store.StudyTx) error {
					d := testkit.OK(tx.Document(store.Settings))
					return errors.Join(tx.SaveDocument(d, d.Content+"x", 0), addEvent(tx, sample("P1")))
				})
				if err != nil {
					t.Error(err)
				}
			})
		}
		writers.Wait()
		testkit.Equal(t, "letters added one by one",
			storetest.Count(t, address, "SELECT length(content) FROM documents"), 40)
		testkit.Equal(t, "the last event's number", storetest.Count(t, address, "SELECT max(id) FROM events"), 40)
		stale := events(t, servers[0], id, store.EventFilter{})[0]
		for i, want := range []error{nil, store.ErrStale} {
			testkit.Equal(t, "saving one version twice", servers[i].Update(t.Context(), id,
				"", func(tx *store.StudyTx) error { return tx.SaveEvent(new(*stale)) }), want)
		}
	})
}

func TestServersThatStartTogetherMakeOneSchema(t *testing.T) {
	address := storetest.Postgres(t)
	var servers sync.WaitGroup
	for range 3 {
		servers.Go(func() {
			if db, err := store.Open(t.Context(), address); err != nil || db.Close() != nil {
				t.Error(err)
			}
		})
	}
	servers.Wait()
	testkit.Equal(t, "migrations run",
		storetest.Count(t, address, "SELECT count(*) FROM confia_version WHERE version_id > 0"), int(store.Version()))
}

func digest(address string) [32]byte {
	content, _ := os.ReadFile(address) // PostgreSQL has no file
	return sha256.Sum256(content)
}

func TestANewerDatabaseOrAnotherProgramsIsRefusedUntouched(t *testing.T) {
	storetest.Each(t, func(t *testing.T, address string) {
		storetest.Exec(t, address, "CREATE TABLE invoices (id BIGINT)")
		before := digest(address)
		_, err := store.Open(t.Context(), address)
		refused(t, err, finding.ForeignDatabase)
		testkit.Equal(t, "the file", digest(address), before)

		storetest.Exec(t, address, "DROP TABLE invoices")
		testkit.Must(t, testkit.OK(store.Open(t.Context(), address)).Close())
		storetest.Exec(t, address, "INSERT INTO confia_version (version_id, is_applied) VALUES (9999, true)")
		before = digest(address)
		_, err = store.Open(t.Context(), address)
		refused(t, err, finding.NewerDatabase)
		testkit.Equal(t, "the file", digest(address), before)
	})
}

func TestAPasswordStaysOutOfMessages(t *testing.T) {
	_, err := store.Open(t.Context(), "postgres://plant:hunter2secret@localhost:bad/confia")
	refused(t, err, finding.DatabaseUnusable)
	if strings.Contains(err.Error(), "hunter2") {
		t.Error(err)
	}
}

func TestABackupGoesIntoEitherDatabase(t *testing.T) {
	storetest.Each(t, func(t *testing.T, address string) {
		from, backup := storetest.Open(t, address), filepath.Join(t.TempDir(), "backup.db")
		id, e, content := addStudy(t, from), sample("P1"), bytes.Repeat([]byte{0, 255, '1'}, 500_000)
		testkit.Must(t, from.Update(t.Context(), id, "", func(tx *store.StudyTx) error {
			return errors.Join(addEvent(tx, e),
				tx.AddImport(&store.Import{Files: []store.File{{Name: "a", Size: len(content)}, {Name: "b", Size: 2}}},
					[][]byte{content, []byte("12")}))
		}))
		testkit.Must(t, from.Backup(t.Context(), backup))
		refused(t, from.Backup(t.Context(), backup), finding.AlreadyExists)
		before := digest(backup)
		storetest.Each(t, func(t *testing.T, address string) {
			to := storetest.Open(t, address)
			old := addStudy(t, to)
			refused(t, to.Restore(t.Context(), backup, false), finding.DatabaseNotEmpty)
			refused(t, to.Restore(t.Context(), "store.go", true), finding.NotABackup)
			testkit.Must(t, to.Restore(t.Context(), backup, true))
			testkit.Equal(t, "the study that was there", to.View(t.Context(), old, nil), store.ErrNotFound)
			testkit.Equal(t, "event", fmt.Sprint(events(t, to, id, store.EventFilter{})[0]), fmt.Sprint(e))
			testkit.Must(t, to.Update(t.Context(), id, "", func(tx *store.StudyTx) error {
				i := testkit.OK(tx.Import(1))
				testkit.Equal(t, "the files are the same", bytes.Equal(testkit.OK(tx.Content(i, 0)), content) &&
					string(testkit.OK(tx.Content(i, 1))) == "12", true)
				return addEvent(tx, sample("P2")) // its number must be free
			}))
		})
		testkit.Equal(t, "the backup", digest(backup), before)
	})
}

func TestABackupLeavesOutNoTable(t *testing.T) {
	address := storetest.SQLite(t)
	storetest.Open(t, address)
	others := "SELECT count(*) FROM sqlite_master WHERE type = 'table' AND name NOT IN ('confia_version', " +
		"'sqlite_sequence', '" + strings.Join(store.Tables, "', '") + "')"
	testkit.Equal(t, "tables left out", storetest.Count(t, address, others), 0)
}
