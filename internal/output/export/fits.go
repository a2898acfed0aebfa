package export

import (
	"io"
	"slices"
	"strconv"

	"github.com/confia-rcm/confia/internal/analysis/forecast"
	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
)

// FitsCSV writes a row for each fit. Its columns are the same whatever the data.
func FitsCSV(w io.Writer, result *lives.Fits, o lives.FitOptions) error {
	params := []life.Param{
		life.Beta, life.Eta, life.Threshold, life.Lambda, life.Mu, life.Sigma, life.Shape, life.Scale,
	}
	if o.Family != lives.Best {
		params = o.Family.Params()
	}
	return writeCSV(w, result.Fits, func(r *record, f *lives.Fit) {
		r.text("group", f.Group)
		r.raw("series", string(f.Kind))
		r.raw("unit", string(f.Unit))
		r.raw("status", string(f.Status))
		r.raw("reason", string(f.Reason))
		r.raw("distribution", string(f.Distribution))
		r.raw("method", string(f.Method))
		r.raw("bounds_method", string(f.BoundsMethod))
		r.count("failures", f.Failures)
		r.count("suspensions", f.Suspensions)
		for _, p := range slices.Concat(params, []life.Param{lives.Mean, lives.B10}) {
			r.number(string(p), f.Value(p))
			r.interval(string(p), f.Interval(p))
		}
		r.number("loglik", f.LogLik)
		r.number("aicc", f.AICc)
		r.number("r2", f.R2)
		r.number("beta_unbiased", f.BetaUnbiased)
		r.raw("phase", string(f.Phase))
		r.raw("advice", string(f.Advice))
		r.raw("trend", string(f.Trend))
		r.fitExtras(f, o)
	})
}

func (r *record) fitExtras(f *lives.Fit, o lives.FitOptions) {
	none := stats.Undefined()
	shrunkBeta, shrunkEta := none, none
	if f.Shrunk != nil {
		shrunkBeta, shrunkEta = stats.Number(f.Shrunk.Beta), stats.Number(f.Shrunk.Eta)
	}
	r.number("shrunk_beta", shrunkBeta)
	r.number("shrunk_eta", shrunkEta)
	for i, percent := range o.Percents {
		b := lives.BLife{Value: none, Bounds: stats.Unbounded()}
		if i < len(f.BLives) {
			b = f.BLives[i]
		}
		if name := "b" + stats.Number(percent).String(); percent != 10 {
			r.number(name, b.Value)
			r.interval(name, b.Bounds)
		}
	}
	for i, time := range o.At {
		at := lives.AtTime{Value: none, Bounds: stats.Unbounded()}
		if i < len(f.Reliability) {
			at = f.Reliability[i]
		}
		r.number("reliability_"+stats.Number(time).String(), at.Value)
		r.interval("reliability_"+stats.Number(time).String(), at.Bounds)
	}
	if !o.Tests {
		return
	}
	p, accepted := [3]stats.Number{none, none, none}, ""
	if t := f.Tests; t != nil {
		p[0], p[1], accepted = stats.Number(t.KolmogorovSmirnov.P), stats.Number(t.AndersonDarling.P),
			strconv.FormatBool(t.Accepted)
		if t.ChiSquare != nil {
			p[2] = stats.Number(t.ChiSquare.P)
		}
	}
	r.number("kolmogorov_smirnov_p", p[0])
	r.number("anderson_darling_p", p[1])
	r.number("chi_square_p", p[2])
	r.raw("accepted", accepted)
}

// LivesCSV writes a row for each life of the fits.
func LivesCSV(w io.Writer, result *lives.Fits) error {
	type row struct {
		fit *lives.Fit
		*lives.Listed
	}
	var rows []row
	for _, f := range result.Fits {
		for i := range f.Lives {
			rows = append(rows, row{f, &f.Lives[i]})
		}
	}
	return writeCSV(w, rows, func(r *record, l row) {
		r.text("group", l.fit.Group)
		r.raw("series", string(l.fit.Kind))
		r.raw("unit", string(l.fit.Unit))
		r.text("asset", l.Asset)
		r.float("length", l.Length)
		r.number("until", stats.Given(l.Until))
		r.number("entry", stats.Given(l.Entry))
		r.float("count", l.Count)
		r.raw("taken_as", string(l.Use))
		r.raw("began", l.Began.String())
		r.raw("began_on", l.BeganOn.String())
		r.raw("ended", l.Ended.String())
		r.raw("ended_on", l.EndedOn.String())
		r.text("file", l.Source.String())
		r.number("first_row", stats.Given(float64(l.FirstRow)))
		r.number("row", stats.Given(float64(l.Row)))
	})
}

// TrendsCSV writes a row for each trend.
func TrendsCSV(w io.Writer, result *lives.Trends) error {
	return writeCSV(w, result.Trends, func(r *record, t *lives.Trend) {
		none := stats.Undefined()
		verdict, u, p, chi2, handbookP, restoration, restorationBounds := "", none, none,
			none, none, none, stats.Unbounded()
		beta, law := none, lives.PowerLaw{Lambda: none, BetaBounds: stats.Unbounded(), MTBFNow: none}
		if t.Laplace != nil {
			verdict, u, p = string(*t.Verdict), stats.Number(t.Laplace.U), stats.Number(t.Laplace.P)
		}
		robustU, robustP := none, none
		if t.LewisRobinson != nil {
			robustU, robustP = stats.Number(t.LewisRobinson.U), stats.Number(t.LewisRobinson.P)
		}
		if t.Handbook != nil {
			chi2, handbookP = stats.Number(t.Handbook.ChiSquare), stats.Number(t.Handbook.P)
		}
		if t.PowerLaw != nil {
			beta, law = stats.Number(t.PowerLaw.Beta), *t.PowerLaw
		}
		if t.Kijima != nil {
			restoration, restorationBounds = stats.Number(t.Kijima.Restoration), t.Kijima.Bounds
		}
		r.text("group", t.Group)
		r.raw("unit", string(t.Unit))
		r.count("systems", t.Systems)
		r.count("events", t.Events)
		r.raw("verdict", verdict)
		r.number("laplace_u", u)
		r.number("laplace_p", p)
		r.number("mil_hdbk_189_chi_square", chi2)
		r.number("mil_hdbk_189_p", handbookP)
		r.number("beta", beta)
		r.interval("beta", law.BetaBounds)
		r.number("lambda", law.Lambda)
		r.number("mtbf_now", law.MTBFNow)
		r.number("restoration", restoration)
		r.interval("restoration", restorationBounds)
		r.number("lewis_robinson_u", robustU)
		r.number("lewis_robinson_p", robustP)
	})
}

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
		if open := (forecast.Expected{Value: stats.Undefined(), Range: stats.Unbounded()}); len(f.Horizons) == 0 {
			none := float64(open.Value)
			rows = append(rows, row{
				f, forecast.Horizon{
					Days: none, Chance: none, ChanceBounds: open.Range, Failures: open, Downtime: open, Cost: open,
				},
			})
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
		for i, e := range []forecast.Expected{each.Horizon.Failures, each.Downtime, each.Cost} {
			name := []string{"failures", "downtime", "cost"}[i]
			r.number(name, e.Value)
			r.interval(name, e.Range)
		}
		r.flag("extrapolated", each.Extrapolated)
		next := ""
		if each.NextPlanned != nil {
			next = each.NextPlanned.Date.String()
		}
		r.raw("next_planned_stop", next)
	})
}
