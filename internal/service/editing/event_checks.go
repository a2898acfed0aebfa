package editing

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
)

// RecordableAsset returns the asset with an id, or an error if events cannot be recorded on it.
// A study that has no register and no imported log accepts any id.
func RecordableAsset(v *service.View, id string) (asset.Asset, error) {
	a, exists := v.FindAsset(strings.Join(strings.Fields(id), " "))
	switch {
	case (table.Cell{Text: a.ID}).IsBlank():
		return a, finding.Invalid("asset", "problem.required")
	case !exists && (len(v.Register.Assets) > 0 || hasImportedLog(v)):
		return a, finding.Invalid("asset", "problem.unknown_asset", id)
	case len(v.Register.Children(a.ID)) > 0 && v.Log.Record(a.ID) == nil:
		// A parent's hours would be counted on top of its children's.
		return a, finding.Invalid("asset", "problem.has_parts", a.ID)
	}
	return a, nil
}

func hasImportedLog(v *service.View) bool {
	return slices.ContainsFunc(v.Log.Sources, func(s history.Source) bool { return !s.Manual })
}

// clockSlack is how far in the future a time may be, since a phone's clock may run ahead.
const clockSlack = 10 * clock.Minute

// CheckTimes refuses an event's times if they are in the future, out of order, or outside the
// asset's service life.
func CheckTimes(a asset.Asset, start, end, now clock.Time) error {
	switch {
	case start == clock.Never:
		return finding.Invalid("start", "problem.required")
	case start > now+clockSlack:
		return finding.Invalid("start", "problem.future", now.TruncateToMinute().String())
	case end > now+clockSlack:
		return finding.Invalid("end", "problem.future", now.TruncateToMinute().String())
	case end != clock.Never && end < start:
		return finding.Invalid("end", "problem.end_before_start")
	case start < a.Installed:
		return finding.Invalid("start", "problem.before_installed", a.ID, a.Installed.String())
	case a.Retired != clock.Never && start.Midnight() > a.Retired:
		return finding.Invalid("start", "problem.after_retired", a.ID, a.Retired.String())
	}
	return nil
}

// checkStart refuses a start long before the imported history, which would count all the time
// between as running without failure. It is most often a wrong year.
func (l *AssetLog) checkStart(start clock.Time) error {
	r := l.History
	if r == nil || !r.HasTimeline() || !r.Window.Known() || !hasImportedLog(l.view) {
		return nil
	}
	if start < r.Window.From-history.MaxSilence {
		return finding.Invalid("start", "problem.before_history", r.Window.From.Midnight().String())
	}
	return nil
}

// CheckMeter refuses a reading that runs backwards, or faster than the clock.
func (l *AssetLog) CheckMeter(e *store.Event, unit clock.Unit) error {
	if !e.Meter.Defined() {
		return nil
	}
	for _, other := range l.Events {
		sameUnit := cmp.Or(l.FormOf(other).Unit, unit) == unit
		if other.ID == e.ID || !other.Meter.Defined() || !sameUnit {
			continue
		}
		if err := checkReading(e, other, unit); err != nil {
			return err
		}
	}
	return nil
}

// checkReading compares an event's meter with one other reading.
func checkReading(e, other *store.Event, unit clock.Unit) error {
	const slackHours = 24 // a date may have no hour
	gain := float64(e.Meter - other.Meter)
	hours := (e.Start - other.Start).Hours()
	switch {
	case other.Start == clock.Never || e.Start == clock.Never:
		if gain < 0 && e.ID == 0 { // without dates, only a new reading is known to be the later
			return finding.Invalid("meter", "problem.meter_back", other.Meter.String(), "")
		}
	case gain < 0 && hours >= 0:
		return finding.Invalid("meter", "problem.meter_back", other.Meter.String(), other.Start.String())
	case gain > 0 && hours < 0 && e.Start.Midnight() != other.Start.Midnight():
		return finding.Invalid("meter", "problem.meter_ahead", other.Meter.String(), other.Start.String())
	case unit == clock.Hours && math.Abs(gain) > math.Abs(hours)+slackHours:
		return finding.Invalid("meter", "problem.meter_fast", other.Meter.String(), other.Start.String())
	}
	return nil
}

// checkDuplicate refuses a note that is already there, and a stop that overlaps another of the
// same state and component.
func (l *AssetLog) checkDuplicate(e *store.Event) error {
	until := func(e *store.Event, ongoing bool) clock.Time {
		if ongoing {
			return math.MaxInt64
		}
		return max(e.Start+1, e.End)
	}
	for _, other := range l.Events {
		alike := other.State == e.State && asset.Key(other.Component) == asset.Key(e.Component)
		if other.ID == e.ID || !alike || other.Start == clock.Never {
			continue
		}
		if e.State <= history.Operating {
			if other.Start == e.Start && other.Meter.Or(-1) == e.Meter.Or(-1) && other.Note == e.Note {
				return finding.Conflict("problem.entered_twice", store.IDText(other.ID))
			}
		} else if other.Start < until(e, e.End == clock.Never) && e.Start < until(other, l.Ongoing(other)) {
			return finding.Conflict("problem.already_down",
				l.asset.ID, other.Start.String(), other.End.String(), store.IDText(other.ID))
		}
	}
	return nil
}
