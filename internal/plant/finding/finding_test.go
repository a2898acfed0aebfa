package finding

import (
	"cmp"
	"encoding/json"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	"github.com/confia-rcm/confia/internal/testkit"
)

func TestCodeNamesAreUniqueAndInSnakeCase(t *testing.T) {
	snakeCase := regexp.MustCompile(`^[a-z]+(_[a-z]+)*$`)
	seen := map[string]bool{}
	for _, code := range Codes {
		if seen[code.Name] || !snakeCase.MatchString(code.Name) {
			t.Errorf("%q is repeated or misspelt", code.Name)
		}
		seen[code.Name] = true
	}
}

func TestTheStoredFormOfAFinding(t *testing.T) {
	const stored = `{"source":{"file":"log.csv"},"row":7,"subject":"P1","code":"long_outage","number":900,"limit":4}`
	want := Finding{Code: LongOutage, Source: Source{File: "log.csv"}, Row: 7, Subject: "P1", Number: 900, Limit: 4}
	var got Finding
	testkit.Must(t, json.Unmarshal([]byte(stored), &got))
	testkit.Equal(t, "read", got, want)
	testkit.Equal(t, "written", string(testkit.OK(json.Marshal(want))), stored)
	if json.Unmarshal([]byte(`{"code":"no_such_code"}`), &got) == nil {
		t.Error("an unknown code was read")
	}
}

func TestSortIsStableByTableAndRow(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	sources := []Source{{File: "b"}, {File: "a", Sheet: "2"}, {File: "a", Sheet: "1"}}
	for size := range 60 {
		findings := make([]Finding, size)
		for i := range findings {
			findings[i] = Finding{Source: sources[random.IntN(len(sources))], Row: random.IntN(5), Count: i}
		}
		want := slices.SortedStableFunc(slices.Values(findings), func(a, b Finding) int {
			return cmp.Or(cmp.Compare(a.Source.String(), b.Source.String()), a.Row-b.Row)
		})
		Sort(findings)
		testkit.EqualSlices(t, "order", findings, want)
	}
}

func TestGroupsComeGravestFirst(t *testing.T) {
	type group struct {
		code string
		size int
	}
	var got []group
	for _, g := range ByCode([]Finding{{Code: ReadAs}, {Code: Overlap}, {Code: BadDate}, {Code: Overlap}}) {
		got = append(got, group{g.Code.Name, len(g.Findings)})
	}
	testkit.EqualSlices(t, "groups", got, []group{{"bad_date", 1}, {"overlap", 2}, {"read_as", 1}})
}

func TestDistinctKeepsTheFirstOfEach(t *testing.T) {
	a, b := Finding{Code: Overlap, Row: 2}, Finding{Code: Overlap, Row: 3}
	testkit.EqualSlices(t, "findings", Distinct([]Finding{b, a}, []Finding{a, b}), []Finding{b, a})
}
