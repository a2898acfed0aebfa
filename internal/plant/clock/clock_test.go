package clock

import (
	"encoding/json"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/confia-rcm/confia/internal/testkit"
)

func TestATimeIsWrittenOnlyAsFinelyAsItNeeds(t *testing.T) {
	day := Date(2024, 2, 29)
	testkit.Equal(t, "midnight", day.String(), "2024-02-29")
	testkit.Equal(t, "minutes", (day + 8*Hour + 30*Minute).String(), "2024-02-29 08:30")
	testkit.Equal(t, "seconds", (day + 5).String(), "2024-02-29 00:00:05")
	testkit.Equal(t, "not given", Never.String(), "")
}

func TestTimesRoundDownAlsoBefore1970(t *testing.T) {
	for _, day := range []Time{Date(1965, 3, 1), Date(2024, 3, 1)} {
		at := day + 8*Hour + 59
		testkit.Equal(t, "day", at.Midnight(), day)
		testkit.Equal(t, "minute", at.TruncateToMinute(), day+8*Hour)
	}
}

func TestTheWallClockIgnoresTheZone(t *testing.T) {
	lima := time.Date(2024, 1, 1, 23, 0, 0, 0, time.FixedZone("", -5*3600))
	testkit.Equal(t, "time", FromWall(lima), Date(2024, 1, 1)+23*Hour)
}

func TestATimeSurvivesJSON(t *testing.T) {
	for text, want := range map[string]Time{`"2024-01-31T08:00:00"`: Date(2024, 1, 31) + 8*Hour, "null": Never} {
		var got Time
		testkit.Must(t, json.Unmarshal([]byte(text), &got))
		testkit.Equal(t, "read", got, want)
		testkit.Equal(t, "written", string(testkit.OK(json.Marshal(want))), text)
	}
}

func TestAWindowHoldsItsStartButNotItsEnd(t *testing.T) {
	w := Window{From: 10, To: 20}
	for at, want := range map[Time]bool{9: false, 10: true, 19: true, 20: false} {
		testkit.Equal(t, at.String(), w.Contains(at), want)
	}
	testkit.Equal(t, "with no ends", Unset.Contains(5), true)
	testkit.Equal(t, "union with no window", Unset.Union(w), w)
	testkit.Equal(t, "union", w.Union(Window{From: 30, To: 40}), Window{From: 10, To: 40})
}

func TestMergedGapsAreSubtractedOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	observed := Window{From: 20, To: 80}
	for range 200 {
		var gaps []Window
		var inGap [120]bool
		for range random.IntN(8) {
			from := Time(random.IntN(100))
			gap := Window{From: from, To: from + Time(random.IntN(20))}
			gaps = append(gaps, gap)
			for second := gap.From; second < gap.To; second++ {
				inGap[second] = true
			}
		}
		var want Time
		for second := observed.From; second < observed.To; second++ {
			if !inGap[second] {
				want++
			}
		}
		testkit.Equal(t, "seconds left", observed.LengthWithout(Merge(gaps)), want)
	}
}

func TestPeriodsFollowTheRealCalendar(t *testing.T) {
	day := Date(2024, 2, 10)
	testkit.Equal(t, "hours of a leap February", Month.WindowOf(day).Hours(), 29*24)
	testkit.Equal(t, "hours of a leap year", Year.WindowOf(day).Hours(), 366*24)
	testkit.Equal(t, "month", Month.Label(day), "2024-02")
	testkit.Equal(t, "year", Year.Label(day), "2024")
}

func TestASpanInAnotherUnit(t *testing.T) {
	for _, c := range []struct {
		name        string
		span        Span
		unit        Unit
		usage, want float64
	}{
		{name: "a month is 730 hours", span: Span{1, Months}, unit: Hours, want: 730},
		{name: "calendar time becomes use", span: Span{6, Months}, unit: Km, usage: 40_000, want: 20_000},
		{name: "calendar time becomes running hours", span: Span{1, Years}, unit: Hours, usage: 4000, want: 4000},
		{name: "running hours ignore the usage", span: Span{48, Hours}, unit: Days, usage: 100, want: 2},
		{name: "a bare number takes the unit", span: Span{5, NoUnit}, unit: Km, want: 5},
		{name: "distance is no time", span: Span{5, Km}, unit: Hours, want: 0},
		{name: "time is no distance without a usage", span: Span{1, Years}, unit: Km, want: 0},
	} {
		testkit.Near(t, c.name, c.span.In(c.unit, c.usage), c.want, 1e-12)
	}
}
