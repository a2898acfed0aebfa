package study

import (
	"cmp"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/stats/life"
)

// wear is what is known of how a mode's risk changes with age.
type wear uint8

const (
	wearUnknown wear = iota
	wearShown
	wearAbsent
)

// telling returns the mode's own fit, if it has one that can be leant on.
func (m *Mode) telling() *Fit {
	if e := m.Evidence; e != nil && e.Fit.Status == OK && !e.Shared && !e.Fit.Advice.Trending() {
		return e.Fit
	}
	return nil
}

// life returns the mode's life, from the history or else from the worksheet.
func (m *Mode) life() (life.Distribution, clock.Unit) {
	switch fit := m.telling(); {
	case fit != nil:
		return fit.Model.Dist, fit.Unit
	case m.Beta > 0 && m.Eta.Given():
		return life.Weibull{Beta: m.Beta, Eta: m.Eta.Amount}, m.unitOf(m.Eta)
	case m.MTBF.Given():
		return life.Weibull{Beta: 1, Eta: m.MTBF.Amount}, m.unitOf(m.MTBF)
	case m.Evidence != nil:
		return nil, m.Evidence.Fit.Unit
	}
	return nil, clock.Hours
}

// unitOf gives a bare number the unit of a task counted in use, or else hours.
func (m *Mode) unitOf(span clock.Span) clock.Unit {
	if task := m.Task(); span.Unit == clock.NoUnit && task != nil && task.Interval.Every.Given() && task.Interval.Every.Unit.InHours() == 0 {
		return task.Interval.Every.Unit
	}
	return cmp.Or(span.Unit, clock.Hours)
}

func (m *Mode) perYear(unit clock.Unit) float64 {
	if m.Usage.Unit == unit || m.Usage.Unit == clock.NoUnit {
		return m.Usage.Amount
	}
	return 0
}

// intervalIn returns the first task's interval in a unit, or 0.
func (m *Mode) intervalIn(unit clock.Unit) float64 {
	if task := m.Task(); task != nil {
		return task.Interval.In(unit, m.perYear(unit))
	}
	return 0
}

func (m *Mode) wear() wear {
	fit := m.telling()
	switch {
	case fit != nil && (fit.Advice == AdviseEarly || fit.Advice == AdviseRandom):
		return wearAbsent
	case fit != nil && fit.Advice != AdviseNotShown:
		return wearShown
	case fit != nil || m.Beta == 0:
		return wearUnknown
	case m.Beta > 1.05:
		return wearShown
	}
	return wearAbsent
}

// economics finds the best age to act at. It means nothing for a task that only
// looks, whose cost is not that of a replacement, nor where safety is at stake.
func (s *Study) economics(m *Mode, unit clock.Unit) *Interval {
	if p := m.Decision.Policy; p.Scheduled() && !p.ByAge() || m.Decision.Consequence == fmea.Hidden || m.Unsafe() {
		return nil
	}
	spec := IntervalSpec{
		Subject: m.Code, Unit: unit, Usage: m.perYear(unit), PreventiveCost: cmp.Or(m.Task(), m.Tasks[0]).Cost, FailureCost: m.FailureCost,
		Current: clock.Span{Amount: m.intervalIn(unit)},
	}
	var series *Series
	switch fit := m.telling(); {
	case fit != nil:
		series = fit.Series
	case m.Beta > 0 && m.Eta.Given():
		spec.Params = map[life.Param]float64{life.Beta: m.Beta, life.Eta: m.Eta.Amount}
	default:
		return nil
	}
	i, err := s.interval(spec, series, sizedFit())
	if err != nil || i.Status != OK {
		return nil
	}
	return i
}
