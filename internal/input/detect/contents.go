package detect

import (
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/input/vocabulary"
)

// IsFlag accepts a column that has only yes and no.
func IsFlag(c *Column) bool {
	return c.Share(func(cell table.Cell) bool { return vocabulary.FlagOf(cell.Text) != "" }) == 1 && len(c.Sample) > 0
}

// Test tests whether a column's cells suit a field.
type Test func(*Column) bool

// Anything accepts every column.
func Anything(*Column) bool { return true }

// Numeric accepts a column of numbers, or an empty one.
func Numeric(c *Column) bool { return c.Content == table.Amount || c.Content == table.Nothing }

// Lengths accepts numbers, and lengths of time such as 1:30.
func Lengths(c *Column) bool {
	return (Numeric(c) || c.Content == table.TimeOfDay) && !strings.Contains(c.Header, "%") &&
		(len(c.Sample) == 0 || !c.Sample[0].IsPercent())
}

// Labels accepts a column of a few short texts that repeat, as ids and codes do.
func Labels(c *Column) bool {
	return c.Content == table.Prose && (c.Distinct() < len(c.Sample) || len(c.Sample) < 4) &&
		c.Share(func(cell table.Cell) bool { return len(cell.Text) <= 40 }) > 0.9
}

// IsStatus accepts a column that has known statuses only, and not just the
// failures that a log would have.
func IsStatus(c *Column) bool {
	is := func(wanted ...vocabulary.Status) func(table.Cell) bool {
		return func(cell table.Cell) bool {
			return slices.Contains(wanted, vocabulary.Known().Statuses[vocabulary.CodeKey(cell.Text)])
		}
	}
	return c.Share(is(vocabulary.Failure, vocabulary.Suspension, vocabulary.LeftCensored,
		vocabulary.Yes, vocabulary.No)) >= 0.8 && c.Share(func(cell table.Cell) bool {
		_, isState := vocabulary.Known().States[vocabulary.CodeKey(cell.Text)]
		return is(vocabulary.Suspension, vocabulary.Yes, vocabulary.No)(cell) &&
			(!isState || strings.HasPrefix(vocabulary.CodeKey(cell.Text), "susp")) ||
			is(vocabulary.Suspension)(cell) && c.Means("status") &&
				!strings.HasPrefix(vocabulary.CodeKey(cell.Text), "prev")
	}) > 0
}

// Ages accepts numbers that are not just ones and zeros.
func Ages(c *Column) bool { return Lengths(c) && len(c.Sample) > 0 && !IsFlag(c) }

// Counts accepts whole numbers, unless the header gives them a unit, as in
// "Frecuencia (Hz)".
func Counts(c *Column) bool {
	return Numeric(c) && !vocabulary.BracketPattern.MatchString(c.Header)
}

var expiryWords = vocabulary.WordSet("expiry expires expiration vence vencimiento vigencia caducidad validade " +
	"vencimento")

// IsExpiry accepts a column whose header speaks of a document that expires.
func IsExpiry(c *Column) bool {
	return slices.ContainsFunc(table.Words(c.Header), func(w string) bool { return expiryWords[w] })
}
