package history

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mathext"

	"github.com/confia-rcm/confia/internal/parallel"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
)

// onsets sums up when some failures began.
type onsets struct {
	window clock.Window
	// offDay counts the imported ones that did not begin at midnight, and offHour those that did not
	// begin on the hour. They show how finely the log keeps time.
	count, offDay, offHour int
}

func (l *Log) onsetsOf(r *Record) onsets {
	o := onsets{window: clock.Unset}
	for i := range r.Events {
		e := &r.Events[i]
		if !e.State.Failed() || !r.Overlaps(e) {
			continue
		}
		o.count++
		if o.count == 1 {
			o.window = r.Window.Union(clock.Window{From: e.Start, To: e.Start})
		}
		if e.Start%clock.Day != 0 && !l.Sources[e.Source].Manual {
			o.offDay++
			if e.Start%clock.Hour != 0 {
				o.offHour++
			}
		}
	}
	return o
}

// commonCauses reports moments at which more assets failed together than
// chance explains in a log of this size.
func (l *Log) commonCauses() []finding.Finding {
	all := onsets{window: clock.Unset}
	for _, own := range parallel.Map(len(l.Records), func(i int) onsets { return l.onsetsOf(l.Records[i]) }) {
		all.window = all.window.Union(own.window)
		all.count += own.count
		all.offDay += own.offDay
		all.offHour += own.offHour
	}
	if len(l.Records) < 2 || all.count < 2 {
		return nil
	}
	slot := l.timeResolution(all)
	assetsBySlot := make([]uint16, int((all.window.To-all.window.From)/slot)+2)
	l.eachOnset(all.window.From, slot, func(_ onset, i int) {
		assetsBySlot[i] = min(assetsBySlot[i], 30000) + 1
	})
	// Times to the minute may straddle two slots; coarser ones must be equal.
	width := 1
	if slot < clock.Hour {
		width = 2
	}
	clusterOf := findClusters(assetsBySlot, width, all.count)
	if len(clusterOf) == 0 {
		return nil
	}
	clusters := map[int][]onset{}
	l.eachOnset(all.window.From, slot, func(o onset, i int) {
		if cluster, found := clusterOf[i]; found {
			clusters[cluster] = append(clusters[cluster], o)
		}
	})
	var findings []finding.Finding
	for _, cluster := range slices.Sorted(maps.Keys(clusters)) {
		findings = append(findings, l.commonCause(clusters[cluster]))
	}
	return findings
}

// timeResolution returns the length of the slots within which failures coincide. It is finer than a
// day only if over a twentieth of the rows are, or else all those with only a date would stand out.
func (l *Log) timeResolution(all onsets) clock.Time {
	anyImported := slices.ContainsFunc(l.Sources, func(s Source) bool { return !s.Manual })
	switch {
	case 20*all.offHour > all.count || !anyImported:
		return 5 * clock.Minute
	case 20*all.offDay > all.count:
		return clock.Hour
	}
	return clock.Day
}

// eachOnset visits the failures with the index of their slot, counted from origin. It skips one in
// the same slot as its asset's last that was visited, or in the next.
func (l *Log) eachOnset(origin, slot clock.Time, visit func(o onset, slotIndex int)) {
	var lastRecord *Record
	lastIndex := 0
	l.eachRow(func(r *Record, e *Event) {
		index := int((e.Start - origin) / slot)
		if e.State.Failed() && (r != lastRecord || index > lastIndex+1) {
			lastRecord, lastIndex = r, index
			visit(onset{r.Asset.ID, e}, index)
		}
	})
}

// findClusters finds the runs of width slots in which so many assets failed that a Poisson process
// would give under 0.1 such runs in the whole log. It maps each of their slots to the run's first.
func findClusters(assetsBySlot []uint16, width, failures int) map[int]int {
	slots := float64(len(assetsBySlot))
	enough := 2.0
	for slots*mathext.GammaIncReg(enough, float64(width*failures)/slots) > 0.1 {
		enough++
	}
	clusterOf := map[int]int{}
	for i := 0; i+1 < len(assetsBySlot); i++ {
		assets := int(assetsBySlot[i]) + (width-1)*int(assetsBySlot[i+1])
		if assetsBySlot[i] > 0 && float64(assets) >= enough {
			clusterOf[i] = i
			clusterOf[i+width-1] = i
			i += width - 1
		}
	}
	return clusterOf
}

type onset struct {
	asset string
	event *Event
}

func (l *Log) commonCause(cluster []onset) finding.Finding {
	first := slices.MinFunc(cluster, func(a, b onset) int {
		return cmp.Or(cmp.Compare(a.event.Start, b.event.Start), cmp.Compare(a.event.Row, b.event.Row))
	})
	var names []string
	for _, o := range cluster[:min(len(cluster), 5)] {
		names = append(names, o.asset)
	}
	if len(cluster) > len(names) {
		names = append(names, "…")
	}
	f := l.Finding(finding.CommonCause, first.event.Origin(), "")
	f.Count = len(cluster)
	f.Value = first.event.Start.String()
	f.Other = strings.Join(names, ", ")
	return f
}
