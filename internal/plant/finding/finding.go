// Package finding holds what the user should know about their data, as a code
// with values and a source row. The words are added later, in their language.
package finding

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/stats"
)

// Source is one table: a file, or a sheet of a workbook.
type Source struct {
	File  string `json:"file"`
	Sheet string `json:"sheet,omitempty"`
}

// ManualEntriesFile is the Source.File of the events that were typed in. Their Row is the event's number.
const ManualEntriesFile = "entries"

func (s Source) String() string {
	if s.Sheet == "" {
		return s.File
	}
	return s.File + " [" + s.Sheet + "]"
}

// Finding is one thing to tell the user. Which values it has depends on its code.
type Finding struct {
	Code      *Code  `json:"code"`
	Source    Source `json:"source,omitzero"`
	Row       int    `json:"row,omitzero"`     // as a spreadsheet shows it; 0 where it is about no one row
	RowIsLine bool   `json:"in_text,omitzero"` // Row is a line of a text, not a row of a table

	Subject  string  `json:"subject,omitzero"` // the asset, group or failure mode
	Column   string  `json:"column,omitzero"`
	Value    string  `json:"value,omitzero"`
	Other    string  `json:"other,omitzero"` // a second value, or a list
	OtherRow int     `json:"other_row,omitzero"`
	Count    int     `json:"count,omitzero"`
	Number   float64 `json:"-"`
	Limit    float64 `json:"-"`
}

// findingFields is a Finding without its methods.
type findingFields Finding

// storedFinding is a finding as a database keeps it.
type storedFinding struct {
	findingFields
	Code   string       `json:"code"`
	Number stats.Number `json:"number,omitzero"`
	Limit  stats.Number `json:"limit,omitzero"`
}

// MarshalJSON writes the code by its name.
func (f Finding) MarshalJSON() ([]byte, error) {
	return json.Marshal(storedFinding{findingFields(f), f.Code.Name, stats.Number(f.Number), stats.Number(f.Limit)})
}

// UnmarshalJSON reads what MarshalJSON writes. Databases hold findings, so a code must never be
// removed.
func (f *Finding) UnmarshalJSON(text []byte) error {
	var s storedFinding
	if err := json.Unmarshal(text, &s); err != nil {
		return fmt.Errorf("reading a finding: %w", err)
	}
	i := slices.IndexFunc(Codes, func(c *Code) bool { return c.Name == s.Code })
	if i < 0 {
		return fmt.Errorf("unknown finding %q", s.Code)
	}
	*f = Finding(s.findingFields)
	f.Code = Codes[i]
	f.Number, f.Limit = float64(s.Number), float64(s.Limit)
	return nil
}

// Refusal is the error of input that cannot be used.
type Refusal []Finding

// Refuse returns an error made of findings.
func Refuse(findings ...Finding) error { return Refusal(findings) }

func (r Refusal) Error() string {
	parts := make([]string, len(r))
	for i, f := range r {
		parts[i] = fmt.Sprintf("%s %s:%d %s %s %s", f.Code.Name, f.Source, f.Row, f.Column, f.Value, f.Other)
	}
	return strings.Join(parts, "; ")
}

// Sort orders findings by table and row.
func Sort(findings []Finding) {
	order := make([]int, len(findings)) // findings are too large to move about
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int {
		a, b := &findings[i], &findings[j]
		if a.Source != b.Source {
			return cmp.Or(cmp.Compare(a.Source.File, b.Source.File), cmp.Compare(a.Source.Sheet, b.Source.Sheet))
		}
		return cmp.Or(a.Row-b.Row, i-j)
	})
	for to, from := range order {
		for from < to { // it was swapped away
			from = order[from]
		}
		findings[to], findings[from] = findings[from], findings[to]
		order[to] = from
	}
}

// Group is the findings of one code.
type Group struct {
	Code     *Code
	Findings []Finding
}

// ByCode groups findings, the gravest first.
func ByCode(findings []Finding) []Group {
	var groups []Group
	index, counts := map[*Code]int{}, map[*Code]int{}
	for i := range findings {
		counts[findings[i].Code]++
	}
	for _, f := range findings {
		i, seen := index[f.Code]
		if !seen {
			i = len(groups)
			index[f.Code] = i
			groups = append(groups, Group{f.Code, make([]Finding, 0, counts[f.Code])})
		}
		groups[i].Findings = append(groups[i].Findings, f)
	}
	slices.SortStableFunc(groups, func(a, b Group) int { return cmp.Compare(b.Code.Severity, a.Code.Severity) })
	return groups
}

// Distinct returns the findings of some lists, each once, in order.
func Distinct(lists ...[]Finding) []Finding {
	var all []Finding
	seen := map[Finding]bool{}
	for _, list := range lists {
		for _, f := range list {
			if !seen[f] {
				seen[f] = true
				all = append(all, f)
			}
		}
	}
	return all
}
