package ingest

import (
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/input/vocabulary"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/fmea"
)

var commonWords = vocabulary.WordSet("cada vez siempre cuando junto durante despues antes whenever when each " +
	"time every " +
	"with during after before that they cambiar cambien cambie cambio change changed replace replaced")

// resolveTiedTasks finds the task with which a tied one goes: by its mode's code, or as the
// one task that shares the most words with the text.
func resolveTiedTasks(modes []*fmea.Mode) {
	stems := func(text string) []string {
		var all []string
		for _, word := range table.Words(text) {
			if len(word) > 3 && !commonWords[word] {
				all = append(all, strings.TrimRight(word, "es"))
			}
		}
		return all
	}
	for _, m := range modes {
		for _, t := range m.Tasks {
			if t.Interval.Kind != fmea.Tied {
				continue
			}
			wanted, bestMatch := stems(t.Interval.Text), 0
			for _, other := range modes {
				task := other.FirstTask()
				if other == m || other.Asset != m.Asset || task == nil || task.Interval.Kind != fmea.Regular {
					continue
				}
				shared := 2 * len(slices.DeleteFunc(stems(task.Text), func(s string) bool {
					return !slices.Contains(wanted, s)
				}))
				if shared > 0 && other.Decide().Policy.ByAge() { // changing a part, not looking at it
					shared++
				}
				if slices.Contains(table.Words(t.Interval.Text), table.Fold(other.Code)) {
					shared = 1000
				}
				if shared > bestMatch {
					bestMatch, t.Interval.TiedTo, t.Interval.Every, t.Interval.Or = shared,
						other.Code, task.Interval.Every, task.Interval.Or
				} else if shared == bestMatch {
					t.Interval.TiedTo, t.Interval.Every, t.Interval.Or = "", clock.Span{}, clock.Span{}
				}
			}
		}
	}
}
