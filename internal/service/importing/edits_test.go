package importing_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/service/planning"
	"github.com/confia-rcm/confia/internal/service/servicetest"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
	"github.com/confia-rcm/confia/internal/testkit"
)

func TestACorrectionOutlivesLaterImports(t *testing.T) {
	servicetest.OnPumps(t, func(t *testing.T, d servicetest.Study) {
		correct := func(id int64, c string) error {
			_, err := d.CorrectEvent(t.Context(), id, servicetest.FromJSON[editing.Correction](c))
			return err
		}
		servicetest.Invalid(t, correct(1, `{"void": true}`), "problem.reason")
		testkit.Must(t, correct(1, `{"void": true, "reason": "a test run"}`))
		testkit.Must(t, correct(3, `{"type": "corrective", "reason": "it had seized"}`))
		testkit.Equal(t, "fleet", d.Fleet(), servicetest.Fleet{Failures: 2, Downtime: 7})

		// The file now also ends the third stop an hour sooner, which no one here had touched.
		i := d.MustImport("log.csv", strings.Replace(servicetest.PumpLog, "2026-03-01 00:00", "2026-02-28 23:00", 1))
		testkit.Equal(t, "rows", servicetest.RowsOf(i), servicetest.Rows{Changed: 1, Unchanged: 2})
		testkit.Equal(t, "fleet after the import", d.Fleet(), servicetest.Fleet{Failures: 2, Downtime: 6})
		testkit.Must(t, d.Undo(t.Context(), i.ID))
		testkit.Equal(t, "fleet after undoing it", d.Fleet(), servicetest.Fleet{Failures: 2, Downtime: 7})

		c := d.MustChanges(store.OfEvent)[2]
		type record struct{ who, before, after, reason string }
		testkit.Equal(t, "record", record{c.Who, c.Before["type"], c.After["type"], c.Reason},
			record{who: "engineer", before: "planned", after: "corrective", reason: "it had seized"})

		conflict, _ := errors.AsType[*service.ConflictError](correct(3,
			`{"type": "standby", "reason": "no", "version": 1}`))
		testkit.Equal(t, "the conflict's stored type", conflict.Stored["type"], "corrective")
		testkit.Equal(t, "the conflict's typed type", conflict.Typed["type"], "standby")
	})
}

func TestAFileOnlyFillsInAStopThatWasTypedBefore(t *testing.T) {
	const row = "order,asset,start,end,type,cost\n80,P2,2026-03-02 06:10,2026-03-02 10:00,corrective,500\n"
	for name, before := range map[string]func(servicetest.Study){
		"still open": func(d servicetest.Study) {
			d.MustLog(`{"asset": "P2", "type": "corrective", "start": "2026-03-02T06:00"}`)
		},
		"from an order": func(d servicetest.Study) {
			d.MustAdvance(d.MustAddOrder(`{"asset": "P2", "type": "corrective", "title": "Seized"}`).ID, planning.Close,
				`{"start": "2026-03-02T06:00", "end": "2026-03-02T10:00", "waiting_hours": 1, "cost": 500}`)
		},
	} {
		t.Run(name, func(t *testing.T) {
			servicetest.OnPumps(t, func(t *testing.T, d servicetest.Study) {
				before(d)
				was := d.Fleet()
				first, second := d.MustImport("march.csv", row), d.MustImport("march.csv", row)
				testkit.Equal(t, "it is reported",
					servicetest.HasFinding(first.Outcome.Findings, finding.TypedBefore), true)
				testkit.Equal(t, "fleet", d.Fleet(), servicetest.Fleet{Failures: 3, Downtime: 9})
				testkit.Near(t, "cost", d.Indicators().Cost, 500, 0)
				testkit.Must(t, errors.Join(d.Undo(t.Context(), second.ID), d.Undo(t.Context(), first.ID)))
				testkit.Equal(t, "after undoing it", d.Fleet(), was)
			})
		})
	}
}

func TestEditsComeBackWithAnImportThatWasUndone(t *testing.T) {
	servicetest.OnPumps(t, func(t *testing.T, d servicetest.Study) {
		testkit.OK(d.CorrectEvent(t.Context(), 1,
			servicetest.FromJSON[editing.Correction](`{"void": true, "reason": "a test run"}`)))
		testkit.OK(d.CorrectEvent(t.Context(), 2,
			servicetest.FromJSON[editing.Correction](`{"start": "2026-02-10T07:00", "reason": "sooner"}`)))
		testkit.Must(t, d.EditRow(study.AssetRegister, d.MustGrid(study.AssetRegister)[1].ID,
			`{"cells": {"name": "North"}}`))
		testkit.Must(t, errors.Join(d.Undo(t.Context(), 1), d.Discard(t.Context(), 1)))
		d.MustImport("assets.csv", servicetest.Pumps, "log.csv", servicetest.PumpLog)
		testkit.Equal(t, "fleet", d.Fleet(), servicetest.Fleet{Failures: 1, Downtime: 4})
		testkit.Equal(t, "name", d.MustView().Register.Get("P1").Name, "North")

		same := d.MustImport("log.csv", "asset,start,end,type\nP2,2026-02-10 07:00,2026-02-10 11:00,corrective\n")
		testkit.Equal(t, "a file with the same correction", servicetest.RowsOf(same), servicetest.Rows{Changed: 1})
		moved := d.MustImport("log.csv",
			"order,asset,start,end,type,component\n73,P1,2026-03-01 20:00,2026-03-01 22:00,planned,\n")
		testkit.Equal(t, "an order met again is reported",
			servicetest.HasFinding(moved.Outcome.Findings, finding.OrderSeenBefore), true)
	})
}
