package editing

import (
	"cmp"
	"context"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/fmea"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

var codePattern = regexp.MustCompile(`^(\d+)([A-Z])(\d+)$`)

// nextCode numbers a new mode as the method does: 1A1, 1A2, 1B1, 2A1. A row that only
// adds a task to a mode gets that mode's code.
func nextCode(rows []*store.Row, cells study.Cells) string {
	same := func(r *store.Row, fields ...string) bool {
		return !slices.ContainsFunc(fields, func(f string) bool { return asset.Key(r.Cells[f]) != asset.Key(cells[f]) })
	}
	function, failure, lastFunction := 0, byte(0), 0
	lastFailure, lastMode := map[int]byte{}, map[string]int{}
	for _, r := range rows {
		if same(r, "asset", "component", "mode") && r.Cells["mode_code"] != "" &&
			(cells["function"] == "" || same(r, "function", "functional_failure")) {
			return r.Cells["mode_code"]
		}
		m := codePattern.FindStringSubmatch(r.Cells["mode_code"])
		if m == nil {
			continue
		}
		f, n := int(whole(m[1])), int(whole(m[3]))
		lastFunction, lastFailure[f], lastMode[m[1]+m[2]] = max(lastFunction, f),
			max(lastFailure[f], m[2][0]), max(lastMode[m[1]+m[2]], n)
		if same(r, "asset", "function", "functional_failure") {
			function, failure = f, m[2][0]
		} else if same(r, "asset", "function") && failure == 0 {
			function = f
		}
	}
	if function == 0 || failure == 0 && lastFailure[function] == 'Z' {
		function = lastFunction + 1
	}
	prefix := strconv.Itoa(function) + string(cmp.Or(failure, max(lastFailure[function]+1, 'A')))
	return prefix + strconv.Itoa(lastMode[prefix]+1)
}

func whole(digits string) int64 {
	n, _ := strconv.ParseInt(digits, 10, 32) // the largest, for one too large
	return n
}

// ModeOf returns as much of a failure mode as its decision needs.
func ModeOf(c study.Cells) *fmea.Mode {
	m := &fmea.Mode{StatedConsequence: fmea.Consequence(c["consequence"]), StatedPolicy: fmea.Policy(c["policy"])}
	for i, answer := range m.Answers.All() {
		*answer = map[string]fmea.Answer{"Y": fmea.Yes, "N": fmea.No}[c[strings.ToLower(fmea.Questions[i])]]
	}
	return m
}

// Copied counts the rows that copying an analysis added, and those that were there already.
type Copied struct {
	Added int `json:"added"`
	Kept  int `json:"kept"`
}

// CopyAnalysis gives other assets or classes the worksheet's rows and the scores of one.
// What they already have stays, and when the tasks were last done is not copied.
func (d Editor) CopyAnalysis(ctx context.Context, from string, to []string) (n Copied, err error) {
	v, err := d.Current(ctx)
	if err != nil {
		return n, err
	}
	if len(to) == 0 {
		return n, finding.Wrong("to", "problem.required")
	}
	for i, name := range to {
		name = strings.TrimSpace(name)
		a, _ := v.FindAsset(name)
		switch {
		case !v.Names(name):
			return n, finding.Wrong("to", "problem.unknown_asset", name)
			// its tasks would be done twice
		case a.Class != "" && asset.Key(a.Class) == asset.Key(from),
			asset.Key(name) == asset.Key(v.Register.Get(from).Class):
			return n, finding.Wrong("to", "problem.covered", name, from)
		}
		to[i] = a.ID
	}
	err = d.Update(ctx, func(tx *store.StudyTx) error {
		for _, kind := range []study.Kind{study.RCMWorksheet, study.CriticalityTable} {
			if err := copyRows(tx, kind, from, to, &n); err != nil {
				return err
			}
		}
		if n.Added+n.Kept == 0 {
			return finding.Wrong("from", "problem.nothing_to_copy", from)
		}
		return service.CheckSheets(tx, d.Now())
	})
	return n, err
}

func copyRows(tx *store.StudyTx, kind study.Kind, from string, to []string, n *Copied) error {
	rows, err := gridRows(tx, kind)
	has := map[string]bool{}
	for _, r := range rows {
		has[schema.KeyOf(kind, r.Cells)] = true
	}
	for _, target := range slices.Compact(slices.Sorted(slices.Values(to))) {
		for _, r := range rows {
			if asset.Key(r.Cells["asset"]) != asset.Key(from) || err != nil {
				continue
			}
			cells := maps.Clone(r.Cells)
			maps.DeleteFunc(cells, func(f, _ string) bool {
				// these are the asset's own
				return f == "last_done" || f == "next_due" || f == "condition" || strings.HasSuffix(f, schema.RawSuffix)
			})
			cells["asset"] = target
			if has[schema.KeyOf(kind, cells)] {
				n.Kept++
				continue
			}
			n.Added, err = n.Added+1, addRow(tx, &store.Row{Kind: kind, Cells: cells})
		}
	}
	return err
}
