package table

import (
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/confia-rcm/confia/internal/plant/clock"
)

// Fold returns text in lower case, without accents, and with every kind of
// space and digit made plain.
func Fold(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) {
		return strings.ToLower(text)
	}
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case isSpace(r):
			return ' '
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(text))
}

// Words splits folded text at everything but letters and digits.
func Words(text string) []string {
	return strings.FieldsFunc(Fold(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

var monthNames = [12]string{
	"january enero janeiro", "february febrero fevereiro", "march marzo marco", "april abril",
	"may mayo maio", "june junio junho", "july julio julho", "august agosto",
	"september septiembre setiembre setembro", "october octubre outubro",
	"november noviembre novembro", "december diciembre dezembro",
}

// months holds each month's names, cut short at any length from three letters.
var months = func() map[string]time.Month {
	all := map[string]time.Month{}
	for i, names := range monthNames {
		for name := range strings.FieldsSeq(names) {
			for n := 3; n <= len(name); n++ {
				all[name[:n]] = time.Month(i + 1)
			}
		}
	}
	return all
}()

// MonthOf reads a month's name or number, and returns 0 for anything else.
func MonthOf(text string) time.Month {
	words := Words(strings.TrimSuffix(text, ".0"))
	if len(words) == 0 || len(words) > 2 {
		return 0
	}
	if n, rest := leadingInt(words[0]); rest == "" && len(words) == 1 && n >= 1 && n <= 12 {
		return time.Month(n)
	}
	if _, rest := leadingInt(words[0]); len(words) == 2 && rest != "" {
		return 0
	}
	return months[words[len(words)-1]] // also "01 Enero"
}

var units = wordsFor(map[clock.Unit]string{
	clock.Seconds: "s seg segs sec secs second seconds segundo segundos",
	clock.Minutes: "min mins minute minutes minuto minutos",
	clock.Hours:   "h hh hr hrs hs hra hras hour hours hora horas",
	clock.Days:    "d day days dia dias",
	clock.Weeks:   "sem wk wks week weeks semana semanas",
	clock.Months:  "month months mes meses",
	clock.Years:   "yr yrs year years ano anos",
	clock.Km:      "km kms kilometer kilometers kilometre kilometres kilometro kilometros quilometro quilometros",
	clock.Miles:   "mi mile miles milla millas milha milhas",
	clock.Cycles: "cycle cycles ciclo ciclos maniobra maniobras manobras arranques starts operations " +
		"operaciones golpes",
})

func wordsFor(lists map[clock.Unit]string) map[string]clock.Unit {
	all := map[string]clock.Unit{}
	for unit, words := range lists {
		for word := range strings.FieldsSeq(words) {
			all[word] = unit
		}
	}
	return all
}

// UnitOf reads a folded word as a unit.
func UnitOf(word string) clock.Unit { return units[word] }

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// leadingInt reads the digits that s starts with, nine at the most.
func leadingInt(s string) (n int, rest string) {
	i := 0
	for ; i < len(s) && i < 9 && s[i] >= '0' && s[i] <= '9'; i++ {
		n = 10*n + int(s[i]-'0')
	}
	return n, s[i:]
}
