package yamlfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/finding"
)

// Number reads a number, or a percentage as a fraction, that passes a check.
func (n *Node) Number(valid func(float64) bool, example string) (float64, error) {
	value, ok := table.ParseNumber(n.Text)
	if !ok || !valid(value) {
		return 0, n.InvalidValue(example)
	}
	return value, nil
}

// Numbers reads a list of numbers, or numbers parted by commas.
func (n *Node) Numbers(valid func(float64) bool, example string) ([]float64, error) {
	var values []float64
	for _, item := range n.AsList() {
		for text := range strings.SplitSeq(item.Text, ",") {
			text = strings.TrimSpace(text)
			value, ok := table.ParseNumber(text)
			// The comma of 1,000 marks thousands, and does not separate 1 from 000.
			isThousands := len(text) == 3 && text[0] == '0' && text[1] != '.'
			if !ok || !valid(value) || strings.Contains(text, "%") || isThousands {
				return nil, item.InvalidValue(example)
			}
			values = append(values, value)
		}
	}
	return values, nil
}

// Positive reads a number above zero.
func (n *Node) Positive() (float64, error) {
	return n.Number(func(x float64) bool { return x > 0 }, "> 0")
}

var thousandsPattern = regexp.MustCompile(`^[1-9]\d{0,2}(?:\.\d00|,\d{3})$`)

// CheckUnambiguous refuses a number such as 18.500, whose mark may be a decimal point or a thousands separator.
// It is for amounts and times, which are seldom given to three decimals.
func (n *Node) CheckUnambiguous() error {
	if thousandsPattern.MatchString(n.Text) {
		return n.Refuse(finding.AmbiguousNumber, n.Text[:len(n.Text)-4]+n.Text[len(n.Text)-3:])
	}
	return nil
}

// Probability reads a chance above 0 and below 1, written as 0.95 or 95%.
func (n *Node) Probability() (float64, error) {
	return n.Number(func(x float64) bool { return x > 0 && x < 1 }, "0.95, 95%")
}

// Fraction reads a share between 0 and 1, written as 0.95, 95% or 95.
func (n *Node) Fraction() (float64, error) {
	value, err := n.Number(func(x float64) bool {
		return x > 0 && (x <= 1 || x >= 10 && x <= 100 && !strings.Contains(n.Text, "%"))
	}, "0.95, 95%")
	if value > 1 {
		value /= 100
	}
	return value, err
}

// Bool reads yes or no, in English, Spanish or Portuguese.
func (n *Node) Bool() (bool, error) {
	switch table.Fold(n.Text) {
	case "true", "yes", "si", "sim", "1":
		return true, nil
	case "false", "no", "nao", "0":
		return false, nil
	}
	return false, n.Refuse(finding.BadChoice, "true, false")
}

// Choice reads one of a set of words.
func Choice[T ~string](n *Node, choices ...T) (T, error) {
	names := make([]string, len(choices))
	for i, c := range choices {
		if slices.Equal(table.Words(string(c)), table.Words(n.Text)) {
			return c, nil
		}
		names[i] = string(c)
	}
	return "", n.Refuse(finding.BadChoice, strings.Join(names, ", "))
}
