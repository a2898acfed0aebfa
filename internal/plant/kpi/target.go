package kpi

import "github.com/confia-rcm/confia/internal/stats"

// Goal is an indicator that can have a target.
type Goal struct {
	Name     string
	Fraction bool // it lies between 0 and 1
	Ceiling  bool // the target is a most, not a least
	of       func(*Indicators) stats.Number
}

// Goals lists the indicators that can have a target.
var Goals = []*Goal{
	{"availability", true, false, func(i *Indicators) stats.Number { return i.Availability.Time }},
	{"availability_generic", true, false, func(i *Indicators) stats.Number { return i.Availability.Generic }},
	{"availability_inherent", true, false, func(i *Indicators) stats.Number { return i.Availability.Inherent }},
	{"availability_achieved", true, false, func(i *Indicators) stats.Number { return i.Availability.Achieved }},
	{"availability_operational", true, false, func(i *Indicators) stats.Number { return i.Availability.Operational }},
	{"availability_generalized", true, false, func(i *Indicators) stats.Number { return i.Availability.Generalized }},
	{"availability_equivalent", true, false, func(i *Indicators) stats.Number { return i.Availability.Equivalent }},
	{"forced_outage_rate", true, true, func(i *Indicators) stats.Number { return i.ForcedOutageRate }},
	{"mtbf", false, false, func(i *Indicators) stats.Number { return i.MTBF }},
	{"mttr", false, true, func(i *Indicators) stats.Number { return i.MTTR }},
	{"mdt", false, true, func(i *Indicators) stats.Number { return i.MDT }},
}

// MarshalText gives the goal's name.
func (g *Goal) MarshalText() ([]byte, error) { return []byte(g.Name), nil }

// Targets are the values that a plant aims at.
type Targets map[*Goal]float64

// Outcome is one indicator against its target. Met is nil where the indicator
// is undefined.
type Outcome struct {
	Goal   *Goal        `json:"indicator"`
	Target float64      `json:"target"`
	Value  stats.Number `json:"value"`
	Met    *bool        `json:"met"`
}

// Missed reports whether the indicator is known to fall short.
func (o Outcome) Missed() bool { return o.Met != nil && !*o.Met }

// Judge sets indicators against targets. Where several sets name one goal, the
// last wins.
func Judge(i *Indicators, sets ...Targets) []Outcome {
	var outcomes []Outcome
	for _, goal := range Goals {
		o, wanted := Outcome{Goal: goal}, false
		for _, set := range sets {
			if target, has := set[goal]; has {
				o.Target, wanted = target, true
			}
		}
		if !wanted {
			continue
		}
		o.Value = goal.of(i)
		if o.Value.Defined() {
			o.Met = new(float64(o.Value) == o.Target || float64(o.Value) < o.Target == goal.Ceiling)
		}
		outcomes = append(outcomes, o)
	}
	return outcomes
}
