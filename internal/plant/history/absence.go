package history

import (
	"maps"
	"math"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/stats"
)

// Presence sums up when an asset has rows. An asset with the zero value is not tested for absences.
type Presence struct {
	Asset     *asset.Asset
	Occasions int
	// Span is the time from the first occasion to the last, and LongestGap the longest between two.
	Span, LongestGap clock.Time
	// Before and After are the silences, or times with no rows, at either end of the window.
	Before, After clock.Time
}

// Absence says which of an asset's silences are not taken as running.
type Absence struct{ CameLate, FellSilent bool }

const (
	// minExpectedRows is how many rows the asset's own rate must have put in a silence.
	minExpectedRows = 4
	// Rows come in bursts. A silence in which fewer than conclusiveRows were expected is not doubted if
	// the asset has had as long a gap before.
	conclusiveRows = 20
	// minSilence is longer than a holiday.
	minSilence = 7 * clock.Day
	// minClassGaps is how many gaps a class needs for its longest to mean something.
	minClassGaps = 50
	// About one running asset in forty has a doubtful silence by chance. Dropping those would
	// cut the longest lives from a large fleet, and make random failures look like wear. So
	// silences are believed only while no more than this share of them can be chance.
	falseDiscoveryRate = 0.5
)

// FindAbsences tests whether each asset came into service late or left it early, by how unlikely its
// silences are. An end for which the register has a date is not tested.
func FindAbsences(fleet []Presence) []Absence {
	classes := classGapsOf(fleet)
	before, after := make([]float64, len(fleet)), make([]float64, len(fleet))
	var tested []float64
	for i, p := range fleet {
		before[i], after[i] = 1, 1
		if p.Occasions == 0 {
			continue
		}
		class := classes[p.Asset.Class]
		if p.Occasions < 3 && (class == nil || min(p.Before, p.After) > class.longest) {
			continue // so few rows may just be those of a sound machine
		}
		if p.Asset.Installed == clock.Never {
			before[i] = min(p.silenceProbability(p.Before), class.silenceProbability(p.Before))
		}
		if p.Asset.Retired == clock.Never {
			after[i] = min(p.silenceProbability(p.After), class.silenceProbability(p.After))
		}
		tested = append(tested, before[i], after[i])
	}
	limit := stats.BenjaminiHochberg(tested, falseDiscoveryRate)
	all := make([]Absence, len(fleet))
	for i := range all {
		all[i] = Absence{CameLate: before[i] <= limit, FellSilent: after[i] <= limit}
	}
	return all
}

// silenceProbability returns the chance of so long a silence at the asset's own constant rate, or 1 for
// one that is too short to doubt.
func (p Presence) silenceProbability(silence clock.Time) float64 {
	const manyOccasions = 10 // fewer may be one burst
	tooShort := silence <= minSilence || silence <= MaxSilence && p.Occasions < manyOccasions
	if p.Span <= 0 || tooShort {
		return 1
	}
	// Of n rows, the first and the last only mark the span: (n − 2)/span is the unbiased rate.
	ratio := float64(silence) / float64(p.Span)
	rows := float64(p.Occasions-2) * ratio
	if rows < minExpectedRows || rows < conclusiveRows && silence <= p.LongestGap {
		return 1
	}
	return math.Pow(1+ratio, -float64(p.Occasions-1))
}

// classGaps sums up the gaps between the rows of a class's assets. A machine that left early
// has too few rows to show its own rate, and where parts wear no gap is ever very long.
type classGaps struct {
	count         int
	longest, span clock.Time
}

// classGapsOf returns the classes that have enough gaps, all far shorter than the time observed.
func classGapsOf(fleet []Presence) map[string]*classGaps {
	classes := map[string]*classGaps{}
	for _, p := range fleet {
		if p.Occasions == 0 || p.Asset.Class == "" {
			continue
		}
		c := classes[p.Asset.Class]
		if c == nil {
			c = &classGaps{}
			classes[p.Asset.Class] = c
		}
		c.count += p.Occasions - 1
		c.longest = max(c.longest, p.LongestGap)
		c.span = max(c.span, p.Span)
	}
	maps.DeleteFunc(classes, func(_ string, c *classGaps) bool {
		return c.count < minClassGaps || 2*c.longest > c.span
	})
	return classes
}

// silenceProbability returns the chance that a silence is the longest among the class's gaps, if it is,
// and otherwise 1. The class may be nil.
func (c *classGaps) silenceProbability(silence clock.Time) float64 {
	if c == nil || silence <= max(c.longest, minSilence) {
		return 1
	}
	return 1 / float64(c.count+1)
}
