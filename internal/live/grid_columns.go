package live

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/confia-rcm/confia/internal/input/ingest"
	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/plant/scoring"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/study"
)

// Column is one of a grid's columns.
type Column struct {
	Field string
	Input Input
	// Choices are the values allowed, where they are few.
	Choices []string
	factor  *scoring.Factor
}

// Input is what a column takes.
type Input string

// The inputs.
const (
	Words  Input = "words"
	Figure Input = "figure"
	Date   Input = "date"
	YesNo  Input = "yes_no" // Y or N
)

var inputFields = map[Input]string{
	Figure: "capacity usage condition severity occurrence detection rpn beta failure_cost task_cost " +
		"task_duration labour count",
	Date: "installed retired last_done next_due", YesNo: "h s e o h1 h2 h3 h4 h5 s4 stops",
}

// ExpiryField is the register's column for a document, until it has others.
const ExpiryField = "expiry"

// Columns returns the columns of a grid.
func (s *Snapshot) Columns(kind study.Kind) (columns []Column) {
	add := func(c Column) {
		if !slices.ContainsFunc(columns, func(other Column) bool { return other.Field == c.Field }) {
			columns = append(columns, c)
		}
	}
	for _, f := range ingest.Fields(kind) {
		c := Column{Field: f, Input: Words}
		for input, fields := range inputFields {
			if slices.Contains(strings.Fields(fields), f) {
				c.Input = input
			}
		}
		c.Choices = map[string][]string{"policy": texts(fmea.Policies), "consequence": texts(fmea.Consequences)}[f]
		add(c)
	}
	sheet := &study.Sheet{Form: s.scoresForm()}
	sheet.Form.Kind = kind
	for _, r := range s.Grid(kind) {
		sheet.Rows = append(sheet.Rows, study.SheetRow{Cells: r.Cells})
	}
	used := ingest.Columns(sheet)
	if kind == study.CriticalityTable {
		for i := range s.Scheme().Factors {
			f := &s.Scheme().Factors[i]
			add(Column{Field: f.Name, Input: Figure, factor: f})
		}
	}
	for _, f := range used {
		add(Column{
			Field: f,
			Input: map[study.Kind]Input{study.AssetRegister: Date, study.CriticalityTable: Figure}[kind],
		})
	}
	if kind == study.AssetRegister && len(columns) == len(ingest.Fields(kind)) {
		add(Column{Field: ExpiryField, Input: Date})
	}
	return columns
}

func texts[T ~string](values []T) []string {
	all := make([]string, len(values))
	for i, value := range values {
		all[i] = string(value)
	}
	return all
}

// Scale returns the scores that a factor's column allows, or nil.
func (c Column) Scale() []float64 {
	if c.factor == nil {
		return nil
	}
	return c.factor.Scale
}

// clean reads what was typed in a cell, and returns it in confia's own form.
func (c Column) clean(text string) (string, error) {
	text, err := typedText(c.Field, strings.Join(strings.Fields(text), " "))
	switch {
	case err != nil || text == "":
		return "", err
	case c.Choices != nil && !slices.Contains(c.Choices, text):
		return "", finding.Wrong(c.Field, "problem.choice", text, strings.Join(c.Choices, ", "))
	case slices.Contains([]string{"interval", "pf", "eta", "mtbf"}, c.Field) &&
		thousandsPattern.MatchString(strings.TrimRightFunc(text, func(r rune) bool { return !unicode.IsDigit(r) })):
		_, err := TypedNumber(c.Field, strings.TrimRightFunc(text, func(r rune) bool { return !unicode.IsDigit(r) }))
		return "", err
	case c.Input == YesNo:
		answer := map[string]string{
			"y": "Y", "yes": "Y", "s": "Y", "si": "Y", "true": "Y", "n": "N", "no": "N", "false": "N",
		}[table.Fold(text)]
		if answer == "" {
			return "", finding.Wrong(c.Field, "problem.yes_no", text)
		}
		return answer, nil
	case c.Input == Date:
		t, err := TypedTime(c.Field, text)
		return t.String(), err
	case c.Input == Figure:
		if c.factor != nil {
			if score, known := ingest.ScoreOf(c.factor, text); known {
				return stats.Number(score).String(), nil
			}
		}
		n, err := TypedNumber(c.Field, text)
		if err == nil && c.factor != nil && !c.factor.Allows(float64(n)) {
			err = finding.Wrong(c.Field, "problem.choice", text,
				strings.Trim(strings.ReplaceAll(fmt.Sprint(c.factor.Scale), " ", ", "), "[]"))
		}
		return n.String(), err
	}
	return text, nil
}
