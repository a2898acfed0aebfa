package planning_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/service/planning"
	"github.com/confia-rcm/confia/internal/service/servicetest"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/store/storetest"
	"github.com/confia-rcm/confia/internal/testkit"
)

// worksheet is made up. It has a replacement every 30 days, and a daily check.
const worksheet = "Code,Asset,Component,Function,Functional failure,Failure mode,Effect," +
	"H,S,E,O,H1,H2,H3,Task,Interval,Trade,Last done\n" +
	"1A1,P1,seal,Pump 9 l/s,Leaks,Seal worn,It stops,Y,N,N,Y,N,N,Y,Change the seal,30 days,Mechanic,2026-02-02\n" +
	"1B1,P2,gland,Pump 9 l/s,Leaks,Gland loose,It drips,Y,N,N,Y,Y,,,Look at the gland,daily,Operator,\n"

func backlog(t *testing.T, d servicetest.Study) []work.Ranked {
	return testkit.OK(d.Backlog(t.Context(), store.OrderFilter{States: work.OpenStates}, store.All))
}

func approve(t *testing.T, d servicetest.Study) *work.Version {
	t.Helper()
	v, err := d.ApprovePlan(t.Context(), locale.English, planning.Approval{})
	testkit.Must(t, err)
	return v
}

func taskTitled(t *testing.T, d servicetest.Study, title string) *work.Task {
	tasks := testkit.OK(service.Read(t.Context(), d.StudyHandle, func(tx *store.StudyTx) ([]*work.Task, error) {
		return tx.Tasks(store.All)
	}))
	return tasks[slices.IndexFunc(tasks, func(t *work.Task) bool { return strings.HasPrefix(t.Title, title) })]
}

func TestClosingAnOrderWritesTheEventOfItsType(t *testing.T) {
	const closing = `{"start": "2026-03-02T06:00", "end": "2026-03-02T10:00", "waiting_hours": 1,
		"labour_hours": 6, "parts": [{"name": "bearing", "quantity": 2, "unit_cost": 50}]}`
	type totals struct {
		failures, plannedStops                  int
		repairHours, waitingHours, plannedHours float64
	}
	for kind, want := range map[string]totals{
		"corrective": {failures: 3, plannedStops: 1, repairHours: 8, waitingHours: 1, plannedHours: 4},
		"repair":     {failures: 2, plannedStops: 2, repairHours: 5, plannedHours: 8},
		"overhaul":   {failures: 2, plannedStops: 2, repairHours: 5, plannedHours: 8},
		"inspection": {failures: 2, plannedStops: 1, repairHours: 5, plannedHours: 4},
	} {
		t.Run(kind, func(t *testing.T) {
			servicetest.OnPumps(t, func(t *testing.T, d servicetest.Study) {
				d.MustImport("study.yaml", "plan: {labour_rate: 30}\n")
				o := d.MustAddOrder(`{"asset": "P2", "type": "` + kind + `", "title": "Noise"}`)
				o = d.MustAdvance(o.ID, planning.Close, closing)
				m := d.Indicators()
				got := totals{m.Failures, int(m.PlannedStops), m.Hours.Corrective, m.Hours.Waiting, m.Hours.Planned}
				testkit.Equal(t, "fleet", got, want)
				testkit.Near(t, "cost", o.Cost, 6*30+2*50, 0)
				month := testkit.OK(d.Monthly(t.Context(), d.MustView(), d.Now())).Months[0]
				testkit.Near(t, "the month's cost", month.Cost, 280, 0)
			})
		})
	}
}

