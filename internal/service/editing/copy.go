package editing

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/schema"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/study"
)

// Copied counts the rows that copying an analysis added, and those that were there already.
type Copied struct {
	Added int `json:"added"`
	Kept  int `json:"kept"`
}

// CopyAnalysis gives other assets or classes the worksheet's rows and the scores of one.
// What they already have stays, and when the tasks were last done is not copied.
func (ed Editor) CopyAnalysis(ctx context.Context, from string, to []string) (n Copied, err error) {
	v, err := ed.Current(ctx)
	if err != nil {
		return n, err
	}
	if len(to) == 0 {
		return n, finding.Invalid("to", "problem.required")
	}
	for i, name := range to {
		name = strings.TrimSpace(name)
		a, _ := v.FindAsset(name)
		if !v.HasAssetOrClass(name) {
			return n, finding.Invalid("to", "problem.unknown_asset", name)
		}
		// A class's rows apply to its assets, so a copy between the two would double their tasks.
		fromItsClass := a.Class != "" && asset.Key(a.Class) == asset.Key(from)
		toItsClass := asset.Key(name) == asset.Key(v.Register.Get(from).Class)
		if fromItsClass || toItsClass {
			return n, finding.Invalid("to", "problem.covered", name, from)
		}
		to[i] = a.ID
	}
	err = ed.Update(ctx, func(tx *store.StudyTx) error {
		for _, kind := range []study.Kind{study.RCMWorksheet, study.CriticalityTable} {
			if err := copyRows(tx, kind, from, to, &n); err != nil {
				return err
			}
		}
		if n.Added+n.Kept == 0 {
			return finding.Invalid("from", "problem.nothing_to_copy", from)
		}
		return service.CheckSheets(tx, ed.Now())
	})
	return n, err
}

func copyRows(tx *store.StudyTx, kind study.Kind, from string, to []string, n *Copied) error {
	rows, err := gridRows(tx, kind)
	if err != nil {
		return err
	}
	exists := map[string]bool{}
	for _, r := range rows {
		exists[schema.KeyOf(kind, r.Cells)] = true
	}
	for _, target := range slices.Compact(slices.Sorted(slices.Values(to))) {
		for _, r := range rows {
			if asset.Key(r.Cells["asset"]) != asset.Key(from) {
				continue
			}
			cells := maps.Clone(r.Cells)
			maps.DeleteFunc(cells, func(field, _ string) bool { return isAssetSpecific(field) })
			cells["asset"] = target
			if exists[schema.KeyOf(kind, cells)] {
				n.Kept++
				continue
			}
			if err := addRow(tx, &store.Row{Kind: kind, Cells: cells}); err != nil {
				return err
			}
			n.Added++
		}
	}
	return nil
}

// isAssetSpecific reports whether a field is a fact about one asset, and no part of its analysis.
func isAssetSpecific(field string) bool {
	return field == "last_done" || field == "next_due" || field == "condition" ||
		strings.HasSuffix(field, schema.RawSuffix)
}
