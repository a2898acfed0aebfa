package planning_test

import (
	"cmp"
	"fmt"
	"math"
	"testing"

	"github.com/confia-rcm/confia/internal/analysis/review"
	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/plant/work"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/servicetest"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/testkit"
)

// wearOutLog returns a made-up log of a pump whose seal's lives are the quantiles of a Weibull with
// β = 4, in a mixed order. It ends at a time, which is also returned.
func wearOutLog(from clock.Time, failures int, eta float64) (string, clock.Time) {
	log, at := "asset,start,end,type,component\n", from
	for i := range failures {
		p := (float64(i*7%failures) + 0.5) / float64(failures)
		at += clock.FromHours(math.Round(eta * math.Pow(-math.Log(1-p), 0.25)))
		log += fmt.Sprintf("P1,%s,%s,corrective,seal\n", at, at+clock.Hour)
		at += clock.Hour
	}
	return log, at
}

func sealSheet(answers, task string) string {
	return "Code,Asset,Component,Function,Functional failure,Failure mode,Effect," +
		"H,S,E,O,H1,H2,H3,Task,Interval,Task cost,Failure cost\n" +
		"1A1,P1,seal,Pump 9 l/s,Leaks,Seal worn,It stops,Y,N,N,Y," + answers + "," + task + ",100,2000\n" +
		"1B1,P1,gland,Pump 9 l/s,Leaks,Gland loose,It drips,Y,N,N,Y,Y,,,Look at the gland,monthly,,\n"
}

// importWear imports more of that history, and moves the clock to its end.
func importWear(d servicetest.Study, from clock.Time, failures int, eta float64) clock.Time {
	log, end := wearOutLog(from, failures, eta)
	d.SetClock(end.Std().Format("2006-01-02 15:04"))
	d.MustImport("log.csv", log)
	return end
}

func openItems(t *testing.T, d servicetest.Study) map[review.Trigger]*review.Item {
	t.Helper()
	current, err := d.Review(t.Context())
	testkit.Must(t, err)
	items := map[review.Trigger]*review.Item{}
	for _, i := range current.Items {
		items[i.Trigger] = i
	}
	return items
}

func TestEventsThatContradictADecisionLeadToANewVersion(t *testing.T) {
	servicetest.OnEachDatabase(t, func(t *testing.T, d servicetest.Study) {
		end := importWear(d, clock.Date(2022, 1, 1), 2, 1000)
		d.MustImport("rcm.csv", sealSheet("N,N,N", "No scheduled maintenance,"))
		first := approve(t, d)
		testkit.Equal(t, "items of a plan just approved", len(openItems(t, d)), 0)

		importWear(d, end, 20, 1000)
		item := openItems(t, d)[review.NowContradicted]
		testkit.Equal(t, "policy", item.Proposal.Policy, fmea.Discard)
		// By SciPy, the true Weibull's best age is 364 h, which costs 0.367 an hour against 2.207.
		testkit.Near(t, "interval", item.Proposal.Interval.Amount, 364, 0.12)
		testkit.Near(t, "yearly saving", item.Saving, 8760*(2.207-0.367), 0.05)

		second := testkit.OK(d.Decide(t.Context(), locale.English, item.ID, true, ""))
		type version struct{ number, tasks int }
		testkit.Equal(t, "first", version{int(first.ID), len(first.Tasks)}, version{number: 1, tasks: 1})
		testkit.Equal(t, "second", version{int(second.ID), len(second.Tasks)}, version{number: 2, tasks: 2})
		testkit.Equal(t, "items left", len(openItems(t, d)), 0)
		kept := testkit.OK(service.Read(t.Context(), d.StudyHandle, func(tx *store.StudyTx) (*work.Version, error) {
			return tx.Plan(1)
		}))
		testkit.Equal(t, "tasks of the first version", len(kept.Tasks), 1)
		_, err := d.Decide(t.Context(), locale.English, item.ID, true, "")
		servicetest.Invalid(t, err, "problem.review_moved")
	})
}

