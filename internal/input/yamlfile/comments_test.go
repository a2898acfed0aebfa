package yamlfile

import (
	"strings"
	"testing"

	"github.com/confia-rcm/confia/internal/testkit"
)

func parse(text string) *Node { return testkit.OK(Read("s.yaml", strings.NewReader(text))) }

const commented = `# The north plant.

name: North # as on the gate
codes: # from SAP
  # Z2 was dropped in 2021.
  PM01: corrective
  # PM03: note

# Agreed with operations.
where:
  - "a = #1" # no comment is in quotes
  # Low water is no failure.
  - b
at: [1, 2]
# The end.
`

func TestCommentsAreWrittenWhereTheyWere(t *testing.T) {
	testkit.Equal(t, "text", parse(commented).YAML(), commented)
}

func TestCommentsSurviveAnEdit(t *testing.T) {
	for _, c := range []struct {
		name, before, after string
		edit                func(top *Node) *Node
	}{
		{
			name:   "a value is changed",
			before: "# why\na: 1 # unit\nb:\n  c: 2 # inner\n",
			after:  "# why\na: 5 # unit\nb:\n  c: 6 # inner\n  d: 7\n",
			edit: func(top *Node) *Node {
				top.Set("5", "a")
				top.Set("6", "b", "c")
				top.Set("7", "b", "d")
				return top
			},
		},
		{
			name:   "the first key is left out",
			before: "# title\nname: x # its own\na: 1\n",
			after:  "# title\na: 1\n",
			edit:   func(top *Node) *Node { return top.Without("name") },
		},
		{
			name:   "a map is emptied",
			before: "a: 1\n# outer\nb:\n  # inner\n  c: 2\n# end\n",
			after:  "a: 1\n# outer\n# inner\n# end\n",
			edit: func(top *Node) *Node {
				top.Set("", "b", "c")
				return top
			},
		},
		{
			name:   "a list is rebuilt",
			before: "a: # rules\n  - x # first\n  - y # second\n",
			after:  "a: # rules\n  - y # second\n  - z\n",
			edit: func(top *Node) *Node {
				top.Put(&Node{Key: "a", Kind: List, Items: []*Node{{Text: "y"}, {Text: "z"}}})
				return top
			},
		},
		{
			name:   "a map is typed again without its comment",
			before: "# above\na:\n  b: 1 # unwanted\n",
			after:  "# above\na:\n  b: 1\n",
			edit: func(top *Node) *Node {
				top.Put(parse("a: {b: 1}").Get("a"))
				return top
			},
		},
		{
			name:   "a file is merged in twice",
			before: "# ours\na:\n  b: 1 # old\n",
			after:  "# ours\n# theirs\na:\n  b: 2 # old\n  c: 3 # new\n# end\n",
			edit: func(top *Node) *Node {
				for range 2 {
					top.Merge(parse("# theirs\na:\n  b: 2\n  c: 3 # new\n# end\n"))
				}
				return top
			},
		},
	} {
		testkit.Equal(t, c.name, c.edit(parse(c.before)).YAML(), c.after)
	}
}

func TestWithoutLeavesTheOriginalAsItWas(t *testing.T) {
	top := parse(commented)
	top.Without("name", "at")
	testkit.Equal(t, "text", top.YAML(), commented)
}

func TestNoLayoutLosesACommentOrAValue(t *testing.T) {
	for _, text := range []string{
		"# one\n# two",
		"a: [x, # one\n  y # two\n  ]\n",
		"a:\n- b: 1 # one\n  c: 2 # two\n- d: 3\n",
		"a: &base {x: 1} # one\nb:\n  <<: *base # two\n  y: 2\n",
		"a: |\n  text\n  # part of it\n# one\nb: 1 # two\n",
		"a: 1 # one\r\n---\r\n# two\r\nb: 2\r\n",
		"a: # one\nb:\n    # two\n    c: 1\n",
	} {
		top := parse(text)
		written := top.YAML()
		if strings.Count(written, "# one") != 1 || strings.Count(written, "# two") != 1 || !parse(written).Equal(top) {
			t.Errorf("%q became %q", text, written)
		}
		testkit.Equal(t, "written again", parse(written).YAML(), written)
	}
}
