package asset

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/testkit"
)

func TestSpellingsOfOneID(t *testing.T) {
	var names Names
	for _, text := range []string{
		"bomba 1", "BOMBA\u00a01", "Bomba1", "BOMBA  1", "1200", "001200", "1200.0", "Grúa",
		"Gru\u0301a.", "1.1", "1.10",
	} {
		names.Add(text)
	}
	testkit.Equal(t, "ids", names.Len(), 5)
	testkit.Equal(t, "the commonest spelling", names.Name(0), "BOMBA 1")
	testkit.Equal(t, "the first on a tie", names.Name(1), "1200")
}

func TestIDsSortAsPeopleDo(t *testing.T) {
	ids := []string{"P10", "p3", "P2", "P2/11", "P2/9", "A", "10", "9"}
	slices.SortFunc(ids, Compare)
	testkit.Equal(t, "order", strings.Join(ids, " "), "9 10 A P2 P2/9 P2/11 p3 P10")
}

func TestAHierarchyOfAnyDepth(t *testing.T) {
	const depth = 50_000
	rows := make([]Asset, depth)
	for i := range rows {
		rows[i] = Asset{ID: strconv.Itoa(i), Parent: strconv.Itoa(i + 1)}
	}
	register, findings, err := NewRegister(rows)
	if err != nil || len(findings) != 1 || findings[0].Code != finding.UnknownParent {
		t.Fatalf("%v, %v", findings, err)
	}
	testkit.Equal(t, "the top", register.TopDown()[0].ID, strconv.Itoa(depth))
	testkit.Equal(t, "the bottom", register.TopDown()[depth].ID, "0")
}

func TestACycleIsRefusedByName(t *testing.T) {
	for want, rows := range map[string][]Asset{
		"B → C → B": {{ID: "A", Parent: "B"}, {ID: "B", Parent: "C"}, {ID: "C", Parent: "B"}},
		"A → A":     {{ID: "A", Parent: "A"}},
	} {
		_, _, err := NewRegister(rows)
		if refusal, _ := errors.AsType[finding.Refusal](err); len(refusal) != 1 || refusal[0].Value != want {
			t.Errorf("%v, want %s", err, want)
		}
	}
}

func TestTheIndexIsAMap(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		var x spellingIndex
		want := map[string]int32{}
		for i, text := range rapid.SliceOfN(rapid.StringMatching(`(a{0,18}|[ab\x00]{0,5}|a{7,8}[ab]{0,3}a{7,8})`),
			0, 300).Draw(r, "texts") {
			number, found := x.get(text)
			if known, has := want[text]; found != has || number != known {
				r.Fatalf("%q is %d, %t", text, number, found)
			} else if !has {
				x.add(text, int32(i))
				want[text] = int32(i)
			}
		}
	})
}
