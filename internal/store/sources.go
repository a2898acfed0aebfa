package store

import (
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/study"
)

// Source is one table of an import, or the entries that were typed in.
type Source struct {
	ID, Import int64
	Name       finding.Source
	Form       study.Form
	Table      study.Table
	Findings   []finding.Finding // of reading it
	// Supersedes lists the earlier exports of the same table that this one includes. Their
	// findings are no longer shown.
	Supersedes []int64
	Live       bool
}

// formColumns are the columns that are cheap to read.
func (s *Source) formColumns() columns {
	return columns{
		{"id", &s.ID},
		{"import_id", &s.Import},
		{"file", &s.Name.File},
		{"sheet", &s.Name.Sheet},
		{"form", form{&s.Form}},
	}
}

func (s *Source) columns() columns {
	return append(s.formColumns(), columns{
		{"description", asJSON(&s.Table)},
		{"findings", asJSON(&s.Findings)},
		{"supersedes", asJSON(&s.Supersedes)},
		{"live", &s.Live},
	}...)
}

// AddSource adds a source.
func (tx *StudyTx) AddSource(s *Source) error {
	return tx.add("sources", &s.ID, s.columns())
}

// Sources lists the live sources that came after one, in order.
func (tx *StudyTx) Sources(after int64) ([]*Source, error) {
	return selectAll[Source](tx.Tx, "sources",
		"WHERE study_id = $1 AND live AND id > $2 ORDER BY id", tx.Study.ID, after)
}

// SourceForms returns the live sources by their numbers, with no more than their names and forms.
func (tx *StudyTx) SourceForms() (map[int64]*Source, error) {
	var s Source
	sources := map[int64]*Source{}
	err := tx.each("sources", s.formColumns(), func() error {
		sources[s.ID] = new(s)
		return nil
	}, "WHERE study_id = $1 AND live", tx.Study.ID)
	return sources, err
}

// Publish makes all the rows that an import has staged count, at once.
func (tx *StudyTx) Publish(importID int64) error {
	tx.NewEpoch()
	return tx.exec("publishing an import", "UPDATE sources SET live = $3 "+byImport, tx.Study.ID, importID, true)
}

// LeftOut counts the findings that left a row of the table out.
func (s *Source) LeftOut() (n int) {
	for _, f := range s.Findings {
		if f.Code.ExcludesRow {
			n++
		}
	}
	return n
}
