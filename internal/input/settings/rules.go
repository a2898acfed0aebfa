package settings

import (
	"regexp"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/input/vocabulary"
	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
)

// Rule picks rows by their cells, and keeps only those, leaves them out, or
// gives them another state: "Causa ~ caudal => out_of_service".
type Rule struct {
	Node   *yamlfile.Node
	Tests  []Comparison
	Action RuleAction
	State  history.State

	Used    bool // some table has its columns
	Matched int
}

// RuleAction is what a rule does to the rows that it picks.
type RuleAction uint8

// The actions of a rule.
const (
	keepOnly RuleAction = iota
	Exclude
	Reclassify
)

// Comparison is one condition of a rule, such as "Equipo = B1|B2".
type Comparison struct {
	Column, Operator string
	Values           []string // any of them will do
}

var (
	testPattern = regexp.MustCompile(`^\s*(.+?)\s*(!=|!~|<=|>=|=|~|<|>)=?\s*(.*?)\s*$`)
	andPattern  = regexp.MustCompile(`\s+(?i:and|&&?)\s+`)
)

const ruleExample = `"Causa ~ caudal => out_of_service", "Equipo = B1|B2 => exclude", "Inicio >= 2024-01-01"`

func parseRule(n *yamlfile.Node) (*Rule, error) {
	r := &Rule{Node: n}
	condition := n.Text
	if i := strings.LastIndex(n.Text, "=>"); i >= 0 {
		condition, r.Action = n.Text[:i], Exclude
		if word := vocabulary.CodeKey(n.Text[i+2:]); word != "exclude" && word != "excluir" {
			state, isState := vocabulary.Known().States[word]
			r.Action, r.State = Reclassify, state
			if !isState {
				return nil, n.Refuse(finding.BadChoice, "exclude, "+stateNames())
			}
		}
	}
	for _, part := range andPattern.Split(condition, -1) {
		m := testPattern.FindStringSubmatch(part)
		if m == nil {
			return nil, n.InvalidValue(ruleExample)
		}
		t := Comparison{Column: strings.Trim(m[1], `"'`), Operator: m[2]}
		for value := range strings.SplitSeq(m[3], "|") {
			t.Values = append(t.Values, strings.Trim(strings.TrimSpace(value), `"'`))
		}
		r.Tests = append(r.Tests, t)
	}
	return r, nil
}

// Check refuses a comparison with what is no number, and no date in the order given.
func (r *Rule) Check(order table.DateOrder) error {
	for _, t := range r.Tests {
		_, _, isDate := table.ParseDate(t.Values[0], order)
		_, _, mayBeDate := table.ParseDate(t.Values[0], table.DayFirst)
		_, isPeriod := table.ParsePeriod(t.Values[0])
		if _, isNumber := table.ParseNumber(t.Values[0]); !isDate && !isPeriod && !isNumber &&
			(mayBeDate || strings.ContainsAny(t.Operator, "<>")) {
			return r.Node.InvalidValue(ruleExample)
		}
	}
	return nil
}

func stateNames() string {
	names := make([]string, len(history.States))
	for i, s := range history.States {
		names[i] = s.String()
	}
	return strings.Join(names, ", ")
}
