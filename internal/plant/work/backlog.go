package work

import (
	"cmp"

	"github.com/confia-rcm/confia/internal/plant/clock"
)

// Ranked is an order in the backlog.
type Ranked struct {
	*Order
	MachineCode int `json:"machine_code"`
	Priority    int `json:"priority" doc:"Machine code × work code."`
}

// Rank gives an order its priority. A round has that of its most critical asset.
func Rank(o *Order, machineCode func(asset string) int) Ranked {
	r := Ranked{Order: o}
	if o.Asset == "" {
		for _, c := range o.Checklist {
			r.MachineCode = max(r.MachineCode, machineCode(c.Asset))
		}
	}
	if r.MachineCode == 0 {
		r.MachineCode = machineCode(o.Asset)
	}
	r.Priority = r.MachineCode * o.WorkCode
	return r
}

// ByPriority orders a backlog: the highest priority first, and then the oldest.
func ByPriority(a, b Ranked) int {
	since := func(o *Order) clock.Time {
		if o.Due != clock.Never {
			return o.Due
		}
		return o.Requested
	}
	return cmp.Or(
		cmp.Compare(b.Priority, a.Priority),
		cmp.Compare(since(a.Order), since(b.Order)),
		cmp.Compare(a.ID, b.ID),
	)
}
