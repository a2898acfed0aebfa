package importing

import (
	"context"
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

const (
	// heartbeatInterval is how often a job notes that it is alive.
	heartbeatInterval = time.Second
	// heartbeatTimeout is the time without a heartbeat after which a job's server is taken to have died.
	heartbeatTimeout = 20 * time.Second
	// cleanupTimeout is the time without one after which the rows that it staged are deleted.
	cleanupTimeout = 10 * time.Minute
)

// StateOf returns an import's state, allowing for a server that has died.
func StateOf(i *store.Import) store.ImportState {
	if i.State.Busy() && (i.Attempt == "" || time.Since(i.Heartbeat) > heartbeatTimeout) {
		return store.Interrupted
	}
	return i.State
}

// Upload stores some files as a new import, with the mapping that was last used for
// files like them. Nothing is read yet.
func (im Importer) Upload(ctx context.Context, uploads []File) (int64, error) {
	if len(uploads) == 0 || len(uploads) > MaxFiles {
		return 0, finding.Invalid("file", "problem.files", strconv.Itoa(MaxFiles))
	}
	i := &store.Import{State: store.Interrupted} // until a job starts on it
	contents := make([][]byte, len(uploads))
	for k := range uploads {
		u := &uploads[k]
		u.Name = fileName(u.Name)
		contents[k] = u.Content
		i.Files = append(i.Files, store.File{Name: u.Name, Size: len(u.Content)})
	}
	var err error
	i.Mapping, err = service.Read(ctx, im.StudyHandle, func(tx *store.StudyTx) (string, error) {
		return rememberedMapping(tx, uploads)
	})
	if err != nil {
		return 0, err
	}
	err = im.Update(ctx, func(tx *store.StudyTx) error {
		return errors.Join(removeStale(tx), tx.AddImport(i, contents))
	})
	return i.ID, err
}

// removeStale deletes the rows that dead servers had staged.
func removeStale(tx *store.StudyTx) error {
	busy, err := tx.Imports(store.All, store.Reading, store.Committing)
	if err != nil {
		return err
	}
	for _, i := range busy {
		if time.Since(i.Heartbeat) <= cleanupTimeout {
			continue
		}
		i.State = store.Interrupted
		i.Attempt = ""
		if err := errors.Join(tx.DropRows(i.ID), tx.SaveImport(i)); err != nil {
			return err
		}
	}
	return nil
}

// Start starts to read an import, and with commit to store its rows. A mapping that is
// not nil replaces its own. The channel receives when the job has ended; the import's
// state and outcome then hold the result.
func (im Importer) Start(ctx context.Context, id int64, mapping *yamlfile.Node, commit bool) (<-chan error, error) {
	if mapping != nil {
		if err := mapping.Fields(mappingKeys...).Err; err != nil {
			return nil, err
		}
	}
	j := &job{Importer: im, commit: commit}
	err := im.Update(ctx, func(tx *store.StudyTx) (err error) {
		j.Import, err = idleImport(tx, id)
		if err != nil {
			return err
		}
		j.Attempt = store.NewID()
		j.Heartbeat = tx.Now
		j.Done, j.ToDo = 0, 0
		j.State = store.Reading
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
	return im.Background(j.run), nil
}

// idleImport returns an import, or an error if it is committed or a job is at work on it.
func idleImport(tx *store.StudyTx, id int64) (*store.Import, error) {
	i, err := tx.Import(id)
	if err == nil && (StateOf(i).Busy() || i.State == store.Committed) {
		err = finding.Conflict("problem.import_" + string(i.State))
	}
	return i, err
}

// Discard deletes an import that was not committed, and its files.
func (im Importer) Discard(ctx context.Context, id int64) error {
	return im.Update(ctx, func(tx *store.StudyTx) error {
		if _, err := idleImport(tx, id); err != nil {
			return err
		}
		return errors.Join(tx.DropRows(id), tx.DropImport(id))
	})
}

// Get returns an import.
func (im Importer) Get(ctx context.Context, id int64) (*store.Import, error) {
	return service.Read(ctx, im.StudyHandle, func(tx *store.StudyTx) (*store.Import, error) { return tx.Import(id) })
}

// Finish is Start, but waits for the job and returns the import.
func (im Importer) Finish(ctx context.Context, id int64, mapping *yamlfile.Node, commit bool) (*store.Import, error) {
	done, err := im.Start(ctx, id, mapping, commit)
	if err == nil {
		err = <-done
	}
	if err != nil {
		return nil, err
	}
	return im.Get(ctx, id)
}

// ImportFiles uploads files and commits them at once, unless they need mapping.
func (im Importer) ImportFiles(ctx context.Context, uploads []File) (*store.Import, error) {
	id, err := im.Upload(ctx, uploads)
	if err != nil {
		return nil, err
	}
	return im.Finish(ctx, id, nil, true)
}

// recordImport adds an import's change of state to the record of changes.
func recordImport(tx *store.StudyTx, i *store.Import, was store.ImportState) error {
	names := make([]string, len(i.Files))
	for k, f := range i.Files {
		names[k] = f.Name
	}
	return tx.Record(store.Change{
		Entity:   store.OfImport,
		EntityID: store.IDText(i.ID),
		Import:   i.ID,
		Reason:   strings.Join(names, ", "),
		Before:   study.Cells{"state": string(was)},
		After:    study.Cells{"state": string(i.State)},
	})
}
