package stats_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"log"

	"github.com/confia-rcm/confia/internal/stats"
)

func ExampleNumber() {
	mtbf := stats.Ratio(1200, 0) // 1,200 hours with no failure
	text, err := json.Marshal([]stats.Number{mtbf, 2 * mtbf, stats.Ratio(1200, 4)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(mtbf.Defined(), string(text))
	// Output: false [null,null,300]
}

func ExampleShareBounds() {
	bounds, err := stats.ShareBounds(3, 20, 0.9)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("from %.3f\n", bounds.Lower)

	_, err = stats.ShareBounds(3, 20, 90)
	fmt.Println(errors.Is(err, stats.ErrConfidence))
	// Output:
	// from 0.062
	// true
}
