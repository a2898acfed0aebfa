// Package servicetest gives the tests of service and its subpackages a stored study to work on.
package servicetest

import (
	"encoding/json"
	"errors"
	"log/slog"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/confia-rcm/confia/internal/analysis/ram"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/service/importing"
	"github.com/confia-rcm/confia/internal/service/planning"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/store/storetest"
	"github.com/confia-rcm/confia/internal/study"
	"github.com/confia-rcm/confia/internal/testkit"
)

// Open returns the studies of a database, until the test ends.
func Open(t *testing.T, address string) *service.Studies {
	s := service.New(storetest.Open(t, address), slog.New(slog.NewTextHandler(t.Output(), nil)))
	t.Cleanup(s.Close)
	return s
}

// Study is a stored study with all that can be done to it. Its own methods fail the test on an error.
type Study struct {
	service.StudyHandle
	importing.Importer
	editing.Editor
	planning.Planner
	t *testing.T
}

// NewStudy adds an empty study called "Plant", for the user "engineer".
func NewStudy(t *testing.T, s *service.Studies) Study {
	return Wrap(t, s.Handle(testkit.OK(s.Create(t.Context(), "Plant")).ID, "engineer"))
}

// Wrap gives a test all that can be done to a study.
func Wrap(t *testing.T, h service.StudyHandle) Study {
	return Study{
		StudyHandle: h,
		Importer:    importing.Importer{StudyHandle: h},
		Editor:      editing.Editor{StudyHandle: h},
		Planner:     planning.Planner{StudyHandle: h},
		t:           t,
	}
}

// Rows counts what an import did to the rows of all its tables.
type Rows struct{ Added, Changed, Unchanged, Removed int }

// OnSQLite returns an empty study in a database of its own.
func OnSQLite(t *testing.T) Study { return NewStudy(t, Open(t, storetest.SQLite(t))) }

// OnEachDatabase runs a test on an empty study in SQLite and in PostgreSQL, in parallel with other tests.
func OnEachDatabase(t *testing.T, test func(t *testing.T, d Study)) {
	t.Parallel()
	storetest.Each(t, func(t *testing.T, address string) { test(t, NewStudy(t, Open(t, address))) })
}

// Files makes files of names, each followed by its content.
func Files(pairs ...string) (files []importing.File) {
	for pair := range slices.Chunk(pairs, 2) {
		files = append(files, importing.File{Name: pair[0], Content: []byte(pair[1])})
	}
	return files
}

// MustImport imports files, which must need no mapping.
func (s Study) MustImport(pairs ...string) *store.Import {
	s.t.Helper()
	i, err := s.ImportFiles(s.t.Context(), Files(pairs...))
	testkit.Must(s.t, err)
	if i.State != store.Committed {
		s.t.Fatalf("the import is %s: %v", i.State, finding.Refusal(i.Outcome.Findings))
	}
	return i
}

// RowsOf adds up an import's tables.
func RowsOf(i *store.Import) (sum Rows) {
	for _, table := range i.Outcome.Tables {
		sum.Added += table.Added
		sum.Changed += table.Changed
		sum.Unchanged += table.Unchanged
		sum.Removed += table.Removed
	}
	return sum
}

// MustView returns the study as it now stands.
func (s Study) MustView() *service.View {
	s.t.Helper()
	v, err := s.Current(s.t.Context())
	testkit.Must(s.t, err)
	return v
}

// Fleet returns the state of all the study's assets together.
func (s Study) Fleet() Fleet {
	s.t.Helper()
	var down []string
	for _, stop := range ram.Down(s.MustView().Study, s.Now()+clock.Hour) {
		down = append(down, stop.Asset)
	}
	all := s.Indicators()
	return Fleet{Failures: all.Failures, Downtime: float64(all.Downtime), Down: strings.Join(down, ", ")}
}

// Fleet is the little about a history that most tests check.
type Fleet struct {
	Failures int
	Downtime float64 // hours that the failures took
	Down     string  // the assets whose stop has not ended
}

// Indicators returns all the fleet's indicators.
func (s Study) Indicators() *ram.Summary {
	s.t.Helper()
	r, err := s.MustView().Summary()
	testkit.Must(s.t, err)
	return r.Fleet
}

// Invalid fails the test unless an error is the validation error or the conflict that has a key.
func Invalid(t *testing.T, err error, key string) {
	t.Helper()
	if m, is := errors.AsType[*finding.ValidationError](err); !is || m.Key != key {
		t.Fatalf("error = %v, want %s", err, key)
	}
}

// HasFinding reports whether any finding has a code.
func HasFinding(findings []finding.Finding, code *finding.Code) bool {
	return slices.ContainsFunc(findings, func(f finding.Finding) bool { return f.Code == code })
}

// SetClock sets the plant's clock.
func (s Study) SetClock(when string) {
	now := testkit.OK(time.Parse("2006-01-02 15:04", when))
	s.Clock = func() time.Time { return now }
}

// FromJSON reads an edit as the API would.
func FromJSON[T any](text string) (edit T) {
	if err := json.Unmarshal([]byte(text), &edit); err != nil {
		panic(err)
	}
	return edit
}

// MustLog logs an event, given as the API's JSON.
func (s Study) MustLog(edit string) *store.Event {
	s.t.Helper()
	e, err := s.LogEvent(s.t.Context(), FromJSON[editing.EventEdit](edit))
	testkit.Must(s.t, err)
	return e
}

// MustChanges returns the record of changes to a kind of entity, the latest first.
func (s Study) MustChanges(entity store.Entity) []*store.Change {
	return testkit.OK(service.Read(s.t.Context(), s.StudyHandle, func(tx *store.StudyTx) ([]*store.Change, error) {
		return tx.Changes(entity, "", store.All)
	}))
}

// MustGrid returns a grid's rows.
func (s Study) MustGrid(kind study.Kind) []*store.Row {
	return testkit.OK(s.Snapshot(s.t.Context())).Grid(kind)
}

// EditRow saves a row, given as the API's JSON. Unlike the others, it returns its error.
func (s Study) EditRow(kind study.Kind, id int64, edit string) error {
	_, err := s.SaveRow(s.t.Context(), kind, id, FromJSON[editing.RowEdit](edit))
	return err
}

// MustAddOrder raises an order, given as the API's JSON.
func (s Study) MustAddOrder(edit string) *work.Order {
	s.t.Helper()
	o, err := s.AddOrder(s.t.Context(), FromJSON[planning.OrderEdit](edit))
	testkit.Must(s.t, err)
	return o
}

// MustAdvance takes a step on an order as an engineer, with an edit given as the API's JSON.
func (s Study) MustAdvance(id int64, step planning.Step, edit string) *work.Order {
	s.t.Helper()
	o, err := s.Advance(s.t.Context(), id, step, FromJSON[planning.OrderEdit](edit), true)
	testkit.Must(s.t, err)
	return o
}
