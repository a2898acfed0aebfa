package trend_test

import (
	"fmt"
	"log"

	"github.com/confia-rcm/confia/internal/stats/trend"
)

// growth is the example of the NIST/SEMATECH e-Handbook, section 8.2.3.4.
var growth = []trend.Process{{Times: []float64{5, 40, 43, 175, 389, 712, 747, 795, 1299, 1478}, End: 1500}}

func ExampleMILHDBK189Test() {
	test, err := trend.MILHDBK189Test(growth)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("χ² = %.2f on %d degrees of freedom\n", test.ChiSquare, test.Degrees)
	// Output: χ² = 37.23 on 20 degrees of freedom
}

func ExampleFitPowerLaw() {
	law, err := trend.FitPowerLaw(growth)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("β = %.3f, and %.0f failures are expected by 1500\n", law.Beta, law.Expected(1500))
	// Output: β = 0.537, and 10 failures are expected by 1500
}
