package ingest

import (
	"cmp"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
)

// registerRow is an asset whose names are still numbers: their spelling is
// settled only when every table has been read.
type registerRow struct {
	asset.Asset
	id, parent, class int32 // −1 for none
}

var expiryWords = wordSet("expiry expires expiration vence vencimiento vigencia caducidad validade vencimento")

func isExpiry(c *column) bool {
	return slices.ContainsFunc(table.Words(c.header), func(w string) bool { return expiryWords[w] })
}

func (r *reading) readRegister() error {
	ids := r.given["asset"]
	if len(ids) == 0 {
		// Beside a code, "Equipo" is the name.
		coded := func(c *column) bool { return c.content == table.Prose || !r.has(anything, "asset") }
		if c := r.take(coded, "id"); c != nil {
			ids = append(ids, c)
		} else if c := r.take(anything, "asset", "location", "name"); c != nil {
			ids = append(ids, c)
		}
	}
	if len(ids) == 0 {
		return r.need(nil, "asset")
	}
	for _, c := range ids {
		c.field = "asset"
	}
	name, parent, class := r.take(anything, "name", "asset"), r.take(anything, "parent", "location"),
		r.take(anything, "class", "kind")
	capacity, usage, condition := r.take(numeric, "capacity"), r.take(numeric, "usage"), r.take(anything, "condition")
	installed, retired := r.take(anything, "installed"), r.take(anything, "retired")
	var expiries []*column
	for _, c := range r.columns {
		if c.field == "" && isExpiry(c) {
			c.field, expiries = "expiry", append(expiries, c)
		}
	}
	unit, names := capacityUnitOf(capacity), &r.loader.history.Assets
	return r.each(func() {
		id := r.joined(ids)
		if id == "" || r.notData() || isTotalLabel(id) {
			r.reject(finding.MissingAsset, ids[0])
			return
		}
		row := registerRow{Asset: asset.New(""), id: names.Add(id), parent: -1, class: -1}
		row.Source, row.Row, row.Name = r.table.Source, r.row.Number, strings.Clone(r.text(name))
		if text := r.text(parent); text != "" {
			row.parent = names.Add(text)
		}
		if text := r.text(class); text != "" {
			row.class = r.loader.classNames.Add(text)
		}
		if capacity != nil {
			amount, _ := r.readCapacity(capacity, unit)
			row.Capacity = amount.Or(0)
		}
		row.Usage, row.Condition = r.readUsage(usage), r.readCondition(condition)
		row.Installed, row.Retired = r.optionalDate(installed), r.optionalDate(retired)
		for _, c := range expiries {
			if date := r.optionalDate(c); date != clock.Never {
				row.Expiries = append(row.Expiries, asset.Expiry{Document: c.header, Date: date})
			}
		}
		r.loader.register = append(r.loader.register, row)
	})
}

// optionalDate reads a date that the row can do without. A year or a month
// stands for its first day.
func (r *reading) optionalDate(c *column) clock.Time {
	if c == nil {
		return clock.Never
	}
	if period, ok := table.ParsePeriod(r.text(c)); ok {
		return period.From
	}
	t, _, status := r.datesOf(c).Read(r.row)
	if status == table.Unreadable {
		r.warn(finding.ValueIgnored, c)
	}
	return t
}

func (r *reading) readUsage(c *column) float64 {
	if c == nil {
		return 0
	}
	value, _, status := r.numbersOf(c).Quantity(r.row)
	if status == table.Unreadable || value < 0 {
		r.warn(finding.ValueIgnored, c)
		return 0
	}
	return value
}

var conditionWords = map[float64]map[string]bool{
	1:   wordSet("sound good new bueno buena nuevo nueva sano bom boa novo"),
	1.5: wordSet("worn fair regular desgastado desgastada desgaste gasto"),
	2:   wordSet("repair poor malo mala reparacion reparar ruim reparo"),
	2.5: wordSet("obsolete obsoleto obsoleta"),
}

func (r *reading) readCondition(c *column) float64 {
	text := r.text(c)
	if value, ok := table.ParseNumber(text); text == "" || ok && value >= 1 && value <= 2.5 {
		return value
	}
	for value := 2.5; value >= 1; value -= 0.5 {
		if slices.ContainsFunc(table.Words(text), func(w string) bool { return conditionWords[value][w] }) {
			return value
		}
	}
	r.warn(finding.ValueIgnored, c)
	return 0
}

// assets returns the register's rows with their final names, and an asset for
// each id whose name or class only a log gives.
func (ld *loader) assets() []asset.Asset {
	names, listed := &ld.history.Assets, map[int32]bool{}
	var all []asset.Asset
	for _, row := range ld.register {
		row.ID = names.Name(row.id)
		if row.parent >= 0 {
			row.Parent = names.Name(row.parent)
		}
		if class, has := ld.classes[row.id]; row.class < 0 && has {
			row.class = class
		}
		row.Name = cmp.Or(row.Name, ld.names[row.id])
		if row.class >= 0 {
			row.Class = ld.classNames.Name(row.class)
		}
		all, listed[row.id] = append(all, row.Asset), true
	}
	for id := range int32(names.Len()) {
		if about := ld.about(id); about != (history.About{}) && !listed[id] {
			a := asset.New(names.Name(id))
			a.Name, a.Class = about.Name, about.Class
			all = append(all, a)
		}
	}
	return all
}
