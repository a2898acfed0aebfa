package schema

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/study"
	"github.com/confia-rcm/confia/internal/testkit"
)

// The names are those of version 1 of the stored and exported tables. A field may be added, but none may go.
func TestTheReleasedFieldsAreAllThere(t *testing.T) {
	for kind, released := range map[study.Kind]string{
		EventLog: "asset name class start end meter type component mode capacity_lost cost order note variant",
		Totals: "asset name class period start end component failures planned_stops period_hours " +
			"operating standby waiting corrective planned out_of_service cost",
		study.LifeData:         "group class component mode time to entry count",
		study.AssetRegister:    "asset name parent class capacity usage condition installed retired",
		study.CriticalityTable: "asset component condition",
		study.RCMWorksheet: "mode_code asset component function standard functional_failure mode effect " +
			"in_history h s e o h1 h2 h3 h4 h5 s4 consequence policy severity occurrence detection rpn pf " +
			"action_time beta eta mtbf failure_cost task interval trade task_cost stops task_duration labour " +
			"spare count last_done next_due tolerance",
	} {
		want := strings.Fields(released)
		got := slices.DeleteFunc(Fields(kind), func(name string) bool { return !slices.Contains(want, name) })
		testkit.EqualSlices(t, string(kind), got, want)
	}
}

func TestATableNamesOnlyItsOwnFields(t *testing.T) {
	for _, table := range Tables {
		for _, f := range slices.Concat(table.Key, table.Always, table.Unused) {
			_, found := table.Column(f)
			testkit.Equal(t, string(table.Kind)+" has "+string(f), found, true)
		}
		testkit.Equal(t, string(table.Kind)+" has a file", table.File != "", table.Kind.IsGrid())
	}
}

func TestAnEventAsItIsStored(t *testing.T) {
	e := history.NewEntry()
	e.Asset, e.State, e.Action = "P1", history.Corrective, history.ParseAction("replace")
	e.Start = clock.Date(2025, 3, 1)
	e.End = e.Start + 90*clock.Minute
	e.Lost, e.LostIsShare, e.Cost = 0.07, true, 0
	want := study.Cells{
		"asset": "P1", "start": "2025-03-01", "end": "2025-03-01 01:30", "type": "corrective",
		"action": "replace", "capacity_lost": "7%", "cost": "0",
	}
	if got := Events.Encode(&e); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// randomText makes up a cell that suits a column.
func randomText(random *rand.Rand, c Column) string {
	amount := strconv.FormatFloat(float64(1001+random.IntN(1400))/1000, 'f', -1, 64) // also a condition
	switch {
	case c.Field == "type":
		return history.States[random.IntN(len(history.States))].String()
	case c.Field == "action", random.IntN(4) == 0:
		return ""
	case c.Field == Variant:
		return "7"
	case c.Type == Number:
		return amount
	case c.Type == Date:
		return fmt.Sprintf("2025-03-%02d 08:30:15", 1+random.IntN(31))
	case c.Type == YesNo:
		return []string{"Y", "N"}[random.IntN(2)]
	case c.Type == Choice:
		return c.Choices[random.IntN(len(c.Choices))]
	case c.Type == Share:
		return strconv.Itoa(random.IntN(51)) + "%"
	case c.Type == Span:
		return amount + " " + string(clock.Units[random.IntN(len(clock.Units))])
	}
	return "Total " + amount
}

func checkRoundTrip[T any](t *testing.T, codec Codec[T]) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	var value T // used again, so that a blank cell must clear its field
	for range 200 {
		row := study.Cells{}
		for _, c := range codec.Columns() {
			row.Set(string(c.Field), randomText(random, c))
		}
		unreadable := codec.Decode(row, &value)
		if got := codec.Encode(&value); unreadable != nil || !maps.Equal(got, row) {
			t.Fatalf("%v comes back as %v, with %v unreadable", row, got, unreadable)
		}
	}
}

func TestEveryRowComesBackAsItWas(t *testing.T) {
	checkRoundTrip(t, Events)
	checkRoundTrip(t, TotalRows)
	checkRoundTrip(t, LifeRows)
	checkRoundTrip(t, Assets)
	checkRoundTrip(t, Scores)
	checkRoundTrip(t, Modes)
	checkRoundTrip(t, Tasks)
}

func TestACellThatDoesNotSuitIsNamedAndNotGuessedAt(t *testing.T) {
	a := asset.New("")
	row := study.Cells{"asset": "P1", "capacity": "1,5", "condition": "3", "installed": "01/02/2020"}
	testkit.EqualSlices(t, "unreadable", Assets.Decode(row, &a), []Field{"capacity", "condition", "installed"})
	testkit.Equal(t, "capacity and condition", a.Capacity+a.Condition, 0)
	testkit.Equal(t, "installed", a.Installed, clock.Never)
}

func TestHeadersCarryTheirUnits(t *testing.T) {
	meters := study.Form{Kind: MeterLog, Unit: clock.Km}
	testkit.Equal(t, "meter", Header("meter", meters, "kW"), "meter (km)")
	testkit.Equal(t, "capacity", Header("capacity", study.Form{Kind: study.AssetRegister}, "kW"), "capacity (kW)")
	testkit.Equal(t, "cost", Header("cost", meters, "kW"), "cost")
}

func TestASheetsOwnFieldsComeBeforeThoseThatItAdds(t *testing.T) {
	sheet := &study.Sheet{
		Form: study.Form{Kind: study.CriticalityTable, Factors: "noise|age|"},
		Rows: []study.SheetRow{{Cells: study.Cells{"age": "1", "dust": "2", "noise": "3", "asset": "P1"}}},
	}
	testkit.EqualSlices(t, "fields", UsedFields(sheet), []string{"asset", "noise", "age", "dust"})
}

func TestARowsKeyIgnoresSpellingAndFigures(t *testing.T) {
	key := func(row study.Cells) string { return KeyOf(study.RCMWorksheet, row) }
	leak := key(study.Cells{"asset": "P-1", "mode": "Leak", "rpn": "8"})
	testkit.Equal(t, "the same mode", key(study.Cells{"asset": "p-1", "mode": "LEAK", "task": "Look"}), leak)
	testkit.Equal(t, "two tasks without a mode differ",
		key(study.Cells{"task": "Oil"}) == key(study.Cells{"task": "Look"}), false)
}
