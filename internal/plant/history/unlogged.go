package history

import (
	"maps"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
)

// unloggedStretch is time in which a whole log has no row, and the finding that tells of it.
type unloggedStretch struct {
	clock.Window
	finding finding.Finding
}

// findUnlogged returns, for each check, the stretches in which nobody seems to have been
// logging: between an import and the first entry, or a hole in the middle of an outage log.
func (l *Log) findUnlogged(checks []*recordCheck, spans *logSpans, o Options) ([][]clock.Window, []finding.Finding) {
	byCheck := make([][]clock.Window, len(checks))
	if o.Unlogged == CountAsRunning {
		return byCheck, nil
	}
	members := map[uint16][]int{}
	var unmentioned []int
	for i, c := range checks {
		if events := c.record.Events; len(events) > 0 {
			head := spans.head(spans.logOf(events))
			members[head] = append(members[head], i)
		} else if c.record.Shape == OutageLog {
			unmentioned = append(unmentioned, i)
		}
	}
	var findings []finding.Finding
	for _, head := range slices.Sorted(maps.Keys(members)) {
		stretches, assets := spans.beforeEntries[head], members[head]
		if l.Sources[head].Shape == OutageLog {
			stretches = append(slices.Clone(stretches), l.holes(head, spans.of(head), checks, assets)...)
			assets = slices.Concat(assets, unmentioned)
		}
		var windows []clock.Window
		for _, s := range stretches {
			observed := s.Intersect(fillMissingEnds(o.Window, spans.of(head)))
			if observed.LengthWithout(clock.Merge(slices.Concat(windows, o.UnloggedPeriods))) <= MaxSilence {
				continue
			}
			if o.Unlogged == ExcludeFromAll {
				s.finding.Code = finding.UnloggedLeftOut
			}
			windows = append(windows, s.Window)
			findings = append(findings, s.finding)
		}
		for _, i := range assets {
			byCheck[i] = clock.Merge(slices.Concat(byCheck[i], windows))
		}
	}
	return byCheck, findings
}

// holeNeighbours is how many days with rows, on each side of a hole, must together span no
// more than it does. At a steady rate, about one gap in a million is so long.
const holeNeighbours = 20

// holes finds the stretches of whole days in which none of a log's assets has a row, and
// which are far longer than the log's usual gaps.
func (l *Log) holes(head uint16, span clock.Window, checks []*recordCheck, assets []int) []unloggedStretch {
	if !span.Known() {
		return nil
	}
	origin := span.From.Midnight()
	// reach has, for each day on which a row begins, the day after the last that such rows touch.
	reach := make([]int32, (span.To-origin)/clock.Day+1)
	for _, i := range assets {
		r := checks[i].record
		for j := range r.Events {
			e := &r.Events[j]
			if day := (e.Start - origin) / clock.Day; day >= 0 && int(day) < len(reach) {
				reach[day] = max(reach[day], int32((e.knownEnd()-origin)/clock.Day)+1)
			}
		}
	}
	var days []int32
	for day, end := range reach {
		if end > 0 {
			days = append(days, int32(day))
		}
	}
	var holes []unloggedStretch
	covered := int32(0)
	for i := 0; i+1+holeNeighbours < len(days); i++ {
		covered = max(covered, reach[days[i]])
		next := days[i+1]
		if i < holeNeighbours {
			continue
		}
		spanBefore := days[i] - days[i-holeNeighbours]
		spanAfter := days[i+1+holeNeighbours] - next
		if next-covered < max(spanBefore, spanAfter) {
			continue
		}
		w := clock.Window{From: origin + clock.Time(covered)*clock.Day, To: origin + clock.Time(next)*clock.Day}
		f := finding.Finding{
			Code:   finding.LogSilent,
			Source: l.Sources[head].Source,
			Value:  w.From.String(),
			Other:  (w.To - clock.Day).String(),
		}
		holes = append(holes, unloggedStretch{w, f})
	}
	return holes
}
