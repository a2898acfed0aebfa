package editing_test

import (
	"fmt"
	"testing"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/service/servicetest"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/testkit"
)

func TestAStopIsDownUntilSomeoneEndsIt(t *testing.T) {
	servicetest.OnPumps(t, func(t *testing.T, d servicetest.Study) {
		d.MustLog(`{"asset": "p2", "type": "waiting"}`)
		testkit.Equal(t, "down", d.Fleet().Down, "P2")
		d.SetClock("2026-03-02 13:00")
		d.MustLog(`{"asset": "P2", "type": "corrective"}`)
		d.SetClock("2026-03-02 15:00")
		d.MustLog(`{"asset": "P2", "type": "operating"}`)
		// the wait and its repair are one failure
		testkit.Equal(t, "fleet", d.Fleet(), servicetest.Fleet{Failures: 3, Downtime: 8})
		_, err := d.LogEvent(t.Context(),
			servicetest.FromJSON[editing.EventEdit](`{"asset": "P2", "type": "operating"}`))
		servicetest.Invalid(t, err, "problem.not_down")
	})
}

func TestWhatCannotBeIsRefusedAndLeavesNothing(t *testing.T) {
	servicetest.OnPumps(t, func(t *testing.T, d servicetest.Study) {
		d.MustLog(`{"asset": "P1", "meter": 5000, "start": "2026-03-01T06:00"}`)
		for key, edit := range map[string]string{
			"unknown_asset":    `"asset": "P9", "type": "corrective"`,
			"has_parts":        `"asset": "Station", "type": "corrective"`,
			"state":            `"asset": "P1", "type": "wobbly"`,
			"future":           `"asset": "P1", "type": "corrective", "start": "2026-03-03T08:00"`,
			"date":             `"asset": "P1", "type": "corrective", "start": "02/03/2026"`,
			"before_history":   `"asset": "P1", "type": "corrective", "start": "2025-03-02T08:00"`,
			"before_installed": `"asset": "P1", "type": "corrective", "start": "2019-03-02T08:00"`,
			"end_before_start": `"asset": "P1", "type": "corrective", "end": "2026-03-02T11:00"`,
			"already_down": `"asset": "P2", "type": "corrective", "start": "2026-02-10T09:00",
				"end": "2026-02-10T12:00"`,
			"number":     `"asset": "P1", "type": "corrective", "cost": -1`,
			"meter_back": `"asset": "P1", "meter": 4999`,
			"meter_fast": `"asset": "P1", "meter": 5500`,
		} {
			_, err := d.LogEvent(t.Context(), servicetest.FromJSON[editing.EventEdit]("{"+edit+"}"))
			servicetest.Invalid(t, err, "problem."+key)
		}
		testkit.Equal(t, "fleet", d.Fleet(), servicetest.Fleet{Failures: 2, Downtime: 5})
		testkit.Equal(t, "changes", len(d.MustChanges(store.OfEvent)), 1)
	})
}

func TestAFailureOnAMeterEndsALife(t *testing.T) {
	servicetest.OnEachDatabase(t, func(t *testing.T, d servicetest.Study) {
		d.MustImport("meters.csv", "asset,odometer (km),type\nT1,1000,corrective\nT1,3000,corrective\n",
			"study.yaml", "meter_start: 0\n")
		_, err := d.LogEvent(t.Context(),
			servicetest.FromJSON[editing.EventEdit](`{"asset": "T1", "type": "corrective"}`))
		servicetest.Invalid(t, err, "problem.needs_meter")
		d.MustLog(`{"asset": "T1", "type": "corrective", "meter": 4500}`)
		d.MustLog(`{"asset": "T1", "meter": 6000}`)
		testkit.Near(t, "MTBF", d.Indicators().MTBF, 6000/3, 1e-12)
	})
}

func TestAStopJustLoggedIsNoRepairOfNoTime(t *testing.T) {
	servicetest.OnPumps(t, func(t *testing.T, d servicetest.Study) {
		d.MustLog(`{"asset": "P1", "type": "corrective"}`)
		testkit.Near(t, "MTTR", d.Indicators().MTTR, 2.5, 0)
		d.MustImport("study.yaml", "to: 2026-12-31\n")
		testkit.Equal(t, "a window into the future is told of",
			servicetest.HasFinding(d.MustView().Findings, finding.FutureWindow), true)
	})
}

func TestAHistoryThatMisleadsSaysSo(t *testing.T) {
	d := servicetest.OnSQLite(t)
	d.MustLog(`{"asset": "B1", "type": "corrective", "start": "2025-11-10T08:00", "end": "2025-11-10T12:00"}`)
	testkit.Equal(t, "one entry", servicetest.HasFinding(d.MustView().Findings, finding.StartsAtFirstEntry), true)

	lives := "asset,date,hour meter,type\n"
	for day := range 20 {
		lives += fmt.Sprintf("T1,2025-01-%02d,%d,corrective\n", day+1, 10+day*13%20)
	}
	testkit.Equal(t, "lives taken for a meter",
		servicetest.HasFinding(d.MustImport("t.csv", lives).Outcome.Findings, finding.NotCumulative), true)
}

func TestOneEntryToTheMinuteMakesNoCommonCausesOfADailyLog(t *testing.T) {
	d, log := servicetest.OnSQLite(t), "asset,start,type\n"
	for i := range 900 { // three a day, which in a log of days is the rule
		log += fmt.Sprintf("P%d,%s,corrective\n", i%50, clock.Date(2025, 1, 1)+clock.Time(i/3)*clock.Day)
	}
	d.MustImport("log.csv", log)
	d.MustLog(`{"asset": "P1", "type": "corrective", "start": "2025-10-28T08:17"}`)
	testkit.Equal(t, "common causes", servicetest.HasFinding(d.MustView().Findings, finding.CommonCause), false)
}
