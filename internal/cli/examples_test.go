package cli

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/testkit"
)

// The expected values here are printed in the studies that examples/README.md
// credits, unless a comment names another source.

func TestRefinery(t *testing.T) {
	runJSON(t, "fit", example("refinery/published/series.csv"), "--method", "rry", "--ranks", "mean").has(2e-4,
		map[string]any{
			"fits.group=TBMc.mean": 669.67, "fits.group=TBMp.mean": 960.74, "fits.group=TTR.mean": 37.40,
			"fits.group=Mp.mean":  47.72,
			"availability.0.mtbm": 394.61, "availability.0.mean_maintenance_time": 41.64,
			"availability.0.value":            0.9045,
			"findings.code=poor_line.subject": "TBMc",
		})
	// By hand from the log, on the real calendar; the fit by R's survreg.
	runJSON(t, "ram", example("refinery")).has(1e-9, map[string]any{
		"assets.0.failures": 6, "assets.0.planned_stops": 5, "assets.0.hours.operating": 43656,
		"assets.0.hours.waiting": 936,
		"assets.0.mttr":          448, "findings.code=repeated_state.row": 16,
	})
	// The study read early failures into β = 0.53.
	runJSON(t, "fit", example("refinery")).has(1e-6, map[string]any{
		"fits.0.params.beta": 0.980915893, "fits.0.params.eta": 7227.49184, "fits.0.advice": "wear_out_not_shown",
	})
}

func TestWaterworks(t *testing.T) {
	for name, want := range map[string][3]float64{"uptimes": {1.551, 4143.5, 3726}, "repairs": {2.121, 3.130, 2.772}} {
		runJSON(t, "fit", example("waterworks/published/"+name+".csv"), "--method", "rry", "--ranks", "mean").has(3e-4,
			map[string]any{
				"fits.0.params.beta": want[0], "fits.0.params.eta": want[1], "fits.0.mean": want[2],
			})
	}
	// The study called 3,726 h an MTBF, but the log holds no failure.
	runJSON(t, "ram", example("waterworks")).has(1e-9, map[string]any{
		"assets.0.failures": 0, "assets.0.mtbf": nil, "assets.0.planned_stops": 15, "assets.0.hours.planned": 1570.25,
	})
	says(t, run(t, "report", example("waterworks"), "--format", "text").stdout,
		"no failure on record", "a maintenance interval, not an MTBF")
}

func TestMinihydro(t *testing.T) {
	// The study's own fit gives 22 % at the 1,800 h for which it promised 96 %.
	fit := runJSON(t, "fit", example("minihydro/published/vida.csv"), "--method", "rry",
		"--at", "1800", "--b-lives", "4")
	fit.has(2e-3, map[string]any{
		"fits.0.params.beta": 2.032, "fits.0.params.eta": 1474, "fits.0.mean": 1306,
		"fits.0.reliability.0.value": 0.223, "fits.0.b_lives.0.value": 305,
	})
	runJSON(t, "check", example("minihydro")).has(0,
		map[string]any{"findings.code=meter_order.row": 4, "tables.0.shape": "meter_log"})
}

// Expected values: SciPy's linregress on the study's table. It read β = 1.26 for
// the suspension off paper.
func TestCranes(t *testing.T) {
	runJSON(t, "fit", example("cranes"), "--method", "rry").has(1e-6, map[string]any{
		"fits.group=suspensión.params.beta": 2.27571015, "fits.group=frenos.params.eta": 15745.7117,
		"fits.group=embrague.r2": 0.990659258, "fits.0.unit": "km",
	})
	runJSON(t, "fit", example("cranes"), "--method", "rrx").has(1e-6,
		map[string]any{"fits.group=suspensión.params.beta": 2.44136114})
}

func TestHydro(t *testing.T) {
	const may, june = "assets.id=GDPE31.periods.period=2014-05.", "assets.id=GDPE32.periods.period=2015-06."
	runJSON(t, "ram", example("hydro"), "--by", "month").has(1e-3, map[string]any{
		may + "mtbf_calendar": 124, may + "mttr": 10.84, may + "availability.time": 0.882,
		june + "mttr": nil, june + "availability.time": 0,
		"assets.id=GDPE31.failures": 21, "assets.id=GDPE31.components.id=c116.failure_rate": 0.000431955,
	})
	runJSON(t, "ram", example("hydro/secciones.csv"), "--at", "24,1000").has(1e-4, map[string]any{
		"assets.0.reliability.0.value": 0.94262, "assets.0.reliability.1.value": 0.08525,
		"assets.0.components.0.id":                        "c1171",
		"assets.0.components.id=c116.reliability.0.value": 0.98969,
	})
}

func TestEveryExampleInEveryFormAndLanguage(t *testing.T) {
	for _, folder := range testkit.OK(filepath.Glob(example("*/study.yaml"))) {
		folder = filepath.Dir(folder)
		t.Run(filepath.Base(folder), func(t *testing.T) {
			t.Parallel()
			for _, l := range locale.All {
				page := filepath.Join(t.TempDir(), "r.html")
				o := run(t, "report", folder, "--lang", string(l), "-o", page)
				says(t, o.stdout, l.T("report.conclusions"), "r.html")
				content := string(testkit.OK(os.ReadFile(page)))
				checkWording(t, page, content)
				says(t, content, `<html lang="`+string(l)+`">`, "<svg", l.T("check.title"))
				for _, command := range []string{
					"check", "ram", "fit", "trend", "forecast", "criticality", "rcm", "interval", "system", "plan",
				} {
					for _, format := range []string{"text", "csv"} {
						if o := run(t, command, folder, "--lang", string(l), "--format",
							format); (o.code == 0) == (o.stdout == "") || o.code > 1 {
							t.Errorf("%s as %s: exit %d with %q", command, format, o.code, o.stdout)
						}
					}
				}
			}
		})
	}
}
