package study_test

import (
	"errors"
	"testing"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/study"
	"github.com/confia-rcm/confia/internal/study/studytest"
	"github.com/confia-rcm/confia/internal/testkit"
)

// pumpsAndFan is made up. Pump P1 is down for half of the 100 hours.
func pumpsAndFan() *study.Study {
	first, second, fan := studytest.Asset("P1", "Bomba", false), studytest.Asset("P2", "Bomba", false), asset.New("F")
	first.Parent, fan.Parent, second.Usage = "Línea 1", "Línea 1", 3000
	return studytest.Plant{
		Hours:  100,
		Assets: []asset.Asset{first, second, fan},
		Rows: []studytest.Row{
			{Asset: "P1", At: 10, Hours: 50, Component: "Válvula", Mode: "Fuga"},
			{Asset: "P2", At: 70, Component: "Sello"},
			{Asset: "F", At: 80, Component: "Correa"},
		},
	}.Study()
}

func TestTheIndexFindsRecordsByAnySpelling(t *testing.T) {
	index := study.NewIndex(pumpsAndFan())
	for name, want := range map[string][]string{
		"p 1":    {"P1"},
		"BOMBA":  {"P1", "P2"},
		"linea1": {"F", "P1"},
		"":       {"F", "P1", "P2"},
		"kiln":   nil,
	} {
		var got []string
		for _, r := range index.RecordsOrAll(name) {
			got = append(got, r.Asset.ID)
		}
		testkit.EqualSlices(t, name, got, want)
	}
	testkit.Equal(t, "label", index.Log.LabelName(index.Labels("valvula")[0]), "Válvula")
}

func TestUsageComesFromTheRegisterOrElseTheHistory(t *testing.T) {
	index := study.NewIndex(pumpsAndFan())
	testkit.Equal(t, "registered", index.Usage("P2"), studytest.Hours(3000))
	testkit.Equal(t, "half the time", index.Usage("P1"), studytest.Hours(4380))
	testkit.Equal(t, "unknown", index.Usage("kiln"), clock.Span{})
}

func TestAssetsAndClassesAreKnownInAnySpelling(t *testing.T) {
	s := pumpsAndFan()
	found, _ := s.FindAsset("p1")
	testkit.Equal(t, "asset", found.ID, "P1")
	testkit.Equal(t, "a class", s.HasAssetOrClass("bomba"), true)
	testkit.Equal(t, "neither", s.HasAssetOrClass("kiln"), false)
}

func TestAnAssetHasThePartsOfItsClassAndOfTheWorksheet(t *testing.T) {
	s := pumpsAndFan()
	s.Worksheet = studytest.Worksheet(
		&fmea.Mode{Asset: "bomba", Component: "Eje", Name: "Rotura"},
		&fmea.Mode{Asset: "F", Component: "Aspa", Name: "Desbalance"},
	)
	components, modes := s.ComponentsAndModes(s.Register.Get("P2"))
	testkit.EqualSlices(t, "components", components, []string{"Eje", "Sello", "Válvula"})
	testkit.EqualSlices(t, "modes", modes, []string{"Fuga", "Rotura"})
}

func TestTheDayOfTheLastRowCountsWhole(t *testing.T) {
	p := studytest.Plant{Rows: studytest.Failures("A", "", 0, 30)}
	testkit.Equal(t, "a window from the rows", p.Study().WholeDays().To, studytest.At(48))
	p.Hours = 72
	testkit.Equal(t, "a given window", p.Study().WholeDays().To, studytest.At(72))
}

func TestARefusalSaysWhatTheTablesWereTakenFor(t *testing.T) {
	s := &study.Study{
		Tables:   []study.Table{{Kind: study.LifeData}},
		Findings: []finding.Finding{{Code: finding.Overlap}, {Code: finding.TableIgnored}},
	}
	refusal, _ := errors.AsType[finding.Refusal](s.RefuseMissing(finding.NeedsHistory))
	testkit.EqualSlices(t, "codes", studytest.CodeNames(refusal), []string{"needs_history", "read_as", "table_ignored"})
}

func TestTheStoredFormOfATable(t *testing.T) {
	for text, form := range map[string]study.Form{
		"life_data unit=km series=tbf":                 {Kind: study.LifeData, Unit: clock.Km, Series: "tbf"},
		"criticality_table scheme=sum factors=a+b%7Cc": {Kind: study.CriticalityTable, Scheme: "sum", Factors: "a b|c"},
		"outage_log log=x timed days_only entered": {
			Kind: "outage_log", Log: "x", HasDurations: true, DaysOnly: true, Manual: true,
		},
	} {
		testkit.Equal(t, "written", form.String(), text)
		read, ok := study.ParseForm(text)
		testkit.Equal(t, "read", read, form)
		testkit.Equal(t, "valid", ok, true)
	}
	for _, text := range []string{"", "shopping_list", "life_data unit=%"} {
		_, ok := study.ParseForm(text)
		testkit.Equal(t, text, ok, false)
	}
}
