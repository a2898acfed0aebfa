package stats_test

import (
	"testing"

	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/testkit"
)

// Expected values: R's t.test and prop.test(correct = FALSE), at 90 %.
func TestBoundsOnAMeanAndAShare(t *testing.T) {
	var first, second stats.Moments
	first.Add(1)
	first.Add(2)
	second.Add(4)
	second.Add(9)
	first.Merge(second)
	testkit.Near(t, "mean, upper", testkit.OK(first.Bounds(0.9)).Upper, 8.18784092, 1e-6)
	testkit.Near(t, "share, lower", testkit.OK(stats.ShareBounds(3, 20, 0.9)).Lower, 0.0615824105, 1e-6)
}
