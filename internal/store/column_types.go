package store

import (
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"fmt"
	"time"

	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/study"
)

// Each type here converts between a field and its column, as a driver.Valuer and an sql.Scanner.

// unixTime is stored as Unix seconds.
type unixTime struct{ *time.Time }

func (c unixTime) Value() (driver.Value, error) { return c.Unix(), nil }

func (c unixTime) Scan(from any) error {
	var n sql.NullInt64
	err := n.Scan(from)
	*c.Time = time.Unix(n.Int64, 0)
	return err
}

// wallTime is a time on the plant's clock. clock.Never is stored as NULL.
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

// number is stored as NULL when it is undefined.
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
	*c.s, known = history.ParseState(textOf(from))
	if !known {
		return fmt.Errorf("unknown state %q", from)
	}
	return nil
}

type action struct{ a *history.Action }

func (c action) Value() (driver.Value, error) { return c.a.String(), nil }

func (c action) Scan(from any) error {
	*c.a = history.ParseAction(textOf(from))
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

// jsonValue is a value stored as JSON.
type jsonValue[T any] struct{ v *T }

func asJSON[T any](v *T) jsonValue[T] { return jsonValue[T]{v} }

func (c jsonValue[T]) Value() (driver.Value, error) {
	text, err := json.Marshal(c.v)
	return string(text), err
}

func (c jsonValue[T]) Scan(from any) error {
	var zero T
	*c.v = zero
	return json.Unmarshal([]byte(textOf(from)), c.v)
}

// cells are stored as JSON, or as NULL when the map is nil.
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

// assetKey writes an asset's key. It remembers those that it has made, since a log has few
// assets and many rows.
type assetKey struct {
	id    *string
	known map[string]string
}

func (c assetKey) Value() (driver.Value, error) {
	key, known := c.known[*c.id]
	if !known {
		key = asset.Key(*c.id)
		c.known[*c.id] = key
	}
	return key, nil
}
