package study

import (
	"cmp"
	"math"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/schedule"
	"github.com/confia-rcm/confia/internal/plant/scoring"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/stats"
)

// ProgrammeSettings are the aims of the daily work. What was not given is zero.
type ProgrammeSettings struct {
	Budget                   float64 // a year
	Compliance, PlannedShare float64
	LeadDays                 *int // by which an order is issued ahead
}

// Lead returns how many days before it is due an order is issued.
func (p ProgrammeSettings) Lead() int { return *cmp.Or(p.LeadDays, new(7)) }

// Wording gives an approved plan's tasks their titles, in the approver's language.
type Wording struct {
	Task  func(*schedule.Task) string
	Round func(trade, area string, days float64) string
}

// Freeze makes a version of the plan that begins today, or later if the settings say so.
// The error is a finding.Refusal.
func (s *Study) Freeze(today clock.Time, words Wording) (*work.Version, error) {
	own := *s
	own.Planning.Start = new(max(today, *cmp.Or(s.Planning.Start, &today)))
	r := &Results{Study: &own}
	own.Scheme = nil // the plan does not need it
	if err := r.AnalyzeDecisions(AnalyzeOptions{Fit: own.ReportFit()}); err != nil {
		return nil, err
	}
	if r.Plan == nil {
		return nil, finding.Refuse(finding.Finding{Code: finding.NeedsTasks})
	}
	v := &work.Version{Tasks: own.tasksOf(r.Plan, words), Bases: []work.Basis{}, History: s.Extent(), YearlyFailures: stats.Undefined(), YearlyCost: stats.Undefined()}
	for _, d := range decisionsOf(r) {
		v.Bases = append(v.Bases, d.Basis)
	}
	if o := r.Plan.Outlook; o != nil {
		v.YearlyFailures, v.YearlyCost, v.Estimated = stats.Number(o.With.Failures), o.With.Cost, o.Estimated
	}
	return v, nil
}

func (s *Study) tasksOf(p *Plan, words Wording) []*work.Task {
	first, tasks := map[*schedule.Task]clock.Time{}, []*work.Task{}
	for _, t := range slices.Backward(p.Tasks) {
		first[t.Task] = t.Date
	}
	for _, each := range p.Packages {
		for _, t := range each.Tasks {
			task := &work.Task{
				Asset: t.Asset, Code: t.Code, Title: words.Task(t), Component: t.Component, Mode: t.Mode, Trade: t.Trade, Days: t.Days, Strict: t.Strict, Stops: t.Stops, Renews: t.Renews,
				Labour: t.Labour, Cost: t.Cost, Parts: []work.Part{}, Checklist: []work.Check{}, Last: t.Last, Due: first[t],
			}
			if _, dated := first[t]; !dated { // it falls beyond the horizon
				from := t.From()
				if from == clock.Never {
					from = p.Options.Start
				}
				task.Due = (from + clock.FromHours(24*min(t.Days, 1e5))).Midnight()
			}
			if !t.Strict {
				task.Grace = int(min(t.Tolerance*t.Days, 28))
			}
			if t.Spare != "" {
				task.Parts = append(task.Parts, work.Part{Name: t.Spare, Quantity: cmp.Or(t.Quantity, 1)})
			}
			if !t.Renews { // it looks, and may find something
				task.Checklist = append(task.Checklist, work.Check{Component: t.Component, Text: task.Title})
			}
			tasks = append(tasks, task)
		}
	}
	return append(tasks, s.roundsOf(p, words)...)
}

// roundsOf makes one task of the checks that a trade does as often in one area.
func (s *Study) roundsOf(p *Plan, words Wording) (rounds []*work.Task) {
	byTitle := map[string]*work.Task{}
	for _, list := range p.Checklists {
		for _, t := range list.Tasks {
			days := max(1, math.Floor(t.Days+1e-6))
			title := words.Round(t.Trade, s.Register.Get(t.Asset).Parent, days)
			round := byTitle[title]
			if round == nil {
				round = &work.Task{Title: title, Trade: t.Trade, Days: days, Parts: []work.Part{}, Last: clock.Never, Due: p.Options.Start}
				byTitle[title], rounds = round, append(rounds, round)
			}
			round.Strict, round.Labour, round.Cost = round.Strict || t.Strict, round.Labour+t.Labour, round.Cost+t.Cost
			round.Checklist = append(round.Checklist, work.Check{Asset: t.Asset, Component: t.Component, Text: words.Task(t)})
		}
	}
	return rounds
}

// Extent returns how much history the study has or, with none, how much life data.
func (s *Study) Extent() (e work.Extent) {
	if r, err := s.RAM(RAMOptions{}); err == nil {
		return work.Extent{Use: r.Fleet.Hours.Operating, Unit: r.Fleet.Unit, Failures: r.Fleet.Failures}
	}
	for _, g := range s.Lives {
		failures, _ := g.Sample.Counts()
		e.Unit, e.Failures = g.Unit, e.Failures+int(failures)
		e.Use += g.Sample.Exposure()
	}
	return e
}

// unranked is the machine code of an asset that has no criticality.
const unranked = 5

// MachineCodes returns a function that gives an asset's code, from 1 to 10: its own
// under the scheme "rime", and otherwise its score in tenths of the highest. An asset
// with none has that of its class or its parent. c may be nil.
func (s *Study) MachineCodes(c *Criticality) func(id string) int {
	codes := map[string]int{}
	for i := 0; c != nil && i < len(c.Items); i++ {
		item := c.Items[i]
		code := 10 * item.Score / c.Items[0].Score
		if k := slices.IndexFunc(item.Factors, func(f scoring.Scored) bool { return f.Name == "machine" }); k >= 0 {
			code = item.Factors[k].Score
		}
		key := asset.LooseKey(item.Entry.Asset)
		codes[key] = max(codes[key], int(min(max(math.Ceil(stats.Number(code).Or(1)-1e-9), 1), 10)))
	}
	return func(id string) int {
		a := s.Register.Get(id)
		code := cmp.Or(codes[asset.LooseKey(id)], codes[asset.LooseKey(cmp.Or(a.Class, id))])
		for ; code == 0 && a.Parent != ""; a = s.Register.Get(a.Parent) {
			code = codes[asset.LooseKey(a.Parent)]
		}
		return cmp.Or(code, unranked)
	}
}
