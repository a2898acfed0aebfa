package service_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/confia-rcm/confia/internal/analysis/ram"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/service/planning"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/store/storetest"
	"github.com/confia-rcm/confia/internal/study"
	"github.com/confia-rcm/confia/internal/testkit"
)

// A made-up plant, watched through February 2026: 672 hours of two pumps.
const (
	pumps   = "asset,parent,class,installed\nStation,,,\nP1,Station,pump,2020-01-01\nP2,Station,pump,2020-01-01\n"
	pumpLog = "order,asset,start,end,type,component\n" +
		"71,P1,2026-02-01 00:00,2026-02-01 02:00,corrective,seal\n" +
		"72,P2,2026-02-10 08:00,2026-02-10 11:00,corrective,\n73,P1,2026-02-28 20:00,2026-03-01 00:00,planned,\n"
)

// at sets the plant's clock.
func (d desk) at(when string) {
	now := testkit.OK(time.Parse("2006-01-02 15:04", when))
	d.Clock = func() time.Time { return now }
}

// onPlant runs a test on that plant, the day after its log ends.
func onPlant(t *testing.T, test func(t *testing.T, d desk)) {
	onBoth(t, func(t *testing.T, d desk) {
		d.at("2026-03-02 12:00")
		d.take("assets.csv", pumps, "log.csv", pumpLog)
		test(t, d)
	})
}

// typed reads an edit as the API would.
func typed[T any](text string) (edit T) {
	if err := json.Unmarshal([]byte(text), &edit); err != nil {
		panic(err)
	}
	return edit
}

func (d desk) log(edit string) *store.Event {
	d.t.Helper()
	e, err := d.LogEvent(d.t.Context(), typed[editing.EventEdit](edit))
	testkit.Must(d.t, err)
	return e
}

func (d desk) down() (assets string) {
	for _, stop := range ram.Down(d.whole().Study, d.Now()+clock.Hour) {
		assets += stop.Asset
	}
	return assets
}

func (d desk) changes(entity store.Entity) []*store.Change {
	return testkit.OK(service.Read(d.t.Context(), d.StudyHandle, func(tx *store.StudyTx) ([]*store.Change, error) {
		return tx.Changes(entity, "", store.Whole)
	}))
}

func TestAStopIsDownUntilSomeoneEndsIt(t *testing.T) {
	onPlant(t, func(t *testing.T, d desk) {
		d.log(`{"asset": "p2", "type": "waiting"}`)
		testkit.Equal(t, "down", d.down(), "P2")
		d.at("2026-03-02 13:00")
		d.log(`{"asset": "P2", "type": "corrective"}`)
		d.at("2026-03-02 15:00")
		d.log(`{"asset": "P2", "type": "operating"}`)
		testkit.Equal(t, "down after", d.down(), "")
		testkit.Equal(t, "fleet", d.fleet(), "3 failures, 8 h") // the wait and its repair are one failure
		_, err := d.LogEvent(t.Context(), typed[editing.EventEdit](`{"asset": "P2", "type": "operating"}`))
		mistaken(t, err, "problem.not_down")
	})
}

func TestWhatCannotBeIsRefusedAndLeavesNothing(t *testing.T) {
	onPlant(t, func(t *testing.T, d desk) {
		d.log(`{"asset": "P1", "meter": 5000, "start": "2026-03-01T06:00"}`)
		for edit, key := range map[string]string{
			`"asset": "P9", "type": "corrective"`:                                                         "unknown_asset",
			`"asset": "Station", "type": "corrective"`:                                                    "has_parts",
			`"asset": "P1", "type": "wobbly"`:                                                             "state",
			`"asset": "P1", "type": "corrective", "start": "2026-03-03T08:00"`:                            "future",
			`"asset": "P1", "type": "corrective", "start": "02/03/2026"`:                                  "date",
			`"asset": "P1", "type": "corrective", "start": "2025-03-02T08:00"`:                            "before_history",
			`"asset": "P1", "type": "corrective", "start": "2019-03-02T08:00"`:                            "before_installed",
			`"asset": "P1", "type": "corrective", "end": "2026-03-02T11:00"`:                              "end_before_start",
			`"asset": "P2", "type": "corrective", "start": "2026-02-10T09:00", "end": "2026-02-10T12:00"`: "already_down",
			`"asset": "P1", "type": "corrective", "cost": -1`:                                             "number",
			`"asset": "P1", "meter": 4999`:                                                                "meter_back",
			`"asset": "P1", "meter": 5500`:                                                                "meter_fast",
		} {
			_, err := d.LogEvent(t.Context(), typed[editing.EventEdit]("{"+edit+"}"))
			mistaken(t, err, "problem."+key)
		}
		testkit.Equal(t, "fleet", d.fleet(), "2 failures, 5 h")
		testkit.Equal(t, "changes", len(d.changes(store.OfEvent)), 1)
	})
}

