package export

import (
	"io"
	"math"

	"github.com/confia-rcm/confia/internal/analysis/forecast"
	"github.com/confia-rcm/confia/internal/stats"
)

// ForecastsCSV writes a row for each asset and horizon, and one for an asset
// with no forecast.
func ForecastsCSV(w io.Writer, result *forecast.Result) error {
	type row struct {
		*forecast.Forecast
		forecast.Horizon
	}
	var rows []row
	for _, f := range result.Forecasts {
		for _, h := range f.Horizons {
			rows = append(rows, row{f, h})
		}
		if len(f.Horizons) == 0 {
			rows = append(rows, row{f, undefinedHorizon()})
		}
	}
	return writeCSV(w, rows, func(r *record, each row) {
		r.text("id", each.Asset)
		r.raw("status", string(each.Status))
		r.raw("reason", string(each.Reason))
		r.raw("model", string(each.Model))
		r.raw("from", each.From.String())
		r.float("days", each.Days)
		r.float("chance", each.Chance)
		r.interval("chance", each.ChanceBounds)
		r.expected("failures", each.Horizon.Failures)
		r.expected("downtime", each.Downtime)
		r.expected("cost", each.Cost)
		r.boolean("extrapolated", each.Extrapolated)
		next := ""
		if each.NextPlanned != nil {
			next = each.NextPlanned.Date.String()
		}
		r.raw("next_planned_stop", next)
	})
}

func (r *record) expected(name string, e forecast.Expected) {
	r.number(name, e.Value)
	r.interval(name, e.Range)
}

// undefinedHorizon leaves every cell of a horizon empty.
func undefinedHorizon() forecast.Horizon {
	none := forecast.Expected{Value: stats.Undefined(), Range: stats.Unbounded()}
	return forecast.Horizon{
		Days:         math.NaN(),
		Chance:       math.NaN(),
		ChanceBounds: stats.Unbounded(),
		Failures:     none,
		Downtime:     none,
		Cost:         none,
	}
}
