package trend

import (
	"cmp"
	"fmt"
	"math"

	"github.com/confia-rcm/confia/internal/stats/internal/check"
	"github.com/confia-rcm/confia/internal/stats/life"
)

// RenewalProcess forecasts the failures of an item that is renewed when it fails and, perhaps, at a
// planned age. It is safe for concurrent use.
type RenewalProcess struct {
	lifetime life.Weibull
	planned  *life.Weibull // the age of planned replacement; nil for none

	// From new, at multiples of step: the failures expected, and the chance of none.
	step                 float64
	expected, noFailure  [tableSteps + 1]float64
	failuresPerUse       float64 // in the long run
	noFailureDecayPerUse float64
}

const (
	tableSteps  = 48
	tableCycles = 4 // after so many renewals, the present age no longer matters
)

// NewRenewalProcess prepares the forecast from the item's life, and from the distribution of the age at which
// it is replaced if it has not failed. planned may be nil. Neither may have a failure-free period.
func NewRenewalProcess(lifetime life.Weibull, planned *life.Weibull) (*RenewalProcess, error) {
	if err := validateFromZero(lifetime); err != nil {
		return nil, fmt.Errorf("life: %w", err)
	}
	p := &RenewalProcess{lifetime: lifetime}
	cycle := lifetime.Mean()
	if planned != nil {
		if err := validateFromZero(*planned); err != nil {
			return nil, fmt.Errorf("planned age: %w", err)
		}
		p.planned = new(*planned)
		cycle = min(cycle, planned.Mean())
	}
	if err := check.Positive("the mean time between renewals", cycle); err != nil {
		return nil, err
	}
	p.step = tableCycles * cycle / tableSteps
	p.tabulate()
	return p, nil
}

func validateFromZero(w life.Weibull) error {
	if w.Gamma != 0 {
		return check.Invalid("gamma must be 0, not %v", w.Gamma)
	}
	return w.Validate()
}

// ending is how the present life may end within a stretch of use.
type ending struct{ failed, replaced float64 }

// endings divides a span into steps, and returns how a life of some age ends in each.
func (p *RenewalProcess) endings(age, span float64, steps []ending) {
	hazards := func(t float64) (failure, planned float64) {
		if p.planned != nil {
			planned = p.planned.CumulativeHazard(t)
		}
		return p.lifetime.CumulativeHazard(t), planned
	}
	alive := 1.0
	failure, planned := hazards(age)
	for i := range steps {
		nextFailure, nextPlanned := hazards(age + span*float64(i+1)/float64(len(steps)))
		steps[i] = ending{}
		if total := nextFailure - failure + nextPlanned - planned; total > 0 && alive > 0 {
			ended := -alive * math.Expm1(-total)
			steps[i].failed = ended * (nextFailure - failure) / total
			steps[i].replaced = ended - steps[i].failed
			alive -= ended
		}
		failure, planned = nextFailure, nextPlanned
	}
}

// tabulate solves the renewal equations. A life is taken to end in the middle of its step.
func (p *RenewalProcess) tabulate() {
	var steps [tableSteps]ending
	p.endings(0, tableSteps*p.step, steps[:])
	p.noFailure[0] = 1
	var failed, ended, use float64
	for k := 1; k <= tableSteps; k++ {
		last := steps[k-1]
		failed += last.failed
		ended += last.failed + last.replaced
		use += (float64(k) - 0.5) * p.step * (last.failed + last.replaced)
		expected, noFailure := failed, 1-ended
		for j, e := range steps[:k] { // entry k is still 0, and is solved for below
			expected += (e.failed + e.replaced) * (p.expected[k-j] + p.expected[k-j-1]) / 2
			noFailure += e.replaced * (p.noFailure[k-j] + p.noFailure[k-j-1]) / 2
		}
		p.expected[k] = expected / (1 - (steps[0].failed+steps[0].replaced)/2)
		p.noFailure[k] = noFailure / (1 - steps[0].replaced/2)
	}
	p.failuresPerUse = failed / (use + (1-ended)*tableSteps*p.step)
	if p.planned == nil {
		p.failuresPerUse = 1 / p.lifetime.Mean()
	}
	if half := p.noFailure[tableSteps/2]; p.noFailure[tableSteps] > 0 {
		p.noFailureDecayPerUse = math.Log(half/p.noFailure[tableSteps]) / (tableSteps / 2 * p.step)
	}
}

// Rate returns the failures for each unit of use, in the long run.
func (p *RenewalProcess) Rate() float64 { return p.failuresPerUse }

// fromNew returns the failures expected within a span of a new item, and the chance of none.
func (p *RenewalProcess) fromNew(span float64) (expected, noFailure float64) {
	place := span / p.step
	if beyond := span - tableSteps*p.step; beyond >= 0 {
		return p.expected[tableSteps] + beyond*p.failuresPerUse,
			p.noFailure[tableSteps] * math.Exp(-beyond*p.noFailureDecayPerUse)
	}
	i := min(int(place), tableSteps-1)
	share := place - float64(i)
	return p.expected[i] + share*(p.expected[i+1]-p.expected[i]),
		p.noFailure[i] + share*(p.noFailure[i+1]-p.noFailure[i])
}

// Forecast returns the failures expected within a span of use from an age, and the chance of
// at least one. Both are NaN unless age and span are finite and at least 0.
func (p *RenewalProcess) Forecast(age, span float64) (expected, chance float64) {
	if cmp.Or(check.NonNegative("age", age), check.NonNegative("span", span)) != nil {
		return math.NaN(), math.NaN()
	}
	// Beyond the table, the present age no longer matters.
	reach := min(span, tableSteps*p.step)
	var all [tableSteps]ending
	wanted := reach / p.step
	if p.planned != nil { // its steep hazard competes with failure, which takes finer steps
		wanted *= 4
	}
	steps := all[:min(max(int(math.Ceil(wanted)), 2), tableSteps)]
	p.endings(age, reach, steps)
	alive := 1.0
	for i, e := range steps {
		later, noFailure := p.fromNew(span - reach*(float64(i)+0.5)/float64(len(steps)))
		expected += e.failed + (e.failed+e.replaced)*later
		chance += e.failed + e.replaced*(1-noFailure)
		alive -= e.failed + e.replaced
	}
	rest := (span - reach) * p.failuresPerUse
	return expected + alive*rest, min(chance-alive*math.Expm1(-rest), 1)
}
