package rcm

import (
	"cmp"

	"github.com/confia-rcm/confia/internal/analysis/interval"
	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/stats/policy"
)

// Evidence is what the history says of a mode's decision.
type Evidence struct {
	Link lives.Link `json:"link"`
	// Shared is true when other modes have the same lives, which are then no
	// evidence about any one of them.
	Shared      bool         `json:"shared"`
	Verdict     Verdict      `json:"verdict"`
	Ground      Ground       `json:"reason"`
	Reliability stats.Number `json:"reliability"` // at the task's interval
	Fit         *lives.Fit   `json:"fit"`
}

// Verdict is how a decision stands against the history.
type Verdict string

// The verdicts.
const (
	Supported    Verdict = "supported"
	Contradicted Verdict = "contradicted"
	Inconclusive Verdict = "inconclusive"
)

// Ground is the reason for a verdict or a proposal.
type Ground string

// The reasons. For a fit whose shape must not be used, it is the interval.Objection.
const (
	GroundNoFit      Ground = "no_fit"
	GroundShared     Ground = "shared"
	GroundUnclear    Ground = "unclear" // the bounds on β allow wear-out and its absence
	GroundUndecided  Ground = "undecided"
	GroundUntestable Ground = "untestable" // times between failures cannot test this policy
	GroundWear       Ground = "wear_out"
	GroundNoWear     Ground = "no_wear_out"
	GroundTooLate    Ground = "too_late" // most fail before the task
	GroundTooCostly  Ground = "too_costly"
	GroundPays       Ground = "replacement_pays"
	GroundNoSaving   Ground = "no_saving"
	GroundNoCosts    Ground = "no_costs"
	GroundTested     Ground = "tested_enough"
	GroundUntested   Ground = "tested_too_seldom"
	GroundWarning    Ground = "gives_warning"
	GroundUnsafe     Ground = "unsafe"
)

// Proposal is a policy for a mode that has none. It is never a decision.
type Proposal struct {
	Policy   fmea.Policy `json:"policy"`
	Interval clock.Span  `json:"interval,omitzero"`
	Ground   Ground      `json:"reason"`
}

// Defaults where the worksheet does not say: the share of the time that a
// hidden function may be down, and the saving that is worth a change of policy.
const (
	allowedUnavailability = 0.05
	clearSaving           = 0.05
)

// assess sets a mode's decision against its evidence and costs, and proposes one
// where it has none. It returns what that adds to the audit.
func assess(b *lives.Builder, m *Mode) []finding.Finding {
	d, unit := m.Life()
	if task := m.Task(); d != nil && m.FailureCost > 0 && len(m.Tasks) > 0 && cmp.Or(task, m.Tasks[0]).Cost > 0 {
		m.Economics = economics(b, m, unit)
	}
	taskInterval := m.IntervalIn(unit)
	costly := m.checkCost(d, taskInterval)
	if e := m.Evidence; e != nil {
		if m.Decision.Policy.ByAge() && e.Fit.Status == lives.OK && taskInterval > 0 {
			e.Reliability = stats.Number(life.Reliability(e.Fit.Model.Dist, taskInterval))
		}
		e.Verdict, e.Ground = m.judge(taskInterval, costly, b.Confidence)
		m.auditEvidence()
	}
	if m.UsableFit() == nil {
		m.checkInterval(d, taskInterval)
	}
	if m.Policy == nil {
		m.Proposal = m.propose(d, unit)
	}
	return m.findings
}

func (m *Mode) report(code *finding.Code, number, limit float64) {
	f := m.Finding(code)
	f.Number, f.Limit = number, limit
	m.findings = append(m.findings, f)
}

// checkCost reports a task that costs more than the failures it prevents. Where
// safety or a hidden function is at stake, money does not decide.
func (m *Mode) checkCost(d life.Distribution, taskInterval float64) bool {
	task := m.Task()
	if d == nil || taskInterval == 0 || task.Cost == 0 || m.FailureCost == 0 || m.Unsafe() ||
		m.Decision.Consequence == fmea.Hidden {
		return false
	}
	// An inspection is given the benefit of preventing every failure.
	with := task.Cost / taskInterval
	without := m.FailureCost / d.Mean()
	if m.Decision.Policy.ByAge() {
		tasks, failures := interval.ReplacementRates(policy.Age, d, taskInterval)
		with = task.Cost*tasks + m.FailureCost*failures
	}
	if with <= without*(1+interval.MinSaving) {
		return false
	}
	m.report(finding.TaskTooCostly, 100*(with/without-1), 0)
	return true
}

// minReliability returns the least reliability allowed at the interval of an age-based task.
func (m *Mode) minReliability() float64 {
	if m.Unsafe() {
		return 0.95
	}
	return 0.5
}

// checkInterval sets the interval against the worksheet's own life.
func (m *Mode) checkInterval(d life.Distribution, taskInterval float64) {
	p := m.Decision.Policy
	switch {
	case d == nil || taskInterval == 0:
	case p.ByAge() && m.Eta.Given() && life.Reliability(d, taskInterval) < m.minReliability():
		m.report(finding.IntervalTooLong, 100*life.CDF(d, taskInterval), 0)
	case p == fmea.FailureFinding && policy.HiddenUnavailability(d.Mean(), taskInterval) > allowedUnavailability:
		m.report(finding.TestedTooSeldom, 100*policy.HiddenUnavailability(d.Mean(), taskInterval), 0)
	}
}

