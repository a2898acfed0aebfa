package settings

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/testkit"
)

func apply(yaml string) (*Settings, error) {
	s := New()
	return s, s.Apply(testkit.OK(yamlfile.Read("study.yaml", strings.NewReader(yaml))))
}

func firstFinding(t *testing.T, err error) finding.Finding {
	t.Helper()
	refusal, refused := errors.AsType[finding.Refusal](err)
	if !refused {
		t.Fatalf("error = %v, want a refusal", err)
	}
	return refusal[0]
}

func TestTheOrderOfDatesHoldsForKeysAboveIt(t *testing.T) {
	s := testkit.OK(apply("from: 03/04/2025\ndates: mdy\n"))
	testkit.Equal(t, "from", s.History.Window.From, clock.Date(2025, 3, 4))
}

func TestABadSettingIsRefusedWithItsLine(t *testing.T) {
	for _, second := range []string{
		"confidence: 12%", "colour: red", "codes: {PM01: broken}", "columns: {assset: Equipo}", "where: no operator",
	} {
		_, err := apply("name: Plant\n" + second)
		testkit.Equal(t, second, firstFinding(t, err).Row, 2)
	}
}

func TestAnOverrideReplacesTheFilesSettingAndIsRefusedByItsOwnName(t *testing.T) {
	s := testkit.OK(apply("confidence: 80%\nseed: 7\n"))
	testkit.Must(t, s.Override(Overrides{{Name: "--confidence", Text: "95%"}}))
	testkit.Near(t, "confidence", s.Study.Confidence, 0.95, 1e-12)
	testkit.Equal(t, "seed", s.Study.Seed, 7)
	err := s.Override(Overrides{{Name: "--seed", Text: "x"}})
	testkit.Equal(t, "name", firstFinding(t, err).Column, "--seed")
}

func TestAWindowIncludesAllOfItsLastPeriod(t *testing.T) {
	want := clock.Window{From: clock.Date(2024, 1, 1), To: clock.Date(2024, 3, 1)}
	testkit.Equal(t, "by year and month", testkit.OK(ParseWindow("2024", "2024-02")), want)
	testkit.Equal(t, "by day", testkit.OK(ParseWindow("2024-01-01", "2024-02-29")), want)
	testkit.Equal(t, "not given", testkit.OK(ParseWindow("", "")), clock.Unset)
}

func TestARuleIsCutIntoItsComparisons(t *testing.T) {
	rule := testkit.OK(apply(`where: "Causa ~ caudal and Equipo = B1|B2 => out_of_service"`)).Rules[0]
	want := []Comparison{{"Causa", "~", []string{"caudal"}}, {"Equipo", "=", []string{"B1", "B2"}}}
	if !reflect.DeepEqual(rule.Tests, want) || rule.Action != Reclassify || rule.State != history.OutOfService {
		t.Errorf("rule = %+v", rule)
	}
}

func TestTheUsersCodesComeBeforeTheKnownOnes(t *testing.T) {
	s := testkit.OK(apply("codes: {10: planned, Falla: standby}"))
	for text, want := range map[string]history.State{
		"10.0": history.Planned, "FALLA": history.Standby, "Correctivo": history.Corrective,
	} {
		got, _ := s.NamedState(text)
		testkit.Equal(t, text, got, want)
	}
}
