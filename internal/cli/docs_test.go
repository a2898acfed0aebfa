package cli

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/testkit"
)

func manual() string {
	var all strings.Builder
	for _, pattern := range []string{"*.md", "docs/*.md", "examples/*.md"} {
		for _, path := range testkit.OK(filepath.Glob(filepath.Join(root, pattern))) {
			all.Write(testkit.OK(os.ReadFile(path)))
		}
	}
	return all.String()
}

func TestTheCommandsInTheManualAndTheHelpRun(t *testing.T) {
	text := manual()
	for _, l := range locale.All {
		for _, cmd := range (&app{Locale: l}).root().Commands() {
			help := run(t, cmd.Name(), "--help", "--lang", string(l)).stdout
			_, examples, _ := strings.Cut(help, l.T("cli.examples"))
			says(t, examples, "confia "+cmd.Name())
			text += help
		}
	}
	t.Chdir(t.TempDir())
	ran := map[string]bool{}
	for _, m := range regexp.MustCompile(
		`(?m)^\s*(?:go run \./cmd/)?confia (.*examples/[^#\n]*)`).FindAllStringSubmatch(text, -1) {
		if args := strings.Fields(m[1]); !ran[m[1]] {
			for i := range args {
				if path, is := strings.CutPrefix(args[i], "examples/"); is {
					args[i] = example(path)
				}
			}
			o := run(t, args...)
			testkit.Equal(t, m[1]+": exit code, with "+o.stderr, o.code, 0)
			ran[m[1]] = true
		}
	}
	testkit.Equal(t, "commands were found", len(ran) > 10, true)
}

func TestTheTablesInTheManualAreReadWhole(t *testing.T) {
	for _, m := range regexp.MustCompile("(?s)```csv\n(.*?)```").FindAllStringSubmatch(manual(), -1) {
		path := file(t, "t.csv", m[1])
		r := runJSON(t, "check", path)
		r.has(0, map[string]any{"tables.0.rows_used": strings.Count(m[1], "\n") - 1})
		testkit.Equal(t, "unused columns of "+m[1], len(r.at("tables.0.unused_columns").([]any)), 0)
	}
}

func TestTheDiagramInTheManualIsWorkedOut(t *testing.T) {
	diagram := regexp.MustCompile("(?s)```yaml\n(crews:.*?)```").FindStringSubmatch(manual())[1]
	says(t, run(t, "system", file(t, "system.yaml", diagram), "--runs", "50").stdout,
		"One rotor in store:", "less downtime")
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	for _, pattern := range []string{"*.md", "*/*.md"} {
		for _, page := range testkit.OK(filepath.Glob(filepath.Join(root, pattern))) {
			for _, m := range regexp.MustCompile(`\]\(([\w./-]*)(?:#([\w-]+))?\)`).FindAllStringSubmatch(
				string(testkit.OK(os.ReadFile(page))), -1) {
				//nolint:gosec // our own
				target, err := os.ReadFile(filepath.Join(filepath.Dir(page),
					cmp.Or(m[1], filepath.Base(page))))
				anchors := strings.NewReplacer(" ", "-", ".", "", ",", "").Replace(strings.ToLower(string(target)))
				if err != nil || m[2] != "" && !strings.Contains(anchors, "#-"+m[2]+"\n") {
					t.Errorf("%s: %s leads nowhere", page, m[0])
				}
			}
		}
	}
}
