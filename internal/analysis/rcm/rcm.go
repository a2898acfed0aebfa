// Package rcm works out a worksheet, audits it, and sets its decisions against the history.
package rcm

import (
	"cmp"
	"slices"

	"github.com/confia-rcm/confia/internal/analysis/interval"
	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/parallel"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/plant/kpi"
	"github.com/confia-rcm/confia/internal/stats"
)

// Result is a worksheet worked out, audited and set against the history.
type Result struct {
	Modes     []*Mode           `json:"modes"`
	Questions []fmea.Question   `json:"questions"`
	Scale     fmea.Scale        `json:"rpn_scale"`
	Findings  []finding.Finding `json:"-"` // the audit
	// Assumptions are the findings of the fits behind the evidence.
	Assumptions []finding.Finding `json:"-"`
}

// Mode is a failure mode with its decision.
type Mode struct {
	*fmea.Mode
	Consequence *fmea.Consequence `json:"consequence"`
	Policy      *fmea.Policy      `json:"policy"`
	RPN         stats.Number      `json:"rpn"`
	ActionDue   bool              `json:"action_due"` // the RPN reaches the threshold
	// TaskText and Hours are of its first task. A month is 730 hours.
	TaskText string       `json:"task"`
	Hours    stats.Number `json:"interval_hours"`
	Evidence *Evidence    `json:"evidence"`
	// Economics is the best age to act at, where costs and a life are known.
	Economics *interval.Interval `json:"economics"`
	Proposal  *Proposal          `json:"proposal"`

	Decision fmea.Decision `json:"-"`
	Usage    clock.Span    `json:"-"` // a year
	findings []finding.Finding
}

// Analyze analyses the worksheet. The error is a finding.Refusal.
func Analyze(s *lives.Builder) (*Result, error) {
	sheet := &s.Worksheet
	if len(sheet.Modes) == 0 {
		return nil, s.RefuseMissing(finding.NeedsWorksheet)
	}
	x := s
	r := &Result{Questions: sheet.SevenQuestions(), Scale: s.RPN.Or(sheet.Modes)}
	r.Modes = parallel.Map(len(sheet.Modes), func(i int) *Mode { return newMode(x, sheet.Modes[i], r.Scale) })
	sharing, siblings := map[string]int{}, map[string]int{}
	for _, m := range r.Modes {
		siblings[asset.LooseKey(m.Asset)]++
		if m.Evidence != nil {
			sharing[m.Evidence.Fit.Group]++
		}
	}
	usages := map[*fmea.Mode]clock.Span{}
	for _, m := range r.Modes {
		usages[m.Mode] = m.Usage
		if m.Evidence != nil {
			m.Evidence.Shared = sharing[m.Evidence.Fit.Group] > 1 ||
				m.Evidence.Link == lives.ToAsset && asset.LooseKey(m.Evidence.Fit.Group) == asset.LooseKey(m.Asset) &&
					siblings[asset.LooseKey(m.Asset)] > 1
		}
	}
	r.Findings = sheet.Audit(r.Scale, func(m *fmea.Mode) clock.Span { return usages[m] })
	for _, findings := range parallel.Map(len(r.Modes), func(i int) []finding.Finding { return weigh(s, r.Modes[i]) }) {
		for _, f := range findings {
			// The worksheet's own β may already have shown it.
			if !slices.ContainsFunc(r.Findings, func(old finding.Finding) bool {
				return old.Code == f.Code && old.Subject == f.Subject
			}) {
				r.Findings = append(r.Findings, f)
			}
		}
	}
	finding.Sort(r.Findings)
	r.Assumptions = assumptionsOf(r.Modes)
	r.Findings = append(r.Findings, unlistedModes(x, sheet.Modes)...)
	return r, nil
}

