package export

import (
	"io"

	"github.com/confia-rcm/confia/internal/analysis/criticality"
	"github.com/confia-rcm/confia/internal/plant/scoring"
)

// CriticalityCSV writes a row for each item, the most critical first.
func CriticalityCSV(w io.Writer, c *criticality.Result) error {
	return writeCSV(w, c.Items, func(r *record, item *scoring.Item) {
		r.count("rank", item.Rank)
		r.text("id", item.ID)
		r.float("score", item.Score)
		r.text("class", item.Class)
		r.number("consequence", item.Consequence)
		r.number("condition", item.Condition)
		best, worst := item.RankRange()
		r.count("best_rank", best)
		r.count("worst_rank", worst)
		for _, f := range item.Factors {
			r.float(escapeFormula(f.Name), f.Score)
		}
	})
}
