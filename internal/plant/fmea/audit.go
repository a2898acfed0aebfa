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
	at := cmp.Or(m.DecisionRow, m.Row)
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
func (a *audit) reportAt(code *finding.Code, at RowRef) *finding.Finding {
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
		a.checkDescription(i == 0 || w.Modes[i-1].Function != m.Function)
		a.checkRisk(scale, w.HasTasks)
		if w.HasAnswers {
			a.checkAnswers()
		}
		if w.HasTasks {
			a.checkTasks(usage(m))
		}
		a.checkWearOut()
		findings = append(findings, a.findings...)
	}
	if !w.HasAnswers && len(w.Modes) > 0 && w.Modes[0].StatedPolicy == "" {
		findings = append(findings, finding.Finding{Code: finding.NoDecisions, Source: w.Modes[0].Row.Source})
	}
	return findings
}

// checkWearOut reports a task by age for a mode whose stated β shows no wear.
func (a *audit) checkWearOut() {
	if !a.Policy.ByAge() || a.Beta <= 0 {
		return
	}
	if phase := life.PhaseOf(a.Beta); phase == life.EarlyFailures || phase == life.Random {
		a.report(finding.NoWearOut).Number = a.Beta
	}
}

// HasStandard reports whether the mode has a performance standard: in a column of its own, or as a
// figure in its function.
func (m *Mode) HasStandard() bool {
	return m.Standard != "" || strings.ContainsAny(m.Function, "0123456789")
}

func (a *audit) checkDescription(newFunction bool) {
	switch {
	case !newFunction:
	case a.Function == "":
		a.reportAt(finding.MissingFunction, a.Row)
	case !a.HasStandard():
		a.reportAt(finding.FunctionWithoutStandard, a.Row).Value = a.Function
	}
	if a.FunctionalFailure == "" && a.Function != "" {
		a.reportAt(finding.MissingFunctionalFailure, a.Row)
	}
	if a.Effect == "" {
		a.reportAt(finding.MissingEffect, a.Row)
	}
}

func (a *audit) checkRisk(scale Scale, hasTasks bool) {
	columns := []string{"severity", "occurrence", "detection"}
	for i, score := range []float64{a.Severity, a.Occurrence, a.Detection} {
		if score != 0 && (score < 1 || score > scale.Max) {
			f := a.reportAt(finding.OutOfScale, a.Row)
			f.Column = columns[i]
			f.Number = score
			f.Other = "1–" + strconv.Itoa(int(scale.Max))
		}
	}
	if rpn := a.RPN(); rpn > 0 && a.StatedRPN > 0 && math.Abs(rpn-a.StatedRPN) > 0.5 {
		f := a.reportAt(finding.RPNMismatch, a.Row)
		f.Number, f.Limit = rpn, a.StatedRPN
	}
	if a.RPN() >= scale.Threshold && a.FirstTask() == nil && hasTasks && !a.Unsafe() {
		f := a.report(finding.RPNWithoutAction)
		f.Number, f.Limit = a.RPN(), scale.Threshold
	}
}

func (a *audit) checkAnswers() {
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
		name := QuestionCodes[i]
		choosesTask := name == "H1" || name == "H2" || name == "H3" || name == "S4" || name == "H4" && !evident
		if *answer == Yes && choosesTask {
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

func (a *audit) checkTasks(usage clock.Span) {
	task := a.FirstTask()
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
		case t.IsPlaceholder:
		case t.Interval.Kind == NotUnderstood:
			a.reportAt(finding.IntervalNotUnderstood, t.Row).Value = t.Interval.Text
		case t.Interval.Kind == NoInterval && a.Policy.Scheduled():
			a.reportAt(finding.MissingInterval, t.Row).Value = t.Text
		case t.Interval.Kind == Tied && t.Interval.TiedTo == "":
			a.reportAt(finding.IntervalUntied, t.Row).Value = t.Interval.Text
		}
	}
	if a.PF.IsSet() && task != nil && (a.Policy == OnCondition || a.Policy == Combination || a.Policy == "") {
		a.checkPFInterval(usage)
	}
}

// checkPFInterval checks that the most frequent task sees a failure coming with time left to act.
func (a *audit) checkPFInterval(usage clock.Span) {
	var soonest *Task
	var best detectionTimes
	for _, t := range a.Tasks {
		if t.Interval.Kind == Continuous {
			return
		}
		times, ok := a.detectionTimes(t, usage)
		if ok && (soonest == nil || times.interval/times.pf < best.interval/best.pf) {
			soonest, best = t, times
		}
	}
	const rounding = 1e-9
	switch task := a.FirstTask(); {
	case soonest == nil && task.Interval.Every.IsSet():
		a.reportAt(finding.UnitsDiffer, task.Row).Value = task.Interval.Text
	case soonest != nil && (best.interval >= best.pf*(1-rounding) || best.interval+best.action > best.pf*(1+rounding)):
		f := a.reportAt(finding.IntervalExceedsPF, soonest.Row)
		f.Value = soonest.Interval.Text
		f.Number = a.PF.Amount
		f.Other = "unit." + string(cmp.Or(a.PF.Unit, clock.Hours))
	}
}

// detectionTimes is a task's interval, the P-F interval and the time needed to act, in one unit.
type detectionTimes struct{ interval, pf, action float64 }

// detectionTimes looks for a unit in which both the task's interval and the P-F interval can be told.
func (a *audit) detectionTimes(t *Task, usage clock.Span) (times detectionTimes, ok bool) {
	for _, unit := range []clock.Unit{usage.Unit, a.PF.Unit, t.Interval.Every.Unit} {
		perYear := 0.0
		if unit == usage.Unit {
			perYear = usage.Amount
		}
		times = detectionTimes{
			interval: t.Interval.In(unit, perYear),
			pf:       a.PF.In(unit, perYear),
			action:   a.ActionTime.In(unit, perYear),
		}
		if unit != clock.NoUnit && times.interval > 0 && times.pf > 0 {
			return times, true
		}
	}
	return detectionTimes{}, false
}

// Question counts the modes that answer one of the seven questions.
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
		d, task := m.Decide(), m.FirstTask()
		hasInterval := task != nil && task.Interval.Kind != NoInterval && task.Interval.Kind != NotUnderstood
		complete := d.Policy != "" && (!d.Policy.Scheduled() || hasInterval)
		answers := []bool{
			m.Function != "" && m.HasStandard(),
			m.FunctionalFailure != "",
			m.Name != "",
			m.Effect != "",
			d.Consequence != "",
			d.Policy != "" && (complete || !d.Policy.Proactive()),
		}
		if !d.Policy.Proactive() { // only then is a default action needed
			answers = append(answers, complete && (task != nil || !m.Unsafe()))
		}
		for i, answered := range answers {
			questions[i].Of++
			if answered {
				questions[i].Answered++
			}
		}
	}
	return questions
}
