package editing

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/confia-rcm/confia/internal/input/settings"
	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/scoring"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/study"
)

// Column is one of a grid's columns.
type Column struct {
	Field string
	Type  schema.Type
	// Choices are the values allowed, where they are few.
	Choices []string
	factor  *scoring.Factor
}

// ExpiryField is the register's column for a document, until it has others.
const ExpiryField = "expiry"

// Columns returns the columns of a grid.
func Columns(s *service.Snapshot, kind study.Kind) (columns []Column) {
	add := func(c Column) {
		if !slices.ContainsFunc(columns, func(other Column) bool { return other.Field == c.Field }) {
			columns = append(columns, c)
		}
	}
	described := schema.Of(kind)
	for _, c := range described.Columns {
		add(Column{Field: string(c.Field), Type: c.Type, Choices: c.Choices})
	}
	sheet := &study.Sheet{Form: s.ScoresForm()}
	sheet.Form.Kind = kind
	for _, r := range s.Grid(kind) {
		sheet.Rows = append(sheet.Rows, study.SheetRow{Cells: r.Cells})
	}
	used := schema.UsedFields(sheet)
	if kind == study.CriticalityTable {
		for i := range s.Scheme().Factors {
			f := &s.Scheme().Factors[i]
			add(Column{Field: f.Name, Type: schema.Number, factor: f})
		}
	}
	for _, f := range used {
		add(Column{Field: f, Type: described.Added})
	}
	if kind == study.AssetRegister && len(columns) == len(schema.Fields(kind)) {
		add(Column{Field: ExpiryField, Type: schema.Date})
	}
	return columns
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
	text, err := TypedText(c.Field, strings.Join(strings.Fields(text), " "))
	switch {
	case err != nil || text == "":
		return "", err
	case c.Choices != nil && !slices.Contains(c.Choices, text):
		return "", finding.Wrong(c.Field, "problem.choice", text, strings.Join(c.Choices, ", "))
	case (c.Type == schema.Span || c.Type == schema.Interval) &&
		thousandsPattern.MatchString(strings.TrimRightFunc(text, func(r rune) bool { return !unicode.IsDigit(r) })):
		_, err := TypedNumber(c.Field, strings.TrimRightFunc(text, func(r rune) bool { return !unicode.IsDigit(r) }))
		return "", err
	case c.Type == schema.YesNo:
		answer := map[string]string{
			"y": "Y", "yes": "Y", "s": "Y", "si": "Y", "true": "Y", "n": "N", "no": "N", "false": "N",
		}[table.Fold(text)]
		if answer == "" {
			return "", finding.Wrong(c.Field, "problem.yes_no", text)
		}
		return answer, nil
	case c.Type == schema.Date:
		t, err := TypedTime(c.Field, text)
		return t.String(), err
	case c.Type == schema.Number:
		if c.factor != nil {
			if score, known := settings.ScoreOf(c.factor, text); known {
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
