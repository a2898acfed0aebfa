package life_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/confia-rcm/confia/internal/stats/life"
)

// The lives in these examples are made up.
var seals = life.Sample{
	life.Failure(410), life.Failure(620), life.Failure(750), life.Failure(880), life.Failure(1010),
	life.Suspension(300), life.Suspension(520), life.Suspension(940),
}

func ExampleMaxLikelihood() {
	fit, err := life.MaxLikelihood(seals, life.FamilyWeibull)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("β = %.2f, η = %.0f\n", fit.Param(life.Beta), fit.Param(life.Eta))
	// Output: β = 4.16, η = 880
}

func ExampleFit_Bounds() {
	fit, err := life.MaxLikelihood(seals, life.FamilyWeibull)
	if err != nil {
		log.Fatal(err)
	}
	bounds, err := fit.Bounds(life.Fisher, 0.9)
	if err != nil {
		log.Fatal(err)
	}
	b10 := bounds.Quantile(0.1)
	fmt.Printf("B10 lies between %.0f and %.0f\n", b10.Lower, b10.Upper)
	// Output: B10 lies between 352 and 746
}

func ExampleNoEstimate() {
	_, err := life.MaxLikelihood(life.Sample{life.Suspension(500)}, life.FamilyWeibull)
	if reason, ok := errors.AsType[life.NoEstimate](err); ok {
		fmt.Println(string(reason))
	}
	// Output: no_failures
}

func ExampleNew() {
	d, err := life.New(life.FamilyWeibull, map[life.Param]float64{life.Beta: 2, life.Eta: 1000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("R(1000) = %.4f\n", life.Reliability(d, 1000))

	_, err = life.New("weibul", nil)
	fmt.Println(err)
	// Output:
	// R(1000) = 0.3679
	// invalid argument: unknown family "weibul"
}