func (m *Mode) judge(taskInterval float64, costly bool, confidence float64) (Verdict, Ground) {
	e, p := m.Evidence, m.Decision.Policy
	switch {
	case e.Shared && e.Fit.Failures == 0:
		return Inconclusive, GroundNoFit
	case e.Shared:
		return Inconclusive, GroundShared
	case p == fmea.FailureFinding && taskInterval > 0:
		return m.judgeTest(taskInterval, confidence)
	case e.Fit.SetAside():
		return Inconclusive, Ground(interval.ObjectionOf(e.Fit))
	case e.Fit.Status != lives.OK:
		return Inconclusive, GroundNoFit
	case p == "":
		return Inconclusive, GroundUndecided
	case p == fmea.Redesign || p == fmea.Combination || p == fmea.FailureFinding:
		return Inconclusive, GroundUntestable
	case p.ByAge() && m.Wear() == WearAbsent:
		return Contradicted, GroundNoWear
	case costly && (p == fmea.OnCondition || m.Wear() == WearShown):
		return Contradicted, GroundTooCostly
	case m.Wear() == WearUnknown:
		return Inconclusive, GroundUnclear
	case m.Wear() == WearAbsent: // nothing done by age could do better
		return Supported, GroundNoWear
	case p.ByAge() && float64(e.Reliability) < m.minReliability():
		return Contradicted, GroundTooLate
	case p.ByAge():
		return Supported, GroundWear
	case p == fmea.OnCondition:
		return Inconclusive, GroundUntestable
	case m.Economics == nil:
		return Inconclusive, GroundNoCosts
	case m.Economics.NotAdvised == interval.UnlikelyToPay:
		return Inconclusive, GroundUnclear
	case m.Economics.Saving >= clearSaving:
		return Contradicted, GroundPays
	}
	return Supported, GroundNoSaving
}

// judgeTest compares a hidden function's unavailability, at both bounds of its MTBF, with that allowed.
func (m *Mode) judgeTest(taskInterval, confidence float64) (Verdict, Ground) {
	failures, use := m.Evidence.Fit.Exposure()
	mtbf, _ := stats.MeanLifeBounds(use, failures, confidence) // open with an error
	switch {
	case mtbf.Lower.Defined() &&
		policy.HiddenUnavailability(float64(mtbf.Lower), taskInterval) <= allowedUnavailability:
		return Supported, GroundTested
	case mtbf.Upper.Defined() && policy.HiddenUnavailability(float64(mtbf.Upper), taskInterval) > allowedUnavailability:
		return Contradicted, GroundUntested
	}
	return Inconclusive, GroundNoFit
}

func (m *Mode) auditEvidence() {
	e, fit := m.Evidence, m.UsableFit()
	switch {
	case fit == nil:
		return
	case e.Verdict == Contradicted && e.Ground == GroundNoWear:
		m.report(finding.NoWearOut, float64(fit.Value(life.Beta)), 0)
	case e.Ground == GroundTooLate:
		m.report(finding.IntervalTooLong, 100*float64(1-e.Reliability), 0)
	}
	if m.Beta > 0 && !fit.Interval(life.Beta).Holds(m.Beta) {
		m.report(finding.ShapeContradicted, float64(fit.Value(life.Beta)), m.Beta)
	}
}

// propose answers the RCM decision diagram from the evidence. It returns nil where
// there is too little.
func (m *Mode) propose(d life.Distribution, unit clock.Unit) *Proposal {
	at := func(t float64) clock.Span { return clock.Span{Amount: t, Unit: unit} }
	wears := m.Wear() == WearShown
	hidden := m.Decision.Consequence == fmea.Hidden
	switch {
	case m.PF.Given():
		return &Proposal{fmea.OnCondition, clock.Span{Amount: m.PF.Amount / 2, Unit: m.PF.Unit}, GroundWarning}
	case wears && d != nil && m.Unsafe():
		return &Proposal{fmea.Discard, at(d.Quantile(0.01)), GroundUnsafe}
	case wears && m.Economics != nil && m.Economics.Saving >= clearSaving:
		return &Proposal{fmea.Discard, at(float64(m.Economics.Interval)), GroundPays}
	case wears && m.Economics != nil:
		return &Proposal{Policy: fmea.RunToFailure, Ground: GroundNoSaving}
	case wears && d != nil:
		return &Proposal{fmea.Discard, at(d.Quantile(0.1)), GroundWear}
	case hidden && d != nil:
		return &Proposal{fmea.FailureFinding, at(policy.TestInterval(d.Mean(), allowedUnavailability)), GroundTested}
	case m.Wear() == WearAbsent && m.Unsafe():
		return &Proposal{Policy: fmea.Redesign, Ground: GroundNoWear}
	case m.Wear() == WearAbsent && !hidden:
		return &Proposal{Policy: fmea.RunToFailure, Ground: GroundNoWear}
	}
	return nil
}
