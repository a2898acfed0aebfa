package history

import (
	"cmp"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func TestEventsAndFindingsAreSortedAsTheLibraryWould(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		var events []Event
		var findings []finding.Finding
		for i, day := range rapid.SliceOf(rapid.IntRange(-9, 9)).Draw(r, "days") {
			events, findings = append(events, Event{Start: clock.Time(day) * 3000 * clock.Day, Row: int32(i)}),
				append(findings, finding.Finding{Row: day, Count: i})
		}
		wantEvents := slices.SortedStableFunc(slices.Values(events), func(a, b Event) int {
			return cmp.Compare(a.Start, b.Start)
		})
		wantFindings := slices.SortedStableFunc(slices.Values(findings), func(a, b finding.Finding) int {
			return a.Row - b.Row
		})
		sortByStart(events, func(a, b Event) int { return int(a.Row - b.Row) })
		finding.Sort(findings)
		if !slices.Equal(events, wantEvents) || !slices.Equal(findings, wantFindings) {
			r.Fatal(events, findings)
		}
	})
}
