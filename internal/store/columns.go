package store

import (
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"fmt"
	"time"

	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/study"
)

// Each type here reads a column into a field, and writes the field to it.

type instant struct{ *time.Time }

func (c instant) Value() (driver.Value, error) { return c.Unix(), nil }

func (c instant) Scan(from any) error {
	var n sql.NullInt64
	err := n.Scan(from)
	*c.Time = time.Unix(n.Int64, 0)
	return err
}

type wallTime struct{ t *clock.Time }

func (c wallTime) Value() (driver.Value, error) {
	return sql.NullInt64{Int64: int64(*c.t), Valid: *c.t != clock.Never}.Value()
}

func (c wallTime) Scan(from any) error {
	var n sql.NullInt64
	err := n.Scan(from)
	*c.t = clock.Time(n.Int64)
	if !n.Valid {
		*c.t = clock.Never
	}
	return err
}

type number struct{ n *stats.Number }

func (c number) Value() (driver.Value, error) {
	return sql.NullFloat64{Float64: float64(*c.n), Valid: c.n.Defined()}.Value()
}

func (c number) Scan(from any) error {
	x, given := from.(float64)
	*c.n = stats.Number(x)
	if !given {
		*c.n = stats.Undefined()
	}
	return nil
}

func textOf(from any) string {
	if bytes, is := from.([]byte); is {
		return string(bytes)
	}
	text, _ := from.(string)
	return text
}

type state struct{ s *history.State }

func (c state) Value() (driver.Value, error) { return c.s.String(), nil }

func (c state) Scan(from any) error {
	var known bool
	*c.s, known = history.StateNamed(textOf(from))
	if !known {
		return fmt.Errorf("unknown state %q", from)
	}
	return nil
}

type action struct{ a *history.Action }

func (c action) Value() (driver.Value, error) { return c.a.String(), nil }

func (c action) Scan(from any) error {
	*c.a = history.ActionNamed(textOf(from))
	return nil
}

type form struct{ f *study.Form }

func (c form) Value() (driver.Value, error) { return c.f.String(), nil }

func (c form) Scan(from any) error {
	var known bool
	*c.f, known = study.ParseForm(textOf(from))
	if !known {
		return fmt.Errorf("unknown form %q", from)
	}
	return nil
}

// encoded is a value kept as JSON.
type encoded[T any] struct{ v *T }

func asJSON[T any](v *T) encoded[T] { return encoded[T]{v} }

func (c encoded[T]) Value() (driver.Value, error) {
	text, err := json.Marshal(c.v)
	return string(text), err
}

func (c encoded[T]) Scan(from any) error {
	var zero T
	*c.v = zero
	return json.Unmarshal([]byte(textOf(from)), c.v)
}

// cells are null where there are none at all.
type cells struct{ c *study.Cells }

func (c cells) Value() (driver.Value, error) {
	if *c.c == nil {
		return nil, nil
	}
	return asJSON(c.c).Value()
}

func (c cells) Scan(from any) error {
	*c.c = nil
	if from == nil {
		return nil
	}
	return asJSON(c.c).Scan(from)
}
