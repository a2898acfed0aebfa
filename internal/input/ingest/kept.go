package ingest

import (
	"context"
	"errors"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/study"
)

// Kept is a study's rows as a database keeps them.
type Kept struct {
	Logs   *history.Archive
	Sheets []*study.Sheet
	// Tables and Findings say how the files behind them were read. A sheet that is
	// not among these tables speaks for itself.
	Tables   []study.Table
	Findings []finding.Finding
}

// Assemble makes a study of rows that were kept. The error is a finding.Refusal.
func Assemble(ctx context.Context, k Kept, settings *Settings) (*study.Study, error) {
	own := *settings
	own.Columns, own.Codes, own.Rules, own.Strict = nil, nil, nil, false // they did their work when the files were read
	ld, err := newLoader(ctx, &own)
	if err != nil {
		return nil, err
	}
	s := ld.study
	ld.history = k.Logs.Builder()
	k.Logs.About(ld.tell)
	s.Tables, s.Findings = slices.Clone(k.Tables), slices.Clone(k.Findings)
	for _, sheet := range k.Sheets {
		t, tables, findings := tableOf(sheet, own.CapacityUnit), len(s.Tables), len(s.Findings)
		h, err := readHead(t, nil)
		if err == nil {
			err = ld.readTable(ld.newReading(newLayout(t, h, &own), sheet.Form.Kind, ""))
		}
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(k.Tables, func(told study.Table) bool { return told.Source == sheet.Source }) {
			s.Tables, s.Findings = s.Tables[:tables], s.Findings[:findings]
		}
	}
	if err := ld.gather(); err != nil {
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
