// Package ingest makes a study out of tables. It tells what each table is from
// its headers, reads its rows, and reports whatever it had to assume or leave out.
package ingest

import (
	"context"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/study"
)

// loader holds what the tables of one study add to.
type loader struct {
	ctx      context.Context
	settings *Settings
	study    *study.Study

	layouts      []*layout
	history      history.Builder
	register     []registerRow
	sheetRows    []*sheetRow
	classes      map[int32]int32 // of the assets whose class a log gives
	classNames   asset.Names
	names        map[int32]string // likewise
	lifeGroups   map[string]*study.LifeGroup
	labels       asset.Names
	labelNames   []string
	zone         table.Zone
	capacityUnit string

	unknown []finding.Finding // codes, gathered so that all are asked for at once
	ignored []finding.Finding // tables that were not recognised
}

// Load reads a study. The error is a finding.Refusal, or the context's.
func Load(ctx context.Context, files []File, settings *Settings) (*study.Study, error) {
	ld, err := newLoader(ctx, settings)
	if err == nil {
		err = ld.read(files)
	}
	if err == nil {
		err = ld.gather()
	}
	if err != nil {
		return nil, err
	}
	if err := ld.finish(); err != nil {
		return nil, err
	}
	return ld.study, ld.checkTargets()
}

func newLoader(ctx context.Context, settings *Settings) (*loader, error) {
	if w := settings.History.Window; w.Known() && w.To <= w.From {
		return nil, finding.Refuse(finding.Finding{
			Code: finding.EmptyWindow, Value: w.From.String(), Other: w.To.String(),
		})
	}
	for _, rule := range settings.Rules {
		if err := rule.check(settings.Conventions.Order); err != nil {
			return nil, err
		}
	}
	ld := &loader{
		ctx: ctx, settings: settings, study: &study.Study{Settings: settings.Study},
		capacityUnit: strings.ToLower(settings.CapacityUnit),
		classes:      map[int32]int32{}, names: map[int32]string{}, lifeGroups: map[string]*study.LifeGroup{},
	}
	ld.study.Planning.Today = settings.History.Now
	return ld, nil
}

// read reads the rows of every table of the files.
func (ld *loader) read(files []File) error {
	settings := ld.settings
	var layouts [][]*layout
	for _, file := range files {
		own, err := ld.survey(file)
		if err != nil {
			return err
		}
		layouts = append(layouts, own)
	}
	all := slices.Concat(layouts...)
	ld.layouts = all
	for _, m := range settings.Columns {
		if !m.used && !settings.isShared(m.node) && len(all) > 0 && !slices.ContainsFunc(settings.Columns,
			func(other mapping) bool { return other.used && other.field == m.field }) {
			return m.node.Refuse(finding.ColumnNotFound, allHeaders(all))
		}
	}
	for i, file := range files {
		if err := ld.readFile(file, layouts[i]); err != nil {
			return err
		}
	}
	for _, rule := range settings.Rules {
		if !rule.used && settings.isShared(rule.node) {
			continue
		}
		if !rule.used && len(ld.study.Tables) > 0 {
			return rule.node.Refuse(finding.ColumnNotFound, allHeaders(all))
		}
		ld.report(finding.Finding{Code: finding.RuleApplied, Value: rule.node.Text, Count: rule.matched})
	}
	switch {
	case len(ld.unknown) > 0:
		return refuseCodes(ld.unknown)
	case len(ld.study.Tables) == 0 && len(ld.ignored) > 0:
		return finding.Refuse(ld.ignored...)
	}
	return nil
}

func allHeaders(layouts []*layout) string {
	lists := make([]string, len(layouts))
	for i, l := range layouts {
		lists[i] = l.headers()
	}
	return strings.Join(slices.Compact(lists), "; ")
}

func (ld *loader) report(findings ...finding.Finding) {
	ld.study.Findings = append(ld.study.Findings, findings...)
}

func (ld *loader) interrupted() bool { return ld.ctx.Err() != nil }

func (ld *loader) nextSource() uint16 { return uint16(len(ld.history.Sources)) }

func (ld *loader) codeNumber(text string) uint32 { return ld.history.Code(exactKey(text)) }

// survey finds the tables of a file and their headers.
func (ld *loader) survey(file File) ([]*layout, error) {
	tables, err := table.Open(file.Name, file.Content)
	if err != nil {
		return nil, err
	}
	var layouts []*layout
	for _, t := range tables {
		if t.Hidden {
			ld.report(finding.Finding{Code: finding.SheetHidden, Source: t.Source})
			continue
		}
		h, err := readHead(t, ld.settings.Columns)
		if err != nil {
			return nil, err
		}
		if file.InFolder && (t.Generated || h != nil && h.isOwnOutput()) {
			ld.report(finding.Finding{Code: finding.OwnOutput, Source: finding.Source{File: file.Name}})
			return nil, nil
		}
		if h != nil {
			layouts = append(layouts, newLayout(t, h, ld.settings))
		}
	}
	if len(layouts) == 0 {
		return nil, finding.Refuse(finding.Finding{Code: finding.FileEmpty, Source: finding.Source{File: file.Name}})
	}
	return layouts, nil
}

