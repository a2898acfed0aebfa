package rbd_test

import (
	"fmt"
	"log"

	"github.com/confia-rcm/confia/internal/stats/rbd"
)

// twoPumps needs one of two made-up pumps, each of which is down a tenth of the time.
func twoPumps() *rbd.Model {
	pump := func(name string) *rbd.Node {
		return &rbd.Node{Name: name, Block: &rbd.Block{Life: rbd.Exponential(900), Repair: rbd.Fixed(100)}}
	}
	return &rbd.Model{Top: &rbd.Node{K: 1, Of: []*rbd.Node{pump("A"), pump("B")}}}
}

func ExampleSolve() {
	exact, err := rbd.Solve(twoPumps())
	if err != nil {
		log.Fatal(err)
	}
	steady, err := exact.Steady()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("availability %.4f\n", steady.Availability)
	// Output: availability 0.9900
}

func ExampleSimulator_Run() {
	simulator, err := rbd.NewSimulator(twoPumps())
	if err != nil {
		log.Fatal(err)
	}
	const seed, horizon = 1, 1e7
	run, err := simulator.Run(seed, 0, horizon, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("availability %.2f\n", 1-run.Downtime/horizon)
	// Output: availability 0.99
}
