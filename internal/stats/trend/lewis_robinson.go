package trend

import (
	"math"

	"github.com/confia-rcm/confia/internal/stats/life"
)

// LewisRobinson is the outcome of the Lewis-Robinson test. U is positive when the gaps
// between failures shorten; P is two-sided.
type LewisRobinson struct {
	U float64 `json:"u"`
	P float64 `json:"p"`
	// Latest is the rate in the last third of the time observed, over the rate in all of it.
	Latest float64 `json:"latest_rate_ratio"`
	middle float64 // likewise, in the second third
}

// LewisRobinsonTest tests whether each system's gaps between failures come in a random
// order. Laplace's test assumes a Poisson process, so it finds trends in failures that
// come in bursts and misses them in regular ones. This one divides his statistic by the
// gaps' coefficient of variation c. For n whole gaps that end at T₁ … Tₙ,
//
//	U = Σ(Tᵢ/Tₙ − ½) / √(c²(n² − 1)/12n), over i < n,
//
// where both the sum and the variance add up over the systems. That variance is exact
// over all the orders of the gaps. It needs two comparisons, such as three gaps of one system.
func LewisRobinsonTest(systems []Process) (*LewisRobinson, error) {
	if err := validate(systems); err != nil {
		return nil, err
	}
	var sum, variance float64
	comparisons := 0
	for _, p := range systems {
		times, origin := p.Times, 0.0
		if p.MidLife && len(times) > 0 {
			times, origin = times[1:], times[0]
		}
		if len(times) < 2 || times[len(times)-1] <= origin {
			continue
		}
		n := float64(len(times))
		span := times[len(times)-1] - origin
		last, squares := origin, 0.0
		for _, t := range times {
			deviation := (t-last)*n/span - 1
			squares += deviation * deviation
			sum += (t-origin)/span - 0.5
			last = t
		}
		sum -= 0.5 // the last failure is bound to come at the end
		variance += squares * (n + 1) / (12 * n)
		comparisons += len(times) - 1
	}
	const rounding = 1e-12
	switch {
	case comparisons < 2:
		return nil, life.ErrTooFewFailures
	case variance < rounding: // all the gaps are equal
		return &LewisRobinson{P: 1, Latest: 1, middle: 1}, nil
	}
	u := sum / math.Sqrt(variance)
	return &LewisRobinson{
		U:      u,
		P:      math.Erfc(math.Abs(u) / math.Sqrt2),
		Latest: rateInThird(systems, 2),
		middle: rateInThird(systems, 1),
	}, nil
}

// rateInThird returns the rate in a third of each system's time, from 0 to 2, over the whole rate.
func rateInThird(systems []Process, third int) float64 {
	failures := 0
	for _, p := range systems {
		for _, t := range p.Times {
			if min(int(3*t/p.End), 2) == third {
				failures++
			}
		}
	}
	return 3 * float64(failures) / float64(Events(systems))
}

// Verdict reads the test at a significance level, such as 0.05, and is "" for a level outside 0 to 1.
// A nil test is Stable. So is a significant one whose latest rate is within 15 % of the mean, or has
// risen and fallen again: a slow start long ago is significant, and so is the slightest drift in
// thousands of failures.
func (l *LewisRobinson) Verdict(level float64) Verdict {
	const minChange = 1.15
	switch {
	case !(level >= 0 && level <= 1):
		return ""
	case l == nil || l.P > level:
		return Stable
	case l.U > 0 && l.Latest > minChange && l.Latest >= l.middle:
		return Worsening
	case l.U < 0 && l.Latest < 1/minChange:
		return Improving
	}
	return Stable
}
