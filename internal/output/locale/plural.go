package locale

import (
	"strings"

	"golang.org/x/text/feature/plural"
	"golang.org/x/text/language"
)

// formPrefixes mark, in a placeholder, the words for the forms other than "one" and "other".
var formPrefixes = map[plural.Form]string{
	plural.Zero: "zero:", plural.Two: "two:", plural.Few: "few:", plural.Many: "many:",
}

// pluralForm returns the form that a language gives to a number, which was written with those
// separators. Any text that is not a plain number, such as ">99", takes plural.Other.
func pluralForm(l Locale, number string, s separators) plural.Form {
	whole, fraction, _ := strings.Cut(strings.ReplaceAll(number, s.group, ""), s.decimal)
	if whole == "" {
		return plural.Other
	}
	digits := []byte(whole + fraction)
	for i, digit := range digits {
		if digit < '0' || digit > '9' {
			return plural.Other
		}
		digits[i] -= '0'
	}
	return plural.Cardinal.MatchDigits(language.Make(string(l)), digits, len(whole), len(fraction))
}

// pluralWord picks from a placeholder's words. The first is for plural.One, and the last is for
// every form that has no word of its own.
func pluralWord(words []string, form plural.Form) string {
	if form == plural.One {
		return words[0]
	}
	last := len(words) - 1
	if prefix, named := formPrefixes[form]; named {
		for _, word := range words[1:last] {
			if word, matches := strings.CutPrefix(word, prefix); matches {
				return word
			}
		}
	}
	return words[last]
}