func newMode(x *lives.Builder, own *fmea.Mode, scale fmea.Scale) *Mode {
	m := &Mode{
		Mode:     own,
		Decision: own.Decide(),
		RPN:      stats.Undefined(),
		Hours:    stats.Undefined(),
		Usage:    x.Usage(own.Asset),
	}
	if m.Decision.Consequence != "" {
		m.Consequence = &m.Decision.Consequence
	}
	if m.Decision.Policy != "" {
		m.Policy = &m.Decision.Policy
	}
	if rpn := own.RPN(); rpn > 0 {
		m.RPN, m.ActionDue = stats.Number(rpn), rpn >= scale.Threshold
	}
	if len(own.Tasks) > 0 {
		task := cmp.Or(own.Task(), own.Tasks[0])
		m.TaskText = task.Text
		if task.Interval.In(clock.Hours, 0) > 0 {
			m.Hours = stats.Number(task.Interval.In(clock.Hours, 0))
		}
	}
	series, link := x.Find(own.Asset, own.Component, own.InHistory, own.Name)
	if series != nil {
		m.Evidence = &Evidence{Link: link, Fit: x.Fit(series, lives.SizedFit()), Reliability: stats.Undefined()}
		if m.Usage.Unit == clock.NoUnit {
			m.Usage.Unit = series.Unit
		}
	} else if own.InHistory != "" {
		f := own.Finding(finding.NotInHistory)
		f.Value = own.InHistory
		m.findings = append(m.findings, f)
	}
	return m
}

// unlistedModes finds the failure modes that the history has and the worksheet
// lacks, among the assets that the worksheet is about.
func unlistedModes(x *lives.Builder, modes []*fmea.Mode) []finding.Finding {
	listed := map[*history.Record]map[string]bool{}
	everywhere, anyAsset := map[string]bool{}, false
	for _, m := range modes {
		for _, name := range []string{m.Name, m.InHistory, m.Code} {
			everywhere[asset.LooseKey(name)] = everywhere[asset.LooseKey(name)] || m.Asset == ""
			for _, r := range x.Records(m.Asset) {
				if listed[r] == nil {
					listed[r] = map[string]bool{}
				}
				listed[r][asset.LooseKey(name)] = true
			}
		}
		anyAsset = anyAsset || m.Asset == ""
	}
	var findings []finding.Finding
	at := map[string]int{}
	add := func(f finding.Finding) {
		if i, seen := at[f.Subject]; seen {
			findings[i].Count += f.Count
		} else {
			at[f.Subject], findings = len(findings), append(findings, f)
		}
	}
	for _, r := range x.Log.Records {
		if listed[r] == nil && !anyAsset {
			continue
		}
		labels, parts := r.Divide(history.ByMode)
		for i, label := range labels {
			name := x.Log.Label(label)
			if key := asset.LooseKey(name); label != 0 && !listed[r][key] && !everywhere[key] &&
				kpi.Count(parts[i]).Failures > 0 {
				failures := parts[i].Course().Failures
				f := x.Log.Finding(finding.UnlistedMode, failures[0].Event.Origin(), name)
				f.Count = len(failures)
				add(f)
			}
		}
	}
	for _, g := range x.Lives {
		for i, row := range g.Rows {
			known := slices.ContainsFunc(modes, func(m *fmea.Mode) bool {
				return asset.LooseKey(m.Name) == asset.LooseKey(row.Mode) ||
					asset.LooseKey(m.InHistory) == asset.LooseKey(row.Mode)
			})
			if row.Mode != "" && !g.Sample[i].Suspended() && !known {
				add(finding.Finding{
					Code:    finding.UnlistedMode,
					Source:  *row.Source,
					Row:     row.Row,
					Subject: row.Mode,
					Count:   int(g.Sample[i].Count),
				})
			}
		}
	}
	slices.SortStableFunc(findings, func(a, b finding.Finding) int { return b.Count - a.Count })
	return findings
}

func assumptionsOf(modes []*Mode) []finding.Finding {
	var fits []*lives.Fit
	for _, m := range modes {
		if m.Evidence != nil && !m.Evidence.Shared {
			fits = append(fits, m.Evidence.Fit)
		}
	}
	return lives.FindingsOf(fits)
}