func TestAStopThatWasLoggedIsNotCountedAgainByItsOrder(t *testing.T) {
	for name, logged := range map[string]string{
		"still open":    `"type": "corrective", "start": "2026-03-02T06:00"`,
		"logged late":   `"type": "corrective", "start": "2026-03-02T06:30"`,
		"waiting":       `"type": "waiting", "start": "2026-03-02T06:00"`,
		"begun sooner":  `"type": "corrective", "start": "2026-03-02T06:00", "end": "2026-03-02T10:00", "cost": 500`,
		"ended already": `"type": "corrective", "start": "2026-03-02T06:00", "end": "2026-03-02T10:00"`,
	} {
		t.Run(name, func(t *testing.T) {
			servicetest.OnPumps(t, func(t *testing.T, d servicetest.Study) {
				d.MustLog(`{"asset": "P2", ` + logged + `}`)
				start := "06:00"
				if name == "begun sooner" {
					start = "06:30"
				}
				d.MustAdvance(d.MustAddOrder(`{"asset": "P2", "type": "corrective", "title": "Seized"}`).ID,
					planning.Close, `{"start": "2026-03-02T`+start+`", "end": "2026-03-02T10:00"}`)
				testkit.Equal(t, "fleet", d.Fleet(), servicetest.Fleet{Failures: 3, Downtime: 9})
				testkit.Equal(t, "start", d.MustView().Log.Record("P2").Events[1].Start,
					clock.Date(2026, 3, 2)+6*clock.Hour)
				testkit.Equal(t, "rows", len(d.MustView().Log.Record("P2").Events), 2)
			})
		})
	}
}

func TestOnlyAnEngineerGetsRoundApproval(t *testing.T) {
	servicetest.OnPumps(t, func(t *testing.T, d servicetest.Study) {
		id, edit := d.MustAddOrder(`{"asset": "P1", "type": "repair", "title": "Guard"}`).ID,
			servicetest.FromJSON[planning.OrderEdit](`{"start": "2026-03-02T06:00", "end": "2026-03-02T07:00"}`)
		_, err := d.Advance(t.Context(), id, planning.Close, edit, false)
		testkit.Equal(t, "before approval", err, planning.ErrNotApproved)
		d.MustAdvance(id, planning.Approve, `{}`)
		_, err = d.Advance(t.Context(), id, planning.Save, planning.OrderEdit{Asset: new("P2")}, false)
		servicetest.Invalid(t, err, "problem.approved_as")
		testkit.Equal(t, "state", testkit.OK(d.Advance(t.Context(), id, planning.Close, edit, false)).State,
			work.Closed)
		_, err = d.Advance(t.Context(), id, planning.Cancel, planning.OrderEdit{Reason: "late"}, true)
		servicetest.Invalid(t, err, "problem.order_closed")
	})
}

func TestTwoServersIssueAnOrderOnceAndCloseItOnce(t *testing.T) {
	t.Parallel()
	storetest.Each(t, func(t *testing.T, address string) {
		d := servicetest.NewStudy(t, servicetest.Open(t, address))
		servers := []servicetest.Study{d, servicetest.Wrap(t, servicetest.Open(t, address).Handle(d.ID, "other"))}
		together := func(when string, do func(servicetest.Study) error) (done int64) {
			var all sync.WaitGroup
			servers[0].SetClock(when)
			servers[1].SetClock(when)
			for i := range 8 {
				all.Go(func() {
					if do(servers[i%2]) == nil {
						atomic.AddInt64(&done, 1)
					}
				})
			}
			all.Wait()
			return done
		}
		d.SetClock("2026-03-02 12:00")
		d.MustImport("assets.csv", servicetest.Pumps, "log.csv", servicetest.PumpLog, "rcm.csv", worksheet)
		testkit.Equal(t, "approvals", together("2026-03-02 12:00", func(d servicetest.Study) error {
			_, err := d.ApprovePlan(t.Context(), locale.English, planning.Approval{Replaces: new(int64(0))})
			return err
		}), 1)
		order := taskTitled(t, d, "Change the seal").Order
		testkit.Equal(t, "closings", together("2026-03-03 12:00", func(d servicetest.Study) error {
			_, err := d.Advance(t.Context(), order, planning.Close,
				servicetest.FromJSON[planning.OrderEdit](`{"start": "2026-03-03T06:00", "end": "2026-03-03T08:00"}`),
				true)
			return err
		}), 1)
		testkit.Equal(t, "planned stops", d.Indicators().PlannedStops, 2)
		testkit.Equal(t, "next date", taskTitled(t, d, "Change the seal").Due, clock.Date(2026, 4, 2))

		// The daily round's order stays open throughout. The seal's is issued a week ahead.
		for _, step := range []struct {
			at   string
			open int
		}{
			{at: "2026-03-25 23:00", open: 1},
			{at: "2026-03-26 00:01", open: 2},
			{at: "2026-06-01 00:00", open: 2},
		} {
			together(step.at, func(d servicetest.Study) error { return planning.IssueAll(t.Context(), d.Studies) })
			testkit.Equal(t, "open orders at "+step.at, len(backlog(t, d)), step.open)
		}
	})
}

