package export

import (
	"io"
	"slices"
	"strconv"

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
		if percent != 10 { // B10 always has its columns
			name := "b" + stats.Number(percent).String()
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
	kolmogorov, anderson, chiSquare := none, none, none
	accepted := ""
	if t := f.Tests; t != nil {
		kolmogorov = stats.Number(t.KolmogorovSmirnov.P)
		anderson = stats.Number(t.AndersonDarling.P)
		accepted = strconv.FormatBool(t.Accepted)
		if t.ChiSquare != nil {
			chiSquare = stats.Number(t.ChiSquare.P)
		}
	}
	r.number("kolmogorov_smirnov_p", kolmogorov)
	r.number("anderson_darling_p", anderson)
	r.number("chi_square_p", chiSquare)
	r.raw("accepted", accepted)
}

// LivesCSV writes a row for each life of the fits.
func LivesCSV(w io.Writer, result *lives.Fits) error {
	type row struct {
		fit *lives.Fit
		*lives.LifeRecord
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
