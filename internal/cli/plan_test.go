package cli

import (
	"bytes"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	ics "github.com/arran4/golang-ical"

	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/testkit"
)

// The tasks here are made up, and their dates and sums worked out by hand.

func TestAPlanFromAListOfTasks(t *testing.T) {
	register := file(t, "a.csv",
		"asset,class,usage per year,licence expiry\nT1,truck,73000,2027-01-10\nT2,truck,36500,2027-06-01\n")
	tasks := file(t, "t.csv", "Asset,Task,Interval,Trade,Last done,Labour hours,Task cost,Spare,Quantity\n"+
		"truck,Brakes,10000 km,Mechanic,2026-12-16,2,100,Lining,4\n"+
		"T1,Springs,38000 km,mechanic,2026-12-16,5,1000\nT1,Oil level,daily,Driver,,0.1\nT9,Tyres,9000 km\n")
	args := []string{"plan", register, tasks, "--start", "2027-01-04", "--tolerance", "0", "--labour-rate", "10"}
	// T1 runs 200 km a day and T2 100, so brakes fall every 50 and 100 days.
	runJSON(t, args...).has(1e-9, map[string]any{
		"tasks.0.date": "2027-02-04T00:00:00", "tasks.0.asset": "T1", "tasks.task=Springs.date": "2027-07-04T00:00:00",
		"tasks.task=Springs.multiple": 4, "tasks.asset=T2.date": "2027-03-26T00:00:00",
		"rounding.0.yearly_cost": 1050 * (365.0/200 - 365.0/190), "budget.labour_hours": 10*2 + 5 + 36.5,
		"budget.cost":              10*120 + 1050 + 365,
		"budget.spares.0.quantity": 40, "checklists.0.trade": "Driver", "expiries.1.warn": "2027-05-17T00:00:00",
		"findings.code=document_expiring.subject": "T1", "findings.code=usage_unknown.subject": "T9",
	})
	text := run(t, append(args, "--format", "ics")...).stdout
	testkit.Equal(t, "events", len(testkit.OK(ics.ParseCalendar(strings.NewReader(text))).Events()), 10+2)
	testkit.Equal(t, "every line ends in CRLF", strings.Count(text, "\n"), strings.Count(text, "\r\n"))
	says(t, run(t, append(args, "--format", "csv")...).stdout, "2027-02-04,2027-W05,1,T1,")
}

// For a Weibull of β = 2, ∫R up to t is η·(√π/2)·erf(t/η).
func TestTheOutlookAndTheLastDateFromTheLog(t *testing.T) {
	sheet := file(t, "w.csv",
		"Asset,Failure mode,H,S,E,O,H1,H2,H3,Task,Interval,Beta,Eta,Task cost,Failure cost\n"+
			"P,seal,Y,N,N,Y,N,N,Y,Change,1200 h,2,2400 h,1,10\n")
	log := file(t, "l.csv", "asset,date,hours,type,component\nP,2026-01-01,0,note,\nP,2026-12-01,0,overhaul,seal\n")
	mean := 1200 * math.Sqrt(math.Pi)
	runJSON(t, "plan", sheet, log, "--tolerance", "0").has(1e-6, map[string]any{
		"window.from": "2026-12-02T00:00:00", "tasks.0.date": "2027-01-20T00:00:00",
		"outlook.without_plan.failures": 8760 / mean,
		"outlook.with_plan.failures":    8760 * -math.Expm1(-0.25) / (mean * math.Erf(0.5)),
	})
}

func TestATemplateGivesAReportAndIsNeverOverwritten(t *testing.T) {
	for _, l := range locale.All {
		for _, name := range []string{"plant.xlsx", "plant"} {
			path := filepath.Join(t.TempDir(), name)
			testkit.Equal(t, "init", run(t, "init", path, "--lang", string(l)).code, 0)
			says(t, run(t, "init", path, "--lang", string(l)).stderr, "[already_exists]")
			check := runJSON(t, "check", path)
			for i, shape := range []string{"outage_log", "asset_register", "criticality_table", "rcm_worksheet"} {
				table := "tables." + strconv.Itoa(i)
				check.has(0, map[string]any{table + ".shape": shape, table + ".rows_reported": 0})
				testkit.Equal(t, shape+": unused columns", len(check.at(table+".unused_columns").([]any)), 0)
			}
			runJSON(t, "report", path).has(0, map[string]any{
				"ram.fleet.failures": 7,
				"plan.window.from":   "2025-12-30T00:00:00",
				"rcm.modes.2.policy": "failure_finding",
			})
		}
	}
}

