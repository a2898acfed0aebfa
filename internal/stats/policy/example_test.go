package policy_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/stats/policy"
)

func ExampleReplacement_Best() {
	r, err := policy.NewReplacement(policy.Age, life.Weibull{Beta: 2.5, Eta: 1000}, 100, 1000)
	if err != nil {
		log.Fatal(err)
	}
	best, err := r.Best()
	if errors.Is(err, policy.ErrNoOptimum) {
		fmt.Println("run it to failure")
		return
	}
	fmt.Printf("replace at %.0f hours, for %.3f an hour\n", best, r.Cost(best))
	// Output: replace at 355 hours, for 0.475 an hour
}

func ExampleStock() {
	spares, chance, err := policy.Stock(3.2, 0.95)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d spares are enough with a chance of %.3f\n", spares, chance)
	// Output: 6 spares are enough with a chance of 0.955
}
