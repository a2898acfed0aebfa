// Package locale translates messages into the user's language, and formats numbers and dates for it.
//
// The messages are in messages/*.txt, each with all its languages together. The
// key "ram.lead" is the entry [lead] of ram.txt. In a message:
//
//	{1}                     is the first argument (a finding's values have names instead)
//	{1|one|other}           is a word that agrees with it, by the language's plural rules
//	{1|one|few:word|other}  adds a form that some languages have: zero, two, few or many
//	[[ … {1} … ]]           is left out when an argument inside it is empty
//
// To add a language, put its code in [All] and give each message a line that starts with that code.
// A message without one is shown in English, and the tests list it. Plural rules and number
// separators come from golang.org/x/text.
package locale

import (
	"slices"
	"strings"

	"golang.org/x/text/language"
)

// Locale is a language, by its ISO 639 code.
type Locale string

// The languages that code refers to by name.
const (
	English Locale = "en"
	Spanish Locale = "es"
)

// All lists the supported languages, the default first.
var All = []Locale{English, Spanish}

// Match returns the first supported language among tags such as "es-CO" or "es_PE.UTF-8".
// If there is none, it returns English and false.
func Match(tags ...string) (Locale, bool) {
	for _, text := range tags {
		name, _, _ := strings.Cut(text, ".")
		tag, err := language.Parse(name)
		if err != nil {
			continue
		}
		base, _ := tag.Base()
		if l := Locale(base.String()); slices.Contains(All, l) {
			return l, true
		}
	}
	return English, false
}
