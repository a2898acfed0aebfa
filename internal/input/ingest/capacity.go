package ingest

import (
	"strings"

	"github.com/confia-rcm/confia/internal/input/detect"
	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/input/vocabulary"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/stats"
)

// capacityUnit is how a column gives a capacity.
type capacityUnit struct {
	name    string // folded; may be ""
	percent bool
}

func capacityUnitOf(c *detect.Column) capacityUnit {
	if c == nil {
		return capacityUnit{}
	}
	var u capacityUnit
	for _, word := range table.Words(c.Header) {
		u.percent = u.percent || word == "pct" || word == "percent" || word == "porcentaje"
		if vocabulary.PowerUnits[word] > 0 {
			u.name = word
		}
	}
	u.percent = u.percent || strings.Contains(c.Header, "%")
	return u
}

// readCapacity returns a capacity in the study's unit, which is the first that
// any table names, or else a share of the asset's.
func (r *tableReader) readCapacity(c *detect.Column, u capacityUnit) (value stats.Number, isShare bool) {
	amount, unit, status := r.numbersOf(c).Quantity(r.row)
	if unit == "" && u.percent {
		amount, unit = amount/100, "%"
	}
	if status != table.OK || amount < 0 || amount > 1e15 || unit == "%" && amount > 1 {
		if status != table.Empty {
			r.warn(finding.ValueIgnored, c)
		}
		return stats.Undefined(), false
	}
	if unit == "" {
		unit = u.name
	}
	if study := &r.loader.capacityUnit; vocabulary.PowerUnits[unit] > 0 {
		if *study == "" {
			*study = strings.Clone(unit)
		}
		amount *= vocabulary.PowerUnits[unit] / vocabulary.PowerUnits[*study]
	}
	return stats.Number(amount), unit == "%"
}
