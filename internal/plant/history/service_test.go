package history_test

import (
	"testing"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/plant/kpi"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/study/studytest"
	"github.com/confia-rcm/confia/internal/testkit"
)

// The plants of these tests are made up, and the expected values worked by hand.

// latecomer has an asset that fails all year, and one that fails every 200 h from hour 4,000.
func latecomer() studytest.Plant {
	rows := append(studytest.Failures("Old", "", studytest.Every(900, 100, 8000)...),
		studytest.Failures("New", "", studytest.Every(200, 4000, 7800)...)...)
	return studytest.Plant{Rows: rows, Hours: 8000}
}

func TestASilenceBeforeAnAssetsRowsIsDoubtedWithBothFigures(t *testing.T) {
	s := latecomer().Study()
	doubts := studytest.Find(s.Findings, finding.PartlyInService)
	testkit.Equal(t, "doubts", len(doubts), 1)
	testkit.Equal(t, "asset", doubts[0].Subject, "New")
	testkit.Near(t, "MTBF over the window", doubts[0].Number, 8000.0/20, 1e-12)
	testkit.Near(t, "MTBF in service", doubts[0].Limit, 4000.0/20, 1e-12)
	testkit.Near(t, "hours of the indicators", s.Log.Record("New").OperatingHistory().Length, 8000, 0)
	testkit.Near(t, "hours of the lives", s.Log.Record("New").InService().OperatingHistory().Length, 4000, 0)
}

func TestTheSettingAndTheRegisterOverruleASilence(t *testing.T) {
	inferred, counted, registered := latecomer(), latecomer(), latecomer()
	inferred.History.Silences, counted.History.Silences = history.ExcludeFromAll, history.CountAsRunning
	registered.Assets = []asset.Asset{studytest.Asset("New", "", true)}
	testkit.Near(t, "left out of all", inferred.Study().Log.Record("New").OperatingHistory().Length, 4000, 0)
	testkit.Near(t, "counted", counted.Study().Log.Record("New").InService().OperatingHistory().Length, 8000, 0)
	testkit.Near(t, "registered", registered.Study().Log.Record("New").InService().OperatingHistory().Length, 8000, 0)
}

func TestWhichSilencesAreDoubted(t *testing.T) {
	daily := studytest.Every(24, 0, 2400)
	for name, c := range map[string]struct {
		hours  []float64
		window float64
		silent bool
	}{
		"thirty rows are missing": {daily, 2400 + 30*24, true},
		"a holiday":               {daily, 2400 + 6*24, false},
		"it came back from as long a gap": {
			append(studytest.Every(24, 0, 2400), studytest.Every(24, 2800, 5000)...), 5000 + 14*24, false,
		},
		"two rows show no rate":               {[]float64{100, 200}, 40_000, false},
		"the pieces of a repair are one row":  {[]float64{100, 101, 102, 3000, 3001, 3002}, 8000, false},
		"a stray row a year after all others": {append(studytest.Every(24, 0, 2400), 11_000), 11_001, true},
	} {
		s := studytest.Plant{Rows: studytest.Failures("A", "", c.hours...), Hours: c.window}.Study()
		testkit.Equal(t, name, s.Log.Record("A").Service.FellSilent, c.silent)
	}
}

func TestAMachineThatLeftEarlyIsToldByItsClass(t *testing.T) {
	p := studytest.Plant{
		Hours:  20_000,
		Rows:   studytest.Failures("Gone", "", 500, 1500),
		Assets: []asset.Asset{studytest.Asset("Gone", "pump", false)},
	}
	for _, id := range []string{"A", "B", "C"} {
		p.Rows, p.Assets = append(p.Rows, studytest.Failures(id, "", studytest.Every(1000, 300, 20_000)...)...),
			append(p.Assets, studytest.Asset(id, "pump", false))
	}
	testkit.Equal(t, "absence", p.Study().Log.Record("Gone").Service.Absence, history.Absence{FellSilent: true})
}

func TestChanceSilencesDoNotGrowWithTheFleet(t *testing.T) {
	doubted := 0
	for seed := range uint64(10) {
		s := studytest.Fleet{
			Parts: []studytest.Component{{Weibull: life.Weibull{Beta: 1, Eta: 4000}}}, Machines: 300,
		}.Simulate(seed).Study()
		doubted += len(studytest.Find(s.Findings, finding.PartlyInService))
	}
	// Judged one by one, about 13 of each fleet would be.
	testkit.Equal(t, "at most three of each fleet", doubted <= 30, true)
}

func TestTimeThatNobodyLogged(t *testing.T) {
	hole := studytest.Plant{
		Rows: studytest.Failures("A", "", append(studytest.Every(48, 0, 2400), studytest.Every(48, 4800, 7200)...)...),
	}
	entry := studytest.Plant{
		Rows: append(studytest.Failures("A", "", studytest.Every(800, 0, 2400)...),
			studytest.Row{Asset: "A", At: 7200, Hours: 1, Manual: true}),
	}
	for name, c := range map[string]struct {
		plant  studytest.Plant
		code   *finding.Code
		logged float64
	}{
		"a hole in a log":        {hole, finding.LogSilent, 4800 + 24}, // the day of the last row before it was logged
		"before the first entry": {entry, finding.SilentStretch, 2400},
	} {
		hours := func(treatment history.GapPolicy) (indicators, lives float64) {
			c.plant.History.Unlogged = treatment
			r := c.plant.Study().Log.Record("A")
			return kpi.Count(r).Hours.Operating, r.InService().OperatingHistory().Length
		}
		testkit.Equal(t, name+": findings", len(studytest.Find(c.plant.Study().Findings, c.code)), 1)
		for treatment, want := range map[history.GapPolicy][2]float64{
			history.ExcludeFromLives: {7200, c.logged}, history.ExcludeFromAll: {c.logged, c.logged},
			history.CountAsRunning: {7200, 7200},
		} {
			indicators, lives := hours(treatment)
			testkit.Near(t, name+": hours of the indicators", indicators, want[0], 1e-6)
			testkit.Near(t, name+": hours of the lives", lives, want[1], 1e-6)
		}
	}
}

func TestAPeriodThatIsGivenCountsForNothing(t *testing.T) {
	p := studytest.Plant{Rows: studytest.Failures("A", "", 100, 500, 900), Hours: 1000}
	p.History.UnloggedPeriods = []clock.Window{{From: studytest.At(400), To: studytest.At(700)}}
	s := p.Study()
	tally := kpi.Count(s.Log.Record("A"))
	testkit.Equal(t, "failures", tally.Failures, 2)
	testkit.Near(t, "hours", tally.Hours.Observed(), 700, 0)
	testkit.Equal(t, "the row in it is reported", studytest.Find(s.Findings, finding.OutsideWindow)[0].Row, 3)
}
