package service_test

import (
	"cmp"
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
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/store/storetest"
	"github.com/confia-rcm/confia/internal/testkit"
)

// worksheet has a replacement every 30 days, and a daily check.
const worksheet = "Code,Asset,Component,Function,Functional failure,Failure mode,Effect,H,S,E,O,H1,H2,H3,Task,Interval,Trade,Last done\n" +
	"1A1,P1,seal,Pump 9 l/s,Leaks,Seal worn,It stops,Y,N,N,Y,N,N,Y,Change the seal,30 days,Mechanic,2026-02-02\n" +
	"1B1,P2,gland,Pump 9 l/s,Leaks,Gland loose,It drips,Y,N,N,Y,Y,,,Look at the gland,daily,Operator,\n"

func (d desk) request(edit string) *work.Order {
	d.t.Helper()
	o, err := d.AddOrder(d.t.Context(), typed[planning.OrderEdit](edit))
	testkit.Must(d.t, err)
	return o
}

func (d desk) step(id int64, step planning.Step, edit string) *work.Order {
	d.t.Helper()
	o, err := d.Advance(d.t.Context(), id, step, typed[planning.OrderEdit](edit), true)
	testkit.Must(d.t, err)
	return o
}

func (d desk) backlog() []work.Ranked {
	return testkit.OK(d.Backlog(d.t.Context(), store.OrderFilter{States: work.OpenStates}, store.Whole))
}

func (d desk) approve() *work.Version {
	d.t.Helper()
	v, err := d.ApprovePlan(d.t.Context(), locale.English, planning.Approval{})
	testkit.Must(d.t, err)
	return v
}

func (d desk) task(title string) *work.Task {
	tasks := testkit.OK(service.Read(d.t.Context(), d.StudyHandle, func(tx *store.StudyTx) ([]*work.Task, error) {
		return tx.Tasks(store.Whole)
	}))
	return tasks[slices.IndexFunc(tasks, func(t *work.Task) bool { return strings.HasPrefix(t.Title, title) })]
}

func TestClosingAnOrderWritesTheEventOfItsType(t *testing.T) {
	const times = `"start": "2026-03-02T06:00", "end": "2026-03-02T10:00"`
	for kind, want := range map[string]string{
		"corrective": "3 failures, 1 stops, 8 h repair, 1 h waiting, 4 h planned",
		"repair":     "2 failures, 2 stops, 5 h repair, 0 h waiting, 8 h planned",
		"overhaul":   "2 failures, 2 stops, 5 h repair, 0 h waiting, 8 h planned",
		"inspection": "2 failures, 1 stops, 5 h repair, 0 h waiting, 4 h planned",
	} {
		t.Run(kind, func(t *testing.T) {
			onPlant(t, func(t *testing.T, d desk) {
				d.take("study.yaml", "plan: {labour_rate: 30}\n")
				o := d.request(`{"asset": "P2", "type": "` + kind + `", "title": "Noise"}`)
				o = d.step(o.ID, planning.Close,
					`{`+times+

						`, "waiting_hours": 1, "labour_hours": 6, "parts": [{"name": "bearing", "quantity": 2, "unit_cost": 50}]}`)
				m := testkit.OK(d.whole().Summary()).Fleet
				testkit.Equal(t, "fleet", fmt.Sprintf("%d failures, %g stops, %g h repair, %g h waiting, %g h planned",
					m.Failures, m.PlannedStops, m.Hours.Corrective, m.Hours.Waiting, m.Hours.Planned), want)
				testkit.Near(t, "cost", o.Cost, 6*30+2*50, 0)
				testkit.Near(t, "the month's cost",
					testkit.OK(d.Monthly(t.Context(), d.whole(), d.Now())).Months[0].Cost, 280, 0)
			})
		})
	}
}

