package ingest

import (
	"context"
	"errors"
	"slices"

	"github.com/confia-rcm/confia/internal/input/settings"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/study"
)

// Stored is a study's rows as a database keeps them.
type Stored struct {
	Logs   *history.Archive
	Sheets []*study.Sheet
	// Tables and Findings say how the files behind them were read. A sheet that is
	// not among these tables speaks for itself.
	Tables   []study.Table
	Findings []finding.Finding
}

// Assemble makes a study of rows that were kept. The error is a finding.Refusal.
func Assemble(ctx context.Context, k Stored, config *settings.Settings) (*study.Study, error) {
	own := *config
	own.Columns, own.Codes, own.Rules, own.Strict = nil, nil, nil, false // they did their work when the files were read
	ld, err := newLoader(ctx, &own)
	if err != nil {
		return nil, err
	}
	s := ld.study
	ld.history = k.Logs.Builder()
	k.Logs.EachAssetInfo(ld.rememberAbout)
	s.Tables, s.Findings = slices.Clone(k.Tables), slices.Clone(k.Findings)
	for _, sheet := range k.Sheets {
		described, findings := ld.decodeSheet(sheet)
		if !slices.ContainsFunc(k.Tables, func(t study.Table) bool { return t.Source == sheet.Source }) {
			s.Tables = append(s.Tables, described)
			ld.report(findings...)
		}
	}
	if err := ld.joinTables(); err != nil {
		return nil, err
	}
	if err := ld.finish(); err != nil {
		return nil, err
	}
	// The asset of a target may be yet to come.
	if refusal, refused := errors.AsType[finding.Refusal](ld.checkTargets()); refused {
		ld.report(refusal...)
	}
	return s, nil
}

// CheckSheet decodes one stored sheet on its own, and returns what is wrong with its rows.
// The error is a finding.Refusal, for a sheet that no study could use.
func CheckSheet(ctx context.Context, sheet *study.Sheet, config *settings.Settings) ([]finding.Finding, error) {
	ld, err := newLoader(ctx, config)
	if err != nil {
		return nil, err
	}
	_, findings := ld.decodeSheet(sheet)
	err = ld.joinTables()
	return append(findings, ld.study.Findings...), err
}