func TestResultsSavedInTheFolderAreNotReadAsData(t *testing.T) {
	folder := t.TempDir()
	run(t, "init", folder)
	before := len(runJSON(t, "check", folder).at("tables").([]any))
	for _, name := range []string{
		"check", "ram", "fit", "trend", "forecast", "criticality", "rcm", "system", "plan", "plan",
	} {
		testkit.Equal(t, name, run(t, name, folder, "-o", filepath.Join(folder, name+".csv")).code, 0)
	}
	run(t, "interval", folder, "--reliability", "0.9", "-o", filepath.Join(folder, "interval.csv"))
	run(t, "report", folder, "-o", filepath.Join(folder, "report.xlsx"))
	runJSON(t, "check", folder).has(0, map[string]any{"finding_summary.code=own_output.count": 11})
	testkit.Equal(t, "tables", len(runJSON(t, "check", folder).at("tables").([]any)), before)
	says(t, run(t, "report", folder, "-o", filepath.Join(folder, "study.xlsx")).stderr, "[would_overwrite]")
}

func written(t *testing.T, name string, args ...string) (string, []byte) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if o := run(t, append(args, "-o", path)...); o.code != 0 {
		t.Fatal(o.stderr)
	}
	return path, testkit.OK(os.ReadFile(path))
}

func TestAPDFKeepsItsLetters(t *testing.T) {
	args := []string{"report", example("cranes"), "--lang", "es", "--start", "2027-01-04", "--name", "Grúa ñ 泵 🙂"}
	path, content := written(t, "r.pdf", args...)
	_, again := written(t, "r.pdf", args...)
	testkit.Equal(t, "a PDF, and the same bytes", bytes.HasPrefix(content, []byte("%PDF")) &&
		bytes.Equal(content, again), true)
	testkit.Program(t, "pdftotext")
	//nolint:gosec // our own path
	text := string(testkit.OK(exec.CommandContext(t.Context(), "pdftotext", path,
		"-").Output()))
	checkWording(t, "the PDF", text)
	says(t, text, "Grúa ñ □ □", "β = 2,29", "Contenido", "Página 2 de", "Calendario")
}

func TestTaskListsThatCouldMislead(t *testing.T) {
	plan := func(tables ...string) result {
		args := []string{"plan", "--start", "2027-01-04"}
		for i, table := range tables {
			args = append(args, file(t, strconv.Itoa(i)+".csv", table))
		}
		return runJSON(t, args...)
	}
	plan("Equipment,Task,Frequency,Next due,Safety critical,Checked on\n"+
		"A,Test,12 months,2027-03-01,Yes,2026-01-01\nB,Look,1 year,,High,\nB,Look,1 year\nB,Paint,5 years\n").has(0,
		map[string]any{
			"tasks.0.date": "2027-03-01T00:00:00", "tasks.0.strict": true, "budget.tasks": 2,
			"findings.code=value_ignored.row":         3,
			"findings.code=task_column_unused.column": "Checked on", "findings.code=repeated_task.subject": "B",
			"findings.code=due_after_horizon.subject": "B",
		})
	plan("Asset,Failure mode,Task,Interval,Unit\nA,,Oil,6,months\nA,,Belt,3,months\n").has(0,
		map[string]any{"budget.tasks": 6})
	plan("Asset,Task,Interval\nA,Brakes,10000 km or 6 months\nG,Look,every shift\n",
		"asset,usage per year\nG,500\n").has(1e-9, map[string]any{
		"tasks.0.interval_days": 182.5, "findings.code=limit_unchecked.row": 2,
		"checklists.0.tasks.0.interval_days": 1.0 / 3,
	})
}

func TestAListOfTasksIsPlannedButNotAudited(t *testing.T) {
	tasks := file(t, "t.csv",
		"Asset,Task,Interval,Task cost\nA,Grease,40 days,1\nA,Paint,150 days,1200\nA,Look,daily\n")
	runJSON(t, "report", tasks, "--start", "2027-01-04").has(0,
		map[string]any{"rcm": nil, "plan.packages.0.base_days": 40})
	// 1,200 × (365/160 − 365/150) = −182.5
	says(t, run(t, "plan", tasks, "--start", "2027-01-04").stdout, "1 interval was rounded", "by −18", "Checklist:")
}
