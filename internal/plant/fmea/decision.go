package fmea

import (
	"cmp"
	"slices"
)

// Answer is the reply to one question of the decision diagram.
type Answer string

// The answers.
const (
	Unanswered Answer = ""
	Yes        Answer = "yes"
	No         Answer = "no"
)

// Answers are the replies for one mode, under the diagram's customary names.
type Answers struct {
	H  Answer `json:"H,omitempty"`  // is the failure evident?
	S  Answer `json:"S,omitempty"`  // could it hurt someone?
	E  Answer `json:"E,omitempty"`  // could it harm the environment?
	O  Answer `json:"O,omitempty"`  // does it affect operations?
	H1 Answer `json:"H1,omitempty"` // is an on-condition task feasible and worth doing?
	H2 Answer `json:"H2,omitempty"` // a scheduled restoration?
	H3 Answer `json:"H3,omitempty"` // a scheduled discard?
	H4 Answer `json:"H4,omitempty"` // a failure-finding task?
	H5 Answer `json:"H5,omitempty"` // could the multiple failure affect safety or the environment?
	S4 Answer `json:"S4,omitempty"` // is a combination of tasks feasible and worth doing?
}

// QuestionCodes lists the codes of the questions, in the order of Answers.All.
var QuestionCodes = []string{"H", "S", "E", "O", "H1", "H2", "H3", "H4", "H5", "S4"}

// All returns the answers in the order of a decision sheet.
func (a *Answers) All() []*Answer {
	return []*Answer{&a.H, &a.S, &a.E, &a.O, &a.H1, &a.H2, &a.H3, &a.H4, &a.H5, &a.S4}
}

// Consequence is the way in which a failure matters; "" where it is not known.
type Consequence string

// The consequences.
const (
	Hidden         Consequence = "hidden"
	Safety         Consequence = "safety"
	Environmental  Consequence = "environmental"
	Operational    Consequence = "operational"
	NonOperational Consequence = "non_operational"
)

// Consequences lists them.
var Consequences = []Consequence{Hidden, Safety, Environmental, Operational, NonOperational}

// Policy is what is done about a mode; "" where it is not decided.
type Policy string

// The policies: three proactive ones, and then the default actions.
const (
	OnCondition    Policy = "on_condition"
	Restoration    Policy = "restoration"
	Discard        Policy = "discard"
	FailureFinding Policy = "failure_finding"
	Combination    Policy = "combination"
	Redesign       Policy = "redesign"
	RunToFailure   Policy = "run_to_failure"
)

// Policies lists them.
var Policies = []Policy{OnCondition, Restoration, Discard, FailureFinding, Combination, Redesign, RunToFailure}

// ByAge reports whether the policy acts at a set age, whatever the condition.
func (p Policy) ByAge() bool { return p == Restoration || p == Discard }

// Proactive reports whether the policy acts before the failure.
func (p Policy) Proactive() bool { return p == OnCondition || p.ByAge() }

// Scheduled reports whether the policy needs a task and an interval.
func (p Policy) Scheduled() bool { return p.Proactive() || p == FailureFinding || p == Combination }

// Decision is where the diagram leads.
type Decision struct {
	Consequence Consequence
	Policy      Policy
	// Missing names the questions on the way that have no answer.
	Missing []string
}

// Decide follows the decision diagram. A question with no answer is passed over, and listed in
// Missing. Where the answers give no consequence or no policy, the one that the worksheet states is
// taken.
func (m *Mode) Decide() Decision {
	a := m.Answers
	var d Decision
	// is also notes a question that has no answer.
	is := func(name string, answer, wanted Answer) bool {
		if answer == Unanswered {
			d.Missing = append(d.Missing, name)
		}
		return answer == wanted
	}
	switch {
	case is("H", a.H, No):
		d.Consequence = Hidden
	case is("S", a.S, Yes):
		d.Consequence = Safety
	case is("E", a.E, Yes):
		d.Consequence = Environmental
	case is("O", a.O, Yes):
		d.Consequence = Operational
	case a.O == No:
		d.Consequence = NonOperational
	case m.StatedConsequence != "":
		d.Consequence, d.Missing = m.StatedConsequence, nil
	}
	asked := len(d.Missing)
	switch {
	case is("H1", a.H1, Yes):
		d.Policy = OnCondition
	case is("H2", a.H2, Yes):
		d.Policy = Restoration
	case is("H3", a.H3, Yes):
		d.Policy = Discard
	case d.Consequence == "", cmp.Or(a.H1, a.H2, a.H3, a.H4, a.H5, a.S4) == Unanswered:
		d.Policy = m.StatedPolicy
		if d.Policy != "" {
			d.Missing = d.Missing[:asked]
		}
	case d.Consequence == Hidden && is("H4", a.H4, Yes):
		d.Policy = FailureFinding
	case d.Consequence == Hidden && is("H5", a.H5, Yes):
		d.Policy = Redesign
	case d.Consequence != Safety && d.Consequence != Environmental:
		d.Policy = RunToFailure
	case is("S4", a.S4, Yes):
		d.Policy = Combination
	default:
		d.Policy = Redesign
	}
	return d
}

// Path follows the diagram as far as the answers go. It returns the questions that were
// answered on the way, and the next one to ask, or "" where the diagram has ended.
func (a Answers) Path() (answered []string, next string) {
	for next = "H"; next != ""; {
		answer := *a.All()[slices.Index(QuestionCodes, next)]
		if answer == Unanswered {
			break
		}
		answered = append(answered, next)
		next = a.nextQuestion(next, answer == Yes)
	}
	return answered, next
}

func (a Answers) nextQuestion(question string, yes bool) string {
	switch {
	case question == "H" && yes:
		return "S"
	case question == "H", question == "O", (question == "S" || question == "E") && yes:
		return "H1"
	case yes: // a task was found, or the last question answered
		return ""
	case question == "H3" && a.H == No:
		return "H4"
	case question == "H3" && (a.S == Yes || a.E == Yes):
		return "S4"
	}
	return afterNo[question]
}

// afterNo has the question that follows a no, where that does not depend on other answers.
var afterNo = map[string]string{"S": "E", "E": "O", "H1": "H2", "H2": "H3", "H4": "H5"}

// Unsafe reports whether safety or the environment is at stake.
func (m *Mode) Unsafe() bool {
	c := m.Decide().Consequence
	return c == Safety || c == Environmental ||
		c == Hidden && (m.Answers.H5 == Yes || m.Answers.S == Yes || m.Answers.E == Yes)
}
