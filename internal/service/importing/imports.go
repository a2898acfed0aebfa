package importing

import (
	"context"
	"errors"
	"maps"
	"strconv"
	"strings"
	"time"

	"github.com/confia-rcm/confia/internal/input/settings"
	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// A server at work on an import says so at every beat. After a longer silence, the
// work is taken to have died with its server.
const (
	beat    = time.Second
	silence = 20 * time.Second
)

// StateOf returns an import's state, allowing for a server that has died.
func StateOf(i *store.Import) store.ImportState {
	if i.State.Busy() && (i.Attempt == "" || time.Since(i.Beat) > silence) {
		return store.Interrupted
	}
	return i.State
}

// Upload keeps some files as a new import, with the mapping that was last used for
// files like them. Nothing is read yet.
func (d Importer) Upload(ctx context.Context, uploads []File) (int64, error) {
	if len(uploads) == 0 || len(uploads) > MostFiles {
		return 0, finding.Wrong("file", "problem.files", strconv.Itoa(MostFiles))
	}
	i, contents := &store.Import{State: store.Interrupted}, make([][]byte, len(uploads))
	for k := range uploads {
		u := &uploads[k]
		u.Name, contents[k] = fileName(u.Name), u.Content
		i.Files = append(i.Files, store.File{Name: u.Name, Size: len(u.Content)})
	}
	var err error
	i.Mapping, err = service.Read(ctx, d.StudyHandle, func(tx *store.StudyTx) (string, error) {
		return rememberedMapping(tx, uploads)
	})
	if err != nil {
		return 0, err
	}
	err = d.Update(ctx, func(tx *store.StudyTx) error {
		return errors.Join(removeStale(tx), tx.AddImport(i, contents))
	})
	return i.ID, err
}

// removeStale clears away the rows that dead servers had staged.
func removeStale(tx *store.StudyTx) error {
	busy, err := tx.Imports(store.Whole, store.Reading, store.Committing)
	for _, i := range busy {
		if err == nil && time.Since(i.Beat) > 30*silence {
			i.State, i.Attempt = store.Interrupted, ""
			err = errors.Join(tx.DropRows(i.ID), tx.SaveImport(i))
		}
	}
	return err
}

// mappingName is how findings name an import's mapping.
const mappingName = "mapping"

// MappingOf reads an import's mapping.
func MappingOf(i *store.Import) (*yamlfile.Node, error) {
	return yamlfile.Read(mappingName, strings.NewReader(i.Mapping))
}

// MappingKeys are the settings that an import's mapping may have.
var MappingKeys = append([]string{"dates"}, settings.ReadingKeys...)

// Start starts to read an import, and with commit to store its rows. A mapping that is
// not nil replaces its own. The channel tells when the work has ended; the import then
// says what came of it.
func (d Importer) Start(ctx context.Context, id int64, mapping *yamlfile.Node, commit bool) (<-chan error, error) {
	if mapping != nil {
		if err := mapping.Fields(MappingKeys...).Err; err != nil {
			return nil, err
		}
	}
	j := &job{Importer: d, commit: commit}
	err := d.Update(ctx, func(tx *store.StudyTx) (err error) {
		j.Import, err = idle(tx, id)
		if err != nil {
			return err
		}
		j.State, j.Attempt, j.Beat, j.Done, j.ToDo = store.Reading, store.NewID(), tx.Now, 0, 0
		if commit {
			j.State = store.Committing
		}
		if mapping != nil {
			j.Mapping = mapping.YAML()
		}
		return errors.Join(tx.DropRows(id), tx.SaveImport(j.Import))
	})
	if err != nil {
		return nil, err
	}
	return d.Go(j.run), nil
}

// idle returns an import that has no rows that count, and that no one is working on.
func idle(tx *store.StudyTx, id int64) (*store.Import, error) {
	i, err := tx.Import(id)
	if err == nil && (StateOf(i).Busy() || i.State == store.Committed) {
		err = finding.Conflict("problem.import_" + string(i.State))
	}
	return i, err
}

// Discard forgets an import that was not committed, and its files.
func (d Importer) Discard(ctx context.Context, id int64) error {
	return d.Update(ctx, func(tx *store.StudyTx) error {
		if _, err := idle(tx, id); err != nil {
			return err
		}
		return errors.Join(tx.DropRows(id), tx.DropImport(id))
	})
}

// Get returns an import.
func (d Importer) Get(ctx context.Context, id int64) (*store.Import, error) {
	return service.Read(ctx, d.StudyHandle, func(tx *store.StudyTx) (*store.Import, error) { return tx.Import(id) })
}

// Finish does an import's work, waits for it, and returns the import.
func (d Importer) Finish(ctx context.Context, id int64, mapping *yamlfile.Node, commit bool) (*store.Import, error) {
	done, err := d.Start(ctx, id, mapping, commit)
	if err == nil {
		err = <-done
	}
	if err != nil {
		return nil, err
	}
	return d.Get(ctx, id)
}

// ImportFiles brings files and commits them at once, unless they need mapping.
func (d Importer) ImportFiles(ctx context.Context, uploads []File) (*store.Import, error) {
	id, err := d.Upload(ctx, uploads)
	if err != nil {
		return nil, err
	}
	return d.Finish(ctx, id, nil, true)
}

func recordImport(tx *store.StudyTx, i *store.Import, was store.ImportState) error {
	names := make([]string, len(i.Files))
	for k, f := range i.Files {
		names[k] = f.Name
	}
	return tx.Record(store.Change{
		Entity: store.OfImport, EntityID: store.Number(i.ID), Import: i.ID, Reason: strings.Join(names, ", "),
		Before: study.Cells{"state": string(was)}, After: study.Cells{"state": string(i.State)},
	})
}

// changeEvent brings an event into line with a file, and records that.
func changeEvent(tx *store.StudyTx, importID int64, e *store.Event, cells study.Cells) error {
	change := store.Change{
		Entity:   store.OfEvent,
		EntityID: store.Number(e.ID),
		Before:   schema.Events.Encode(&e.Entry),
		Import:   importID,
	}
	mergeImportedEvent(e, cells)
	change.After = schema.Events.Encode(&e.Entry)
	if e.Void || maps.Equal(change.Before, change.After) {
		return tx.SaveEvent(e)
	}
	return errors.Join(tx.SaveEvent(e), tx.Record(change))
}

// changeRow is changeEvent for a row. With no cells, the file no longer has it.
func changeRow(tx *store.StudyTx, importID int64, r *store.Row, cells study.Cells) error {
	change := store.Change{
		Entity: store.Entity(r.Kind), EntityID: store.Number(r.ID), Before: editing.VisibleCells(r), Import: importID,
	}
	if r.AsImported == nil { // what was done here stands
		r.Void = cells == nil
	}
	if cells != nil {
		r.Cells = mergeImported(&r.Origin, r.Cells, cells)
	}
	change.After = editing.VisibleCells(r)
	if maps.Equal(change.Before, change.After) {
		return tx.SaveRow(r)
	}
	return errors.Join(tx.SaveRow(r), tx.Record(change))
}
