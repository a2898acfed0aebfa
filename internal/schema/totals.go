package schema

import (
	"time"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/stats"
)

// TotalRow is one row of a table of counts and hours. A number that was not given is undefined.
type TotalRow struct {
	Asset, Name, Class, Component string
	// A period is given by its name, or else by its dates.
	Period     string
	Start, End clock.Time

	Failures, PlannedStops, PeriodHours, Cost stats.Number
	// The hours in each state.
	Operating, Standby, Waiting, Corrective, Planned, OutOfService stats.Number
}

// TotalRows has the fields of a table of totals.
var TotalRows = Codec[TotalRow]{
	text("asset", func(r *TotalRow) *string { return &r.Asset }),
	text("name", func(r *TotalRow) *string { return &r.Name }),
	text("class", func(r *TotalRow) *string { return &r.Class }),
	text("period", func(r *TotalRow) *string { return &r.Period }),
	date("start", func(r *TotalRow) *clock.Time { return &r.Start }),
	bind("end", Date, func(r *TotalRow) *clock.Time { return &r.End }, instantText, ParseTime),
	text("component", func(r *TotalRow) *string { return &r.Component }),
	number("failures", func(r *TotalRow) *stats.Number { return &r.Failures }),
	number("planned_stops", func(r *TotalRow) *stats.Number { return &r.PlannedStops }),
	number("period_hours", func(r *TotalRow) *stats.Number { return &r.PeriodHours }).in(Hours),
	number("operating", func(r *TotalRow) *stats.Number { return &r.Operating }).in(Hours),
	number("standby", func(r *TotalRow) *stats.Number { return &r.Standby }).in(Hours),
	number("waiting", func(r *TotalRow) *stats.Number { return &r.Waiting }).in(Hours),
	number("corrective", func(r *TotalRow) *stats.Number { return &r.Corrective }).in(Hours),
	number("planned", func(r *TotalRow) *stats.Number { return &r.Planned }).in(Hours),
	number("out_of_service", func(r *TotalRow) *stats.Number { return &r.OutOfService }).in(Hours),
	number("cost", func(r *TotalRow) *stats.Number { return &r.Cost }),
}

// instantText writes even midnight with its time, since a period that ends on a bare date includes that day.
func instantText(t clock.Time) string {
	if t == clock.Never {
		return ""
	}
	return t.Std().Format(time.DateTime)
}
