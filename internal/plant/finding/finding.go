// Package finding holds what the user should know about their data, as a code
// with values and a source row. The words are added later, in their language.
package finding

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Source is one table: a file, or a sheet of a workbook.
type Source struct {
	File  string `json:"file"`
	Sheet string `json:"sheet,omitempty"`
}

func (s Source) String() string {
	if s.Sheet == "" {
		return s.File
	}
	return s.File + " [" + s.Sheet + "]"
}

// Finding is one thing to tell. Which values it has depends on its code.
type Finding struct {
	Code   *Code
	Source Source
	Row    int  // as a spreadsheet shows it; 0 where it is about no one row
	InText bool // Row is a line of a text, not a row of a table

	Subject  string // the asset, group or failure mode
	Column   string
	Value    string
	Other    string // a second value, or a list
	OtherRow int
	Count    int
	Number   float64
	Limit    float64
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
	slices.SortStableFunc(findings, func(a, b Finding) int {
		if a.Source != b.Source {
			return cmp.Or(cmp.Compare(a.Source.File, b.Source.File), cmp.Compare(a.Source.Sheet, b.Source.Sheet))
		}
		return cmp.Compare(a.Row, b.Row)
	})
}

// Group is the findings of one code.
type Group struct {
	Code     *Code
	Findings []Finding
}

// ByCode groups findings, the gravest first.
func ByCode(findings []Finding) []Group {
	var groups []Group
	index := map[*Code]int{}
	for _, f := range findings {
		i, seen := index[f.Code]
		if !seen {
			i, index[f.Code] = len(groups), len(groups)
			groups = append(groups, Group{Code: f.Code})
		}
		groups[i].Findings = append(groups[i].Findings, f)
	}
	slices.SortStableFunc(groups, func(a, b Group) int { return cmp.Compare(b.Code.Severity, a.Code.Severity) })
	return groups
}
