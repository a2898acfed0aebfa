package ingest

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/study"
)

// Rule picks rows by their cells, and keeps only those, leaves them out, or
// gives them another state: "Causa ~ caudal => out_of_service".
type Rule struct {
	node   *yamlfile.Node
	tests  []test
	action action
	state  history.State

	used    bool // some table has its columns
	matched int
}

type action uint8

const (
	keepOnly action = iota
	exclude
	reclassify
)

type test struct {
	column, operator string
	values           []string // any of them will do
}

var (
	testPattern = regexp.MustCompile(`^\s*(.+?)\s*(!=|!~|<=|>=|=|~|<|>)=?\s*(.*?)\s*$`)
	andPattern  = regexp.MustCompile(`\s+(?i:and|&&?)\s+`)
)

const ruleExample = `"Causa ~ caudal => out_of_service", "Equipo = B1|B2 => exclude", "Inicio >= 2024-01-01"`

func parseRule(n *yamlfile.Node) (*Rule, error) {
	r := &Rule{node: n}
	condition := n.Text
	if i := strings.LastIndex(n.Text, "=>"); i >= 0 {
		condition, r.action = n.Text[:i], exclude
		if word := codeKey(n.Text[i+2:]); word != "exclude" && word != "excluir" {
			state, isState := known().states[word]
			r.action, r.state = reclassify, state
			if !isState {
				return nil, n.Refuse(finding.BadChoice, "exclude, "+stateNames())
			}
		}
	}
	for _, part := range andPattern.Split(condition, -1) {
		m := testPattern.FindStringSubmatch(part)
		if m == nil {
			return nil, n.Bad(ruleExample)
		}
		t := test{column: strings.Trim(m[1], `"'`), operator: m[2]}
		for value := range strings.SplitSeq(m[3], "|") {
			t.values = append(t.values, strings.Trim(strings.TrimSpace(value), `"'`))
		}
		r.tests = append(r.tests, t)
	}
	return r, nil
}

// check refuses a comparison with what is no number, and no date in the order given.
func (r *Rule) check(order table.Order) error {
	for _, t := range r.tests {
		_, _, isDate := table.ParseDate(t.values[0], order)
		_, _, mayBeDate := table.ParseDate(t.values[0], table.DayFirst)
		_, isPeriod := table.ParsePeriod(t.values[0])
		if _, isNumber := table.ParseNumber(t.values[0]); !isDate && !isPeriod && !isNumber &&
			(mayBeDate || strings.ContainsAny(t.operator, "<>")) {
			return r.node.Bad(ruleExample)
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

// tableRule is a rule on the columns of one table.
type tableRule struct {
	*Rule
	checks []func() bool
}

// compileRules prepares the rules whose columns the table has. They are about
// what happened, and so leave the other tables whole.
func (r *reading) compileRules() {
	if r.info.Kind == study.AssetRegister || r.info.Kind == study.CriticalityTable ||
		r.info.Kind == study.RCMWorksheet {
		return
	}
	for _, rule := range r.settings.Rules {
		compiled := tableRule{Rule: rule}
		for _, t := range rule.tests {
			if columns := r.ruleColumns(t.column); columns != nil {
				compiled.checks = append(compiled.checks, r.compileTest(t, columns))
			}
		}
		if len(compiled.checks) == len(rule.tests) {
			rule.used, r.rules = true, append(r.rules, compiled)
		}
	}
}

// ruleColumns finds a column by its header, or by the field it was taken for.
func (r *reading) ruleColumns(name string) []*column {
	if c := r.find(name); c != nil {
		return []*column{c}
	}
	if columns := r.given[field(name)]; len(columns) > 0 {
		return columns
	}
	if i := slices.IndexFunc(r.columns, func(c *column) bool { return string(c.field) == name }); i >= 0 {
		return r.columns[i : i+1]
	}
	return nil
}

func (r *reading) compileTest(t test, columns []*column) func() bool {
	negated := t.operator[0] == '!'
	if order := r.compileOrder(t, columns[0]); order != nil {
		return func() bool {
			sign, ok := order()
			return (ok && strings.Contains(t.operator, []string{"<", "=", ">"}[sign+1])) != negated
		}
	}
	wanted := make([]string, len(t.values))
	for i, value := range t.values {
		wanted[i] = exactKey(value)
	}
	return func() bool {
		text := exactKey(r.joined(columns))
		return slices.ContainsFunc(wanted, func(w string) bool {
			return text == w || w != "" && strings.HasSuffix(t.operator, "~") && strings.Contains(text, w)
		}) != negated
	}
}

// compileOrder returns the comparison of a cell with a date or a number, or nil
// where the test is about text. A day, month or year stands for all of it.
func (r *reading) compileOrder(t test, c *column) func() (sign int, ok bool) {
	if len(t.values) > 1 || strings.HasSuffix(t.operator, "~") {
		return nil
	}
	if date, hasTime, isDate := table.ParseDate(t.values[0], r.settings.Conventions.Order); isDate {
		return func() (int, bool) {
			at, _, status := r.datesOf(c).Read(r.row)
			if !hasTime && at != clock.Never {
				at = at.Midnight()
			}
			return cmp.Compare(at, date), status == table.Read
		}
	}
	number, isNumber := table.ParseNumber(t.values[0])
	if period, isPeriod := table.ParsePeriod(t.values[0]); isPeriod &&
		(c.content == table.Day || !isNumber && strings.ContainsAny(t.operator, "<>")) {
		return func() (int, bool) {
			own, ok := table.ParsePeriod(r.text(c))
			if !ok {
				at, _, status := r.datesOf(c).Read(r.row)
				own.From, ok = at, status == table.Read
			}
			if period.Admits(own.From) {
				return 0, ok
			}
			return cmp.Compare(own.From, period.From), ok
		}
	}
	if !isNumber || !strings.ContainsAny(t.operator, "<>") && (!lengths(c) || slices.Contains(textFields, c.field)) {
		return nil
	}
	return func() (int, bool) {
		value, status := r.numbersOf(c).In(r.row, cmp.Or(c.unit, clock.Hours))
		return cmp.Compare(value, number), status == table.Read
	}
}

func (t tableRule) matches() bool {
	return !slices.ContainsFunc(t.checks, func(check func() bool) bool { return !check() })
}

// applyRules reports whether the row is kept.
func (r *reading) applyRules() bool {
	for _, rule := range r.rules {
		if rule.action != reclassify && rule.matches() == (rule.action == exclude) {
			rule.matched++
			r.reject(finding.Excluded, nil).Value = rule.node.Text
			return false
		}
	}
	return true
}

// ruledState returns the state that the first matching rule gives the row.
func (r *reading) ruledState() (history.State, bool) {
	for _, rule := range r.rules {
		if rule.action == reclassify && rule.matches() {
			rule.matched++
			r.warn(finding.Reclassified, nil).Value = rule.node.Text
			return rule.state, true
		}
	}
	return 0, false
}
