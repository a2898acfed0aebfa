package export

import (
	"io"

	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/stats"
)

// TrendsCSV writes a row for each trend.
func TrendsCSV(w io.Writer, result *lives.Trends) error {
	return writeCSV(w, result.Trends, func(r *record, t *lives.Trend) {
		none := stats.Undefined()
		verdict := ""
		u, p := none, none
		chi2, handbookP := none, none
		restoration, restorationBounds := none, stats.Unbounded()
		beta, law := none, lives.PowerLaw{Lambda: none, BetaBounds: stats.Unbounded(), MTBFNow: none}
		if t.Laplace != nil {
			verdict, u, p = string(*t.Verdict), stats.Number(t.Laplace.U), stats.Number(t.Laplace.P)
		}
		robustU, robustP := none, none
		if t.LewisRobinson != nil {
			robustU, robustP = stats.Number(t.LewisRobinson.U), stats.Number(t.LewisRobinson.P)
		}
		if t.MILHDBK189 != nil {
			chi2, handbookP = stats.Number(t.MILHDBK189.ChiSquare), stats.Number(t.MILHDBK189.P)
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
