package lives

import (
	"iter"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/study"
)

// LifeRecord is one life of a series, with where it came from.
type LifeRecord struct {
	Asset string `json:"asset,omitempty"`
	// Length is the life as it was observed. One that failed between two inspections has the
	// later age in Until.
	Length float64   `json:"length"`
	Until  float64   `json:"until,omitempty"`
	Entry  float64   `json:"entry,omitempty"`
	Count  float64   `json:"count"`
	Use    Treatment `json:"taken_as"`

	Began   Cause      `json:"began,omitzero"`
	Ended   Cause      `json:"ended,omitzero"`
	BeganOn clock.Time `json:"began_on"`
	EndedOn clock.Time `json:"ended_on"`
	// The row that ended it, and the number of the one that began it. Either may be missing.
	finding.Source
	Row       int    `json:"row,omitempty"`
	FirstRow  int    `json:"first_row,omitempty"`
	Component string `json:"component,omitempty"`
	Mode      string `json:"mode,omitempty"`
}

// Treatment is how a life entered a fit.
type Treatment string

// The uses.
const (
	AsFailure           Treatment = "failure"
	AsSuspension        Treatment = "suspension"
	AsFailureUnknownAge Treatment = "failure_unknown_age"
	AsRunningUnknownAge Treatment = "suspension_unknown_age"
	NotUsed             Treatment = "left_out"
)

func useOf(l life.Life) Treatment {
	switch {
	case l.Residual && l.Suspended():
		return AsRunningUnknownAge
	case l.Residual:
		return AsFailureUnknownAge
	case l.Suspended():
		return AsSuspension
	}
	return AsFailure
}

func (l *LifeRecord) setRow(row study.LifeRow) {
	l.Row = row.Row
	l.Component = row.Component
	l.Mode = row.Mode
	if row.Source != nil {
		l.Source = *row.Source
	}
}

// List yields the lives of a fit, also those that it leaves out.
func (f *Fit) List() iter.Seq[LifeRecord] {
	b, s := f.builder, f.Series
	return func(yield func(LifeRecord) bool) {
		for i, row := range s.rows {
			l := s.Sample[i]
			listed := LifeRecord{
				Length:  l.From,
				Entry:   l.Entry,
				Count:   l.Count,
				Use:     useOf(l),
				BeganOn: clock.Never,
				EndedOn: clock.Never,
			}
			if !l.Exact() && !l.Suspended() {
				listed.Until = l.To
			}
			listed.setRow(row)
			if !yield(listed) {
				return
			}
		}
		for _, t := range s.tracks {
			for stretch := range t.Stretches() {
				if stretch.Length > 0 && !yield(b.listStretch(t.Machine, stretch, s.rule)) {
					return
				}
			}
		}
	}
}

func (b *Builder) listStretch(m *Machine, s Stretch, rule firstLifeRule) LifeRecord {
	listed := LifeRecord{
		Asset:   m.ID(),
		Length:  s.Length,
		Count:   1,
		Use:     NotUsed,
		Began:   s.Began,
		Ended:   s.Ended,
		BeganOn: clock.Never,
		EndedOn: clock.Never,
	}
	if l, used := rule.lifeOf(s); used {
		listed.Use = useOf(l)
	}
	listed.setRow(b.rowOf(s.Last))
	switch {
	case s.First != nil:
		listed.BeganOn = s.First.Start
		listed.FirstRow = int(s.First.Row)
	case s.Began != LoggingResumed && m.Record.HasTimeline():
		listed.BeganOn = m.Record.Window.From
	}
	switch {
	case s.Last != nil:
		listed.EndedOn = s.Last.Start
	case s.Ended != LoggingStopped:
		listed.EndedOn = m.Record.Window.To
	}
	return listed
}
