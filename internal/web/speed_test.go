package web_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/store/storetest"
	"github.com/confia-rcm/confia/internal/web"
)

// BenchmarkAMillionEvents times warm pages with 20 clients, and what one new event costs
// beside reading the study afresh.
func BenchmarkAMillionEvents(b *testing.B) {
	const assets, each, clients = 10_000, 100, 20
	address := storetest.SQLite(b)
	if os.Getenv("CONFIA_TEST_POSTGRES") != "" {
		address = storetest.Postgres(b)
	}
	s := serve(b, address, web.Options{})
	random := rand.New(rand.NewPCG(1, 1))
	first :=
		clock.FromWall(time.Now()).Midnight() - each*20*clock.Day
	log := []byte("asset,start,end,type,component\n")
	for i := range assets * each {
		start := first + clock.Time(i/assets*480+random.IntN(460))*clock.Hour
		log = fmt.Appendf(log, "A%d,%s,%s,corrective,part %d\n", i%assets, start,
			start+clock.Time(1+random.IntN(9))*clock.Hour, random.IntN(5))
	}
	timed := func(work func()) float64 {
		began := time.Now()
		work()
		return time.Since(began).Seconds()
	}
	var path string
	importing := timed(func() { path = s.study("log.csv", string(log)) })
	cold := timed(func() { s.do("GET " + path).is(200) })

	for name, page := range map[string]func() string{
		"overview": func() string { return path },
		"asset":    func() string { return fmt.Sprint(path, "/asset?id=A", rand.IntN(100)) },
		// which is seldom warm
		"any asset": func() string { return fmt.Sprint(path, "/asset?id=A", rand.IntN(assets)) },
	} {
		b.Run(name, func(b *testing.B) {
			var times []float64
			round := func() {
				own := make([]float64, 25*clients)
				var all sync.WaitGroup
				for share := range slices.Chunk(own, 25) {
					all.Go(func() {
						for i := range share {
							share[i] = timed(func() { s.do("GET " + page()) })
						}
					})
				}
				all.Wait()
				times = append(times, own...)
			}
			round()
			for times = nil; b.Loop(); {
				round()
			}
			slices.Sort(times)
			b.ReportMetric(1000*times[len(times)*95/100], "p95-ms")
		})
	}
	logged := 0
	b.Run("one event", func(b *testing.B) {
		for b.Loop() {
			logged++
			s.do("POST "+api+path+"/events", fmt.Sprintf(`{"asset": "A%d", "type": "corrective"}`, logged)).is(201)
			s.do("GET " + path).is(200)
		}
		b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/cold, "of-cold")
		b.ReportMetric(cold, "cold-s")
		b.ReportMetric(importing, "import-s")
	})
}
