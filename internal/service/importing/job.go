package importing

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/confia-rcm/confia/internal/input/ingest"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// job is one attempt at reading an import, or at committing it.
type job struct {
	Importer
	*store.Import
	commit     bool
	done, toDo atomic.Int64

	files   *bundle
	batch   *ingest.Batch
	found   []finding.Finding // on reading the files
	seen    *store.Study      // as it was when the rows were matched
	sources []*store.Source   // likewise
	tables  []*importedTable
	// What matching and applying find out.
	outcome   store.Outcome
	remarks   []finding.Finding
	editsKept int // rows whose edits outweigh the file
}

// importedTable is one of the import's tables, set against the rows that are stored.
type importedTable struct {
	*ingest.BatchTable
	source  *store.Source
	count   store.TableOutcome
	added   []*history.Entry
	changed []changedEvent
}

const (
	stageRows = 20_000 // in one transaction, so that other writes get their turn
	// How many findings of each code, and changed rows, an outcome lists.
	mostFindings, mostChanges = 50, 50
)

var (
	errRehearsed = errors.New("rehearsed")
	errGivenUp   = errors.New("the attempt was given up")
)

// run does the work, and leaves the import in the state that it comes to.
func (j *job) run() error {
	beats, stop := context.WithCancel(j.Lifetime())
	var beating sync.WaitGroup
	beating.Go(func() { j.heartbeat(beats) })
	err := service.Recovering(j.try)
	// Someone else's write came between matching the rows and committing them.
	for tries := 1; errors.Is(err, store.ErrStale) && tries < 20; tries++ {
		err = j.updateIfOwned(j.Lifetime(), func(tx *store.StudyTx) error { return tx.DropRows(j.Import.ID) })
		if err == nil {
			err = service.Recovering(j.try)
		}
	}
	stop()
	beating.Wait()
	refusal, refused := errors.AsType[finding.Refusal](err)
	switch {
	case err == nil:
		return nil
	case refused:
		j.State, j.Outcome, err = store.NeedsMapping, store.Outcome{Heads: j.outcome.Heads}, nil
		j.list(&j.Outcome, refusal)
	case errors.Is(err, errRehearsed):
		j.State, err = store.Ready, nil
	default:
		j.State = store.Interrupted
	}
	return errors.Join(err, j.updateIfOwned(context.WithoutCancel(j.Lifetime()), func(tx *store.StudyTx) error {
		return errors.Join(tx.DropRows(j.Import.ID), tx.SaveImport(j.Import))
	}))
}

func (j *job) heartbeat(ctx context.Context) {
	i := &store.Import{ID: j.Import.ID, Attempt: j.Attempt}
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(beat): // one that is missed does no harm
			_ = j.Update(ctx, func(tx *store.StudyTx) error {
				return tx.Beat(i, int(j.done.Load()), int(j.toDo.Load()))
			})
		}
	}
}

// updateIfOwned runs some writes, if the import is still this attempt's.
func (j *job) updateIfOwned(ctx context.Context, do func(*store.StudyTx) error) error {
	return j.Update(ctx, func(tx *store.StudyTx) error {
		if current, err := tx.Import(j.Import.ID); err != nil {
			return err
		} else if current.Attempt != j.Attempt {
			return errGivenUp
		}
		return do(tx)
	})
}

// try reads and matches the rows, and applies them. Without commit it then takes that
// back, so that what is shown beforehand is what will happen.
func (j *job) try() error {
	j.outcome, j.remarks, j.editsKept = store.Outcome{}, nil, 0
	if err := j.read(); err != nil {
		return err
	}
	if err := j.View(j.Lifetime(), j.match); err != nil {
		return err
	}
	if j.commit {
		if err := j.stage(); err != nil {
			return err
		}
	}
	return j.updateIfOwned(j.Lifetime(), func(tx *store.StudyTx) error {
		if tx.Study.Epoch != j.seen.Epoch {
			return store.ErrStale
		}
		if err := j.apply(tx); err != nil {
			return err
		}
		j.Outcome = j.outcome
		if !j.commit {
			return errRehearsed
		}
		j.State = store.Committed
		return errors.Join(tx.SaveImport(j.Import), recordImport(tx, j.Import, store.Ready))
	})
}

func (j *job) read() error {
	var stored *store.Document
	uploads := make([]File, len(j.Files))
	err := j.View(j.Lifetime(), func(tx *store.StudyTx) (err error) {
		for k := 0; k < len(uploads) && err == nil; k++ {
			uploads[k].Name = j.Files[k].Name
			uploads[k].Content, err = tx.Content(j.Import, k)
		}
		j.seen = tx.Study
		if err == nil {
			stored, err = tx.Document(store.Settings)
		}
		return err
	})
	if err == nil {
		j.files, err = unpack(uploads)
	}
	if err != nil {
		return err
	}
	mapping, err := MappingOf(j.Import)
	if err != nil {
		return err
	}
	settings, err := service.SettingsOf(j.seen, stored, j.Now(), j.files.settings, mapping)
	if err != nil {
		j.outcome.Heads = ingest.Survey(j.files.tables)
		return err
	}
	j.batch, err = ingest.Split(j.Lifetime(), j.files.tables, settings)
	j.outcome.Heads, j.found = j.batch.Heads, j.batch.Findings
	return err
}

