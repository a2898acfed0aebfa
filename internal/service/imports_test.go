package service_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/importing"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/store/storetest"
	"github.com/confia-rcm/confia/internal/testkit"
)

const january = `order,asset,start,end,type
100,P1,2025-01-02 08:00,2025-01-02 10:00,corrective
101,P2,2025-01-10 08:00,2025-01-10 11:00,corrective
102,P1,2025-01-20 08:00,2025-01-20 12:00,corrective
103,P1,2025-01-30 08:00,,corrective
`

// In February's export an order has another date, one is closed, and one is new.
const february = `order,asset,start,end,type
100,P1,2025-01-02 08:00,2025-01-02 10:00,corrective
101,P2,2025-01-11 08:00,2025-01-11 11:00,corrective
102,P1,2025-01-20 08:00,2025-01-20 12:00,corrective
103,P1,2025-01-30 08:00,2025-01-30 18:00,corrective
104,P3,2025-02-14 08:00,2025-02-14 09:00,corrective
`

func TestNextMonthsExportAddsOnlyWhatIsNewAndCanBeUndone(t *testing.T) {
	onBoth(t, func(t *testing.T, d desk) {
		first := d.take("export.csv", january)
		before := figures(t, d.whole().Study)
		second := d.take("export.csv", february)
		testkit.Equal(t, "rows", counts(second), "1 2 2 0")
		testkit.Equal(t, "fleet", d.fleet(), "5 failures, 20 h")
		testkit.Equal(t, "the new asset is watched from the log's start",
			d.whole().Log.Record("P3").Window.From, clock.Date(2025, 1, 2)+8*clock.Hour)

		mistaken(t, d.Undo(t.Context(), first.ID), "problem.import_leant_on")
		testkit.Must(t, d.Undo(t.Context(), second.ID))
		sameFigures(t, "the study after undoing", figures(t, d.whole().Study), before)
		mistaken(t, d.Undo(t.Context(), second.ID), "problem.import_not_committed")

		testkit.Equal(t, "rows, committed again", counts(testkit.OK(d.Finish(t.Context(), second.ID, nil, true))),
			"1 2 2 0")
		testkit.Must(t, errors.Join(d.Undo(t.Context(), second.ID), d.Undo(t.Context(), first.ID)))
		testkit.Equal(t, "records", len(d.whole().Log.Records), 0)
		original := testkit.OK(service.Read(t.Context(), d.StudyHandle, func(tx *store.StudyTx) ([]byte, error) {
			return tx.Content(first, 0)
		}))
		testkit.Equal(t, "the original file", string(original), january)
	})
}

func TestReadingShowsWhatCommittingWillDoAndStoresNothing(t *testing.T) {
	onBoth(t, func(t *testing.T, d desk) {
		d.take("export.csv", january)
		id := testkit.OK(d.Upload(t.Context(),
			uploads("export.csv", february, "assets.csv", "asset,parent\nP1,Line\n", "study.yaml", "currency: COP")))
		i := testkit.OK(d.Finish(t.Context(), id, nil, false))
		testkit.Equal(t, "outcome", fmt.Sprint(i.State, " ", counts(i), " ", len(i.Outcome.Changes),
			i.Outcome.Documents), "ready 2 2 2 0 2 [study.yaml]")
		testkit.Equal(t, "the study", fmt.Sprint(d.fleet(), d.whole().Currency, d.whole().Register.Assets),
			"4 failures, 9 h[]")
		testkit.Must(t, d.Discard(t.Context(), id))
	})
}

