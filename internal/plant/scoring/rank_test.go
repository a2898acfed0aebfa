package scoring

import (
	"math/rand/v2"
	"testing"

	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/testkit"
)

// The schemes and scores here are made up, and the results worked by hand.

var blank = stats.Undefined()

// riskScheme scores frequency × harm: low up to 4, medium up to 8, and high above.
func riskScheme() *Scheme {
	return &Scheme{
		Factors: []Factor{
			{
				Name: "frequency", Scale: []float64{1, 2, 3}, Default: blank, Measure: FailuresPerYear,
				Bands: []Band[float64]{{Limit: 0.5, Excluded: true, Result: 1}, {Limit: 2, Result: 2}, {Result: 3}},
			},
			{Name: "harm", Scale: []float64{1, 2, 4}, Default: blank},
		},
		Score:   testkit.OK(NewFormula("frequency × harm", []string{"frequency", "harm"})),
		Classes: []Band[string]{{Limit: 4, Result: "low"}, {Limit: 8, Result: "medium"}, {Result: "high"}},
	}
}

func entry(id string, frequency, harm stats.Number) Entry {
	return Entry{ID: id, Scores: []stats.Number{frequency, harm}, RawValues: []stats.Number{blank, blank}}
}

func noHistory(*Entry, Measure) stats.Number { return blank }

func TestEqualScoresShareARank(t *testing.T) {
	type place struct {
		id    string
		rank  int
		score float64
		class string
	}
	entries := []Entry{entry("A", 1, 4), entry("B", 3, 4), entry("C", 2, 2), entry("D", 1, 1)}
	items, _ := riskScheme().Rank(entries, noHistory)
	var got []place
	for _, item := range items {
		got = append(got, place{item.ID, item.Rank, item.Score, item.Class})
	}
	testkit.EqualSlices(t, "ranking", got, []place{
		{id: "B", rank: 1, score: 12, class: "high"},
		{id: "A", rank: 2, score: 4, class: "low"},
		{id: "C", rank: 2, score: 4, class: "low"},
		{id: "D", rank: 4, score: 1, class: "low"},
	})
}

func TestWhereAScoreComesFrom(t *testing.T) {
	for _, c := range []struct {
		name                string
		score, raw, history stats.Number
		want                float64
		origin              Origin
	}{
		{name: "a score wins", score: 1, raw: 9, history: 9, want: 1, origin: FromTable},
		{name: "then a raw value", score: blank, raw: 0.4, history: 9, want: 1, origin: FromRaw},
		{name: "an excluded limit is in the next band", score: blank, raw: 0.5, want: 2, origin: FromRaw},
		{name: "any other is in its own", score: blank, raw: 2, want: 2, origin: FromRaw},
		{name: "then the history", score: blank, raw: blank, history: 9, want: 3, origin: FromHistory},
		{name: "then the default", score: blank, raw: blank, history: blank, want: 2, origin: FromDefault},
	} {
		scheme, e := riskScheme(), entry("A", c.score, 1)
		scheme.Factors[0].Default, e.RawValues[0] = 2, c.raw
		items, _ := scheme.Rank([]Entry{e}, func(*Entry, Measure) stats.Number { return c.history })
		testkit.Equal(t, c.name, items[0].Factors[0].Score, c.want)
		testkit.Equal(t, c.name, items[0].Factors[0].Origin, c.origin)
	}
}

func TestRelativeBandsDivideByTheMedian(t *testing.T) {
	scheme := riskScheme()
	scheme.Factors[0].Relative = true
	var entries []Entry
	for _, raw := range []stats.Number{900, 100, 10} {
		e := entry("", blank, 1)
		e.RawValues[0] = raw
		entries = append(entries, e)
	}
	items, _ := scheme.Rank(entries, noHistory)
	testkit.EqualSlices(t, "scores", []float64{items[0].Score, items[1].Score, items[2].Score}, []float64{3, 2, 1})
}

func TestBadScoresAreReported(t *testing.T) {
	for _, c := range []struct {
		name    string
		formula string
		entry   Entry
		code    *finding.Code
		ranked  int
	}{
		{name: "a blank", formula: "harm", entry: entry("A", 1, blank), code: finding.MissingScore},
		{name: "off the scale", formula: "harm", entry: entry("A", 1, 3), code: finding.OutOfScale, ranked: 1},
		{name: "a division by zero", formula: "1 / (harm - 1)", entry: entry("A", 1, 1), code: finding.NoScore},
		{name: "a team's average", formula: "harm", entry: entry("A", 1.5, 1), ranked: 1},
	} {
		scheme := riskScheme()
		scheme.Score = testkit.OK(NewFormula(c.formula, []string{"harm"}))
		items, findings := scheme.Rank([]Entry{c.entry}, noHistory)
		var code *finding.Code
		if len(findings) > 0 {
			code = findings[0].Code
		}
		testkit.Equal(t, c.name, code, c.code)
		testkit.Equal(t, c.name+": items", len(items), c.ranked)
	}
}

func TestAMatrixDecidesTheClass(t *testing.T) {
	scheme := riskScheme()
	scheme.Consequence = testkit.OK(NewFormula("10 * harm", []string{"harm"}))
	scheme.Matrix = &Matrix{
		Columns: []Band[struct{}]{{Limit: 20}, {}},
		Classes: [][]string{{"C", "A"}, {"C", "A"}, {"B", "A"}},
	}
	items, _ := scheme.Rank([]Entry{entry("frequent", 3, 2), entry("harmful", 1, 4)}, noHistory)
	testkit.Equal(t, "the higher score", items[0].Class, "B")
	testkit.Equal(t, "the worse consequence", items[1].Class, "A")
}

func TestAFormulaIsOnlyArithmetic(t *testing.T) {
	for _, text := range []string{"a * (a", "b + 1", `"a"`, "len(1..9)", "now()", "[a][0]"} {
		if _, err := NewFormula(text, []string{"a"}); err == nil {
			t.Errorf("%s was accepted", text)
		}
	}
}

func TestEachChangeIsWhatRankingAgainWouldGive(t *testing.T) {
	random, scheme := rand.New(rand.NewPCG(1, 1)), riskScheme()
	factorIndex := map[string]int{"frequency": 0, "harm": 1}
	entries := make([]Entry, 12)
	for i := range entries {
		entries[i] = entry(string(rune('A'+i)), stats.Number(1+random.IntN(3)), stats.Number(int(1)<<random.IntN(3)))
	}
	items, _ := scheme.Rank(entries, noHistory)
	checked := 0
	for _, item := range items {
		for _, change := range item.Changes {
			score := &item.Entry.Scores[factorIndex[change.Factor]]
			*score = stats.Number(change.To)
			again, _ := scheme.Rank(entries, noHistory)
			*score = stats.Number(change.From)
			for _, moved := range again {
				if moved.ID == item.ID {
					testkit.Equal(t, "rank", change.Rank, moved.Rank)
					testkit.Equal(t, "class", change.Class, moved.Class)
					checked++
				}
			}
		}
	}
	testkit.Equal(t, "some changes were checked", checked > 0, true)
}