func TestAFailureOnAMeterEndsALife(t *testing.T) {
	onBoth(t, func(t *testing.T, d desk) {
		d.take("meters.csv", "asset,odometer (km),type\nT1,1000,corrective\nT1,3000,corrective\n",
			"study.yaml", "meter_start: 0\n")
		_, err := d.LogEvent(t.Context(), typed[editing.EventEdit](`{"asset": "T1", "type": "corrective"}`))
		mistaken(t, err, "problem.needs_meter")
		d.log(`{"asset": "T1", "type": "corrective", "meter": 4500}`)
		d.log(`{"asset": "T1", "meter": 6000}`)
		testkit.Near(t, "MTBF", testkit.OK(d.whole().Summary()).Fleet.MTBF, 6000/3, 1e-12)
	})
}

func TestACorrectionOutlivesLaterImports(t *testing.T) {
	onPlant(t, func(t *testing.T, d desk) {
		correct := func(id int64, c string) error {
			_, err := d.CorrectEvent(t.Context(), id, typed[editing.Correction](c))
			return err
		}
		mistaken(t, correct(1, `{"void": true}`), "problem.reason")
		testkit.Must(t, correct(1, `{"void": true, "reason": "a test run"}`))
		testkit.Must(t, correct(3, `{"type": "corrective", "reason": "it had seized"}`))
		testkit.Equal(t, "fleet", d.fleet(), "2 failures, 7 h")

		// The file now also ends the third stop an hour sooner, which no one here had touched.
		i := d.take("log.csv", strings.Replace(pumpLog, "2026-03-01 00:00", "2026-02-28 23:00", 1))
		testkit.Equal(t, "rows", counts(i), "0 1 2 0")
		testkit.Equal(t, "fleet after the import", d.fleet(), "2 failures, 6 h")
		testkit.Must(t, d.Undo(t.Context(), i.ID))
		testkit.Equal(t, "fleet after undoing it", d.fleet(), "2 failures, 7 h")

		c := d.changes(store.OfEvent)[2]
		testkit.Equal(t, "record", fmt.Sprint(c.Who, c.Before["type"], c.After["type"], c.Reason),
			"engineerplannedcorrectiveit had seized")

		clash, _ := errors.AsType[*service.ConflictError](correct(3,
			`{"type": "standby", "reason": "no", "version": 1}`))
		testkit.Equal(t, "both are kept", clash.Stored["type"]+" "+clash.Typed["type"], "corrective standby")
	})
}

func TestOneEventRecountsOneAsset(t *testing.T) {
	onPlant(t, func(t *testing.T, d desk) {
		d.fleet()
		d.log(`{"asset": "P2", "type": "corrective", "start": "2026-02-20T08:00", "end": "2026-02-20T09:00"}`)
		testkit.Equal(t, "assets counted", testkit.OK(d.whole().Summary()).Counted, 1)
	})
}

func TestAStudyKeptUpEventByEventIsThatOfAFreshServerAndOfItsExport(t *testing.T) {
	t.Parallel()
	address := storetest.SQLite(t)
	studies := open(t, address)
	rapid.Check(t, func(r *rapid.T) {
		d := newDesk(t, studies)
		d.at("2026-03-20 12:00")
		d.take("assets.csv", pumps, "log.csv", pumpLog)
		for range rapid.IntRange(1, 6).Draw(r, "entries") {
			start := clock.Date(2026, 2, 15) + clock.Time(rapid.IntRange(0, 700).Draw(r, "start"))*clock.Hour
			edit := editing.EventEdit{
				Asset: new(rapid.SampledFrom([]string{"P1", "P2"}).Draw(r, "asset")), Start: new(start.String()),
				Component: new(rapid.SampledFrom([]string{"", "seal", "shaft"}).Draw(r, "part")),
				Type: new(rapid.SampledFrom([]string{
					"corrective", "waiting", "planned", "standby", "operating",
				}).Draw(r, "type")),
			}
			if hours := rapid.IntRange(0, 50).Draw(r, "hours"); hours > 0 {
				edit.End = new((start + clock.Time(hours)*clock.Hour).String())
			}
			if e, err := d.LogEvent(t.Context(), edit); err == nil && rapid.IntRange(0, 4).Draw(r, "void") == 4 {
				testkit.OK(d.CorrectEvent(t.Context(), e.ID, editing.Correction{Void: new(true), Reason: "a slip"}))
			}
			d.fleet()
		}
		fresh := deskOf(t, service.New(studies.DB, slog.New(slog.DiscardHandler)).Handle(d.ID, ""))
		fresh.Clock = d.Clock
		indicators := func(s *study.Study) string {
			all := testkit.OK(ram.Analyze(s, ram.Options{}))
			return fmt.Sprint(all.Fleet.Hours, all.Fleet.Failures, all.Fleet.PlannedStops, all.Fleet.Window)
		}
		_, folder := d.exported()
		kept := testkit.OK(d.whole().Summary()).Fleet
		want := fmt.Sprint(kept.Hours, kept.Failures, kept.PlannedStops, kept.Window)
		if got, exported := indicators(fresh.whole().Study), indicators(fromFolder(t, folder)); got != want ||
			exported != want {
			r.Fatalf("kept up: %s\nfresh:   %s\nexport:  %s", want, got, exported)
		}
	})
}

