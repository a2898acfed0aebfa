package vocabulary

import (
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
)

// SameHeader reports whether a name is that of a header, whatever its case, accents and unit.
func SameHeader(header, name string) bool {
	key := strings.Join(table.Words(name), "")
	return key != "" && (key == strings.Join(table.Words(header), "") ||
		key == strings.Join(table.Words(BracketPattern.ReplaceAllString(header, "")), ""))
}

// Shorten makes a user's text fit in a message, and lets go of the block that
// it is part of.
func Shorten(text string) string {
	const maxLetters = 80
	if runes := []rune(text); len(runes) > maxLetters {
		return string(runes[:maxLetters]) + "…"
	}
	return strings.Clone(text)
}

// WordSet makes a set of the words of a text.
func WordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// EditDistance counts the letters to change to make one word of another.
func EditDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
