package service_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/confia-rcm/confia/internal/input/ingest"
	"github.com/confia-rcm/confia/internal/service/importing"
	"github.com/confia-rcm/confia/internal/service/servicetest"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/store/storetest"
	"github.com/confia-rcm/confia/internal/testkit"
)

// shapes are made-up files in forms that the examples lack.
var shapes = map[string][]string{
	"days without hours": {
		"paros.csv", "Equipo;Fecha;Duración (min);Tipo\nB1;13/01/2025;90;Correctivo\n" +
			"B1;13/01/2025;30;Correctivo\nB1;13/01/2025;30;Correctivo\nB2;20/02/2025;45,5;Preventivo\n",
	},
	"states, the latest first": {
		"log.csv", "asset,date,state\nP1,2025-03-09,operating\nP1,2025-03-05,operating\n" +
			"P1,2025-03-05,corrective\nP1,2025-03-02,standby\nP1,2025-03-01,operating\n",
	},
	"rows that differ in a shift": {
		"log.csv", "asset,start,end,cost,shift\nP1,2025-01-01 08:00,2025-01-01 09:00,10,day\n" +
			"P1,2025-01-01 08:00,2025-01-01 09:00,10,night\n" +
			"P1,2025-01-01 08:00,2025-01-01 09:00,10,day\nP1,2025-02-01 08:00,,-2.125,day\n",
	},
	"an action column": {
		"log.csv", "asset,start,end,type,component,action\nP1,2025-01-01 08:00,2025-01-01 09:00,corrective,seal,\n" +
			"P1,2025-02-01 08:00,2025-02-01 09:00,planned,seal,Replaced\n" +
			"P1,2025-03-01 08:00,2025-03-01 09:00,planned,seal,Inspected\n" +
			"P1,2025-04-01 08:00,2025-04-01 09:00,corrective,seal,Repair\n",
	},
	"a meter": {
		"log.csv", "asset,asset class,date,odometer (km),type\nT1,truck,2025-01-01,100.125,note\n" +
			"T1,truck,2025-03-01,18200,corrective\nT1,truck,2025-06-01,31950,corrective\n" +
			"T2,truck,2025-01-01,5,note\nT2,truck,2025-07-01,4010,corrective\n",
	},
	"capacity in two units": {
		"assets.csv", "asset,parent,capacity (MW),installed\nG1,Station,1.25,2024\nG2,Station,2,2024\n",
		"log.csv", "asset,start,end,type,capacity lost (kW)\nG1,2025-01-01,2025-01-03 12:00,derated,500\n" +
			"G1,2025-02-01 01:00,2025-02-01 09:00,corrective,\nG2,2025-02-03 01:00,2025-02-04 09:00,derated,25%\n",
	},
	"a log for each month": {
		"2025-01.csv", "asset,start,end\nP1,2025-01-02 08:00,2025-01-02 09:00\nP1,2025-01-22 08:00,2025-01-22 09:00\n",
		"2025-02.csv", "asset,start,end\nP2,2025-02-02 08:00,2025-02-02 09:00\nP2,2025-02-22 08:00,2025-02-22 09:00\n",
	},
	"two logs apart": {
		"north.csv", "asset,start,end\nP1,2020-01-02 08:00,2020-01-02 09:00\nP1,2020-01-22 08:00,2020-01-22 09:00\n",
		"south.csv", "asset,start,end\nP2,2025-02-02 08:00,2025-02-02 09:00\nP2,2025-02-22 08:00,2025-02-22 09:00\n",
	},
	"totals by week": {
		"totals.csv", "asset,date,failures,corrective hours\nG1,2025-01-06,2,10.5\nG1,2025-01-13,0,\n" +
			"G1,2025-01-20,1,1.125\n",
	},
	"totals by quarter": {
		"totals.csv", "asset,year,quarter,failures,planned hours,planned stops\nG1,2025,1,2,10,1\nG1,2025,2,1,0,\n",
	},
	"totals, no period": {
		"totals.csv", "asset,component,failures,operating hours\nG1,seal,2,5000\nG1,shaft,1,5000\nG2,seal,3,4000\n",
	},
	"inspections":       {"lives.csv", "from,to,count\n0,100,2\n100,200,5\n200,300,7\n300,,4\n250,250,1\n"},
	"lives and repairs": {"lives.csv", "TBF (days),TTR (h)\n10,1.5\n25,2\n31,4\n48,2.25\n77,9\n"},
	"late entry": {
		"lives.csv", "group,cycles,status,entry,mode\nA,120,F,10,crack\nA,150,F,0,wear\nA,180,S,50,\n" +
			"A,210,F,0,crack\nA,260,F,100,wear\n",
	},
	"texts that are formulas": {
		"log.csv", "asset,start,end,component\n=1+1,2025-01-02 08:00,2025-01-02 09:00,@seal;+x\n" +
			"-P2,2025-01-22 08:00,2025-01-22 09:00,\"a,\"\"b\"\"\"\n",
	},
	"scores to add": {
		"study.yaml", "scheme: sum", "scores.csv", "Unit,Safety risk,Age of design,Output\nA,1,2,3\nB,3,3,3\nC,2,1,1\n",
	},
	"a list of tasks": {
		"tasks.csv", "Asset,Task,Interval (months),Trade,Last done,Tolerance\n" +
			"T1,1. Change the oil,3,Mechanic,2025-11-20,5%\nT1,Grease,1.125,Mechanic,,\n",
		"study.yaml", "plan: {start: 2026-01-05}",
	},
	"two tasks to a mode": {
		"rcm.csv",
		"Function,Functional failure,Failure mode,Effect,Consequence,Policy,Task,Interval,P-F interval,Beta,Eta\n" +
			"Pump 9 l/s,Stops,Worn rings,No water,non-operational,on condition," +
			"Measure,500 h or 6 months,6 months,2.125,4000\n" +
			",,,,,,Listen,weekly,,,\n,Leaks,Seal,Drips,safety,run to failure,,,,,\n",
	},
}