func TestAFailedCheckRaisesOneRequest(t *testing.T) {
	servicetest.OnPumps(t, func(t *testing.T, d servicetest.Study) {
		d.MustImport("rcm.csv", worksheet)
		approve(t, d)
		for _, day := range []string{"2026-03-02", "2026-03-03"} {
			d.SetClock(day + " 12:00")
			testkit.OK(d.Issue(t.Context()))
			const check = `{"asset": "P2", "text": "Look at the gland", "result": "failed", "note": "drips"}`
			edit := fmt.Sprintf(`{"start": "%sT08:00", "end": "%sT08:30", "checklist": [%s]}`, day, day, check)
			o := d.MustAdvance(taskTitled(t, d, "Daily round").Order, planning.Close, edit)
			testkit.Equal(t, "its request", o.Checklist[0].Request, 3)
		}
		request := backlog(t, d)[1]
		testkit.Equal(t, "open orders", len(backlog(t, d)), 2)
		testkit.Equal(t, "state", request.State, work.Requested)
		testkit.Equal(t, "asset", request.Asset, "P2")
		testkit.Equal(t, "symptoms", request.Symptoms, "drips")
		testkit.Equal(t, "fleet", d.Fleet(), servicetest.Fleet{Failures: 2, Downtime: 5})
	})
}

func TestTheBacklogGoesByMachineCodeTimesWorkCode(t *testing.T) {
	servicetest.OnPumps(t, func(t *testing.T, d servicetest.Study) {
		d.MustImport("study.yaml", "scheme: rime\n", "scores.csv", "asset,machine code,work code\nP1,4,5\nP2,9,5\n")
		for _, edit := range []string{
			`"P1", "type": "corrective"`, `"P2", "type": "improvement"`, `"P2", "type": "repair"`,
			`"P1", "type": "repair", "work_code": 10`,
		} {
			d.MustAddOrder(`{"title": "Work", "asset": ` + edit + `}`)
		}
		type ranked struct{ id, priority int }
		var got []ranked
		for _, o := range backlog(t, d) {
			got = append(got, ranked{int(o.ID), o.Priority})
		}
		testkit.EqualSlices(t, "backlog", got, []ranked{
			{id: 3, priority: 9 * 7},
			{id: 1, priority: 4 * 10},
			{id: 4, priority: 4 * 10},
			{id: 2, priority: 9 * 4},
		})
	})
}

