package policy

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/confia-rcm/confia/internal/stats"
)

// The models that are not of replacement.
const (
	FailureFinding Model = "failure-finding"
	Inspection     Model = "inspection"
	Spares         Model = "spares"
)

// HiddenUnavailability returns the share of the time that a hidden function is
// down when it is tested at an interval: 1 − (1 − e^(−t/M))·M/t.
func HiddenUnavailability(mtbf, interval float64) float64 {
	x := interval / mtbf
	if x < 1e-4 { // the plain formula subtracts nearly equal terms
		return x / 2 * (1 - x/3*(1-x/4))
	}
	return 1 + math.Expm1(-x)/x
}

// TestInterval inverts HiddenUnavailability, for an unavailability in (0, 1).
func TestInterval(mtbf, unavailability float64) float64 {
	logShare, _ := stats.Crossing(func(y float64) float64 {
		return unavailability - HiddenUnavailability(1, math.Exp(y))
	},
		math.Log(2*unavailability), 0.1, 100)
	return mtbf * math.Exp(logShare)
}

// Inspections returns how many inspections must fall within the warning that a
// failure gives, for at least one to see it with the wanted chance, when each
// sees it with the chance detection.
func Inspections(detection, wanted float64) int {
	if detection >= 1 {
		return 1
	}
	return int(max(1, math.Ceil(math.Log1p(-wanted)/math.Log1p(-detection)-1e-9)))
}

// CatchChance returns the chance that inspections at an interval see a failure
// that may begin at any moment and gives so much warning.
func CatchChance(warning, interval, detection float64) float64 {
	whole, part := math.Modf(warning/interval + 1e-12)
	return 1 - math.Pow(1-detection, whole)*(1-part*detection)
}

// Stock returns the fewest spares that cover a Poisson demand over the lead
// time with at least the wanted chance, and the chance that they give.
func Stock(demand, wanted float64) (spares int, chance float64) {
	if demand <= 0 {
		return 0, 1
	}
	law := distuv.Poisson{Lambda: demand}
	n := math.Floor(max(0, demand-10*math.Sqrt(demand)))
	for law.CDF(n) < wanted {
		n++
	}
	return int(n), law.CDF(n)
}
