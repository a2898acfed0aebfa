package history_test

import (
	"testing"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/kpi"
	"github.com/confia-rcm/confia/internal/study/studytest"
	"github.com/confia-rcm/confia/internal/testkit"
)

func TestRepairsInPiecesAreWarnedOfOrJoined(t *testing.T) {
	p := studytest.Plant{Hours: 4000}
	for _, at := range studytest.Every(500, 100, 3600) {
		p.Rows = append(p.Rows, studytest.Row{Asset: "A", At: at, Hours: 2},
			studytest.Row{Asset: "A", At: at + 2.5, Hours: 1})
	}
	warning := studytest.Find(p.Study().Findings, finding.Fragments)[0]
	testkit.Equal(t, "pieces", warning.Count, 8)
	testkit.Equal(t, "the setting that it suggests", warning.Value, "1h")

	p.History.MergeWithin = clock.Hour
	joined := p.Study()
	tally := kpi.Count(joined.Log.Record("A"))
	testkit.Equal(t, "failures", tally.Failures, 8)
	testkit.Near(t, "the half hour between is no downtime", tally.Hours.Corrective, 8*3, 0)
	testkit.Equal(t, "warnings", len(studytest.Find(joined.Findings, finding.Fragments)), 0)
}

func TestAnyNumberOfStuckAlarmsIsDoubted(t *testing.T) {
	for _, stuck := range []int{1, 4, 30} {
		p := studytest.Plant{Hours: 5000}
		for _, at := range studytest.Every(200, 0, 4000) {
			p.Rows = append(p.Rows, studytest.Row{Asset: "A", At: at, Hours: 1})
		}
		for i := range stuck { // all cleared at once
			at := 50 + 100*float64(i)
			p.Rows = append(p.Rows, studytest.Row{Asset: "A", At: at, Hours: 4500 - at})
		}
		testkit.Equal(t, "stops doubted", len(studytest.Find(p.Study().Findings, finding.LongOutage)), stuck)
	}
}

func TestStopsOfEveryLengthAreNotDoubted(t *testing.T) {
	p := studytest.Plant{Hours: 10_000}
	for i, hours := range []float64{0.5, 1, 2, 4, 8, 16, 32, 64, 128} {
		p.Rows = append(p.Rows, studytest.Row{Asset: "A", At: 1000 * float64(i), Hours: hours})
	}
	testkit.Equal(t, "stops doubted", len(studytest.Find(p.Study().Findings, finding.LongOutage)), 0)
}