func TestTheMonthlySheet(t *testing.T) {
	servicetest.OnPumps(t, func(t *testing.T, d servicetest.Study) {
		d.MustImport("rcm.csv", worksheet, "study.yaml", "programme: {budget: 12000, compliance: 90%}\n")
		approve(t, d)
		d.MustAdvance(taskTitled(t, d, "Change the seal").Order, planning.Close,
			`{"start": "2026-03-02T06:00", "end": "2026-03-02T08:00", "labour_hours": 3, "cost": 200}`)
		d.MustAdvance(taskTitled(t, d, "Daily round").Order, planning.Cancel, `{"reason": "no one came"}`)
		d.SetClock("2026-04-01 12:00")
		d.MustAdvance(d.MustAddOrder(`{"asset": "P2", "type": "corrective", "title": "Seized"}`).ID,
			planning.Close, `{"start": "2026-03-31T15:00", "end": "2026-04-01T00:00", "cost": 900}`)

		sheet := testkit.OK(d.Monthly(t.Context(), d.MustView(), clock.Date(2026, 3, 15)))
		march, february := sheet.Months[0], sheet.Months[1]
		testkit.Near(t, "February's availability", february.Availability, (2*672-9)/(2*672.0), 1e-12)
		testkit.Near(t, "February's MTTR", february.MTTR, 2.5, 1e-12)
		testkit.Near(t, "MTBF", march.MTBF, 2*744-11, 1e-12)
		testkit.Near(t, "compliance", march.Compliance, 0.5, 0)
		testkit.Near(t, "planned share", march.PlannedShare, 3/(3+9.0), 1e-12)
		testkit.Near(t, "cost", march.Cost, 1100, 0)
		testkit.Near(t, "budget", march.Budget, 1000, 0)
		testkit.Equal(t, "a month with no history has failures", sheet.Months[2].Failures.Defined(), false)
	})
}

func TestClosingEndsAFailureHoweverTheHistoryHasIt(t *testing.T) {
	for name, log := range map[string]string{
		"a state": "asset,date,state\nP2,2026-02-01 00:00,operating\nP2,2026-03-02 06:00,corrective\n",
		"with no end": "asset,start,end,type,cost\nP2,2026-02-01 00:00,2026-02-01 01:00,planned,\n" +
			"P2,2026-03-02 06:00,,corrective,90\n",
		"already whole": "asset,start,end,type,cost\nP2,2026-02-01 00:00,2026-02-01 01:00,planned,\n" +
			"P2,2026-03-02 06:00,2026-03-02 10:00,corrective,90\n",
		"typed, repaired": "asset,start,end,type\nP2,2026-02-01 00:00,2026-02-01 01:00,planned\n",
	} {
		d, kind := servicetest.OnSQLite(t), "corrective"
		d.SetClock("2026-03-05 12:00")
		d.MustImport("log.csv", log)
		if name == "typed, repaired" {
			d.MustLog(`{"asset": "P2", "type": "corrective", "start": "2026-03-02T06:00"}`)
			kind = "repair"
		}
		d.MustAdvance(d.MustAddOrder(`{"asset": "P2", "type": "`+kind+`", "title": "Seized"}`).ID,
			planning.Close, `{"start": "2026-03-02T06:00", "end": "2026-03-02T10:00", "cost": 100}`)
		d.MustLog(`{"asset": "P2", "type": "note", "note": "All well"}`)
		testkit.Equal(t, name, d.Fleet(), servicetest.Fleet{Failures: 1, Downtime: 4})
		testkit.Near(t, name+": cost", d.Indicators().Cost, 100, 0)
	}
}

func TestVoidingAnOrdersRepairVoidsItsWait(t *testing.T) {
	servicetest.OnPumps(t, func(t *testing.T, d servicetest.Study) {
		o := d.MustAdvance(d.MustAddOrder(`{"asset": "P2", "type": "corrective", "title": "Seized"}`).ID,
			planning.Close, `{"start": "2026-03-02T06:00", "end": "2026-03-02T10:00", "waiting_hours": 1}`)
		for _, c := range []struct {
			edit string
			want servicetest.Fleet
		}{
			{`"void": true`, servicetest.Fleet{Failures: 2, Downtime: 5}},
			{`"void": false`, servicetest.Fleet{Failures: 3, Downtime: 9}},
			{`"type": "planned"`, servicetest.Fleet{Failures: 2, Downtime: 5}},
		} {
			testkit.OK(d.CorrectEvent(t.Context(), o.Events[1],
				servicetest.FromJSON[editing.Correction](`{"reason": "a slip", `+c.edit+`}`)))
			testkit.Equal(t, c.edit, d.Fleet(), c.want)
		}
	})
}

