package locale

import (
	"maps"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/testkit"
)

// addLanguage registers a language until the test ends, with a file of made-up messages under "test.".
func addLanguage(t *testing.T, l Locale, file string) {
	t.Helper()
	extended := testkit.OK(readCatalog(fstest.MapFS{"messages/test.txt": {Data: []byte(file)}}))
	maps.Copy(extended, messages())
	oldAll, oldMessages := All, messages
	t.Cleanup(func() { All, messages = oldAll, oldMessages })
	All = append(slices.Clone(All), l)
	messages = func() catalog { return extended }
}

// The words are made up. The code is that of Polish, for its rules in the Unicode CLDR: "few" is
// 2 to 4 and 22 to 24 but not 12 to 14, and a decimal comma follows thousands parted by spaces.
func TestAThirdLanguageNeedsOnlyItsCodeAndItsMessages(t *testing.T) {
	const third Locale = "pl"
	addLanguage(t, third, `# A comment: not a message.
[pumps]
en: {1} {1|pump|pumps}
pl: {1} {1|zib|few:ziba|many:zibov|zibu}

[valves]
en: {1} {1|valve|valves}
`)
	matched, known := Match("pl_PL.UTF-8", "es")
	testkit.Equal(t, "the match", matched, third)
	testkit.Equal(t, "known", known, true)

	for _, c := range []struct{ name, got, want string }{
		{"one", third.T("test.pumps", third.Int(1)), "1 zib"},
		{"few", third.T("test.pumps", third.Int(22)), "22 ziba"},
		{"many", third.T("test.pumps", third.Int(12)), "12 zibov"},
		{"thousands", third.T("test.pumps", third.Int(1003)), "1\u00a0003 ziba"},
		{"a fraction", third.T("test.pumps", third.Number(1.5)), "1,5 zibu"},
		{"no translation", third.T("test.valves", third.Int(3)), "3 valves"},
		{"no month names", third.Date(clock.Date(2024, 1, 31)), "31\u00a0Jan\u00a02024"},
		{"no such message", third.T("test.fans"), Missing + "test.fans"},
	} {
		testkit.Equal(t, c.name, c.got, c.want)
	}

	missing := untranslated()
	testkit.Equal(t, "valves are reported", slices.Contains(missing, messageID{"test.valves", third}), true)
	testkit.Equal(t, "pumps are reported", slices.Contains(missing, messageID{"test.pumps", third}), false)
}

// French takes the singular for 0, and English does not.
func TestAnUntranslatedMessageKeepsEnglishPlurals(t *testing.T) {
	const french Locale = "fr"
	addLanguage(t, french, "[a]\nen: {1|pump|pumps}\nfr: {1|pompe|pompes}\n[b]\nen: {1|valve|valves}\n")
	testkit.Equal(t, "translated", french.T("test.a", "0"), "pompe")
	testkit.Equal(t, "untranslated", french.T("test.b", "0"), "valves")
}

func TestOnlyOneIsSingularInEnglishAndSpanish(t *testing.T) {
	for _, l := range []Locale{English, Spanish} {
		word := func(number string) string {
			return pluralWord([]string{"singular", "plural"}, pluralForm(l, number, l.separators()))
		}
		testkit.Equal(t, "1", word("1"), "singular")
		for _, number := range []string{
			"0", "2", "21", l.Int(1001), l.Int(1_000_001), l.Number(1.5), l.Number(1.001e-3), "", None, "<1", "P-1",
		} {
			testkit.Equal(t, number+" in "+string(l), word(number), "plural")
		}
	}
}

func TestAnOptionalPartNeedsAllItsArguments(t *testing.T) {
	addLanguage(t, "zu", "[stop]\nen: {1} stopped[[ for {2} on {3}]].\n")
	testkit.Equal(t, "all given", English.T("test.stop", "P1", "2 h", "Monday"), "P1 stopped for 2 h on Monday.")
	testkit.Equal(t, "one empty", English.T("test.stop", "P1", "2 h", ""), "P1 stopped.")
}

// Expected values: the Unicode CLDR, except that a space replaces a point between thousands.
func TestSeparators(t *testing.T) {
	for l, want := range map[Locale]string{
		English: "1,234,567.50",
		Spanish: "1\u00a0234\u00a0567,50",
		"de":    "1\u00a0234\u00a0567,50",
		"ja":    "1,234,567.50",
		"":      "1,234,567.50",
	} {
		testkit.Equal(t, string(l), l.Fixed(1234567.5, 2), want)
	}
}
