package service_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/confia-rcm/confia/internal/analysis"
	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/analysis/system"
	"github.com/confia-rcm/confia/internal/input/ingest"
	"github.com/confia-rcm/confia/internal/input/settings"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/service/importing"
	"github.com/confia-rcm/confia/internal/service/planning"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/store/storetest"
	"github.com/confia-rcm/confia/internal/study"
	"github.com/confia-rcm/confia/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func open(t *testing.T, address string) *service.Studies {
	s := service.New(storetest.Open(t, address), slog.New(slog.NewTextHandler(t.Output(), nil)))
	t.Cleanup(s.Close)
	return s
}

// desk is a new study, with the shorthand that tests want.
type desk struct {
	service.StudyHandle
	importing.Importer
	editing.Editor
	planning.Planner
	t *testing.T
}

func newDesk(t *testing.T, s *service.Studies) desk {
	return deskOf(t, s.Handle(testkit.OK(s.Create(t.Context(), "Plant")).ID, "engineer"))
}

// deskOf gives a test all that can be done to a study.
func deskOf(t *testing.T, d service.StudyHandle) desk {
	return desk{
		d, importing.Importer{StudyHandle: d}, editing.Editor{StudyHandle: d}, planning.Planner{StudyHandle: d}, t,
	}
}

func onBoth(t *testing.T, test func(t *testing.T, d desk)) {
	t.Parallel()
	storetest.Each(t, func(t *testing.T, address string) { test(t, newDesk(t, open(t, address))) })
}

// uploads makes files of names, each followed by its content.
func uploads(pairs ...string) (files []importing.File) {
	for pair := range slices.Chunk(pairs, 2) {
		files = append(files, importing.File{Name: pair[0], Content: []byte(pair[1])})
	}
	return files
}

// take imports files, which must need no mapping.
func (d desk) take(pairs ...string) *store.Import {
	d.t.Helper()
	i, err := d.ImportFiles(d.t.Context(), uploads(pairs...))
	testkit.Must(d.t, err)
	if i.State != store.Committed {
		d.t.Fatalf("the import is %s: %v", i.State, finding.Refusal(i.Outcome.Findings))
	}
	return i
}

// counts gives an import's rows as "added changed unchanged removed".
func counts(i *store.Import) string {
	var sum store.TableOutcome
	for _, t := range i.Outcome.Tables {
		sum.Added, sum.Changed, sum.Unchanged, sum.Removed = sum.Added+t.Added, sum.Changed+
			t.Changed, sum.Unchanged+t.Unchanged, sum.Removed+t.Removed
	}
	return fmt.Sprint(sum.Added, sum.Changed, sum.Unchanged, sum.Removed)
}

func (d desk) whole() *service.View {
	d.t.Helper()
	v, err := d.Current(d.t.Context())
	testkit.Must(d.t, err)
	return v
}

// fleet gives the study's failures, and the hours that they took.
func (d desk) fleet() string {
	d.t.Helper()
	m := testkit.OK(d.whole().Summary()).Fleet
	return fmt.Sprint(m.Failures, " failures, ", m.Downtime, " h")
}

func mistaken(t *testing.T, err error, key string) {
	t.Helper()
	if m, is := errors.AsType[*finding.Mistake](err); !is || m.Key != key {
		t.Fatalf("error = %v, want %s", err, key)
	}
}

func has(findings []finding.Finding, code *finding.Code) bool {
	return slices.ContainsFunc(findings, func(f finding.Finding) bool { return f.Code == code })
}

// fromFolder reads a study as the command line does.
func fromFolder(t *testing.T, folder string) *study.Study {
	t.Helper()
	files, config := testkit.OK(ingest.Open([]string{folder})), settings.New()
	defer files.Close()
	if files.Settings != "" {
		testkit.Must(t, config.Apply(testkit.OK(ingest.ReadYAML(files.Settings))))
	}
	s, err := ingest.Load(t.Context(), files.Tables, config)
	testkit.Must(t, err)
	if files.Diagram != "" {
		s.Diagram = testkit.OK(settings.ReadDiagram(testkit.OK(ingest.ReadYAML(files.Diagram)),
			system.LawsOf(lives.NewBuilder(s))))
	}
	return s
}

func folderOf(t *testing.T, files []importing.File) string {
	folder := t.TempDir()
	for _, f := range files {
		testkit.Must(t, os.WriteFile(filepath.Join(folder, f.Name), f.Content, 0o600))
	}
	return folder
}

// exported returns a study's export, and the folder that it unpacks to.
func (d desk) exported() (zipped []byte, folder string) {
	var b bytes.Buffer
	testkit.Must(d.t, d.Export(d.t.Context(), &b))
	folder = d.t.TempDir()
	testkit.Must(d.t, os.CopyFS(folder, testkit.OK(zip.NewReader(bytes.NewReader(b.Bytes()), int64(b.Len())))))
	return b.Bytes(), folder
}

// figures returns every figure of a study's report, a line to each, without the rows they came from.
func figures(t *testing.T, s *study.Study) []string {
	t.Helper()
	s = new(*s)
	s.Name, s.Planning.Today = "Plant", clock.Date(2026, 1, 1)
	r, err := analysis.Analyze(t.Context(), lives.NewBuilder(s), analysis.Options{Top: 3, Fit: lives.ReportFit(s)})
	testkit.Must(t, err)
	lines := strings.Split(string(testkit.OK(json.MarshalIndent(r, "", ""))), "\n")
	return slices.DeleteFunc(lines, func(line string) bool {
		return strings.HasPrefix(line, `"row":`) || strings.HasPrefix(line, `"text":`)
	})
}

func sameFigures(t *testing.T, what string, got, want []string) {
	t.Helper()
	for i := range max(len(got), len(want)) {
		if i >= min(len(got), len(want)) || got[i] != want[i] {
			around := func(lines []string) []string { return lines[min(max(i-8, 0), len(lines)):min(i+1, len(lines))] }
			t.Fatalf("%s has\n%s\nwhere the files give\n%s", what, around(got), around(want))
		}
	}
}
