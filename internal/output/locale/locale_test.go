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

func TestEveryMessageIsInEveryLanguageWithTheSameValues(t *testing.T) {
	names := func(text string) string {
		var all []string
		for _, m := range placeholderPattern.FindAllStringSubmatch(text, -1) {
			all = append(all, m[1])
		}
		slices.Sort(all)
		return strings.Join(slices.Compact(all), " ")
	}
	for e, text := range catalogue() {
		for _, l := range All {
			if other, has := catalogue()[entry{e.key, l}]; !has || names(other) != names(text) {
				t.Errorf("%s: %q in %s, but %q in %s", e.key, text, e.locale, other, l)
			}
		}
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
	files := testkit.OK(files.ReadDir("messages"))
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
	for _, c := range [][2]string{
		{English.Number(1234567.8), "1,234,568"}, {Spanish.Number(1234.5678), "1 235"},
		{Spanish.Number(9.8333), "9,83"}, {English.Number(2.5), "2.5"},
		{English.Estimate(7227.49), "7,230"}, {English.Estimate(0.99996), "1.00"},
		{English.Estimate(3e16), "3.00e+16"}, {English.Number(-0.25), "−0.25"},
		{English.Percent(0.84949), "84.9 %"}, {English.Percent(0.99996), "99.996 %"},
		{English.Percent(1 - 1e-9), ">99.999 %"}, {English.Percent(1), "100 %"},
		{English.Chance(1), ">99 %"}, {English.Number(stats.Undefined()), "–"},
		{Spanish.Range(stats.Interval{5, stats.Undefined()}, Spanish.Number), "al menos 5"},
		{English.T("ram.standing", "{2}", "1", ""), "{2} had 1 failure."},
	} {
		testkit.Equal(t, "text", strings.ReplaceAll(c[0], Space, " "), c[1])
	}
}

func TestMatch(t *testing.T) {
	for tag, want := range map[string]Locale{
		"es_CO.UTF-8": Spanish, "es-419": Spanish, "C": English, "pt_BR": English, "": English,
	} {
		got, _ := Match(tag)
		testkit.Equal(t, tag, got, want)
	}
}