func TestAStoredStudyAndItsExportGiveTheFiguresOfItsFiles(t *testing.T) {
	studies := map[string][]importing.File{}
	for name, files := range shapes {
		studies[name] = servicetest.Files(files...)
	}
	for _, path := range testkit.OK(filepath.Glob("../../examples/*/*.*")) {
		if name := filepath.Base(filepath.Dir(path)); ingest.BelongsInFolder(filepath.Base(path)) {
			studies[name] = append(studies[name],
				importing.File{Name: filepath.Base(path), Content: testkit.OK(os.ReadFile(path))})
		}
	}
	storetest.Each(t, func(t *testing.T, address string) {
		s := servicetest.Open(t, address)
		for name, files := range studies {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				want := servicetest.Figures(t, servicetest.ReadFolder(t, servicetest.WriteFolder(t, files)))
				d := servicetest.NewStudy(t, s)
				testkit.Equal(t, "state", testkit.OK(d.ImportFiles(t.Context(), files)).State, store.Committed)
				servicetest.SameFigures(t, "the stored study", servicetest.Figures(t, d.MustView().Study), want)

				zipped, folder := d.MustExport()
				servicetest.SameFigures(t, "the export",
					servicetest.Figures(t, servicetest.ReadFolder(t, folder)), want)
				moved := servicetest.NewStudy(t, s)
				moved.MustImport("plant.zip", string(zipped))
				servicetest.SameFigures(t, "the export, imported", servicetest.Figures(t, moved.MustView().Study), want)

				again := testkit.OK(d.ImportFiles(t.Context(), files))
				rows := servicetest.RowsOf(again)
				testkit.Equal(t, "importing it again", rows, servicetest.Rows{Unchanged: rows.Unchanged})
			})
		}
	})
}

func TestNoExportedCellRunsAsAFormula(t *testing.T) {
	d := servicetest.OnSQLite(t)
	d.MustImport(shapes["texts that are formulas"]...)
	_, folder := d.MustExport()
	content := string(testkit.OK(os.ReadFile(filepath.Join(folder, "0001 log.csv"))))
	for _, want := range []string{"\n'=1+1,", ",'@seal;'+x,", "\n'-P2,"} {
		testkit.Equal(t, want+" in "+content, strings.Contains(content, want), true)
	}
}
