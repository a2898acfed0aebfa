package live

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/demo"
	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// EditSettings changes some of the settings, and keeps the rest.
func (d Desk) EditSettings(ctx context.Context, edit func(top *yamlfile.Node) error) error {
	return d.Update(ctx, func(tx *store.StudyTx) error {
		stored, err := tx.Document(store.Settings)
		if err != nil {
			return err
		}
		top, err := Parse(stored)
		if err != nil {
			return err
		}
		before := top.YAML()
		if err := edit(top); err != nil || top.YAML() == before {
			return err
		}
		return d.saveSettings(tx, stored, top.YAML())
	})
}

func (d Desk) saveSettings(tx *store.StudyTx, stored *store.Document, content string) error {
	top, err := Parse(&store.Document{Name: storedName, Content: content})
	if err != nil {
		return err
	}
	if top.Get("name") != nil { // a study has one name, which is not among its settings
		name, err := cleanName(top.Value("name"))
		if err == nil {
			err = tx.Rename(name)
		}
		content = top.Without("name").YAML()
		if err != nil {
			return err
		}
	}
	if err := tx.SaveDocument(stored, content, 0); err != nil {
		return err
	}
	return checkSheets(tx, d.Now())
}

// SaveDocument replaces the settings or the diagram, if they are still at the version
// that was read. Otherwise the error is a *Clash.
func (d Desk) SaveDocument(ctx context.Context, typed store.Document) error {
	typed.Content = strings.ReplaceAll(typed.Content, "\r\n", "\n")
	if typed.Name == store.Diagram && strings.TrimSpace(typed.Content) != "" {
		v, err := d.Whole(ctx)
		if err == nil {
			_, err = v.ReadDiagram(typed.Content)
		}
		if err != nil {
			return err
		}
	}
	return d.Update(ctx, func(tx *store.StudyTx) error {
		stored, err := tx.Document(typed.Name)
		switch {
		case err != nil || stored.Content == typed.Content:
			return err
		case stored.Version != typed.Version:
			return clash(tx, store.OfDocument, typed.Name, stored.Version,
				study.Cells{"content": stored.Content}, study.Cells{"content": typed.Content})
		case typed.Name == store.Settings:
			return d.saveSettings(tx, stored, typed.Content)
		}
		return tx.SaveDocument(stored, typed.Content, 0)
	})
}

// Whole returns the study as it now stands, under its own settings.
func (d Desk) Whole(ctx context.Context) (*View, error) {
	s, err := d.Snapshot(ctx)
	if err != nil {
		return nil, err
	}
	return s.Whole()
}

// Clash is the error of a write to something that someone else has changed meanwhile.
// It has what both typed, and nothing was saved.
type Clash struct {
	Who     string      `json:"who" doc:"Who made the other change."`
	Version int64       `json:"version" doc:"Send this version to write over it."`
	Stored  study.Cells `json:"stored"`
	Typed   study.Cells `json:"typed"`
}

func (c *Clash) Error() string { return "changed meanwhile by " + c.Who }

func clash(tx *store.StudyTx, entity store.Entity, id string, version int64, stored, typed study.Cells) error {
	c := &Clash{Version: version, Stored: stored, Typed: typed}
	last, err := tx.Changes(entity, id, store.Page{Limit: 1})
	if err != nil {
		return err
	}
	if len(last) > 0 {
		c.Who = last[0].Who
	}
	return c
}

// OpenDemo adds the made-up plant as a study, with a history that ended yesterday.
func (s *Studies) OpenDemo(ctx context.Context, name, who string) (*store.Study, error) {
	made, err := s.Create(ctx, name)
	if err != nil {
		return nil, err
	}
	var uploads []Upload
	files := demo.Until(s.Now().Std().AddDate(0, 0, -1))
	for _, name := range slices.Sorted(maps.Keys(files)) {
		uploads = append(uploads, Upload{name, []byte(files[name])})
	}
	_, err = s.Desk(made.ID, who).Take(ctx, uploads)
	return made, err
}