// stage writes the new events, which do not count yet.
func (j *job) stage() error {
	j.done.Store(0)
	j.toDo.Store(0)
	for _, p := range j.tables {
		j.toDo.Add(int64(len(p.added)))
	}
	for _, p := range j.tables {
		if !p.Form.Kind.IsLog() {
			continue
		}
		if err := j.updateIfOwned(j.Lifetime(), func(tx *store.StudyTx) error {
			return tx.AddSource(p.source)
		}); err != nil {
			return err
		}
		for entries := range slices.Chunk(p.added, stageRows) {
			if err := j.updateIfOwned(j.Lifetime(), func(tx *store.StudyTx) error {
				return tx.StageEvents(p.source, entries)
			}); err != nil {
				return err
			}
			j.done.Add(int64(len(entries)))
		}
	}
	return nil
}

// apply makes all of the import count.
func (j *job) apply(tx *store.StudyTx) error {
	if err := errors.Join(j.applyDocuments(tx), j.applySheets(tx)); err != nil {
		return err
	}
	for _, p := range j.tables {
		for _, c := range p.changed {
			if err := j.applyEvent(tx, p, c); err != nil {
				return err
			}
		}
		j.outcome.Tables = append(j.outcome.Tables, p.count)
	}
	if err := tx.Publish(j.Import.ID); err != nil {
		return err
	}
	redone, err := redoEdits(tx, j.Import.ID)
	if err != nil {
		return err
	}
	j.editsKept += redone
	if j.editsKept > 0 {
		j.remarks = append(j.remarks, finding.Finding{Code: finding.EditsKept, Count: j.editsKept})
	}
	j.list(&j.outcome, slices.DeleteFunc(slices.Concat(j.remarks, j.found), func(f finding.Finding) bool {
		// the stored rows may have the rest of the time
		return (f.Code == finding.PartlyInService || f.Code == finding.WindowAssumed) && len(j.sources) > 0
	}))
	tx.Study.CapacityUnit = cmp.Or(tx.Study.CapacityUnit, j.batch.CapacityUnit)
	return service.CheckSheets(tx, j.Now())
}

func (j *job) applyEvent(tx *store.StudyTx, p *importedTable, c changedEvent) error {
	e, cells := c.stored, schema.Events.Encode(c.inFile)
	r := store.Replaced{
		Entity:   store.OfEvent,
		EntityID: store.Number(e.ID),
		Source:   e.Source,
		Row:      int(e.Row),
		Before:   schema.Events.Encode(&c.was),
		After:    cells,
	}
	j.show(r)
	if !j.commit {
		return nil
	}
	if e.Import != 0 {
		e.Source, e.Row = p.source.ID, c.inFile.Row
	}
	return errors.Join(tx.AddReplaced(j.Import.ID, r), changeEvent(tx, j.Import.ID, e, cells))
}

// show lists a changed row in the outcome.
func (j *job) show(r store.Replaced) {
	if len(j.outcome.Changes) < mostChanges {
		j.outcome.Changes = append(j.outcome.Changes,
			store.Change{Entity: r.Entity, EntityID: r.EntityID, Before: r.Before, After: r.After})
	}
}

func (j *job) dependOn(importID int64) {
	if importID != 0 && !slices.Contains(j.outcome.DependsOn, importID) {
		j.outcome.DependsOn = append(j.outcome.DependsOn, importID)
	}
}

func (j *job) list(o *store.Outcome, findings []finding.Finding) {
	o.Counts = map[string]int{}
	for _, f := range findings {
		o.Counts[f.Code.Name]++
		if o.Counts[f.Code.Name] <= mostFindings {
			o.Findings = append(o.Findings, f)
		}
	}
}

// applyDocuments puts the settings that came over those that are stored, and a diagram
// in place of any other.
func (j *job) applyDocuments(tx *store.StudyTx) error {
	for _, name := range []string{store.Settings, store.Diagram} {
		d, err := tx.Document(name)
		if err != nil {
			return err
		}
		content := cmp.Or(j.files.diagramText, d.Content)
		if name == store.Settings {
			content, err = j.mergedSettings(d)
			if err != nil {
				return err
			}
		}
		if content == d.Content {
			continue
		}
		j.outcome.Documents = append(j.outcome.Documents, name)
		r := store.Replaced{
			Entity:   store.OfDocument,
			EntityID: name,
			Before:   study.Cells{"content": d.Content},
			After:    study.Cells{"content": content},
		}
		if err := errors.Join(tx.AddReplaced(j.Import.ID, r), tx.SaveDocument(d, content, j.Import.ID)); err != nil {
			return err
		}
	}
	return nil
}

func (j *job) mergedSettings(d *store.Document) (string, error) {
	came := j.files.settings
	stored, err := service.ParseDocument(d)
	if came == nil || err != nil {
		return d.Content, err
	}
	var reading []string
	for _, key := range MappingKeys {
		if n := came.Get(key); n != nil && (stored.Get(key) == nil || !stored.Get(key).Same(n)) {
			reading = append(reading, key)
		}
	}
	if len(j.sources) > 0 && len(reading) > 0 && len(j.tables) == 0 {
		j.remarks = append(j.remarks, finding.Finding{Code: finding.ReadBefore, Value: strings.Join(reading, ", ")})
	}
	if stored.Empty() && came.Get("name") == nil { // with its comments
		return j.files.settingsText, nil
	}
	before := stored.YAML()
	stored.Merge(came.Without("name"))
	if stored.YAML() == before {
		return d.Content, nil
	}
	return stored.YAML(), nil
}
