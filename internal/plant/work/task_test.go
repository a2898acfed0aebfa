package work

import (
	"testing"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/testkit"
)

func TestAnOrderIsIssuedAheadByLessThanHalfAnInterval(t *testing.T) {
	for interval, want := range map[float64]int{30: 93, 7: 97, 1: 100} {
		task := &Task{Days: interval, Due: day(100)}
		testkit.Equal(t, "day of issue", task.IssueDate(7), day(want))
	}
}

func TestAnIssuedOrderTakesItsTasksTerms(t *testing.T) {
	task := &Task{ID: 4, Asset: "P", Due: day(30), Grace: 3, Cost: 50, Checklist: []Check{{Text: "Listen"}}}
	o := task.Issue(day(23), &Version{ID: 2, Who: "ana"})
	testkit.Equal(t, "state", o.State, Approved)
	testkit.Equal(t, "approver", o.ApprovedBy, "ana")
	testkit.Equal(t, "type", o.Type, Inspection)
	testkit.Equal(t, "latest day", o.Latest, day(33))
	testkit.Equal(t, "planned cost", o.PlannedCost, 50)
	o.Checklist[0].Result = Failed
	testkit.Equal(t, "the task's own checklist", task.Checklist[0].Result, Unchecked)

	task.Strict = true
	testkit.Equal(t, "work code of a strict inspection", task.Issue(day(23), &Version{}).WorkCode, 9)
}

func TestTheNextDate(t *testing.T) {
	for _, c := range []struct {
		name string
		act  func(*Task)
		due  int
	}{
		{name: "done late", act: func(t *Task) { t.MarkDone(day(35) + 9*clock.Hour) }, due: 65},
		{name: "done before its last time", act: func(t *Task) { t.MarkDone(day(-5)) }, due: 30},
		{name: "skipped ahead of time", act: func(t *Task) { t.Skip(day(25)) }, due: 60},
		{name: "skipped three turns late", act: func(t *Task) { t.Skip(day(100)) }, due: 120},
	} {
		task := &Task{Days: 30.9, Last: day(0), Due: day(30), Order: 7} // part of a day is dropped
		c.act(task)
		testkit.Equal(t, c.name, task.Due, day(c.due))
		testkit.Equal(t, c.name+": open order", task.Order, 0)
	}
}

func TestANewVersionTakesOverTheDates(t *testing.T) {
	const today = 20
	for _, c := range []struct {
		name      string
		days      float64
		last      clock.Time
		openOrder int64
		due       int
	}{
		{name: "the same interval", days: 30, last: clock.Never, due: 30},
		{name: "a longer one", days: 45, last: clock.Never, due: 45},
		{name: "a shorter one does not make it overdue", days: 10, last: clock.Never, due: today},
		{name: "an open order keeps its date", days: 45, last: clock.Never, openOrder: 7, due: 30},
		{name: "a later renewal keeps the new date", days: 30, last: day(15), due: 99},
	} {
		task := &Task{Days: c.days, Last: c.last, Due: day(99)}
		task.InheritFrom(&Task{ID: 4, Days: 30, Last: day(0), Due: day(30), Order: c.openOrder}, day(today))
		testkit.Equal(t, c.name, task.Due, day(c.due))
		testkit.Equal(t, c.name+": id", task.ID, 4)
	}
}

func TestWhatDiffersBetweenVersions(t *testing.T) {
	before := []*Task{
		{Asset: "P", Code: "1", Title: "Grease", Days: 100},
		{Asset: "P", Code: "2", Title: "Look", Days: 100},
		{Asset: "P", Code: "3", Title: "Paint", Days: 100},
	}
	after := []*Task{
		{Asset: "P", Code: "1", Title: "Grease", Days: 101}, // a drift of 1 % is no change
		{Asset: "P", Code: "2", Title: "Inspect", Days: 100},
		{Asset: "Q", Code: "3", Title: "Paint", Days: 100},
	}
	testkit.EqualSlices(t, "changes", Changes(before, after), []Difference{
		{Before: before[1], After: after[1]},
		{After: after[2]},
		{Before: before[2]},
	})
}

func TestAHistoryOutgrowsAnotherByATenth(t *testing.T) {
	old := Extent{Use: 1000, Unit: clock.Hours, Failures: 20}
	for now, want := range map[Extent]bool{
		{Use: 1090, Unit: clock.Hours, Failures: 21}: false,
		{Use: 1101, Unit: clock.Hours, Failures: 20}: true,
		{Use: 1000, Unit: clock.Hours, Failures: 22}: true,
		{Use: 9000, Unit: clock.Km, Failures: 20}:    false,
	} {
		if now.Outgrows(old) != want {
			t.Errorf("%+v outgrows %+v: want %v", now, old, want)
		}
	}
}