func TestAnIntervalThatLeavesItsRangeIsRaisedUntilDismissed(t *testing.T) {
	servicetest.OnEachDatabase(t, func(t *testing.T, d servicetest.Study) {
		end := importWear(d, clock.Date(2015, 1, 1), 6, 1000)
		d.MustImport("rcm.csv", sealSheet("N,N,Y", "Change the seal,360 h"))
		approve(t, d)
		end = importWear(d, end, 30, 2000)
		item := openItems(t, d)[review.OutOfRange]
		testkit.Equal(t, "a longer interval saves", item.Proposal.Interval.Amount > 400 && item.Saving > 0, true)

		_, err := d.Decide(t.Context(), locale.English, item.ID, false, "")
		servicetest.Invalid(t, err, "problem.reason")
		testkit.Equal(t, "version",
			testkit.OK(d.Decide(t.Context(), locale.English, item.ID, false, "the maker insists")).ID, 1)
		testkit.Equal(t, "raised again at once", openItems(t, d)[review.OutOfRange] != nil, false)
		importWear(d, end, 5, 2000)
		testkit.Equal(t, "raised again after a tenth more", openItems(t, d)[review.OutOfRange] != nil, true)
	})
}

func TestATenthMoreHistoryAsksForAReview(t *testing.T) {
	servicetest.OnPumps(t, func(t *testing.T, d servicetest.Study) {
		d.MustImport("rcm.csv", worksheet)
		approve(t, d)
		// The 1,335 hours run so far are a tenth more after another 66.75 of both pumps.
		for _, step := range []struct {
			at    string
			items int
		}{{"2026-03-03 18:00", 0}, {"2026-03-03 19:00", 1}} {
			d.SetClock(step.at)
			d.MustLog(`{"asset": "P1", "type": "note", "note": "All well"}`)
			testkit.Equal(t, "items at "+step.at, len(openItems(t, d)), step.items)
		}
		testkit.Equal(t, "version",
			testkit.OK(d.Decide(t.Context(), locale.Spanish, openItems(t, d)[review.LongerHistory].ID, true, "")).ID, 2)
		testkit.Equal(t, "the round's order, which a version approved in another language keeps",
			taskTitled(t, d, "Daily round").Order <= 2 && len(backlog(t, d)) == 2, true)
	})
}

// Expected values: R's poisson.test(c(4, 12), c(9000, 8000), conf.level = 0.9).
func TestBeforeAndAfter(t *testing.T) {
	d, from, log := servicetest.OnSQLite(t), clock.Date(2024, 1, 1), "asset,start,type\n"
	for _, hour := range []clock.Time{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 17, 20, 25, 30} {
		log += fmt.Sprintf("P1,%s,corrective\n", from+hour*500*clock.Hour)
	}
	d.MustImport("log.csv", log, "study.yaml", fmt.Sprintf("from: %s\nto: %s\n", from, from+17000*clock.Hour))
	c := testkit.OK(review.Compare(d.MustView().Builder, "P1", from+8000*clock.Hour))
	testkit.Near(t, "ratio", c.Ratio, 0.2962962963, 1e-9)
	testkit.Near(t, "lower", c.RatioBounds.Lower, 0.08818312665, 1e-8)
	testkit.Near(t, "upper", c.RatioBounds.Upper, 0.83508845583, 1e-8)
	testkit.Equal(t, "verdict", c.Verdict, "fewer")
}

func TestABurstOfFailuresIsNotPassedOver(t *testing.T) {
	d := servicetest.OnSQLite(t)
	end := importWear(d, clock.Date(2015, 1, 1), 20, 1000)
	d.MustImport("rcm.csv", sealSheet("N,N,Y", "Change the seal,360 h"))
	approve(t, d)
	importWear(d, end, 30, 30)
	items := openItems(t, d)
	testkit.Equal(t, "the history has grown", items[review.LongerHistory] != nil, true)
	testkit.Equal(t, "the task has lost its support",
		cmp.Or(items[review.Unsupported], items[review.NowContradicted]) != nil, true)
}
