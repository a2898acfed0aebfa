package study

import (
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/stats/rbd"
)

// Diagram is a block diagram, and the changes to it that are being weighed.
type Diagram struct {
	Designs []*Design // the present one first
	// Horizon and Runs are 0 where the file leaves them open.
	Horizon  float64
	Runs     int
	Findings []finding.Finding
}

// Design is one version of the system, with what its downtime and its upkeep cost.
type Design struct {
	Name string
	*rbd.Model
	Estimates map[*rbd.Block]*BlockEstimate // of the blocks that come from the history

	DowntimeCost    float64 // of an hour with the system down
	ProductionValue float64 // of a unit of capacity for an hour
	YearlyCost      float64
}

// BlockEstimate is a block's life and repair distributions, as estimated from the history.
type BlockEstimate struct {
	Asset    string
	Failures int
	Life     life.Distribution // nil with no failure, or where it is not in hours
	// AsMaintained is Life, or the rate that was seen where the plant replaces the part
	// before it fails. It is for a block that does not describe that task itself.
	AsMaintained life.Distribution
	Findings     []finding.Finding // of the fit
	Repair       rbd.Duration      // nil with no durations
	Metered      bool              // its use is not in hours
}
