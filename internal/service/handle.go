package service

import (
	"context"

	"github.com/confia-rcm/confia/internal/store"
)

// StudyHandle is one user's access to one study. It is cheap to make and to copy.
type StudyHandle struct {
	*Studies
	ID  string // of the study
	Who string // the user's name, for the record of changes
}

// Handle returns a user's handle on a study, without checking that it exists. Where there are no
// users, who is "".
func (s *Studies) Handle(id, who string) StudyHandle { return StudyHandle{s, id, who} }

// View runs a read-only transaction. Like Update and Read, it is for this package and its
// subpackages, not for handlers.
func (h StudyHandle) View(ctx context.Context, do func(*store.StudyTx) error) error {
	return h.DB.View(ctx, h.ID, do)
}

// Update runs a transaction that writes. Those on one study take turns.
func (h StudyHandle) Update(ctx context.Context, do func(*store.StudyTx) error) error {
	return h.DB.Update(ctx, h.ID, h.Who, do)
}

// Read is View for a function that returns a value.
func Read[T any](ctx context.Context, h StudyHandle, read func(*store.StudyTx) (T, error)) (value T, err error) {
	err = h.View(ctx, func(tx *store.StudyTx) error {
		value, err = read(tx)
		return err
	})
	return value, err
}

// Rename gives the study another name.
func (h StudyHandle) Rename(ctx context.Context, name string) error {
	name, err := CleanName(name)
	if err != nil {
		return err
	}
	return h.Update(ctx, func(tx *store.StudyTx) error { return tx.Rename(name) })
}

// Delete removes the study for good.
func (h StudyHandle) Delete(ctx context.Context) error {
	if err := h.Update(ctx, (*store.StudyTx).Delete); err != nil {
		return err
	}
	h.lock.Lock()
	defer h.lock.Unlock()
	delete(h.caches, h.ID)
	return nil
}
