package ingest

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/confia-rcm/confia/internal/input/detect"
	"github.com/confia-rcm/confia/internal/input/vocabulary"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/study"
)

// code is one text of a type or status column, and what it means.
type code struct {
	study.Code
	number   uint32
	state    history.State
	status   vocabulary.Status
	firstRow int
}

// codeBook remembers the texts of a column, so that each is looked up once.
type codeBook struct {
	byText map[string]*code
	byKey  map[string]*code
	all    []*code
}

// get counts one use of a text. For a new one it calls learn, which leaves the
// meaning empty if it has none.
func (b *codeBook) get(text string, row int, learn func(*code)) *code {
	c := b.byText[text]
	if c == nil {
		if b.byText == nil {
			b.byText, b.byKey = map[string]*code{}, map[string]*code{}
		}
		c = b.byKey[vocabulary.ExactKey(text)]
		if c == nil {
			c = &code{Code: study.Code{Text: strings.Clone(text)}, firstRow: row}
			learn(c)
			b.byKey[vocabulary.ExactKey(text)], b.all = c, append(b.all, c)
		}
		b.byText[strings.Clone(text)] = c
	}
	c.Rows++
	return c
}

func (b *codeBook) list() []study.Code {
	list := make([]study.Code, len(b.all))
	for i, c := range b.all {
		list[i] = c.Code
	}
	slices.SortStableFunc(list, func(a, b study.Code) int { return cmp.Compare(b.Rows, a.Rows) })
	return list
}

// unknown returns a finding for each text that has no meaning.
func (b *codeBook) unknown(code *finding.Code, source finding.Source, c *detect.Column) []finding.Finding {
	var findings []finding.Finding
	for _, each := range b.all {
		if each.Meaning == "" {
			findings = append(findings, finding.Finding{
				Code: code, Source: source, Row: each.firstRow, Column: c.Name(), Value: each.Text, Count: each.Rows,
			})
		}
	}
	return findings
}

// refuseCodes lists the unknown codes, the commonest first, each with the
// mapping of them all to paste: as flags in Subject, and as YAML in Other.
func refuseCodes(unknown []finding.Finding) error {
	slices.SortStableFunc(unknown, func(a, b finding.Finding) int { return cmp.Compare(b.Count, a.Count) })
	var flags, lines []string
	for _, f := range unknown {
		if line := "  " + strconv.Quote(f.Value) + ": ?"; len(lines) < 40 && !slices.Contains(lines, line) {
			flags, lines = append(flags, "--code "+strconv.Quote(f.Value+"=?")), append(lines, line)
		}
	}
	asFlags, asYAML := strings.Join(flags, " "), "codes:\n"+strings.Join(lines, "\n")
	for i := range unknown {
		unknown[i].Value, unknown[i].Subject, unknown[i].Other = vocabulary.Shorten(unknown[i].Value), asFlags, asYAML
	}
	return finding.Refuse(unknown...)
}

// dropUnused forgets the texts whose rows were all left out for being blank.
func (b *codeBook) dropUnused() {
	b.all = slices.DeleteFunc(b.all, func(c *code) bool { return c.Rows == 0 })
}