func TestRowsThatOnlyLookAlikeAreNotTakenForOne(t *testing.T) {
	const header = "order,asset,start,end\n"
	for name, c := range map[string]struct{ first, second, want string }{
		"a later row of one order": {
			header + "7,P1,2025-01-02 08:00,2025-01-02 09:00\n", header + "7,P1,2025-02-02 08:00,2025-02-02 09:00\n",
			"1 0 0 0",
		},
		"one order on two assets": {
			header + "7,P1,2025-01-02 08:00,2025-01-02 09:00\n", header + "7,P2,2025-01-02 08:00,2025-01-02 09:00\n",
			"1 0 0 0",
		},
		"two orders at one time": {
			header + "7,P1,2025-01-02 08:00,2025-01-02 09:00\n", header + "8,P1,2025-01-02 08:00,2025-01-02 10:00\n",
			"1 0 0 0",
		},
		"two trades' logs of a day": {
			"asset,date,downtime (h)\nP1,2025-01-02,2\n", "Equipo,Fecha,Horas de parada\nP1,2025-01-02,5\n", "1 0 0 0",
		},
		"two samples with a life in common": {"life\n10\n20\n30\n40\n", "life\n15\n20\n35\n47\n", "4 0 0 0"},
		"a sample that has aged": {
			"life,status\n10,F\n20,F\n30,S\n30,S\n", "life,status\n10,F\n20,F\n35,F\n40,S\n", "2 0 2 2",
		},
		"a month that was corrected": {
			"asset,period,failures\nG1,2025-01,2\nG1,2025-02,1\n",
			"asset,period,failures\nG1,2025-02,3\nG1,2025-03,0\n", "1 1 0 0",
		},
		"a worksheet, reworded and cut": {
			"Code,Function,Failure mode,Effect\n1A1,Pump,Worn,x\n1A2,Pump,Bent,y\n1A3,Pump,Stuck,z\n1A4,Pump,Lost,z\n",
			"Code,Function,Failure mode,Effect\n1A1,Pump,Worn,x\n1A2,Pump,Bent,y\n1A3,Pump,Seized,z\n", "0 1 2 1",
		},
	} {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t, open(t, storetest.SQLite(t)))
			d.take("data.csv", c.first)
			before := figures(t, d.whole().Study)
			second := d.take("data.csv", c.second)
			testkit.Equal(t, "rows", counts(second), c.want)
			testkit.Must(t, d.Undo(t.Context(), second.ID))
			sameFigures(t, "the study after undoing", figures(t, d.whole().Study), before)
		})
	}
}

func TestARowThatHasLeftTheExportIsToldOf(t *testing.T) {
	d := newDesk(t, open(t, storetest.SQLite(t)))
	d.take("export.csv", february)
	i := d.take("export.csv", strings.Replace(february, "102,P1,2025-01-20 08:00,2025-01-20 12:00,corrective\n", "", 1))
	testkit.Equal(t, "told", has(i.Outcome.Findings, finding.RowsGone), true)
	testkit.Equal(t, "fleet", d.fleet(), "5 failures, 20 h")
}

func TestABadRowIsToldOfUntilAnExportMendsIt(t *testing.T) {
	d := newDesk(t, open(t, storetest.SQLite(t)))
	for range 2 {
		d.take("export.csv", february+"105,P1,soon,,corrective\n")
		testkit.Equal(t, "bad dates",
			len(slices.DeleteFunc(slices.Clone(d.whole().Findings), func(f finding.Finding) bool {
				return f.Code != finding.BadDate
			})), 1)
	}
	d.take("export.csv", february+"105,P1,2025-02-15 08:00,2025-02-15 09:00,corrective\n")
	testkit.Equal(t, "a bad date", has(d.whole().Findings, finding.BadDate), false)
}

func TestARegisterKeepsTheColumnsThatALaterFileLacks(t *testing.T) {
	d := newDesk(t, open(t, storetest.SQLite(t)))
	d.take("assets.csv", "asset,name,parent\nP1,Feed pump,Line\n")
	d.take("classes.csv", "asset,class,parent\np1,pump,\n")
	a := d.whole().Register.Assets[0]
	testkit.Equal(t, "asset", a.Name+"|"+a.Class+"|"+a.Parent, "Feed pump|pump|")
}

