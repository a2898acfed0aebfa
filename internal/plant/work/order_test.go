package work

import (
	"slices"
	"testing"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/testkit"
)

// The orders and tasks of these tests are made up, and the results worked by hand.

func day(n int) clock.Time { return clock.Date(2024, 1, 1) + clock.Time(n)*clock.Day }

// tenHours returns an order on pump P that took the first ten hours of day 0.
func tenHours(kind Type) *Order {
	o := NewOrder(day(0), "ana")
	o.SetType(kind)
	o.Asset, o.Start, o.End = "P", day(0), day(0)+10*clock.Hour
	return o
}

func TestTheCostOfAClosedOrder(t *testing.T) {
	const labourRate = 10
	none, seals := stats.Undefined(), []SparePart{{Name: "seal", Quantity: 2, UnitCost: 30}}
	for _, c := range []struct {
		name                string
		given, labour, want stats.Number
		parts               []SparePart
		planned             float64
	}{
		{name: "a given cost stands", given: 500, labour: 3, parts: seals, want: 500},
		{name: "parts and labour", given: none, labour: 3, parts: seals, planned: 200, want: 90},
		{name: "the plan's cost stands for the parts", given: none, labour: 3, planned: 200, want: 230},
		{name: "nothing is known", given: none, labour: none, want: none},
	} {
		o := tenHours(Preventive)
		o.Cost, o.Labour, o.Parts, o.PlannedCost = c.given, c.labour, c.parts, c.planned
		o.Close(labourRate)
		testkit.Equal(t, c.name, o.Cost.Or(-1), c.want.Or(-1))
		o.Reopen(labourRate)
		testkit.Equal(t, c.name+", reopened", o.Cost.Or(-1), c.given.Or(-1))
	}
}

func TestTheHistoryThatAnOrderWrites(t *testing.T) {
	type row struct {
		state    history.State
		from, to float64
	}
	for _, c := range []struct {
		name   string
		kind   Type
		change func(*Order)
		want   []row
	}{
		{name: "a failure", kind: Corrective, want: []row{{history.Corrective, 0, 10}}},
		{name: "planned work", kind: Preventive, want: []row{{history.Planned, 0, 10}}},
		{name: "an overhaul", kind: Overhaul, want: []row{{history.Overhaul, 0, 10}}},
		{name: "an inspection while running", kind: Inspection, want: []row{{history.Note, 0, 10}}},
		{name: "a round of checks", kind: Inspection, change: func(o *Order) { o.Asset = "" }},
		{
			name: "a failure that waited", kind: Corrective, change: func(o *Order) { o.Waiting = 4 },
			want: []row{{history.Waiting, 0, 4}, {history.Corrective, 4, 10}},
		},
		{
			name: "the same on a meter", kind: Corrective, change: func(o *Order) { o.Waiting, o.Meter = 4, 900 },
			want: []row{{history.Corrective, 0, 10}},
		},
		{
			name: "a renewal while running", kind: Overhaul, change: func(o *Order) { o.Stops = false },
			want: []row{{history.Overhaul, 10, 10}},
		},
	} {
		o := tenHours(c.kind)
		o.Cost = 70
		if c.change != nil {
			c.change(o)
		}
		var got []row
		cost := 0.0
		for _, e := range o.HistoryEntries() {
			got = append(got, row{e.State, (e.Start - day(0)).Hours(), (e.End - day(0)).Hours()})
			cost += e.Cost.Or(0)
		}
		testkit.EqualSlices(t, c.name, got, c.want)
		if len(got) > 0 {
			testkit.Equal(t, c.name+": cost", cost, 70)
		}
	}
}

func TestEffortAndPunctuality(t *testing.T) {
	o := tenHours(Corrective)
	o.Waiting, o.Latest = 4, day(0)
	testkit.Equal(t, "on time while open", o.OnTime(), false)
	o.Close(0)
	testkit.Equal(t, "effort, without the wait", o.Effort(), 6)
	testkit.Equal(t, "on time during its last day", o.OnTime(), true)
	o.Labour, o.Latest = 12, day(-1)
	testkit.Equal(t, "effort, by its labour", o.Effort(), 12)
	testkit.Equal(t, "on time a day later", o.OnTime(), false)
}

func TestTheBacklogGoesByPriorityAndThenByAge(t *testing.T) {
	machineCode := func(id string) int { return map[string]int{"fan": 3, "kiln": 9}[id] }
	order := func(title, id string, kind Type, requested int) *Order {
		o := NewOrder(day(requested), "")
		o.SetType(kind)
		o.Title, o.Asset = title, id
		return o
	}
	round := order("round", "", Inspection, 0)
	round.Checklist = []Check{{Asset: "fan"}, {Asset: "kiln"}}
	var backlog []Ranked
	for _, o := range []*Order{
		order("new fan", "fan", Corrective, 5), order("old fan", "fan", Corrective, 1),
		order("kiln", "kiln", Improvement, 9), round,
	} {
		backlog = append(backlog, Rank(o, machineCode))
	}
	slices.SortFunc(backlog, ByPriority)
	type place struct {
		title    string
		priority int
	}
	var got []place
	for _, r := range backlog {
		got = append(got, place{r.Title, r.Priority})
	}
	testkit.EqualSlices(t, "backlog", got, []place{{"round", 9 * 8}, {"kiln", 9 * 4}, {"old fan", 30}, {"new fan", 30}})
}