func (ld *loader) readFile(file File, layouts []*layout) error {
	var recognised []*layout
	var kinds []study.Kind
	var unrecognised []finding.Finding
	for _, l := range layouts {
		if kind := l.kind(); kind != "" && (len(l.rows) > 0 || len(layouts) == 1) {
			recognised, kinds = append(recognised, l), append(kinds, kind)
			continue
		}
		f := finding.Finding{
			Code:   finding.Unrecognised,
			Source: l.table.Source,
			Row:    l.row,
			Value:  l.headers(),
			Other:  l.suggestions(),
		}
		unrecognised = append(unrecognised, f)
		// A cover or a page of notes has no rows of numbers or dates.
		f.Code = finding.SheetSkipped
		if len(l.rows) > 2 && slices.ContainsFunc(l.columns, func(c *column) bool { return c.content > table.Prose }) {
			f.Code = finding.TableIgnored
		}
		ld.report(f)
	}
	ld.ignored = append(ld.ignored, unrecognised...)
	if len(recognised) == 0 && !file.InFolder {
		return finding.Refuse(unrecognised...)
	}
	for i, l := range recognised {
		if len(ld.study.Tables) == table.MaxTables {
			return finding.Refuse(finding.Finding{
				Code: finding.TooManyTables, Source: l.table.Source, Limit: table.MaxTables,
			})
		}
		// One sheet for each machine, unless it is one for each month or year.
		name, sheet := stem(file.Name), l.table.Source.Sheet
		if alike := slices.Index(kinds, kinds[i]) < i ||
			slices.Contains(kinds[i+1:], kinds[i]); alike && !namesPeriod(sheet) {
			name = sheet
		}
		r := ld.newReading(l, kinds[i], name)
		if l.form != nil {
			r.partOf = l.form.Log
		} else if namesPeriod(sheet) || namesPeriod(stem(file.Name)) {
			r.partOf = l.headers()
		}
		if err := ld.readTable(r); err != nil {
			return err
		}
	}
	return nil
}

// namesPeriod reports whether a sheet or a file is named for a month or a year.
func namesPeriod(name string) bool {
	_, isPeriod := table.ParsePeriod(name)
	return isPeriod || table.MonthOf(name) != 0
}

func (ld *loader) readTable(r *reading) error {
	read := r.readEvents
	switch r.info.Kind {
	case meterLog:
		read = r.readMeters
	case totals:
		read = r.readTotals
	case study.LifeData:
		read = r.readLives
	case study.AssetRegister:
		read = r.readRegister
	case study.CriticalityTable:
		read = r.readScores
	case study.RCMWorksheet:
		read = r.readWorksheet
	}
	if err := read(); err != nil {
		return err
	}
	ld.report(r.findings...)
	ld.study.Tables = append(ld.study.Tables, r.describe())
	return nil
}

// gather joins what the tables say of assets and failure modes.
func (ld *loader) gather() error {
	register, findings, err := asset.NewRegister(ld.assets())
	if err != nil {
		return err
	}
	ld.study.Register, ld.study.CapacityUnit = register, powerSymbol(ld.capacityUnit)
	ld.report(findings...)
	ld.reportSpellings()
	ld.joinSheets()
	return nil
}

// finish checks the history.
func (ld *loader) finish() error {
	s := ld.study
	log, findings := ld.history.Build(&s.Register, ld.settings.History)
	s.Log = log
	ld.report(findings...)
	finding.Sort(s.Findings)
	return ld.account()
}

func powerSymbol(unit string) string {
	if unit == "kw" {
		return "kW"
	}
	return strings.ToUpper(unit)
}

func (ld *loader) reportSpellings() {
	for id := range int32(ld.history.Assets.Len()) {
		if spellings := ld.history.Assets.Spellings(id); len(spellings) > 1 {
			ld.report(finding.Finding{
				Code:    finding.SpellingsMerged,
				Subject: spellings[0],
				Value:   shorten(strings.Join(spellings[1:], ", ")),
			})
		}
	}
}

// account settles each table's rows, and refuses a study that has none left or,
// when strict, any that could not be used.
func (ld *loader) account() error {
	s := ld.study
	reported := map[finding.Source]int{}
	var unusable []finding.Finding
	for _, f := range s.Findings {
		if f.Code.LeavesOut {
			reported[f.Source]++
		}
		if f.Code.Severity == finding.Error {
			unusable = append(unusable, f)
		}
	}
	var empty []finding.Finding
	for i := range s.Tables {
		t := &s.Tables[i]
		t.Reported = reported[t.Source]
		t.Used = t.Read - t.Reported
		if t.Used == 0 {
			empty = append(empty, finding.Finding{Code: finding.NoRows, Source: t.Source, Count: t.Read})
		}
	}
	onlyRegister := !slices.ContainsFunc(s.Tables, func(t study.Table) bool {
		return t.Used > 0 && t.Kind != study.AssetRegister
	})
	switch {
	case len(empty) > 0 && onlyRegister:
		return finding.Refuse(append(empty,
			slices.DeleteFunc(s.Findings, func(f finding.Finding) bool { return !f.Code.LeavesOut })...)...)
	case ld.settings.Strict && len(unusable) > 0:
		return finding.Refuse(append(unusable, finding.Finding{Code: finding.Strict, Count: len(unusable)})...)
	}
	return nil
}

// checkTargets refuses a target for an asset or class that does not exist,
// which would otherwise never be missed.
func (ld *loader) checkTargets() error {
	if len(ld.settings.targetNames) == 0 {
		return nil
	}
	exists := map[string]bool{}
	for _, names := range []*asset.Names{&ld.history.Assets, &ld.classNames} {
		for id := range int32(names.Len()) {
			exists[asset.Key(names.Name(id))] = true
		}
	}
	for _, n := range ld.settings.targetNames {
		if !exists[asset.Key(n.Key)] && len(ld.settings.Rules) == 0 {
			return n.Refuse(finding.UnknownAsset, "")
		}
	}
	return nil
}
