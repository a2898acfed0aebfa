package yamlfile

import (
	"errors"
	"strings"
	"testing"

	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/testkit"
)

const sample = "\uFEFFname: Año # a comment\r\ncodes:\r\n  NO: 010\r\n  '*': note\r\nbase: &b {x: 1}\r\n" +
	"own: {<<: *b, y: [2, 3]}\r\n"

func TestValuesStayAsWrittenAndKnowTheirLine(t *testing.T) {
	top := testkit.OK(Read("s.yaml", strings.NewReader(sample)))
	code := top.Items[1].Items[0]
	testkit.Equal(t, "name", top.Items[0].Text, "Año")
	testkit.Equal(t, "code", code.Key+"="+code.Text, "NO=010")
	testkit.Equal(t, "its line", code.Line, 3)
	testkit.Equal(t, "merged and listed", top.Items[3].Items[0].Text+top.Items[3].Items[1].Items[1].Text, "13")
}

func TestRunawayFilesAreRefused(t *testing.T) {
	laughs := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
	for _, n := range "12345678" {
		laughs += "a" + string(n) + ": &a" + string(n) + " [" + strings.Repeat("*a"+string(n-1)+", ", 8) + "x]\n"
	}
	for content, want := range map[string]*finding.Code{
		"a: " + strings.Repeat("[", 100_000):      finding.TooDeep,
		"a:\n" + strings.Repeat("- ", 9000) + "x": finding.TooDeep,
		"a: &a [*a]":                    finding.TooDeep,
		laughs:                          finding.TooDeep,
		strings.Repeat("#", maxBytes+1): finding.TooLarge,
		"a: 1\na: 2":                    finding.BadYAML,
		"a: [1":                         finding.BadYAML,
		"just words":                    finding.BadYAML,
	} {
		_, err := Read("s.yaml", strings.NewReader(content))
		if refusal, _ := errors.AsType[finding.Refusal](err); len(refusal) == 0 || refusal[0].Code != want {
			t.Errorf("%.30q: %v, want %s", content, err, want.Name)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(sample)
	f.Add(commented)
	f.Add("a: |\n  b\nc: !!str 1\n? d\n: - e\n---\nf: *g")
	f.Fuzz(func(t *testing.T, content string) {
		top, err := Read("s.yaml", strings.NewReader(content))
		if _, refused := errors.AsType[finding.Refusal](err); !refused && (err != nil || top.Kind != Map) {
			t.Errorf("%+v, %v", top, err)
		}
		if err != nil || !top.hasComments() {
			return
		}
		// Comments must not change what the written values read back as.
		bare, err := Read("s.yaml", strings.NewReader("k: "+top.flowStyle()))
		if err != nil || !bare.Get("k").Equal(top) {
			return
		}
		again, err := Read("s.yaml", strings.NewReader(top.YAML()))
		if err != nil || !again.Equal(top) {
			t.Errorf("%q was written as %q: %v", content, top.YAML(), err)
		}
	})
}