func TestAStopThatWasLoggedIsNotCountedAgainByItsOrder(t *testing.T) {
	for name, logged := range map[string]string{
		"still open":          `"type": "corrective", "start": "2026-03-02T06:00"`,
		"logged late":         `"type": "corrective", "start": "2026-03-02T06:30"`,
		"waiting for the men": `"type": "waiting", "start": "2026-03-02T06:00"`,
		"begun sooner":        `"type": "corrective", "start": "2026-03-02T06:00", "end": "2026-03-02T10:00", "cost": 500`,
		"ended already":       `"type": "corrective", "start": "2026-03-02T06:00", "end": "2026-03-02T10:00"`,
	} {
		t.Run(name, func(t *testing.T) {
			onPlant(t, func(t *testing.T, d desk) {
				d.log(`{"asset": "P2", ` + logged + `}`)
				start := cmp.Or(map[string]string{"begun sooner": "06:30"}[name], "06:00")
				d.step(d.request(`{"asset": "P2", "type": "corrective", "title": "Seized"}`).ID,
					planning.Close, `{"start": "2026-03-02T`+start+`", "end": "2026-03-02T10:00"}`)
				testkit.Equal(t, "fleet", d.fleet()+d.down(), "3 failures, 9 h")
				testkit.Equal(t, "start", d.whole().Log.Record("P2").Events[1].Start,
					clock.Date(2026, 3, 2)+6*clock.Hour)
				testkit.Equal(t, "rows", len(d.whole().Log.Record("P2").Events), 2)
			})
		})
	}
}

func TestOnlyAnEngineerGetsRoundApproval(t *testing.T) {
	onPlant(t, func(t *testing.T, d desk) {
		id, edit := d.request(`{"asset": "P1", "type": "repair", "title": "Guard"}`).ID,
			typed[planning.OrderEdit](`{"start": "2026-03-02T06:00", "end": "2026-03-02T07:00"}`)
		_, err := d.Advance(t.Context(), id, planning.Close, edit, false)
		testkit.Equal(t, "before approval", err, planning.ErrNotApproved)
		d.step(id, planning.Approve, `{}`)
		_, err = d.Advance(t.Context(), id, planning.Save, planning.OrderEdit{Asset: new("P2")}, false)
		mistaken(t, err, "problem.approved_as")
		testkit.Equal(t, "state", testkit.OK(d.Advance(t.Context(), id, planning.Close, edit, false)).State,
			work.Closed)
		_, err = d.Advance(t.Context(), id, planning.Cancel, planning.OrderEdit{Reason: "late"}, true)
		mistaken(t, err, "problem.order_closed")
	})
}

func TestTwoServersIssueAnOrderOnceAndCloseItOnce(t *testing.T) {
	t.Parallel()
	storetest.Each(t, func(t *testing.T, address string) {
		d := newDesk(t, open(t, address))
		desks := []desk{d, deskOf(t, open(t, address).Handle(d.ID, "other"))}
		together := func(when string, do func(desk) error) (done int64) {
			var all sync.WaitGroup
			desks[0].at(when)
			desks[1].at(when)
			for i := range 8 {
				all.Go(func() {
					if do(desks[i%2]) == nil {
						atomic.AddInt64(&done, 1)
					}
				})
			}
			all.Wait()
			return done
		}
		d.at("2026-03-02 12:00")
		d.take("assets.csv", pumps, "log.csv", pumpLog, "rcm.csv", worksheet)
		testkit.Equal(t, "approvals", together("2026-03-02 12:00", func(d desk) error {
			_, err := d.ApprovePlan(t.Context(), locale.English, planning.Approval{Replaces: new(int64(0))})
			return err
		}), 1)
		order := d.task("Change the seal").Order
		testkit.Equal(t, "closings", together("2026-03-03 12:00", func(d desk) error {
			_, err := d.Advance(t.Context(), order, planning.Close,
				typed[planning.OrderEdit](`{"start": "2026-03-03T06:00", "end": "2026-03-03T08:00"}`), true)
			return err
		}), 1)
		testkit.Equal(t, "planned stops", testkit.OK(d.whole().Summary()).Fleet.PlannedStops, 2)
		testkit.Equal(t, "next date", d.task("Change the seal").Due, clock.Date(2026, 4, 2))

		// the round's stays open
		for when, want := range [][2]string{
			{"2026-03-25 23:00", "1"}, {"2026-03-26 00:01", "2"}, {"2026-06-01 00:00", "2"},
		} {
			together(want[0], func(d desk) error { return planning.IssueAll(t.Context(), d.Studies) })
			testkit.Equal(t, fmt.Sprint("open orders at step ", when), fmt.Sprint(len(d.backlog())), want[1])
		}
	})
}

