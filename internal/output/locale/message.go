package locale

import (
	"regexp"
	"strconv"
	"strings"
)

// Missing marks, in any output, the place of a message or an argument that does not exist.
const Missing = "⁇"

var (
	optionalPattern    = regexp.MustCompile(`(?s)\[\[(.*?)\]\]`)
	placeholderPattern = regexp.MustCompile(`\{(\w+)(?:(?:\|[^|{}]*){2,})?\}`)
)

// Has reports whether there is a message with that key, in this language or in English.
func (l Locale) Has(key string) bool {
	_, _, found := messages().lookup(l, key)
	return found
}

// T returns a message with its arguments filled in.
func (l Locale) T(key string, args ...string) string {
	return l.expand(key, func(name string) string {
		i, err := strconv.Atoi(name)
		if err != nil || i < 1 || i > len(args) {
			return Missing + name
		}
		return args[i-1]
	})
}

// expand returns a message with each placeholder replaced. arg gives a placeholder's value.
func (l Locale) expand(key string, arg func(name string) string) string {
	text, textLocale, found := messages().lookup(l, key)
	if !found {
		return Missing + key
	}
	if !strings.Contains(text, "{") {
		return text
	}
	text = resolveOptionalParts(text, arg)
	return placeholderPattern.ReplaceAllStringFunc(text, func(placeholder string) string {
		name, words, isPlural := strings.Cut(strings.Trim(placeholder, "{}"), "|")
		if !isPlural {
			return arg(name)
		}
		form := pluralForm(textLocale, arg(name), l.separators())
		return pluralWord(strings.Split(words, "|"), form)
	})
}

// resolveOptionalParts drops each [[…]] that has an empty argument, and unwraps the others.
func resolveOptionalParts(text string, arg func(name string) string) string {
	return optionalPattern.ReplaceAllStringFunc(text, func(part string) string {
		for _, match := range placeholderPattern.FindAllStringSubmatch(part, -1) {
			if arg(match[1]) == "" {
				return ""
			}
		}
		return part[len("[[") : len(part)-len("]]")]
	})
}

// List joins items as a sentence does: "A, B and C".
func (l Locale) List(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	last := len(items) - 1
	return l.T("word.and", strings.Join(items[:last], ", "), items[last])
}
