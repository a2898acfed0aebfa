package fmea

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/stats/life"
)

// Finding starts a finding about the mode's decision.
func (m *Mode) Finding(code *finding.Code) finding.Finding {
	at := cmp.Or(m.Decided, m.Row)
	return finding.Finding{Code: code, Source: at.Source, Row: at.Row, Subject: m.Code}
}

// audit gathers the findings of one mode.
type audit struct {
	*Mode
	Decision
	findings []finding.Finding
}

func (a *audit) report(code *finding.Code) *finding.Finding {
	a.findings = append(a.findings, a.Finding(code))
	return &a.findings[len(a.findings)-1]
}

// reportAt is report, for something on another row than the decision.
func (a *audit) reportAt(code *finding.Code, at Place) *finding.Finding {
	f := a.report(code)
	f.Source, f.Row = at.Source, at.Row
	return f
}

// Audit finds what the worksheet alone shows to be wrong. usage returns how
// much a mode's asset runs in a year, and in what unit; 0 if that is unknown.
func (w *Worksheet) Audit(scale Scale, usage func(*Mode) clock.Span) []finding.Finding {
	var findings []finding.Finding
	for i, m := range w.Modes {
		a := &audit{Mode: m, Decision: m.Decide()}
		a.description(i == 0 || w.Modes[i-1].Function != m.Function)
		a.risk(scale, w.HasTasks)
		if w.HasAnswers {
			a.answers()
		}
		if w.HasTasks {
			a.tasks(usage(m))
		}
		if a.Policy.ByAge() && m.Beta > 0 &&
			(life.PhaseOf(m.Beta) == life.EarlyFailures || life.PhaseOf(m.Beta) == life.Random) {
			a.report(finding.NoWearOut).Number = m.Beta
		}
		findings = append(findings, a.findings...)
	}
	if !w.HasAnswers && len(w.Modes) > 0 && w.Modes[0].StatedPolicy == "" {
		findings = append(findings, finding.Finding{Code: finding.NoDecisions, Source: w.Modes[0].Row.Source})
	}
	return findings
}

// HasStandard reports whether the function says how well it must be done, which
// is taken to need a figure.
func (m *Mode) HasStandard() bool {
	return m.Standard != "" || strings.ContainsAny(m.Function, "0123456789")
}

func (a *audit) description(newFunction bool) {
	switch {
	case !newFunction:
	case a.Function == "":
		a.reportAt(finding.MissingFunction, a.Row)
	case !a.HasStandard():
		a.reportAt(finding.NoStandard, a.Row).Value = a.Function
	}
	if a.FunctionalFailure == "" && a.Function != "" {
		a.reportAt(finding.MissingFailure, a.Row)
	}
	if a.Effect == "" {
		a.reportAt(finding.MissingEffect, a.Row)
	}
}

func (a *audit) risk(scale Scale, hasTasks bool) {
	for i, score := range []float64{a.Severity, a.Occurrence, a.Detection} {
		if score != 0 && (score < 1 || score > scale.Top) {
			f := a.reportAt(finding.OutOfScale, a.Row)
			f.Column, f.Number, f.Other = []string{"severity", "occurrence", "detection"}[i],
				score, "1–"+strconv.Itoa(int(scale.Top))
		}
	}
	if rpn := a.RPN(); rpn > 0 && a.StatedRPN > 0 && math.Abs(rpn-a.StatedRPN) > 0.5 {
		f := a.reportAt(finding.RPNMismatch, a.Row)
		f.Number, f.Limit = rpn, a.StatedRPN
	}
	if a.RPN() >= scale.Threshold && a.Task() == nil && hasTasks && !a.Unsafe() {
		f := a.report(finding.RPNWithoutAction)
		f.Number, f.Limit = a.RPN(), scale.Threshold
	}
}

func (a *audit) answers() {
	if len(a.Missing) > 0 {
		a.report(finding.MissingAnswers).Value = strings.Join(a.Missing, ", ")
	}
	all := a.Answers
	evident := a.Consequence != Hidden && a.Consequence != ""
	if evident && (all.H4 == Yes || a.StatedPolicy == FailureFinding) {
		a.report(finding.EvidentFailureFinding)
	}
	var chosen []string
	for i, answer := range all.All() {
		if name := Questions[i]; *answer == Yes && len(name) == 2 && name != "H5" && !(name == "H4" && evident) {
			chosen = append(chosen, name)
		}
	}
	switch {
	case len(chosen) > 1 && all.S4 != Yes:
		a.report(finding.ContradictoryAnswers).Value = strings.Join(chosen, ", ")
	case all.H5 == Yes && evident:
		a.report(finding.ContradictoryAnswers).Value = "H, H5"
	case all.S4 == Yes && a.Consequence != "" && !a.Unsafe():
		a.report(finding.ContradictoryAnswers).Value = "S, E, S4"
	}
	if a.StatedConsequence != "" && a.StatedConsequence != a.Consequence {
		f := a.report(finding.StatedOtherwise)
		f.Value, f.Other = "consequence."+string(a.Consequence), "consequence."+string(a.StatedConsequence)
	}
	if a.StatedPolicy != "" && a.StatedPolicy != a.Policy {
		f := a.report(finding.StatedOtherwise)
		f.Value, f.Other = "policy."+string(a.Policy), "policy."+string(a.StatedPolicy)
	}
}