func TestAFailedCheckRaisesOneRequest(t *testing.T) {
	onPlant(t, func(t *testing.T, d desk) {
		d.take("rcm.csv", worksheet)
		d.approve()
		for _, day := range []string{"2026-03-02", "2026-03-03"} {
			d.at(day + " 12:00")
			testkit.OK(d.Issue(t.Context()))
			o := d.step(d.task("Daily round").Order, planning.Close, `{"start": "`+day+`T08:00", "end": "`+day+

				`T08:30", "checklist": [{"asset": "P2", "text": "Look at the gland", "result": "failed", "note": "drips"}]}`)
			testkit.Equal(t, "its request", o.Checklist[0].Request, 3)
		}
		request := d.backlog()[1]
		testkit.Equal(t, "request", fmt.Sprint(len(d.backlog()), " ", request.State, " ",
			request.Asset, " ", request.Symptoms), "2 requested P2 drips")
		testkit.Equal(t, "fleet", d.fleet(), "2 failures, 5 h")
	})
}

func TestTheBacklogGoesByMachineCodeTimesWorkCode(t *testing.T) {
	onPlant(t, func(t *testing.T, d desk) {
		d.take("study.yaml", "scheme: rime\n", "scores.csv", "asset,machine code,work code\nP1,4,5\nP2,9,5\n")
		for _, edit := range []string{
			`"P1", "type": "corrective"`, `"P2", "type": "improvement"`, `"P2", "type": "repair"`,
			`"P1", "type": "repair", "work_code": 10`,
		} {
			d.request(`{"title": "Work", "asset": ` + edit + `}`)
		}
		var got []string
		for _, o := range d.backlog() {
			got = append(got, fmt.Sprint(o.ID, ":", o.Priority))
		}
		testkit.Equal(t, "backlog", fmt.Sprint(got), "[3:63 1:40 4:40 2:36]")
	})
}

