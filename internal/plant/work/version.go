package work

import (
	"math"
	"slices"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/stats"
)

// Version is a plan as it was approved. It never changes.
type Version struct {
	ID       int64      `json:"version"`
	Approved clock.Time `json:"approved"`
	Who      string     `json:"who"`
	Reason   string     `json:"reason"`
	Language string     `json:"language" doc:"Of the titles that confia gives tasks. Every version keeps the first's."`
	Tasks    []*Task    `json:"tasks"`
	// What the decisions rested on, to tell when that has changed.
	Bases   []Basis `json:"bases"`
	History Extent  `json:"history"`
	// What an average year should bring, for the failures whose life is known.
	YearlyFailures stats.Number `json:"yearly_failures"`
	YearlyCost     stats.Number `json:"yearly_cost"`
	Estimated      int          `json:"modes_estimated"`
}

// Extent is how much history there is.
type Extent struct {
	Use      float64    `json:"use"`
	Unit     clock.Unit `json:"unit"`
	Failures int        `json:"failures"`
}

// Outgrows reports whether it has a tenth more use than another, or a tenth more failures.
func (e Extent) Outgrows(old Extent) bool {
	return e.Unit == old.Unit && e.Use > 0 && e.Use >= 1.1*old.Use ||
		e.Failures > old.Failures && 10*e.Failures >= 11*old.Failures
}

// Basis is one decision, with what the history said of it.
type Basis struct {
	Subject string `json:"subject"` // the same in every version
	Name    string `json:"name"`
	// Lives names the group of lives that it rests on.
	Lives       string         `json:"lives"`
	Policy      string         `json:"policy"`
	Interval    stats.Number   `json:"interval"`
	Unit        clock.Unit     `json:"unit"`
	Failures    int            `json:"failures"`
	Beta        stats.Number   `json:"beta"`
	Verdict     string         `json:"verdict"`
	Reason      string         `json:"reason"`
	Optimum     stats.Number   `json:"optimum"`
	NearOptimum stats.Interval `json:"within_5_percent"`
}

// Difference is a task in two versions, in one of which it may be nil.
type Difference struct{ Before, After *Task }

// Pair matches the tasks of two versions, by their Key, or else by their code if the title has
// changed.
func Pair(before, after []*Task) []Difference {
	pairs := make([]Difference, len(after))
	taken := map[*Task]bool{}
	for _, key := range []func(*Task) string{(*Task).Key, (*Task).codeKey} {
		waiting := map[string][]*Task{}
		for _, t := range before {
			if !taken[t] {
				waiting[key(t)] = append(waiting[key(t)], t)
			}
		}
		for i, t := range after {
			pairs[i].After = t
			matches := waiting[key(t)]
			if pairs[i].Before == nil && len(matches) > 0 {
				pairs[i].Before = matches[0]
				waiting[key(t)] = matches[1:]
				taken[pairs[i].Before] = true
			}
		}
	}
	for _, t := range before {
		if !taken[t] {
			pairs = append(pairs, Difference{Before: t})
		}
	}
	return pairs
}

// Changes returns the tasks that were added, dropped or changed.
func Changes(before, after []*Task) []Difference {
	return slices.DeleteFunc(Pair(before, after), func(d Difference) bool {
		return d.Before != nil && d.After != nil && sameTerms(d.Before, d.After)
	})
}

// sameTerms reports whether two tasks ask for the same work. An interval in days drifts with its
// asset's use, so a small change in it is ignored.
func sameTerms(a, b *Task) bool {
	const maxDrift = 0.02
	return math.Abs(b.Days/a.Days-1) < maxDrift &&
		a.Title == b.Title && a.Trade == b.Trade &&
		a.Stops == b.Stops && a.Strict == b.Strict &&
		a.Labour == b.Labour && a.Cost == b.Cost &&
		slices.Equal(a.Parts, b.Parts) && slices.Equal(a.Checklist, b.Checklist)
}