func TestAMappingIsAskedForOnceAndRemembered(t *testing.T) {
	const header = "Maq;Cuando;Hasta;Clase\n"
	onBoth(t, func(t *testing.T, d desk) {
		i := testkit.OK(d.ImportFiles(t.Context(),
			uploads("enero.csv", header+"B1;03/01/2025 06:00;03/01/2025 11:00;ZM01\n")))
		testkit.Equal(t, "state", i.State, store.NeedsMapping)
		mapping := testkit.OK(yamlfile.Read("",
			strings.NewReader("columns: {asset: Maq, start: Cuando, end: Hasta, type: Clase}\n"+
				"codes: {ZM01: corrective}\ndates: dmy")))
		testkit.Equal(t, "state", testkit.OK(d.Finish(t.Context(), i.ID, mapping, true)).State, store.Committed)

		d.take("febrero.csv", header+"B1;03/02/2025 06:00;03/02/2025 07:00;ZM01\n")
		testkit.Equal(t, "fleet", d.fleet(), "2 failures, 6 h")
		testkit.Equal(t, "a new code",
			testkit.OK(d.ImportFiles(t.Context(), uploads("marzo.csv",
				header+"B1;03/03/2025 06:00;03/03/2025 07:00;ZM09\n"))).State, store.NeedsMapping)
		// Another system's dates are not taken to be in this one's order.
		other := testkit.OK(d.ImportFiles(t.Context(),
			uploads("other.csv", "asset,start,end\nP1,01/02/2025 06:00,01/02/2025 07:00\n")))
		testkit.Equal(t, "asked for the order", has(other.Outcome.Findings, finding.DateOrderUnknown), true)
	})
}

func TestSettingsBroughtFirstReadTheFilesThatFollow(t *testing.T) {
	d := newDesk(t, open(t, storetest.SQLite(t)))
	d.take("study.yaml", "columns: {asset: Maq}\ncodes: {ZM01: corrective}\nwhere: [Maq = B2 => exclude]\n"+
		"targets: {B1: {mttr: 4}}")
	d.take("assets.csv", "asset,parent\nB1,Line\n")
	d.take("log.csv", "Maq,start,end,type\nB1,2025-01-03 06:00,2025-01-03 11:00,ZM01\n"+
		"B2,2025-01-04 06:00,2025-01-04 11:00,ZM01\n")
	testkit.Equal(t, "fleet", d.fleet(), "1 failures, 5 h")
	testkit.Equal(t, "a late rule is warned of",
		has(d.take("study.yaml", "where: [Maq = B1 => exclude]").Outcome.Findings, finding.ReadBefore), true)
}

func TestAnImportThatCannotBeUsedChangesNothing(t *testing.T) {
	onBoth(t, func(t *testing.T, d desk) {
		d.take("log.csv", january, "assets.csv", "asset,parent\nP1,Line\n")
		before := figures(t, d.whole().Study)
		for code, files := range map[*finding.Code][]string{
			// only with the stored rows
			finding.Cycle:      {"log.csv", february, "assets.csv", "asset,parent\nLine,P1\n"},
			finding.FileBinary: {"log.csv", february, "photo.csv", "\x00\x01\x02\x00\x00\x00\x07"},
			finding.BadArchive: {"study.zip", "PK\x03\x04"},
			finding.BadValue:   {"log.csv", february, "study.yaml", "confidence: much"},
		} {
			i := testkit.OK(d.ImportFiles(t.Context(), uploads(files...)))
			testkit.Equal(t, code.Name, i.State == store.NeedsMapping && has(i.Outcome.Findings, code), true)
		}
		sameFigures(t, "the study", figures(t, d.whole().Study), before)
	})
}

func TestOneFileBroughtToTwoServersAtOnceCountsOnce(t *testing.T) {
	storetest.Each(t, func(t *testing.T, address string) {
		d := newDesk(t, open(t, address))
		other := deskOf(t, open(t, address).Handle(d.ID, ""))
		var all sync.WaitGroup
		for _, at := range []desk{d, other, d, other} {
			all.Go(func() {
				if i, err := at.ImportFiles(t.Context(), uploads("export.csv", february)); err != nil ||
					i.State != store.Committed {
					t.Error(i, err)
				}
			})
		}
		all.Wait()
		testkit.Equal(t, "events", storetest.Count(t, address, "SELECT count(*) FROM events"), 5)
		testkit.Equal(t, "the fleet on both", d.fleet()+"; "+other.fleet(), "5 failures, 20 h; 5 failures, 20 h")
	})
}

func TestTheDemoEndsYesterday(t *testing.T) {
	s := open(t, storetest.SQLite(t))
	s.Clock = func() time.Time { return time.Date(2031, 3, 10, 12, 0, 0, 0, time.UTC) }
	d := deskOf(t, s.Handle(testkit.OK(importing.OpenDemo(s, t.Context(), "Demo", "")).ID, ""))
	if end := d.whole().Window().To; end > s.Now() || end < s.Now()-7*clock.Day || d.whole().Diagram == nil {
		t.Errorf("it ends on %s", end)
	}
}
