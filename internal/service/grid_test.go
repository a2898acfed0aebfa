package service_test

import (
	"errors"
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
	"github.com/confia-rcm/confia/internal/testkit"
)

func (d desk) grid(kind study.Kind) []*store.Row {
	return testkit.OK(d.Snapshot(d.t.Context())).Grid(kind)
}

func (d desk) edit(kind study.Kind, id int64, edit string) error {
	_, err := d.SaveRow(d.t.Context(), kind, id, typed[editing.RowEdit](edit))
	return err
}

func TestTwoEditsOfOneRowAreAConflictThatKeepsBoth(t *testing.T) {
	onPlant(t, func(t *testing.T, d desk) {
		row := d.grid(study.AssetRegister)[1]
		testkit.Must(t, d.edit(study.AssetRegister, row.ID, `{"cells": {"name": "North pump"}, "version": 1}`))
		d.Who = "other"
		clash, _ := errors.AsType[*service.ConflictError](d.edit(study.AssetRegister, row.ID,
			`{"cells": {"name": "Old pump"}, "version": 1}`))
		testkit.Equal(t, "conflict", fmt.Sprintln(clash.Who, clash.Version, clash.Stored["name"], clash.Typed["name"]),
			"engineer 2 North pump Old pump\n")
		d.take("assets.csv", "asset,name,capacity\nP1,Pump one,9\n")
		a := d.whole().Register.Get("P1")
		testkit.Equal(t, "after an import", fmt.Sprint(a.Name, " ", a.Capacity), "North pump 9")
	})
}

func TestAnEditThatWouldSpoilTheStudyIsRefused(t *testing.T) {
	onPlant(t, func(t *testing.T, d desk) {
		rows := d.grid(study.AssetRegister)
		for cells, key := range map[string]string{
			`"asset": "P7"`: "asset_in_use", `"asset": ""`: "required", `"capacity": "1.500"`: "ambiguous",
			`"capacity": "big"`: "number", `"installed": "3/4/2020"`: "date", `"colour": "red"`: "no_column",
		} {
			mistaken(t, d.edit(study.AssetRegister, rows[1].ID, `{"cells": {`+cells+`}}`), "problem."+key)
		}
		mistaken(t, d.edit(study.AssetRegister, 0, `{"cells": {"asset": "p1"}}`), "problem.repeated")
		mistaken(t, d.RemoveRow(t.Context(), study.AssetRegister, rows[0].ID, nil), "problem.asset_has_parts")
		testkit.Equal(t, "a loop is taken",
			d.edit(study.AssetRegister, rows[0].ID, `{"cells": {"parent": "P1"}}`) == nil, false)
		mistaken(t, d.edit(study.RCMWorksheet, 0, `{"cells": {"asset": "P1", "mode": "Worn", "interval": "1.500 h"}}`),
			"problem.ambiguous")
		mistaken(t, d.edit(study.RCMWorksheet, 0, `{"cells": {"asset": "P9", "mode": "Worn"}}`),
			"problem.unknown_asset")
		err := d.EditSettings(t.Context(), func(top *yamlfile.Node) error {
			top.Set("2.000", "targets", "mtbf")
			return nil
		})
		refusal, _ := errors.AsType[finding.Refusal](err)
		testkit.Equal(t, "a target of 2.000 is refused", has(refusal, finding.AmbiguousNumber), true)
		testkit.Equal(t, "changes", len(d.changes(store.Entity(study.AssetRegister))), 0)
	})
}

func TestNewModesAreNumberedAndAnAnalysisIsCopied(t *testing.T) {
	onPlant(t, func(t *testing.T, d desk) {
		for _, row := range [][3]string{
			{"Pump", "Stops", "Seized"}, {"Pump", "Stops", "Burnt"}, {"Pump", "Slow", "Worn"},
			{"Contain", "Leaks", "Cracked"},
		} {
			testkit.Must(t, d.edit(study.RCMWorksheet, 0,
				fmt.Sprintf(
					`{"cells": {"asset": "P1", "function": %q, "functional_failure": %q, "mode": %q, "last_done": "2026-01-05"}}`, row[0], row[1], row[2])))
		}
		testkit.Equal(t, "copied", testkit.OK(d.CopyAnalysis(t.Context(), "P1", []string{"p2"})),
			editing.Copied{Added: 4})
		testkit.Equal(t, "copied again", testkit.OK(d.CopyAnalysis(t.Context(), "P1", []string{"P2"})),
			editing.Copied{Kept: 4})
		var got []string
		for _, r := range d.grid(study.RCMWorksheet)[4:] {
			got = append(got, r.Cells["asset"]+r.Cells["last_done"]+" "+r.Cells["mode_code"])
		}
		testkit.Equal(t, "rows", fmt.Sprint(got), "[P2 1A1 P2 1A2 P2 1B1 P2 2A1]")
		testkit.Equal(t, "modes", len(testkit.OK(d.whole().Audit()).Modes), 8)
	})
}

// The guide must end where the audit finds a decision, whatever is answered.
func TestEveryWayThroughTheGuideEndsInADecision(t *testing.T) {
	var walk func(cells study.Cells) int
	walk = func(cells study.Cells) (ends int) {
		m := editing.ModeOf(cells)
		_, next := m.Answers.Path()
		if next == "" {
			testkit.Equal(t, fmt.Sprint("decided after ", cells),
				m.Decide().Policy != "" && m.Decide().Consequence != "", true)
			return 1
		}
		for _, answer := range []string{"Y", "N"} {
			more := maps.Clone(cells)
			more[strings.ToLower(next)] = answer
			ends += walk(more)
		}
		return ends
	}
	// Moubray's diagram: 6 ends for a hidden failure, 5 each for safety and the environment, and 4
	// each for the other two.
	testkit.Equal(t, "ends", walk(study.Cells{}), 24)
}

func TestAPastedHeaderIsNoAsset(t *testing.T) {
	onBoth(t, func(t *testing.T, d desk) {
		_, err := d.SaveRow(t.Context(), study.AssetRegister, 0,
			editing.RowEdit{Cells: study.Cells{"asset": "Equipo", "name": "Nombre", "parent": "Parte de"}})
		mistaken(t, err, "problem.header_row")
		testkit.OK(d.SaveRow(t.Context(), study.AssetRegister, 0,
			editing.RowEdit{Cells: study.Cells{"asset": "Bomba", "name": "Bomba de lodos"}}))
	})
}
