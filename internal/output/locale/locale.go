// Package locale words things in the user's language, and writes numbers and
// dates as they expect them.
//
// The messages are in messages/*.txt, each with all its languages together. The
// key "ram.lead" is the entry [lead] of ram.txt. In a message:
//
//	{1}             is the first argument (a finding's values have names instead)
//	{1|one|many}    is a word that agrees with it
//	[[ … {1} … ]]   is left out when an argument inside it is empty
package locale

import (
	"embed"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/text/language"
)

// Locale is a language.
type Locale string

// The languages.
const (
	English Locale = "en"
	Spanish Locale = "es"
)

// All lists the languages, the default first.
var All = []Locale{English, Spanish}

// Match returns the language for tags such as "es-CO" or "es_PE.UTF-8", in
// order of preference, and whether any was one of ours.
func Match(tags ...string) (Locale, bool) {
	for _, text := range tags {
		text, _, _ = strings.Cut(text, ".")
		tag, err := language.Parse(text)
		base, _ := tag.Base()
		for _, l := range All {
			if err == nil && base.String() == string(l) {
				return l, true
			}
		}
	}
	return English, false
}

//go:embed messages/*.txt
var files embed.FS

type entry struct {
	key    string
	locale Locale
}

var catalogue = sync.OnceValue(func() map[entry]string {
	all := map[entry]string{}
	names, _ := files.ReadDir("messages") // embedded files cannot fail
	for _, file := range names {
		content, _ := files.ReadFile("messages/" + file.Name())
		key := ""
		for line := range strings.Lines(string(content)) {
			line = strings.TrimRight(line, "\r\n")
			if name, isKey := strings.CutPrefix(line, "["); isKey {
				key = strings.TrimSuffix(file.Name(), "txt") + strings.TrimSuffix(name, "]")
			} else if l, text, isText := strings.Cut(line, ": "); isText && len(l) == 2 {
				all[entry{key, Locale(l)}] = strings.ReplaceAll(text, `\n`, "\n")
			}
		}
	}
	return all
})

// Has reports whether there is a message with that key.
func (l Locale) Has(key string) bool {
	_, has := catalogue()[entry{key, l}]
	return has
}

// Missing marks, in any output, the place of a message that does not exist.
const Missing = "⁇"

// T returns a message with its arguments filled in.
func (l Locale) T(key string, args ...string) string {
	return l.fill(key, func(name string) string {
		if i, err := strconv.Atoi(name); err == nil && i >= 1 && i <= len(args) {
			return args[i-1]
		}
		return Missing + name
	})
}

var (
	optionalPattern    = regexp.MustCompile(`(?s)\[\[(.*?)\]\]`)
	placeholderPattern = regexp.MustCompile(`\{(\w+)(?:\|([^|{}]*)\|([^|{}]*))?\}`)
)

func (l Locale) fill(key string, arg func(name string) string) string {
	text, has := catalogue()[entry{key, l}]
	if !has {
		return Missing + key
	}
	if !strings.Contains(text, "{") {
		return text
	}
	text = optionalPattern.ReplaceAllStringFunc(text, func(part string) string {
		for _, m := range placeholderPattern.FindAllStringSubmatch(part, -1) {
			if arg(m[1]) == "" {
				return ""
			}
		}
		return part[2 : len(part)-2]
	})
	return placeholderPattern.ReplaceAllStringFunc(text, func(placeholder string) string {
		parts := strings.Split(placeholder[1:len(placeholder)-1], "|")
		switch value := arg(parts[0]); {
		case len(parts) == 1:
			return value
		case value == "1":
			return parts[1]
		}
		return parts[2]
	})
}

// List joins items as a sentence does: "A, B and C".
func (l Locale) List(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return l.T("word.and", strings.Join(items[:len(items)-1], ", "), items[len(items)-1])
}
