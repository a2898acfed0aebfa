package cli

import (
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/confia-rcm/confia/internal/testkit"
)

// The diagrams here are made up, and their figures are closed forms.

const twoPumps = "blocks:\n  A: {mtbf: 100, mttr: 25}\n  B: {mtbf: 100, mttr: 25}\n"

func TestAnExactSystem(t *testing.T) {
	path := file(t, "s.yaml",
		twoPumps+"  S: {life: {weibull: {beta: 2, eta: 1 year}}, repair: 6, delay: 4}\n  X: {mtbf: 1}\n"+
			"subsystems:\n  pumps: {parallel: [A, B]}\nsystem: {series: [S, pumps, pumps]}\nscenarios:\n"+
			"  Faster: {blocks: {A: {repair: 0}}}\n")
	mean, pump := 8760*math.Sqrt(math.Pi)/2, math.Exp(-0.5)
	runJSON(t, "system", path, "--at", "50").has(1e-9, map[string]any{
		"availability":        0.96 * mean / (mean + 10),
		"reliability.0.value": pump * (2 - pump) * math.Exp(-2500.0/8760/8760), "exact": true, "simulation": nil,
		"single_points_of_failure.0": "S", "cut_set_count": 2, "cut_sets.0.1": "B", "findings.code=unused_block.row": 5,
		"scenarios.0.change.availability": 0.04 * mean / (mean + 10),
	})
}

func TestWhatHasNoExactAnswerIsSimulated(t *testing.T) {
	path := file(t, "s.yaml", twoPumps+"crews: 1\ndowntime_cost: 10\nruns: 200\nsystem: {parallel: [A, B]}\n"+
		"scenarios:\n  Two: {crews: 2, yearly_cost: 1000}\n  Same: {crews: 1}\n")
	runJSON(t, "system", path).has(0.02, map[string]any{
		"availability": nil, "not_exact_because.0": "crews", "mttf": 150,
		"simulation.downtime": 87600.0 / 13, "scenarios.0.availability": 0.96,
		"scenarios.0.change.cost": 10000 + 876000*(0.04-1.0/13), "scenarios.1.change.availability": 0,
	})
	says(t, run(t, "system", path).stdout, "Because of the limited crews there is no exact answer",
		"Same: no clear change", "it saves")
	many := run(t, "system", path, "--format", "json").stdout
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	testkit.Equal(t, "the same on one core", run(t, "system", path, "--format", "json").stdout == many, true)
}

func TestBlocksFromTheHistory(t *testing.T) {
	log := file(t, "log.csv", "asset,date,hours,type,component\nP,2023-02-01,10,F,seal\nP,2023-05-01,30,F,seal\n"+
		"P,2023-09-01,20,F,motor\nQ,2023-03-01,60,F,motor\nR,2023-03-01,1,P,\n")
	args := []string{"system", log, "--from", "2023", "--to", "2023"}
	runJSON(t, args...).has(1e-9, map[string]any{"blocks.id=seal.mtbf": 4350, "blocks.id=motor.mdt": 20, "mttf": 2900})
	runJSON(t, append(args, file(t, "s.yaml", "blocks: {one: {asset: P}, two: {asset: P/seal, mttr: 1}}\n"+
		"system: {parallel: [one, two, Q]}\n"))...).has(1e-9, map[string]any{
		"unavailability": 60.0 / 8760 * 60 / 8760 / 4351,
	})
	says(t, run(t, append(args, file(t, "s.yaml", "system: {series: [P, R]}\n"))...).stderr,
		"line 1", "[no_block_life]")
}

func TestABadDiagramIsRefusedWithItsLine(t *testing.T) {
	var chain strings.Builder
	for i := range 500 {
		fmt.Fprintf(&chain, "s%d: {series: [s%d]}, ", i, i+1)
	}
	for rest, code := range map[string]string{
		"system: {series: [A, Ghost]}":                                "unknown_block",
		"system: {k: 3, of: [A, B]}":                                  "too_few_members",
		"system: {paralel: [A, B]}":                                   "unknown_key",
		"system: {parallel: [A, A]}":                                  "repeated_member",
		"system: {series: [A], parallel: [B]}":                        "rival_keys",
		"subsystems: {x: {series: [y]}, y: {series: [x]}}\nsystem: x": "block_cycle",
		"subsystems: {" + chain.String() + "s500: A}\nsystem: s0":     "too_deep",
		"  C: {mtbf: -1}\nsystem: C":                                  "bad_value",
		"  C: {mtbf: 5000 km}\nsystem: C":                             "bad_value",
		"  C: {mtbf: 9, spare: z}\nsystem: C":                         "unknown_spare",
		"  C: {life: {normal: {mu: 5, sigma: 9}}}\nsystem: C":         "unusable_distribution",
		"scenarios: {x: {crew: 2}}\nsystem: A":                        "unknown_key",
		"  C: {mtbf: 9, capacity: 1}\ndemand: 2\n" +
			"system: {parallel: [{series: [A, C]}, {series: [B, C]}]}": "shared_capacity",
	} {
		o := run(t, "system", file(t, "s.yaml", twoPumps+rest))
		testkit.Equal(t, "exit code", o.code, 1)
		says(t, o.stderr, "s.yaml, line 4", "["+code+"]")
	}
}

func TestDiagramsThatCouldMislead(t *testing.T) {
	log := file(t, "log.csv", "asset,date,hours,type\nP,2023-02-01,10,F\nP,2023-05-01,30,F\n")
	runJSON(t, "system", log, file(t, "s.yaml", "system: P\nscenarios: {x: {blocks: {P: {mtbf: 980}}}}")).has(1e-12,
		map[string]any{"scenarios.0.availability": 0.98})
	for diagram, code := range map[string]string{
		twoPumps +
			"  S: {mtbf: 9, mttr: 1}\nsystem: {series: [{standby: [A, S]}, {standby: [B, S]}]}": "shared_standby",
		twoPumps +
			"  S: {mtbf: 9, mttr: 1, capacity: 5}\ndemand: 9\nsystem: {parallel: [A, B, S]}": "no_capacity",
		"blocks: {A: {life: {weibull: {beta: 3, eta: 150000}}, mttr: 1000}}\n" +
			"downtime_cost: 1\nsystem: A": "short_horizon",
	} {
		says(t, run(t, "system", file(t, "s.yaml", diagram), "--runs", "300").stderr, "["+code+"]")
	}
}
