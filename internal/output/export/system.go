package export

import (
	"io"

	"github.com/confia-rcm/confia/internal/analysis/system"
	"github.com/confia-rcm/confia/internal/stats"
)

// SystemCSV writes a row for the present design and for each scenario.
func SystemCSV(w io.Writer, result *system.Result) error {
	return writeCSV(w, result.All(), func(r *record, s *system.System) {
		r.text("name", s.Name)
		r.number("mttf", s.MTTF)
		for _, at := range s.Reliability {
			r.number("reliability_at_"+stats.Number(at.Time).String(), at.Value)
		}
		r.boolean("exact", s.Exact)
		r.number("availability", s.Availability)
		r.number("failure_frequency", s.FailureFrequency)
		r.number("mdt", s.MDT)
		if sim := s.Simulation; sim != nil {
			r.float("horizon", sim.Horizon)
			r.count("runs", sim.Runs)
			r.number("simulated_availability", sim.Availability)
			r.interval("simulated_availability", sim.AvailabilityBounds)
			r.number("failures", sim.Failures)
			r.interval("failures", sim.FailuresBounds)
			r.number("production_lost", sim.Lost)
			r.interval("production_lost", sim.LostBounds)
			r.number("cost", sim.Cost)
			r.interval("cost", sim.CostBounds)
		}
	})
}
