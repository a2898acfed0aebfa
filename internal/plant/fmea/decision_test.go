package fmea

import (
	"slices"
	"strings"
	"testing"

	"github.com/confia-rcm/confia/internal/testkit"
)

// answered returns answers from two lists of questions: those answered yes, and those answered no.
func answered(yes, no string) Answers {
	var a Answers
	for answer, questions := range map[Answer]string{Yes: yes, No: no} {
		for question := range strings.FieldsSeq(questions) {
			*a.All()[slices.Index(QuestionCodes, question)] = answer
		}
	}
	return a
}

// The cases are the rows of the decision table in docs/methods.md.
func TestWhereTheAnswersLead(t *testing.T) {
	for _, c := range []struct {
		yes, no     string
		consequence Consequence
		policy      Policy
		unsafe      bool
		missing     []string
	}{
		{yes: "H4", no: "H H1 H2 H3", consequence: Hidden, policy: FailureFinding},
		{yes: "H5", no: "H H1 H2 H3 H4", consequence: Hidden, policy: Redesign, unsafe: true},
		{no: "H H1 H2 H3 H4 H5", consequence: Hidden, policy: RunToFailure},
		{yes: "H S S4", no: "H1 H2 H3", consequence: Safety, policy: Combination, unsafe: true},
		{yes: "H E", no: "S H1 H2 H3 S4", consequence: Environmental, policy: Redesign, unsafe: true},
		{yes: "H O H1", no: "S E", consequence: Operational, policy: OnCondition},
		{yes: "H H2", no: "S E O H1", consequence: NonOperational, policy: Restoration},
		{yes: "H O H3", no: "S E H1 H2", consequence: Operational, policy: Discard},
		{yes: "H O", no: "S E H1 H2 H3", consequence: Operational, policy: RunToFailure},
		{yes: "H O H3", no: "S E", consequence: Operational, policy: Discard, missing: []string{"H1", "H2"}},
	} {
		t.Run("yes to "+c.yes+", no to "+c.no, func(t *testing.T) {
			m := &Mode{Answers: answered(c.yes, c.no)}
			d := m.Decide()
			testkit.Equal(t, "consequence", d.Consequence, c.consequence)
			testkit.Equal(t, "policy", d.Policy, c.policy)
			testkit.Equal(t, "unsafe", m.Unsafe(), c.unsafe)
			testkit.EqualSlices(t, "missing", d.Missing, c.missing)
		})
	}
}

func TestAStatedDecisionFillsInButNeverOverrules(t *testing.T) {
	m := &Mode{StatedConsequence: Safety, StatedPolicy: Discard}
	d := m.Decide()
	testkit.Equal(t, "consequence", d.Consequence, Safety)
	testkit.Equal(t, "policy", d.Policy, Discard)
	testkit.EqualSlices(t, "missing", d.Missing, nil)

	m.Answers = answered("H O H1", "S E")
	testkit.Equal(t, "consequence by the answers", m.Decide().Consequence, Operational)
	testkit.Equal(t, "policy by the answers", m.Decide().Policy, OnCondition)
}

// Path asks the questions one by one, and Decide reads them all at once.
func TestEveryPathEndsInACompleteDecision(t *testing.T) {
	ends := 0
	var follow func(a Answers)
	follow = func(a Answers) {
		_, next := a.Path()
		if next == "" {
			ends++
			d := (&Mode{Answers: a}).Decide()
			if d.Consequence == "" || d.Policy == "" || len(d.Missing) > 0 {
				t.Errorf("%+v leads to %+v", a, d)
			}
			return
		}
		for _, answer := range []Answer{Yes, No} {
			*a.All()[slices.Index(QuestionCodes, next)] = answer
			follow(a)
		}
	}
	follow(Answers{})
	// Six ends for a hidden failure, five each for safety and the environment, and four for each of the others.
	testkit.Equal(t, "ends", ends, 6+2*5+2*4)
}
