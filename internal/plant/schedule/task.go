// Package schedule turns recurring tasks into a dated programme: it packages the
// tasks of an asset so that they share stops, and levels the load of each trade.
package schedule

import (
	"cmp"
	"math"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/clock"
)

// Task is something done again and again on one asset. Intervals are in days,
// and a number that is not known is 0.
type Task struct {
	Asset string `json:"asset"`
	Code  string `json:"code"`
	Text  string `json:"task"`
	Trade string `json:"trade"`

	WantedDays float64 `json:"wanted_days"`   // the interval before packaging
	Days       float64 `json:"interval_days"` // the interval after packaging
	// Multiple is how many of its package's base intervals that is.
	Multiple int `json:"multiple"`
	// Strict is true for a task that is never stretched, nor put off.
	Strict    bool       `json:"strict"`
	Tolerance float64    `json:"-"`         // the share of its interval by which a date may move
	Last      clock.Time `json:"last_done"` // clock.Never if it is not known
	// Next is a due date that is stated outright, or nil.
	Next *clock.Time `json:"-"`

	// What doing it writes in the history.
	Component, Mode string `json:"-"`
	Renews          bool   `json:"-"`

	Stops    bool    `json:"stops"` // the asset must stop for it
	Duration float64 `json:"duration_hours"`
	Labour   float64 `json:"labour_hours"`
	Cost     float64 `json:"cost"`
	Spare    string  `json:"spare,omitempty"`
	Quantity float64 `json:"quantity,omitempty"`
}

// IsRoutine reports whether the task belongs on a checklist, and not on the calendar.
func (t *Task) IsRoutine() bool { return t.WantedDays <= 7+dayTolerance }

// CountsFrom returns the day from which the next turn counts, or clock.Never. Of a last
// date and a due date that disagree, it follows the one that asks for it sooner.
func (t *Task) CountsFrom() clock.Time {
	if t.Next == nil {
		return t.Last
	}
	implied := t.Next.Midnight() - clock.Time(max(t.WantedDays, t.Days)+dayTolerance)*clock.Day
	if t.Last == clock.Never {
		return implied
	}
	return min(t.Last, implied)
}

// Downtime returns how long the task keeps its asset stopped.
func (t *Task) Downtime() float64 {
	if !t.Stops {
		return 0
	}
	return t.Duration
}

// Package is tasks of one asset whose intervals are multiples of the first's.
type Package struct {
	Asset string  `json:"asset"`
	Base  float64 `json:"base_days"`
	Tasks []*Task `json:"tasks"`
}

// How far packaging may change an interval. A task that fits no multiple within
// these starts a package of its own.
const (
	MaxStretch   = 0.15
	MaxShrink    = 0.25
	dayTolerance = 1e-6 // days; forgives rounding
)

// Pack sets each task's Days and Multiple, and returns the packages by asset.
// Routine tasks keep their interval and join none.
func Pack(tasks []*Task) []*Package {
	var all []*Package
	byAsset := map[string][]*Package{}
	shortestFirst := func(a, b *Task) int { return cmp.Compare(a.WantedDays, b.WantedDays) }
	for _, t := range slices.SortedStableFunc(slices.Values(tasks), shortestFirst) {
		t.Days, t.Multiple = t.WantedDays, 1
		if t.IsRoutine() {
			continue
		}
		own := byAsset[t.Asset]
		i := slices.IndexFunc(own, func(p *Package) bool {
			// A stop of several days needs more room to move than a frequent task has.
			return t.multipleOf(p.Base) > 0 && (t.Downtime() <= 24 || t.WantedDays <= 3*p.Base)
		})
		if i < 0 {
			i = len(own)
			own = append(own, &Package{Asset: t.Asset, Base: t.WantedDays})
			byAsset[t.Asset] = own
			all = append(all, own[i])
		}
		t.Multiple = t.multipleOf(own[i].Base)
		t.Days = float64(t.Multiple) * own[i].Base
		own[i].Tasks = append(own[i].Tasks, t)
	}
	return all
}

// multipleOf returns the multiple of a base that is nearest to the task's
// interval and allowed, or 0.
func (t *Task) multipleOf(base float64) int {
	ratio := t.WantedDays / base
	below := math.Floor(ratio + dayTolerance)
	switch above := below + 1; {
	case !t.Strict && above-ratio < ratio-below && above/ratio <= 1+MaxStretch:
		return int(above)
	case below/ratio >= 1-MaxShrink:
		return int(below)
	}
	return 0
}
