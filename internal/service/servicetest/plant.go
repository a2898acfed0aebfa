package servicetest

import (
	"testing"
)

// A made-up plant, watched through February 2026: 672 hours of two pumps.
const (
	Pumps   = "asset,parent,class,installed\nStation,,,\nP1,Station,pump,2020-01-01\nP2,Station,pump,2020-01-01\n"
	PumpLog = "order,asset,start,end,type,component\n" +
		"71,P1,2026-02-01 00:00,2026-02-01 02:00,corrective,seal\n" +
		"72,P2,2026-02-10 08:00,2026-02-10 11:00,corrective,\n73,P1,2026-02-28 20:00,2026-03-01 00:00,planned,\n"
)

// OnPumps is OnEachDatabase for a study of Pumps and PumpLog, at noon on 2 March 2026.
func OnPumps(t *testing.T, test func(t *testing.T, d Study)) {
	OnEachDatabase(t, func(t *testing.T, d Study) {
		d.SetClock("2026-03-02 12:00")
		d.MustImport("assets.csv", Pumps, "log.csv", PumpLog)
		test(t, d)
	})
}
