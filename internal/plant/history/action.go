package history

import (
	"slices"
	"strings"
	"unicode"

	"github.com/confia-rcm/confia/internal/plant/asset"
)

// Action is what was done to a row's part.
type Action uint8

// The actions. Of planned work, only Replace leaves a part as new.
const (
	NoAction Action = iota // not given, or not clear
	Replace
	Repair
	Inspect
	Service
)

var actionNames = []string{"", "replace", "repair", "inspect", "service"}

func (a Action) String() string { return actionNames[a] }

// ParseAction returns the action of that name, or NoAction.
func ParseAction(name string) Action { return Action(max(slices.Index(actionNames, name), 0)) }

// actionStems begin the words for each action in English, Spanish and Portuguese, without
// their accents.
var actionStems = [...][]string{
	Replace: {
		"replac", "chang", "renew", "swap", "cambi", "recambi", "reemplaz", "remplaz",
		"sustitu", "renov", "troc", "substitu",
	},
	Repair:  {"repair", "weld", "repar", "soldar", "soldad", "consert"},
	Inspect: {"inspec", "check", "measur", "monitor", "revis", "verific", "cheque", "medic", "medir"},
	Service: {
		"lubric", "lubrif", "greas", "clean", "adjust", "tighten", "engras", "limp", "ajust", "reapriet", "calibr",
	},
}

// hedgeWords make a text deny its action or leave it open.
var hedgeWords = []string{
	"no", "not", "without", "if", "sin", "si", "nao", "sem", "se", "caso", "pending", "pendiente", "pendente",
}

// fillerWords say nothing of what was worked on.
var fillerWords = []string{
	"the", "a", "of", "out", "de", "del", "la", "el", "los", "las", "do", "da", "o", "and", "y", "e",
	"planned", "preventive", "scheduled", "programado", "programada", "preventivo", "preventiva",
}

// DetectAction reads what a short text says was done to a part. A replacement counts only where
// what is replaced is that part, or is not said: changing a gearbox's oil does not renew
// the gearbox. A text that hedges or denies a replacement gives NoAction.
func DetectAction(text, part string) Action {
	words := wordsOf(text)
	action := NoAction
	for i, word := range words {
		switch named := actionOf(word); {
		case named == Replace:
			return replacementIn(words, i, wordsOf(part))
		case action == NoAction:
			action = named
		}
	}
	return action
}

// replacementIn returns Replace if words[verb], a word of replacement, is about the part and is not
// hedged. Otherwise it returns NoAction.
func replacementIn(words []string, verb int, part []string) Action {
	for i, word := range words {
		reflexive := word == "se" && i+1 == verb // "se cambió"
		if slices.Contains(hedgeWords, word) && !reflexive {
			return NoAction
		}
	}
	isObject := func(word string) bool {
		return !slices.Contains(fillerWords, word) && word != "se" && actionOf(word) == NoAction
	}
	namesPart := func(word string) bool {
		return slices.ContainsFunc(part, func(own string) bool { return isObject(own) && sameNoun(own, word) })
	}
	// The object comes first after a verb, or last before a noun such as "seal replacement".
	before, after := "", ""
	if verb > 0 && isObject(words[verb-1]) {
		before = words[verb-1]
	}
	rest := words[verb+1:]
	if i := slices.IndexFunc(rest, isObject); i >= 0 {
		after = rest[i]
	}
	if namesPart(before) || before == "" && (after == "" || namesPart(after)) {
		return Replace
	}
	return NoAction
}

func actionOf(word string) Action {
	for action, stems := range actionStems {
		if slices.ContainsFunc(stems, func(stem string) bool { return strings.HasPrefix(word, stem) }) {
			return Action(action)
		}
	}
	return NoAction
}

// sameNoun reports whether two words differ at most by a plural's ending.
func sameNoun(a, b string) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	return a != "" && (b == a || b == a+"s" || b == a+"es")
}

func wordsOf(text string) []string {
	words := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsMark(r) })
	for i, word := range words {
		words[i] = asset.LooseKey(word)
	}
	return words
}
