package history

import (
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
)

// One repair is often logged as several failures, its fragments. A failure may be a fragment of the
// one before it when the gap between them is within both limits.
const (
	MaxFragmentShare = 0.02 // of the usual time between failures
	MaxFragmentGap   = clock.Day
)

// FragmentLimit tests for more short gaps between failures than chance would give. gaps is the number of
// all gaps, and shares has the short ones, each as a share of the usual gap. It returns the share at
// which their excess over a constant rate is most significant, and its p-value.
func FragmentLimit(shares []float64, gaps int) (limit, p float64) {
	p = 1
	for i, share := range slices.Sorted(slices.Values(shares)) {
		if chance := mathext.GammaIncReg(float64(i+1), float64(gaps)*share); chance <= p {
			limit, p = share, chance
		}
	}
	return limit, p
}

// fragmentFindings warns where a record's failures seem to be repairs logged in pieces, and
// enough of them to move its indicators.
func (l *Log) fragmentFindings(r *Record) []finding.Finding {
	const maxP, minShare = 1e-3, 0.05
	if !r.HasTimeline() {
		return nil
	}
	type piece struct {
		row *Event
		gap clock.Time
	}
	var pieces []piece
	var last *Event
	failures, reach := 0, clock.Never
	for i := range r.Events {
		e := &r.Events[i]
		if !e.State.Failed() || !r.InWindow(e.Start) {
			continue
		}
		if last == nil || e.Start > reach+r.MergeWithin {
			failures++
			if last != nil && e.Start-reach <= MaxFragmentGap && e.Component == last.Component {
				pieces = append(pieces, piece{e, e.Start - reach})
			}
		}
		last = e
		reach = max(reach, e.knownEnd())
	}
	usual := r.InService().Window.Hours() / float64(failures)
	pieces = slices.DeleteFunc(pieces, func(p piece) bool { return p.gap.Hours() > MaxFragmentShare*usual })
	shares := make([]float64, len(pieces))
	for i, p := range pieces {
		shares[i] = p.gap.Hours() / usual
	}
	limit, p := FragmentLimit(shares, failures-1)
	pieces = slices.DeleteFunc(pieces, func(p piece) bool { return p.gap.Hours()/usual > limit })
	if p > maxP || float64(len(pieces)) < minShare*float64(failures) {
		return nil
	}
	f := l.Finding(finding.Fragments, pieces[0].row.Origin(), r.Asset.ID)
	f.Count, f.Limit = len(pieces), float64(failures)
	f.Value = clock.FromHours(limit * usual).FormatCeilHours()
	return []finding.Finding{f}
}
