package schema

import "github.com/confia-rcm/confia/internal/stats"

// LifeRow is one row of life data.
type LifeRow struct {
	Group, Class, Component, Mode string
	// The life ended between From and To. To is undefined for a suspension.
	From, To stats.Number
	Entry    float64      // the age at which observation began
	Count    stats.Number // of such lives; undefined for one
}

// LifeRows has the fields of life data.
var LifeRows = Codec[LifeRow]{
	text("group", func(r *LifeRow) *string { return &r.Group }),
	text("class", func(r *LifeRow) *string { return &r.Class }),
	text("component", func(r *LifeRow) *string { return &r.Component }),
	text("mode", func(r *LifeRow) *string { return &r.Mode }),
	number("time", func(r *LifeRow) *stats.Number { return &r.From }).in(TableUnit),
	number("to", func(r *LifeRow) *stats.Number { return &r.To }),
	positive("entry", func(r *LifeRow) *float64 { return &r.Entry }),
	number("count", func(r *LifeRow) *stats.Number { return &r.Count }),
}