func TestAnOrdersCostCountsWhereItsEventCannot(t *testing.T) {
	for name, table := range map[string]string{
		"totals":  "asset,period,failures,corrective hours\nP2,2026-01,2,10\n",
		"a meter": "asset,date,odometer (km),type\nP2,2026-01-05,900,corrective\nP2,2026-02-05,1900,corrective\n",
		"lives":   "part,hours\nbelt,900\nbelt,1200\n",
	} {
		d := servicetest.OnSQLite(t)
		owner := "P2"
		if name == "lives" { // life data have no assets
			owner = ""
		}
		d.SetClock("2026-03-02 12:00")
		d.MustImport("table.csv", table, "tasks.csv", "Asset,Task,Interval,Last done,Task cost\n"+
			owner+",Change the belt,90 days,2025-08-01,850\n", "study.yaml", "plan: {labour_rate: 10}\n")
		approve(t, d)
		d.MustAdvance(taskTitled(t, d, "Change").Order, planning.Close,
			`{"start": "2026-03-02T06:00", "end": "2026-03-02T08:00", "labour_hours": 2}`)
		testkit.Near(t, name, testkit.OK(d.Monthly(t.Context(), d.MustView(), d.Now())).Months[0].Cost, 870, 0)
		testkit.Equal(t, name+": an asset named after the study", d.MustView().Log.Record("Plant") != nil, false)
	}
}

func TestApprovingAgainDropsTheOrderForAPartThatHasFailedSince(t *testing.T) {
	servicetest.OnPumps(t, func(t *testing.T, d servicetest.Study) {
		d.MustImport("rcm.csv", worksheet)
		approve(t, d)
		d.MustLog(`{"asset": "P1", "type": "corrective", "component": "seal",
			"start": "2026-03-02T06:00", "end": "2026-03-02T08:00"}`)
		approve(t, d)
		task := taskTitled(t, d, "Change the seal")
		testkit.Equal(t, "the task's order", task.Order, 0)
		testkit.Equal(t, "open orders", len(backlog(t, d)), 1)
		testkit.Equal(t, "it is due later", task.Due > clock.Date(2026, 3, 24), true)
	})
}

func TestReopeningTakesBackWhatClosingDid(t *testing.T) {
	servicetest.OnPumps(t, func(t *testing.T, d servicetest.Study) {
		const times = `{"start": "2026-03-02T06:00", "end": "2026-03-02T10:00", "waiting_hours": 1}`
		const why = `{"reason": "the wrong order"}`
		d.MustImport("rcm.csv", worksheet)
		approve(t, d)
		before := *taskTitled(t, d, "Change the seal")
		d.MustAdvance(before.Order, planning.Close, times)
		d.MustAdvance(before.Order, planning.Reopen, why)
		after := taskTitled(t, d, "Change the seal")
		testkit.Equal(t, "last done", after.Last, before.Last)
		testkit.Equal(t, "due", after.Due, before.Due)
		testkit.Equal(t, "order", after.Order, before.Order)
		testkit.Equal(t, "planned stops", d.Indicators().PlannedStops, 1)

		d.MustLog(`{"asset": "P2", "type": "corrective", "start": "2026-03-02T06:00"}`)
		id := d.MustAdvance(d.MustAddOrder(`{"asset": "P2", "type": "corrective", "title": "Seized"}`).ID,
			planning.Close, times).ID
		d.MustAdvance(id, planning.Reopen, why)
		testkit.Equal(t, "down again", d.Fleet().Down, "P2")
		d.MustAdvance(id, planning.Close, `{"end": "2026-03-02T11:00"}`)
		testkit.Equal(t, "fleet", d.Fleet(), servicetest.Fleet{Failures: 3, Downtime: 10})
	})
}
