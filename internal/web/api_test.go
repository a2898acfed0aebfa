package web_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/confia-rcm/confia/internal/cli"
	"github.com/confia-rcm/confia/internal/testkit"
)

func TestTheAPIAnswersAsTheCommandLineDoes(t *testing.T) {
	s := newSite(t)
	folder := t.TempDir()
	files := append(plant(""), "study.yaml",
		"name: Plant\nintervals: {bearing: {preventive_cost: 1, failure_cost: 9}}\n")
	for pair := range slices.Chunk(files, 2) {
		testkit.Must(t, os.WriteFile(filepath.Join(folder, pair[0]), []byte(pair[1]), 0o600))
	}
	path := s.study(files...)
	// A table that can be edited has other names and row numbers than its file.
	figures := func(text string) string {
		var top map[string]json.RawMessage
		testkit.Must(t, json.Unmarshal([]byte(text), &top))
		delete(top, "findings")
		delete(top, "finding_summary")
		return regexp.MustCompile(`"(row|file)":("[^"]*"|\d+)`).ReplaceAllString(string(testkit.OK(json.Marshal(top))),
			"")
	}
	for _, command := range []string{
		"ram", "ram by=month confidence=0.8", "fit", "trend", "forecast", "criticality",
		"rcm", "interval", "system", "plan",
	} {
		words := strings.Fields(command)
		args := []string{words[0], folder, "--format=json", "--lang=en"}
		for _, option := range words[1:] {
			args = append(args, "--"+option)
		}
		var stdout, stderr strings.Builder
		testkit.Equal(t, command+": exit code", cli.Run(args, &stdout, &stderr), 0)
		got := s.do("GET " + api + path + "/" + words[0] + "?" + strings.Join(words[1:], "&")).is(200).body
		testkit.Equal(t, command, figures(got), figures(stdout.String()))
	}
	s.do("GET "+api+path+"/ram?form=2025").is(422, "from")
}

func TestAnImportThatNeedsMappingWaitsForIt(t *testing.T) {
	s := newSite(t)
	path := api + s.study()
	r := s.upload(path+"/imports", "log.csv",
		"Equipo;Inicio;Fin;Tipo\nB1;13/01/2025 08:00;13/01/2025 10:00;ZZ9\n").is(422, "ZZ9")
	testkit.Equal(t, "state", r.at("state"), "needs_mapping")
	s.do("GET " + path + "/ram").is(422)
	s.do("POST "+path+"/imports/1/commit", `{"mapping": "codes: {ZZ9: corrective}"}`).is(200)
	testkit.Equal(t, "MTTR", s.do("GET "+path+"/ram").at("fleet.mttr"), "2")
	s.do("GET "+path+"/imports/1/files/1").is(200, "B1;13/01/2025 08:00")
}

func TestAnOrderIsRaisedAndClosedOnce(t *testing.T) {
	s := newSite(t)
	path := api + s.study(plant("")...)
	id := s.do("POST "+path+"/work-orders", `{"asset": "P1", "type": "corrective", "title": "Seized"}`).is(201).at("id")
	for _, status := range []int{200, 409} {
		s.do("POST "+path+"/work-orders/"+id+"/close",
			fmt.Sprintf(`{"start": "%s:00Z", "end": %q}`, daysAgo(2, 8), daysAgo(2, 15))).is(status)
	}
	r := s.do("GET " + path + "/ram")
	testkit.Equal(t, "failures", r.at("fleet.failures"), "5")
	testkit.Equal(t, "MTTR", r.at("fleet.mttr"), "3")
}

func TestListsArePaged(t *testing.T) {
	s := newSite(t)
	path := api + s.study(plant("")...)
	first, last := s.do("GET "+path+"/events?limit=3"), s.do("GET "+path+"/events?limit=3&offset=3")
	testkit.Equal(t, "first page: items", first.at("items.#"), "3")
	testkit.Equal(t, "first page: next offset", first.at("next_offset"), "3")
	testkit.Equal(t, "last page: items", last.at("items.#"), "1")
	testkit.Equal(t, "last page: next offset", last.at("next_offset"), "<nil>")
	testkit.Equal(t, "last page: event", last.at("items.0.id"), "1")
	s.do("GET " + path + "/events?limit=1001").is(422)
}

func TestOpenAPIDescribesEveryRoute(t *testing.T) {
	s := newSite(t)
	var description struct {
		Paths map[string]map[string]json.RawMessage
	}
	testkit.Must(t, json.Unmarshal([]byte(s.do("GET "+api+"/openapi.json").is(200).body), &description))
	for _, route := range s.Routes {
		if method, path, is := strings.Cut(route.Pattern, " "+api); is && path != "/openapi.json" {
			testkit.Equal(t, route.Pattern+" is described",
				description.Paths[path][strings.ToLower(method)] != nil, true)
		}
	}
}
