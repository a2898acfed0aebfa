package lives

import (
	"cmp"
	"math"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats/life"
)

// plannedCause says what a planned row did to the part that it names, as far as the row
// itself tells. It is NoCause for work that left the part as old as it was.
func (b *Builder) plannedCause(e *history.Event, part history.Label) Cause {
	if e.State == history.Overhaul {
		return Overhaul
	}
	action := e.Action
	if action == history.NoAction && e.Note != 0 {
		action = history.ActionIn(b.Log.Text(e.Note), b.Log.Label(cmp.Or(e.Component, part)))
	}
	switch action {
	case history.NoAction:
		return undecided
	case history.Replace:
		return Replacement
	}
	return NoCause
}

// readPlannedRows settles whether a family's undecided rows were replacements or only
// inspections: by the setting, or else by which makes the failures likelier.
func (b *Builder) readPlannedRows(f *family) {
	var told finding.Finding
	for _, t := range f.tracks {
		for _, m := range t.marks {
			if m.cause != undecided {
				continue
			}
			if told.Count == 0 {
				told = b.Log.Finding(finding.PlannedInspects, m.event.Origin(), b.familyName(f))
			}
			told.Count++
		}
	}
	if told.Count == 0 {
		return
	}
	told.Other = b.Log.Label(f.part)
	renews, given := b.PlannedRenews[asset.LooseKey(told.Other)]
	if !given {
		renews, given = b.PlannedRenews[""]
	}
	told.Value = "by_setting"
	if !given {
		told.Value = "by_likelihood"
		var unclear bool
		renews, unclear = likelierReading(f.tracks)
		f.unclear = f.unclear || unclear
	}
	switch {
	case f.unclear:
		told.Code = finding.PlannedUnclear
	case renews:
		told.Code = finding.PlannedRenews
	}
	f.findings = append(f.findings, told)
	if renews {
		for _, t := range f.tracks {
			t.marks = t.renewedByPlan().marks
		}
	}
}

// renewedByPlan returns the track with its undecided rows taken as replacements.
func (t *Track) renewedByPlan() *Track {
	renewed := *t
	renewed.marks = slices.Clone(t.marks)
	for i, m := range renewed.marks {
		if m.cause == undecided {
			renewed.marks[i].cause = Replacement
		}
	}
	return &renewed
}

// reading is how well one reading of the planned rows explains the failures.
type reading struct {
	// gain is the log-likelihood that ageing adds to a constant rate. That rate explains the
	// failures equally under both readings, so gains can be compared.
	gain  float64
	wears bool
	b10   float64
}

func readingOf(tracks []*Track) reading {
	sample := sampleOf(tracks, leftOut)
	weibull, err := life.MaxLikelihood(sample, life.FamilyWeibull)
	if err != nil {
		return reading{}
	}
	constant, err := life.MaxLikelihood(sample, life.FamilyExponential)
	// A β below 1 gains nothing here: unlike machines give that whatever the rows did.
	if err != nil || weibull.Param(life.Beta) <= 1 {
		return reading{}
	}
	return reading{weibull.LogLik - constant.LogLik, weibull.ShapeP() <= claimP, weibull.Dist.Quantile(0.1)}
}

// likelierReading reports whether the failures are likelier if the undecided rows renewed
// the part, and whether that is too close to call although the advice hangs on it.
func likelierReading(tracks []*Track) (renews, unclear bool) {
	const (
		clearGain   = 2   // odds of 7 to 1
		similarLife = 0.3 // on the logarithm of B10
	)
	renewed := make([]*Track, len(tracks))
	for i, t := range tracks {
		renewed[i] = t.renewedByPlan()
	}
	replaced, inspected := readingOf(renewed), readingOf(tracks)
	differ := replaced.wears != inspected.wears ||
		replaced.wears && math.Abs(math.Log(replaced.b10/inspected.b10)) > similarLife
	return replaced.gain > inspected.gain, differ && math.Abs(replaced.gain-inspected.gain) < clearGain
}
