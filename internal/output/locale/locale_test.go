package locale

import (
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/testkit"
)

// untranslated returns the messages that some language lacks, or words with other placeholders than English.
func untranslated() []messageID {
	placeholders := func(text string) []string {
		var names []string
		for _, match := range placeholderPattern.FindAllStringSubmatch(text, -1) {
			names = append(names, match[1])
		}
		slices.Sort(names)
		return slices.Compact(names)
	}
	var ids []messageID
	for id := range messages() {
		english := placeholders(messages()[messageID{id.key, English}])
		for _, l := range All {
			wanted := messageID{id.key, l}
			text, found := messages()[wanted]
			if !found || !slices.Equal(placeholders(text), english) {
				ids = append(ids, wanted)
			}
		}
	}
	return ids
}

func TestEveryMessageIsInEveryLanguageWithTheSameValues(t *testing.T) {
	reported := map[messageID]bool{}
	for _, id := range untranslated() {
		if !reported[id] {
			t.Errorf("%s is missing in %s, or its placeholders differ from the English", id.key, id.locale)
		}
		reported[id] = true
	}
	for id := range messages() {
		if !slices.Contains(All, id.locale) {
			t.Errorf("%s has a line for %q, which is not in All", id.key, id.locale)
		}
	}
}

func TestEveryLanguageNamesTwelveMonths(t *testing.T) {
	for _, l := range All {
		testkit.Equal(t, "months in "+string(l), len(strings.Fields(l.T("word.months"))), 12)
	}
}

func TestEveryFindingHasWordsAndEveryFaultARemedy(t *testing.T) {
	for _, code := range finding.Codes {
		for _, l := range All {
			f := &finding.Finding{Code: code, Value: "stable", Other: "stable"}
			if text := l.Finding(f) + l.Remedy(f); strings.Contains(text, Missing) ||
				code.Severity > finding.Info && l.Remedy(f) == "" {
				t.Errorf("%s in %s: %q", code.Name, l, text)
			}
		}
	}
}

func TestEveryKeyInTheSourceExists(t *testing.T) {
	files := testkit.OK(messageFiles.ReadDir("messages"))
	areas := make([]string, len(files))
	for i, f := range files {
		areas[i] = strings.TrimSuffix(f.Name(), ".txt")
	}
	key := regexp.MustCompile(`(?:\.T|\.usage|\.fold)[( ]"((?:` + strings.Join(areas, "|") + `)\.[\w.-]*\w)"[,)} ]`)
	source := os.DirFS("../..")
	err := fs.WalkDir(source, ".", func(path string, d fs.DirEntry, err error) error {
		if err != nil || d.IsDir() || !strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, ".html") {
			return err
		}
		for _, m := range key.FindAllStringSubmatch(string(testkit.OK(fs.ReadFile(source, path))), -1) {
			if !English.Has(m[1]) {
				t.Errorf("%s uses %s, which has no message", path, m[1])
			}
		}
		return nil
	})
	testkit.Equal(t, "error", err, nil)
}

func TestNumbersAreRoundedToWhatTheySupport(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{English.Number(1234567.8), "1,234,568"}, {Spanish.Number(1234.5678), "1 235"},
		{Spanish.Number(9.8333), "9,83"}, {English.Number(2.5), "2.5"},
		{English.Estimate(7227.49), "7,230"}, {English.Estimate(0.99996), "1.00"},
		{English.Estimate(3e16), "3.00e+16"}, {English.Number(-0.25), "−0.25"},
		{English.Percent(0.84949), "84.9 %"}, {English.Percent(0.99996), "99.996 %"},
		{English.Percent(1 - 1e-9), ">99.999 %"}, {English.Percent(1), "100 %"},
		{English.Chance(1), ">99 %"}, {English.Number(stats.Undefined()), "–"},
		{Spanish.Range(stats.Interval{Lower: 5, Upper: stats.Undefined()}, Spanish.Number), "al menos 5"},
		{English.T("ram.standing", "{2}", "1", ""), "{2} had 1 failure."},
	} {
		testkit.Equal(t, "text", strings.ReplaceAll(c.got, Space, " "), c.want)
	}
}

func TestMatch(t *testing.T) {
	for tag, want := range map[string]Locale{
		"es_CO.UTF-8": Spanish, "es-419": Spanish, "C": English, "zu_ZA": English, "": English,
	} {
		got, _ := Match(tag)
		testkit.Equal(t, tag, got, want)
	}
}
