package parallel

import (
	"fmt"
	"strings"
	"testing"

	"github.com/confia-rcm/confia/internal/testkit"
)

func TestResultsKeepTheirOrder(t *testing.T) {
	square := func(i int) int { return i * i }
	testkit.EqualSlices(t, "squares", Map(6, square), []int{0, 1, 4, 9, 16, 25})
	testkit.EqualSlices(t, "no work", Map(0, square), nil)
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.HasPrefix(cause, "broken") {
			t.Errorf("recovered %s", cause)
		}
	}()
	Map(4, func(int) int { panic("broken") })
}
