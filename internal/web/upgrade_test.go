package web_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/store/storetest"
	"github.com/confia-rcm/confia/internal/testkit"
	"github.com/confia-rcm/confia/internal/web"
)

// Each fixture is a made-up plant as a version of the database held it.
func TestTheDatabasesOfEarlierVersionsOpenWhole(t *testing.T) {
	t.Parallel()
	for version := range store.Version() {
		fixture := fmt.Sprintf("../store/testdata/version%d.db", version+1)
		t.Run(filepath.Base(fixture), func(t *testing.T) {
			storetest.Each(t, func(t *testing.T, address string) {
				copied := storetest.SQLite(t)
				if !store.IsPostgres(address) {
					copied = address
				}
				content := testkit.OK(os.ReadFile(fixture))
				testkit.Must(t, os.WriteFile(copied, content, 0o600)) //nolint:gosec // the test's own
				if copied != address {
					testkit.Must(t, storetest.Open(t, address).Restore(t.Context(), copied, false))
				}
				s := serve(t, address, web.Options{}).signIn("admin")
				path := "/studies/" + s.do("GET "+api+"/studies").is(200, "Made-up plant").at("items.0.id")
				ram := s.do("GET " + api + path + "/ram").is(200)
				// B1 failed for 2 and 4 hours, B2 for 3, G1 twice in 10.5, and T1 ran 13,750 km between its two.
				testkit.Equal(t, "MTTR of B1", ram.at("assets.0.mttr"), "3")
				testkit.Equal(t, "MTTR of B2", ram.at("assets.1.mttr"), "3")
				testkit.Equal(t, "MTTR of G1", ram.at("assets.2.mttr"), "5.25")
				testkit.Equal(t, "MTBF of T1", ram.at("assets.4.mtbf"), "13750")
				s.do("GET "+api+path+"/fit").is(200, "bearing")
				s.do("GET "+api+path+"/rcm").is(200, "Change the seal")
				s.do("GET "+api+path+"/system").is(200, "B2")
				s.do("GET "+api+path+"/imports/1/files/1").is(200, "pronto")
				if version+1 >= 2 {
					s.do("GET "+api+path+"/work-orders?state=closed").is(200, "Change the seal", "a worn face")
					s.do("GET "+api+path+"/plans/1").is(200, "First plan")
					s.do("GET "+api+path+"/reviews").is(200, "Not yet")
				}
				s.do("POST "+api+path+"/work-orders", `{"asset": "B1", "type": "repair", "title": "Guard"}`).is(201)
				for _, page := range []string{
					"", "/imports/1", "/imports/2", "/data", "/changes", "/orders", "/programme", "/review",
				} {
					s.do("GET " + path + page).is(200)
				}
			})
		})
	}
}