func (a *audit) tasks(usage clock.Span) {
	task := a.Task()
	switch {
	case a.Unsafe() && (task == nil || a.Policy == RunToFailure || a.StatedPolicy == RunToFailure):
		a.report(finding.UnsafeRunToFailure)
	case task == nil && a.Policy.Scheduled():
		a.report(finding.MissingTask).Value = "policy." + string(a.Policy)
	case task != nil && a.Policy == RunToFailure && task.Interval.Kind == Regular:
		a.report(finding.NeedlessTask).Value = task.Text
	}
	for _, t := range a.Tasks {
		switch {
		case t.None:
		case t.Interval.Kind == NotUnderstood:
			a.reportAt(finding.IntervalUnknown, t.Row).Value = t.Interval.Text
		case t.Interval.Kind == NoInterval && a.Policy.Scheduled():
			a.reportAt(finding.MissingInterval, t.Row).Value = t.Text
		case t.Interval.Kind == Tied && t.Interval.TiedTo == "":
			a.reportAt(finding.IntervalUntied, t.Row).Value = t.Interval.Text
		}
	}
	if a.PF.Given() && task != nil && (a.Policy == OnCondition || a.Policy == Combination || a.Policy == "") {
		a.warning(usage)
	}
}

// warning checks that the most frequent task sees a failure coming in time.
func (a *audit) warning(usage clock.Span) {
	var soonest *Task
	var interval, pf, action float64
	for _, t := range a.Tasks {
		if t.Interval.Kind == Continuous {
			return
		}
		for _, unit := range []clock.Unit{usage.Unit, a.PF.Unit, t.Interval.Every.Unit} {
			perYear := 0.0
			if unit == usage.Unit {
				perYear = usage.Amount
			}
			if every, warned := t.Interval.In(unit, perYear), a.PF.In(unit, perYear); unit != clock.NoUnit &&
				every > 0 && warned > 0 {
				if soonest == nil || every/warned < interval/pf {
					soonest, interval, pf, action = t, every, warned, a.ActionTime.In(unit, perYear)
				}
				break
			}
		}
	}
	switch task := a.Task(); {
	case soonest == nil && task.Interval.Every.Given():
		a.reportAt(finding.UnitsDiffer, task.Row).Value = task.Interval.Text
	case soonest != nil && (interval >= pf*(1-1e-9) || interval+action > pf*(1+1e-9)):
		f := a.reportAt(finding.IntervalExceedsPF, soonest.Row)
		f.Value, f.Number, f.Other = soonest.Interval.Text, a.PF.Amount, "unit."+string(cmp.Or(a.PF.Unit, clock.Hours))
	}
}

// Question is how well one of the seven questions is answered.
type Question struct {
	Number   int `json:"number"`
	Answered int `json:"answered"`
	Of       int `json:"of"` // the modes to which it applies
}

// SevenQuestions counts the modes that answer each question of SAE JA1011:
// function and standard, functional failure, mode, effect, consequence,
// proactive task, and default action where no proactive task will do.
func (w *Worksheet) SevenQuestions() []Question {
	questions := make([]Question, 7)
	for i := range questions {
		questions[i].Number = i + 1
	}
	for _, m := range w.Modes {
		d, task := m.Decide(), m.Task()
		complete := d.Policy != "" && (!d.Policy.Scheduled() ||
			task != nil && task.Interval.Kind != NoInterval && task.Interval.Kind != NotUnderstood)
		for i, answered := range []bool{
			m.Function != "" && m.HasStandard(), m.FunctionalFailure != "", m.Name != "",
			m.Effect != "", d.Consequence != "",
			d.Policy != "" && (complete || !d.Policy.Proactive()), complete && (task != nil || !m.Unsafe()),
		} {
			if i == 6 && d.Policy.Proactive() {
				continue
			}
			questions[i].Of++
			if answered {
				questions[i].Answered++
			}
		}
	}
	return questions
}
