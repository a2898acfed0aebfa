package editing

import (
	"context"
	"strings"

	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// EditSettings changes some of the settings, and keeps the rest.
func (d Editor) EditSettings(ctx context.Context, edit func(top *yamlfile.Node) error) error {
	return d.Update(ctx, func(tx *store.StudyTx) error {
		stored, err := tx.Document(store.Settings)
		if err != nil {
			return err
		}
		top, err := service.ParseDocument(stored)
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

func (d Editor) saveSettings(tx *store.StudyTx, stored *store.Document, content string) error {
	top, err := service.ParseDocument(&store.Document{Name: service.SettingsName, Content: content})
	if err != nil {
		return err
	}
	if top.Get("name") != nil { // a study has one name, which is not among its settings
		name, err := service.CleanName(top.Value("name"))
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
	return service.CheckSheets(tx, d.Now())
}

// SaveDocument replaces the settings or the diagram, if they are still at the version
// that was read. Otherwise the error is a *Clash.
func (d Editor) SaveDocument(ctx context.Context, typed store.Document) error {
	typed.Content = strings.ReplaceAll(typed.Content, "\r\n", "\n")
	if typed.Name == store.Diagram && strings.TrimSpace(typed.Content) != "" {
		v, err := d.Current(ctx)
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
			return service.NewConflict(tx, store.OfDocument, typed.Name, stored.Version,
				study.Cells{"content": stored.Content}, study.Cells{"content": typed.Content})
		case typed.Name == store.Settings:
			return d.saveSettings(tx, stored, typed.Content)
		}
		return tx.SaveDocument(stored, typed.Content, 0)
	})
}
