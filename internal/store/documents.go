package store

import (
	"errors"

	"github.com/confia-rcm/confia/internal/study"
)

// Document is a study's settings or its diagram, as YAML.
type Document struct {
	Name    string `json:"name"`
	Content string `json:"content"`
	Version int64  `json:"version" doc:"0 for one that was never written."`
}

// The documents.
const (
	Settings = "study.yaml"
	Diagram  = "system.yaml"
)

// Document returns a document, which is empty if it was never written.
func (tx *StudyTx) Document(name string) (*Document, error) {
	d := &Document{Name: name}
	err := tx.scan("reading "+name, []any{&d.Content, &d.Version},
		"SELECT content, version FROM documents WHERE study_id = $1 AND name = $2", tx.Study.ID, name)
	if errors.Is(err, ErrNotFound) {
		err = nil
	}
	return d, err
}

// SaveDocument replaces the content of a document that was read in this transaction.
func (tx *StudyTx) SaveDocument(d *Document, content string, importID int64) error {
	if content == d.Content {
		return nil
	}
	tx.bumpRevision()
	change := Change{
		Entity:   OfDocument,
		EntityID: d.Name,
		Before:   study.Cells{"content": d.Content},
		After:    study.Cells{"content": content},
		Import:   importID,
	}
	d.Content = content
	d.Version++
	if err := tx.Record(change); err != nil {
		return err
	}
	return tx.exec("saving "+d.Name, `INSERT INTO documents (study_id, name, content, version) VALUES ($1, $2, $3, $4)
		ON CONFLICT (study_id, name) DO UPDATE SET content = excluded.content, version = excluded.version`,
		tx.Study.ID, d.Name, d.Content, d.Version)
}
