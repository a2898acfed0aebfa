package history

import (
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
)

// spans knows from when to when each log runs. Tables that share an asset,
// such as one export per year, are parts of one log.
type spans struct {
	windows []clock.Window // by source; complete only for a log's head
	partOf  []uint16
	// descending is true for a table that lists the newest row first.
	descending []bool
}

func newSpans(l *Log, events [][]Event) *spans {
	n := len(l.Sources)
	s := &spans{make([]clock.Window, n), make([]uint16, n), make([]bool, n)}
	for i := range n {
		s.windows[i], s.partOf[i] = clock.Unset, uint16(i)
	}
	parts := map[string]uint16{}
	for i, source := range l.Sources {
		if first, seen := parts[source.PartOf]; seen {
			s.partOf[i] = first
		} else if source.PartOf != "" {
			parts[source.PartOf] = uint16(i)
		}
	}
	rising := make([]int, n)
	for _, own := range events {
		for i := range own {
			e := &own[i]
			s.windows[e.Source] = s.windows[e.Source].Union(clock.Window{From: e.Start, To: max(e.Start, e.End)})
			switch {
			case i == 0:
			case e.Source != own[i-1].Source:
				s.partOf[s.head(e.Source)] = s.head(own[i-1].Source)
			case e.Start > own[i-1].Start:
				rising[e.Source]++
			case e.Start < own[i-1].Start:
				rising[e.Source]--
			}
		}
	}
	for i := range n {
		head := s.head(uint16(i))
		s.windows[head], s.descending[i] = s.windows[head].Union(s.windows[i]), rising[i] < 0
	}
	return s
}

func (s *spans) head(source uint16) uint16 {
	for s.partOf[source] != source {
		source = s.partOf[source]
	}
	return source
}

// of returns the span of the log that a table is part of.
func (s *spans) of(source uint16) clock.Window { return s.windows[s.head(source)] }

// outages returns the span of all the outage logs together.
func (s *spans) outages(l *Log) clock.Window {
	all := clock.Unset
	for i, source := range l.Sources {
		if source.Shape == OutageLog {
			all = all.Union(s.of(uint16(i)))
		}
	}
	return all
}

// findings tells the user which windows were taken from the rows.
func (s *spans) findings(l *Log, o Options) []finding.Finding {
	var findings []finding.Finding
	for i, source := range l.Sources {
		given := o.Window.To != clock.Never && (o.Window.From != clock.Never || source.Shape == StateLog)
		if w := s.windows[i]; s.head(uint16(i)) == uint16(i) && w.Known() && !given {
			w = orRows(o.Window, w)
			findings = append(findings, finding.Finding{
				Code: finding.WindowAssumed, Source: source.Source, Value: w.From.String(), Other: w.To.String(),
			})
		}
	}
	return findings
}

// orRows fills the ends that were not given with those of the rows.
func orRows(given, rows clock.Window) clock.Window {
	if given.From == clock.Never {
		given.From = rows.From
	}
	if given.To == clock.Never {
		given.To = rows.To
	}
	return given
}