func TestAStopJustLoggedIsNoRepairOfNoTime(t *testing.T) {
	onPlant(t, func(t *testing.T, d desk) {
		d.log(`{"asset": "P1", "type": "corrective"}`)
		testkit.Near(t, "MTTR", testkit.OK(d.whole().Summary()).Fleet.MTTR, 2.5, 0)
		d.take("study.yaml", "to: 2026-12-31\n")
		testkit.Equal(t, "a window into the future is told of", has(d.whole().Findings, finding.FutureWindow), true)
	})
}

func TestAFileOnlyFillsInAStopThatWasTypedBefore(t *testing.T) {
	const row = "order,asset,start,end,type,cost\n80,P2,2026-03-02 06:10,2026-03-02 10:00,corrective,500\n"
	for name, before := range map[string]func(desk){
		"still open": func(d desk) { d.log(`{"asset": "P2", "type": "corrective", "start": "2026-03-02T06:00"}`) },
		"from an order": func(d desk) {
			d.step(d.request(`{"asset": "P2", "type": "corrective", "title": "Seized"}`).ID, planning.Close,
				`{"start": "2026-03-02T06:00", "end": "2026-03-02T10:00", "waiting_hours": 1, "cost": 500}`)
		},
	} {
		t.Run(name, func(t *testing.T) {
			onPlant(t, func(t *testing.T, d desk) {
				before(d)
				was := d.fleet() + d.down()
				first, second := d.take("march.csv", row), d.take("march.csv", row)
				testkit.Equal(t, "it is told", has(first.Outcome.Findings, finding.TypedBefore), true)
				testkit.Equal(t, "fleet", fmt.Sprint(d.fleet(), d.down(), " ",
					testkit.OK(d.whole().Summary()).Fleet.Cost), "3 failures, 9 h 500")
				testkit.Must(t, errors.Join(d.Undo(t.Context(), second.ID), d.Undo(t.Context(), first.ID)))
				testkit.Equal(t, "after undoing it", d.fleet()+d.down(), was)
			})
		})
	}
}

func TestEditsComeBackWithAnImportThatWasUndone(t *testing.T) {
	onPlant(t, func(t *testing.T, d desk) {
		testkit.OK(d.CorrectEvent(t.Context(), 1, typed[editing.Correction](`{"void": true, "reason": "a test run"}`)))
		testkit.OK(d.CorrectEvent(t.Context(), 2,
			typed[editing.Correction](`{"start": "2026-02-10T07:00", "reason": "sooner"}`)))
		testkit.Must(t, d.edit(study.AssetRegister, d.grid(study.AssetRegister)[1].ID, `{"cells": {"name": "North"}}`))
		testkit.Must(t, errors.Join(d.Undo(t.Context(), 1), d.Discard(t.Context(), 1)))
		d.take("assets.csv", pumps, "log.csv", pumpLog)
		testkit.Equal(t, "fleet", d.fleet()+" "+d.whole().Register.Get("P1").Name, "1 failures, 4 h North")

		testkit.Equal(t, "a file with the same correction",
			counts(d.take("log.csv", "asset,start,end,type\nP2,2026-02-10 07:00,2026-02-10 11:00,corrective\n")),
			"0 1 0 0")
		moved := d.take("log.csv",
			"order,asset,start,end,type,component\n73,P1,2026-03-01 20:00,2026-03-01 22:00,planned,\n")
		testkit.Equal(t, "an order met again is told of", has(moved.Outcome.Findings, finding.OrderAgain), true)
	})
}

func TestAHistoryThatMisleadsSaysSo(t *testing.T) {
	d := newDesk(t, open(t, storetest.SQLite(t)))
	d.log(`{"asset": "B1", "type": "corrective", "start": "2025-11-10T08:00", "end": "2025-11-10T12:00"}`)
	testkit.Equal(t, "one entry", has(d.whole().Findings, finding.FirstEntry), true)

	lives := "asset,date,hour meter,type\n"
	for day := range 20 {
		lives += fmt.Sprintf("T1,2025-01-%02d,%d,corrective\n", day+1, 10+day*13%20)
	}
	testkit.Equal(t, "lives taken for a meter",
		has(d.take("t.csv", lives).Outcome.Findings, finding.NotCumulative), true)
}

func TestOneEntryToTheMinuteMakesNoCommonCausesOfADailyLog(t *testing.T) {
	d, log := newDesk(t, open(t, storetest.SQLite(t))), "asset,start,type\n"
	for i := range 900 { // three a day, which in a log of days is the rule
		log += fmt.Sprintf("P%d,%s,corrective\n", i%50, clock.Date(2025, 1, 1)+clock.Time(i/3)*clock.Day)
	}
	d.take("log.csv", log)
	d.log(`{"asset": "P1", "type": "corrective", "start": "2025-10-28T08:17"}`)
	testkit.Equal(t, "common causes", has(d.whole().Findings, finding.CommonCause), false)
}