func TestTheMonthlySheet(t *testing.T) {
	onPlant(t, func(t *testing.T, d desk) {
		d.take("rcm.csv", worksheet, "study.yaml", "programme: {budget: 12000, compliance: 90%}\n")
		d.approve()
		d.step(d.task("Change the seal").Order, planning.Close,
			`{"start": "2026-03-02T06:00", "end": "2026-03-02T08:00", "labour_hours": 3, "cost": 200}`)
		d.step(d.task("Daily round").Order, planning.Cancel, `{"reason": "no one came"}`)
		d.at("2026-04-01 12:00")
		d.step(d.request(`{"asset": "P2", "type": "corrective", "title": "Seized"}`).ID,
			planning.Close, `{"start": "2026-03-31T15:00", "end": "2026-04-01T00:00", "cost": 900}`)

		sheet := testkit.OK(d.Monthly(t.Context(), d.whole(), clock.Date(2026, 3, 15)))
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
		d, kind := newDesk(t, open(t, storetest.SQLite(t))), "corrective"
		d.at("2026-03-05 12:00")
		d.take("log.csv", log)
		if name == "typed, repaired" {
			d.log(`{"asset": "P2", "type": "corrective", "start": "2026-03-02T06:00"}`)
			kind = "repair"
		}
		d.step(d.request(`{"asset": "P2", "type": "`+kind+`", "title": "Seized"}`).ID,
			planning.Close, `{"start": "2026-03-02T06:00", "end": "2026-03-02T10:00", "cost": 100}`)
		d.log(`{"asset": "P2", "type": "note", "note": "All well"}`)
		testkit.Equal(t, name, fmt.Sprint(d.fleet(), d.down(), " ", testkit.OK(d.whole().Summary()).Fleet.Cost),
			"1 failures, 4 h 100")
	}
}

func TestVoidingAnOrdersRepairVoidsItsWait(t *testing.T) {
	onPlant(t, func(t *testing.T, d desk) {
		o := d.step(d.request(`{"asset": "P2", "type": "corrective", "title": "Seized"}`).ID,
			planning.Close, `{"start": "2026-03-02T06:00", "end": "2026-03-02T10:00", "waiting_hours": 1}`)
		for _, c := range [][2]string{
			{`"void": true`, "2 failures, 5 h"}, {`"void": false`, "3 failures, 9 h"},
			{`"type": "planned"`, "2 failures, 5 h"},
		} {
			testkit.OK(d.CorrectEvent(t.Context(), o.Events[1],
				typed[editing.Correction](`{"reason": "a slip", `+c[0]+`}`)))
			testkit.Equal(t, c[0], d.fleet(), c[1])
		}
	})
}

func TestAnOrdersCostCountsWhereItsEventCannot(t *testing.T) {
	for name, table := range map[string]string{
		"totals":  "asset,period,failures,corrective hours\nP2,2026-01,2,10\n",
		"a meter": "asset,date,odometer (km),type\nP2,2026-01-05,900,corrective\nP2,2026-02-05,1900,corrective\n",
		"lives":   "part,hours\nbelt,900\nbelt,1200\n",
	} {
		d, owner := newDesk(t, open(t, storetest.SQLite(t))), map[bool]string{false: "P2"}[name == "lives"]
		d.at("2026-03-02 12:00")
		d.take("table.csv", table, "tasks.csv", "Asset,Task,Interval,Last done,Task cost\n"+
			owner+",Change the belt,90 days,2025-08-01,850\n", "study.yaml", "plan: {labour_rate: 10}\n")
		d.approve()
		d.step(d.task("Change").Order, planning.Close,
			`{"start": "2026-03-02T06:00", "end": "2026-03-02T08:00", "labour_hours": 2}`)
		testkit.Near(t, name, testkit.OK(d.Monthly(t.Context(), d.whole(), d.Now())).Months[0].Cost, 870, 0)
		testkit.Equal(t, name+": an asset named after the study", d.whole().Log.Record("Plant") != nil, false)
	}
}

func TestApprovingAgainDropsTheOrderForAPartThatHasFailedSince(t *testing.T) {
	onPlant(t, func(t *testing.T, d desk) {
		d.take("rcm.csv", worksheet)
		d.approve()
		d.log(
			`{"asset": "P1", "type": "corrective", "component": "seal", "start": "2026-03-02T06:00", "end": "2026-03-02T08:00"}`)
		d.approve()
		task := d.task("Change the seal")
		testkit.Equal(t, "task", fmt.Sprint(task.Order, len(d.backlog()), task.Due > clock.Date(2026, 3, 24)),
			"0 1 true")
	})
}

func TestReopeningTakesBackWhatClosingDid(t *testing.T) {
	onPlant(t, func(t *testing.T, d desk) {
		const times, why = `{"start": "2026-03-02T06:00", "end": "2026-03-02T10:00", "waiting_hours": 1}`, `{"reason": "the wrong order"}`
		d.take("rcm.csv", worksheet)
		d.approve()
		before := *d.task("Change the seal")
		d.step(before.Order, planning.Close, times)
		d.step(before.Order, planning.Reopen, why)
		after := d.task("Change the seal")
		testkit.Equal(t, "task", fmt.Sprint(after.Last, after.Due, after.Order),
			fmt.Sprint(before.Last, before.Due, before.Order))
		testkit.Equal(t, "planned stops", testkit.OK(d.whole().Summary()).Fleet.PlannedStops, 1)

		d.log(`{"asset": "P2", "type": "corrective", "start": "2026-03-02T06:00"}`)
		id := d.step(d.request(`{"asset": "P2", "type": "corrective", "title": "Seized"}`).ID, planning.Close, times).ID
		d.step(id, planning.Reopen, why)
		testkit.Equal(t, "down again", d.down(), "P2")
		d.step(id, planning.Close, `{"end": "2026-03-02T11:00"}`)
		testkit.Equal(t, "fleet", d.fleet()+d.down(), "3 failures, 10 h")
	})
}
