package vocabulary

import (
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
)

func SameHeader(header, name string) bool {
	key := strings.Join(table.Words(name), "")
	return key != "" && (key == strings.Join(table.Words(header), "") ||
		key == strings.Join(table.Words(BracketPattern.ReplaceAllString(header, "")), ""))
}

// Shorten makes a user's text fit in a message, and lets go of the block that
// it is part of.
func Shorten(text string) string {
	const most = 80
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return strings.Clone(text)
}
