package ingest

import (
	"math"
	"strconv"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/kpi"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/study"
	"github.com/confia-rcm/confia/internal/testkit"
)

// outcome is what a study comes to.
type outcome struct {
	refused bool
	assets  []totals
	groups  []lifeGroup
}

// totals is one asset's counts, its hours in each state, and what its stops cost.
type totals struct {
	id                     string
	failures, plannedStops int

	operating, standby, waiting, corrective, planned, outOfService float64
	cost, energyLost                                               float64
}

type lifeGroup struct {
	name  string
	unit  clock.Unit
	lives life.Sample
}

func assets(all ...totals) outcome    { return outcome{assets: all} }
func groups(all ...lifeGroup) outcome { return outcome{groups: all} }

func group(name string, unit clock.Unit, lives ...life.Life) lifeGroup {
	return lifeGroup{name, unit, lives}
}

func failedBetween(from, to float64) life.Life { return life.Life{From: from, To: to, Count: 1} }
func failed(age float64) life.Life             { return failedBetween(age, age) }
func suspended(age float64) life.Life          { return failedBetween(age, math.Inf(1)) }

func times(count float64, l life.Life) life.Life {
	l.Count = count
	return l
}

// sevenDigits rounds a figure to as many digits as the cases give.
func sevenDigits(x float64) float64 {
	return testkit.OK(strconv.ParseFloat(strconv.FormatFloat(x, 'g', 7, 64), 64))
}

func outcomeOf(s *study.Study) outcome {
	var o outcome
	for _, r := range s.Log.Records {
		t := kpi.Count(r)
		o.assets = append(o.assets, totals{
			id:           r.Asset.ID,
			failures:     t.Failures,
			plannedStops: t.PlannedStops,
			operating:    sevenDigits(t.Hours.Operating),
			standby:      sevenDigits(t.Hours.Standby),
			waiting:      sevenDigits(t.Hours.Waiting),
			corrective:   sevenDigits(t.Hours.Corrective),
			planned:      sevenDigits(t.Hours.Planned),
			outOfService: sevenDigits(t.Hours.OutOfService),
			cost:         sevenDigits(t.Cost.Total().Or(0)),
			energyLost:   sevenDigits(t.EnergyLost().Or(0)),
		})
	}
	for _, g := range s.Lives {
		own := group(g.Name, g.Unit)
		for _, l := range g.Sample {
			own.lives = append(own.lives, times(l.Count, failedBetween(l.From, l.To)))
		}
		o.groups = append(o.groups, own)
	}
	return o
}
