// Package studytest makes up plants for tests, row by row or from known lives.
package studytest

import (
	"cmp"
	"errors"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/study"
	"github.com/confia-rcm/confia/internal/testkit"
)

// Start is the moment from which a made-up plant counts its hours.
var Start = clock.Date(2020, 1, 1)

// At returns the moment so many hours after Start.
func At(hours float64) clock.Time { return Start + clock.FromHours(hours) }

// Row is one row of an outage log. Its times are in hours from Start.
type Row struct {
	Asset           string
	At, Hours       float64
	State           history.State // Corrective, if it is left out
	Note            bool          // makes the state history.Note
	Component, Mode string
	Text            string
	Action          history.Action
	Cost            float64
	Manual          bool // typed in, and not imported
}

// Plant describes a made-up study.
type Plant struct {
	Rows   []Row
	Assets []asset.Asset
	// Hours is the length of the window. With 0, the window is that of the rows.
	Hours    float64
	Settings study.Settings
	History  history.Options
}

// Asset returns a row of the register. isNew says that it was installed at Start.
func Asset(id, class string, isNew bool) asset.Asset {
	a := asset.New(id)
	a.Class, a.Row = class, 1
	if isNew {
		a.Installed = Start
	}
	return a
}

// Failures returns a row of no length at each of some hours.
func Failures(id, component string, hours ...float64) []Row {
	rows := make([]Row, len(hours))
	for i, at := range hours {
		rows[i] = Row{Asset: id, At: at, Component: component}
	}
	return rows
}

// Every returns the hours from first to last, so many apart.
func Every(step, first, last float64) []float64 {
	var hours []float64
	for at := first; at <= last; at += step {
		hours = append(hours, at)
	}
	return hours
}

// Study checks the plant's rows, and returns its study.
func (p Plant) Study() *study.Study {
	var b history.Builder
	b.Sources = []history.Source{
		{Source: finding.Source{File: "log.csv"}, Shape: history.OutageLog, HasDurations: true},
	}
	if slices.ContainsFunc(p.Rows, func(r Row) bool { return r.Manual }) {
		b.Sources = append(b.Sources, history.Source{
			Source:       finding.Source{File: finding.ManualEntriesFile},
			Shape:        history.OutageLog,
			HasDurations: true,
			Manual:       true,
		})
	}
	for i, r := range p.Rows {
		e := history.Event{
			Start: At(r.At), End: At(r.At + r.Hours), State: cmp.Or(r.State, history.Corrective), Action: r.Action,
			Component: b.ComponentLabel(r.Component), Mode: b.ModeLabel(r.Mode), Note: b.AddText(r.Text),
			Cost: stats.Given(r.Cost), Lost: stats.Undefined(), Row: int32(i + 2),
		}
		if r.Note {
			e.State = history.Note
		}
		if r.Manual {
			e.Source = 1
		}
		b.AddEvent(b.Assets.Add(r.Asset), e)
	}
	options := p.History
	options.Window, options.Now, options.MeterStart = clock.Unset, At(1e6), stats.Undefined()
	if p.Hours > 0 {
		options.Window = clock.Window{From: Start, To: At(p.Hours)}
	}
	s := &study.Study{Settings: p.Settings}
	s.Confidence, s.Seed = cmp.Or(s.Confidence, 0.9), 1
	register, _, err := asset.NewRegister(p.Assets)
	s.Register = testkit.OK(register, err)
	s.Log, s.Findings = b.Build(&s.Register, options)
	return s
}

// Find returns the findings that have a code.
func Find(findings []finding.Finding, code *finding.Code) []finding.Finding {
	return slices.DeleteFunc(slices.Clone(findings), func(f finding.Finding) bool { return f.Code != code })
}

// CodeNames returns the name of each finding's code, in order.
func CodeNames(findings []finding.Finding) []string {
	var names []string
	for _, f := range findings {
		names = append(names, f.Code.Name)
	}
	return names
}

// RefusedAs returns the code name of a refusal's first finding, or "" if err is not a refusal.
func RefusedAs(err error) string {
	refusal, _ := errors.AsType[finding.Refusal](err)
	if len(refusal) == 0 {
		return ""
	}
	return refusal[0].Code.Name
}
