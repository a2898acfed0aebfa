package service

import (
	"errors"

	"github.com/confia-rcm/confia/internal/input/ingest"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// CheckGrid decodes one grid as it now is, and returns what is wrong with its rows.
func (h StudyHandle) CheckGrid(tx *store.StudyTx, kind study.Kind) (*Snapshot, []finding.Finding, error) {
	s, err := readWithoutLogs(tx, emptySnapshot(), false, h.Now())
	if err != nil {
		return nil, nil, err
	}
	s.Rows, err = tx.Rows(kind)
	if err != nil {
		return nil, nil, err
	}
	config, err := SettingsOf(s.Study, s.Settings, s.now)
	sheets := s.sheets()
	if err != nil || len(sheets) == 0 {
		return s, nil, err
	}
	findings, err := ingest.CheckSheet(h.Lifetime(), sheets[0], config)
	return s, findings, err
}

// CheckSheets refuses writes that would leave the settings or the sheets unusable.
func CheckSheets(tx *store.StudyTx, now clock.Time) error {
	s, err := readWithoutLogs(tx, emptySnapshot(), true, now)
	if err != nil {
		return err
	}
	_, err = s.Default()
	// Empty sheets are no fault here, since the logs were not read.
	if refusal, refused := errors.AsType[finding.Refusal](err); refused && refusal[0].Code == finding.NoRows {
		return nil
	}
	return err
}
