package rcm

import (
	"math"
	"strconv"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/stats/policy"
)

// RoundedDown keeps two digits of an interval, as a planner would write it.
func RoundedDown(t float64) float64 {
	step := math.Pow(10, math.Floor(math.Log10(t))-1)
	// Going through decimal text removes the error of the multiplication.
	text := strconv.FormatFloat(math.Floor(t/step+1e-9)*step, 'g', 3, 64)
	rounded, _ := strconv.ParseFloat(text, 64) // FormatFloat's output always parses
	return rounded
}

// Remedy proposes what to do in place of a decision that no longer holds. Where safety
// or a hidden function would be left with no task, it returns nil, and the team must decide.
func (m *Mode) Remedy(dist life.Distribution, unit clock.Unit) *Proposal {
	at := func(p fmea.Policy, t float64, why Reason) *Proposal {
		if !stats.Given(t).Defined() {
			return nil
		}
		return &Proposal{p, clock.Span{Amount: RoundedDown(t), Unit: unit}, why}
	}
	e := m.Economics
	p := m.Decision.Policy
	why := m.Evidence.Reason
	pays := e != nil && e.Worthwhile && e.Optimum != nil
	switch {
	case why == ReasonUntested && dist != nil:
		return at(p, policy.TestInterval(dist.Mean(), allowedUnavailability), ReasonTested)
	case why == ReasonPays:
		return at(fmea.Discard, float64(e.Optimum.Interval), why)
	case why == ReasonTooLate && m.Unsafe():
		return at(p, dist.Quantile(0.01), ReasonUnsafe)
	case why == ReasonTooLate && !pays:
		return at(p, dist.Quantile(0.1), ReasonWear)
	case why == ReasonTooLate:
		return at(p, min(float64(e.Optimum.Interval), dist.Quantile(1-m.minReliability())), ReasonPays)
	case why != ReasonNoWear && pays:
		return at(p, float64(e.Optimum.Interval), ReasonPays)
	case m.Unsafe() || m.Decision.Consequence == fmea.Hidden || why == ReasonUntested:
		return nil
	}
	return &Proposal{Policy: fmea.RunToFailure, Reason: why}
}
