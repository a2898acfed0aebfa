package policy

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/confia-rcm/confia/internal/stats/internal/check"
	"github.com/confia-rcm/confia/internal/stats/internal/solve"
)

// The models that are not of replacement.
const (
	FailureFinding Model = "failure-finding"
	Inspection     Model = "inspection"
	Spares         Model = "spares"
)

// HiddenUnavailability returns the share of the time that a hidden function is
// down when it is tested at an interval: 1 − (1 − e^(−t/M))·M/t. It is NaN unless
// mtbf > 0 and interval ≥ 0.
func HiddenUnavailability(mtbf, interval float64) float64 {
	if !(mtbf > 0 && interval >= 0) {
		return math.NaN()
	}
	x := interval / mtbf
	if x < 1e-4 { // the plain formula subtracts nearly equal terms
		return x / 2 * (1 - x/3*(1-x/4))
	}
	return 1 + math.Expm1(-x)/x
}

// TestInterval inverts HiddenUnavailability. It is NaN unless mtbf > 0 and 0 < unavailability < 1.
func TestInterval(mtbf, unavailability float64) float64 {
	if !(mtbf > 0 && unavailability > 0 && unavailability < 1) {
		return math.NaN()
	}
	slack := func(y float64) float64 { return unavailability - HiddenUnavailability(1, math.Exp(y)) }
	logShare, err := solve.DecreasingRoot(slack, math.Log(2*unavailability), 0.1, 100)
	if err != nil {
		return math.NaN()
	}
	return mtbf * math.Exp(logShare)
}

// Inspections returns how many inspections must fall within the warning that a
// failure gives, for at least one to see it with the wanted chance, when each
// sees it with the chance detection. It needs 0 < detection ≤ 1 and 0 < wanted < 1.
func Inspections(detection, wanted float64) (int, error) {
	err := cmp.Or(
		check.Positive("detection", detection), check.Probability("detection", detection),
		check.OpenProbability("the wanted chance", wanted),
	)
	if err != nil {
		return 0, err
	}
	needed := math.Ceil(math.Log1p(-wanted)/math.Log1p(-detection) - 1e-9)
	if needed >= math.MaxInt {
		return 0, check.Invalid("a detection of %v needs too many inspections to count", detection)
	}
	return int(max(1, needed)), nil
}

// CatchChance returns the chance that inspections at an interval see a failure
// that may begin at any moment and gives so much warning. It is NaN unless warning ≥ 0,
// interval > 0 and 0 ≤ detection ≤ 1.
func CatchChance(warning, interval, detection float64) float64 {
	if !(warning >= 0 && interval > 0 && detection >= 0 && detection <= 1) {
		return math.NaN()
	}
	whole, part := math.Modf(warning/interval + 1e-12)
	return 1 - math.Pow(1-detection, whole)*(1-part*detection)
}

// MaxDemand is the greatest demand that Stock takes.
const MaxDemand = 1e9

// Stock returns the fewest spares that cover a Poisson demand over the lead
// time with at least the wanted chance, and the chance that they give.
// It needs 0 ≤ demand ≤ MaxDemand and 0 < wanted < 1.
func Stock(demand, wanted float64) (spares int, chance float64, err error) {
	if !(demand >= 0 && demand <= MaxDemand) {
		return 0, math.NaN(), check.Invalid("demand must be from 0 to %v, not %v", MaxDemand, demand)
	}
	if err := check.OpenProbability("the wanted chance", wanted); err != nil {
		return 0, math.NaN(), err
	}
	if demand == 0 {
		return 0, 1, nil
	}
	law := distuv.Poisson{Lambda: demand}
	n := math.Floor(max(0, demand-10*math.Sqrt(demand)))
	for law.CDF(n) < wanted {
		n++
	}
	return int(n), law.CDF(n), nil
}
