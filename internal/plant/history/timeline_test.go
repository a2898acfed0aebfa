package history_test

import (
	"math/rand/v2"
	"testing"

	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/study/studytest"
	"github.com/confia-rcm/confia/internal/testkit"
)

// outage returns a row of asset A, in hours from the start.
func outage(state history.State, from, to float64) studytest.Row {
	return studytest.Row{Asset: "A", State: state, At: from, Hours: to - from}
}

// stop is a history.Stop in figures. Hours is −1 where it is not known.
type stop struct{ age, hours float64 }

func stopsOf(stops []history.Stop) []stop {
	var all []stop
	for _, s := range stops {
		all = append(all, stop{age: s.Age, hours: s.Hours.Or(-1)})
	}
	return all
}

func TestWhichRowsAreOneFailure(t *testing.T) {
	const waiting, repair, planned = history.Waiting, history.Corrective, history.Planned
	for _, c := range []struct {
		name string
		rows []studytest.Row
		want []stop
	}{
		{
			name: "rows apart",
			rows: []studytest.Row{outage(repair, 10, 12), outage(repair, 20, 25)},
			want: []stop{{age: 10, hours: 2}, {age: 18, hours: 5}},
		},
		{
			name: "a wait and its repair",
			rows: []studytest.Row{outage(waiting, 10, 14), outage(repair, 14, 15)},
			want: []stop{{age: 10, hours: 5}},
		},
		{
			name: "rows that overlap",
			rows: []studytest.Row{outage(repair, 10, 20), outage(repair, 15, 22)},
			want: []stop{{age: 10, hours: 12}},
		},
		{
			name: "planned work between two repairs",
			rows: []studytest.Row{outage(repair, 10, 12), outage(planned, 12, 20), outage(repair, 20, 21)},
			want: []stop{{age: 10, hours: 3}},
		},
		{
			name: "standby does not age the asset",
			rows: []studytest.Row{outage(history.Standby, 0, 30), outage(repair, 40, 41)},
			want: []stop{{age: 10, hours: 1}},
		},
		{name: "a failure from before the window", rows: []studytest.Row{outage(repair, -5, 5)}},
	} {
		record := studytest.Plant{Rows: c.rows, Hours: 100}.Study().Log.Record("A")
		testkit.EqualSlices(t, c.name, stopsOf(record.OperatingHistory().Failures), c.want)
	}
}

func TestCloseFailuresAreJoinedOnRequest(t *testing.T) {
	p := studytest.Plant{Rows: studytest.Failures("A", "", 10, 10.5, 50), Hours: 100}
	testkit.Equal(t, "by default", len(p.Study().Log.Record("A").OperatingHistory().Failures), 3)
	p.History.MergeWithin = studytest.At(1) - studytest.At(0)
	testkit.Equal(t, "within an hour", len(p.Study().Log.Record("A").OperatingHistory().Failures), 2)
}

// The expected states are found hour by hour, from the order of precedence in docs/methods.md.
func TestEveryHourHasTheStateThatWins(t *testing.T) {
	const hours = 100
	strongestLast := []history.State{
		history.Operating, history.Derated, history.Standby, history.OutOfService,
		history.Planned, history.Waiting, history.Corrective,
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		var strength [hours]int
		p := studytest.Plant{Hours: hours}
		for range 1 + random.IntN(10) {
			own, from := 1+random.IntN(len(strongestLast)-1), random.IntN(hours)
			to := from + 1 + random.IntN(30)
			p.Rows = append(p.Rows, outage(strongestLast[own], float64(from), float64(to)))
			for hour := from; hour < min(to, hours); hour++ {
				strength[hour] = max(strength[hour], own)
			}
		}
		var got, want []history.State
		running := 0
		for _, own := range strength {
			want = append(want, strongestLast[own])
			if strongestLast[own] == history.Operating || strongestLast[own] == history.Derated {
				running++
			}
		}
		record := p.Study().Log.Record("A")
		for _, span := range record.Timeline().Spans {
			for range int(span.Hours()) {
				got = append(got, span.State)
			}
		}
		testkit.EqualSlices(t, "states", got, want)
		testkit.Near(t, "running hours", record.OperatingHistory().Length, running, 0)
	}
}

func TestARecordDividesByComponent(t *testing.T) {
	rows := append(studytest.Failures("A", "seal", 10, 30), studytest.Failures("A", "motor", 20)...)
	log := studytest.Plant{Rows: rows, Hours: 100}.Study().Log
	labels, records := log.Record("A").SplitBy(history.ByComponent)
	failures := map[string]int{}
	for i, label := range labels {
		failures[log.LabelName(label)] = len(records[i].OperatingHistory().Failures)
	}
	testkit.Equal(t, "components", len(failures), 2)
	testkit.Equal(t, "seal", failures["seal"], 2)
	testkit.Equal(t, "motor", failures["motor"], 1)
}
