package export

import (
	"io"
	"slices"
	"strconv"

	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/ram"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/study"
)

// FindingsCSV writes a row for each finding.
func FindingsCSV(w io.Writer, l locale.Locale, findings []finding.Finding) error {
	return writeCSV(w, findings, func(r *record, f finding.Finding) {
		var code, severity, row, message, remedy string
		if f.Code != nil {
			code, severity, message, remedy = f.Code.Name, f.Code.Severity.String(), l.Finding(&f), l.Remedy(&f)
		}
		if f.Row > 0 {
			row = strconv.Itoa(f.Row)
		}
		r.raw("code", code)
		r.raw("severity", severity)
		r.text("file", f.Source.File)
		r.text("sheet", f.Source.Sheet)
		r.raw("row", row)
		r.text("subject", f.Subject)
		r.flag("left_out", f.Code != nil && f.Code.LeavesOut)
		r.text("message", message)
		r.text("remedy", remedy)
	})
}

type ramRow struct {
	member *study.Member
	period string
	*ram.Indicators
	targets []ram.Outcome
}

// RAMCSV writes a row for each asset, parent and class and for the fleet, each
// followed by its periods and components.
func RAMCSV(w io.Writer, result *study.RAM) error {
	var rows []ramRow
	var add func(members ...*study.Member)
	wanted := map[*ram.Goal]bool{}
	add = func(members ...*study.Member) {
		for _, m := range members {
			rows = append(rows, ramRow{m, "", &m.Indicators, m.Targets})
			for i := range m.Periods {
				rows = append(rows, ramRow{m, m.Periods[i].Label, &m.Periods[i].Indicators, m.Periods[i].Targets})
			}
			for _, o := range m.Targets {
				wanted[o.Goal] = true
			}
			add(m.Components...)
		}
	}
	add(slices.Concat(result.Assets, result.Classes, []*study.Member{result.Fleet})...)
	return writeCSV(w, rows, func(r *record, row ramRow) {
		r.text("id", row.member.ID)
		r.raw("level", string(row.member.Level))
		r.text("parent", row.member.Parent)
		r.text("period", row.period)
		r.raw("unit", string(row.member.Unit))
		r.indicators(row.Indicators)
		for _, goal := range ram.Goals {
			if wanted[goal] {
				r.outcome(goal, row.targets)
			}
		}
	})
}

func (r *record) outcome(goal *ram.Goal, outcomes []ram.Outcome) {
	target, met := stats.Undefined(), ""
	for _, o := range outcomes {
		if o.Goal != goal {
			continue
		}
		if target = stats.Number(o.Target); o.Met != nil {
			met = strconv.FormatBool(*o.Met)
		}
	}
	r.number(goal.Name+"_target", target)
	r.raw(goal.Name+"_met", met)
}

func (r *record) indicators(i *ram.Indicators) {
	r.count("failures", i.Failures)
	r.number("planned_stops", i.PlannedStops)
	r.float("hours_operating", i.Hours.Operating)
	r.float("hours_standby", i.Hours.Standby)
	r.float("hours_waiting", i.Hours.Waiting)
	r.float("hours_corrective", i.Hours.Corrective)
	r.float("hours_planned", i.Hours.Planned)
	r.float("hours_out_of_service", i.Hours.OutOfService)
	r.float("hours_derated", i.Hours.Derated)
	r.number("hours_observed", i.Hours.Observed)
	r.number("mtbf", i.MTBF)
	r.interval("mtbf", i.MTBFBounds)
	r.number("mtbf_calendar", i.MTBFCalendar)
	r.number("mttr", i.MTTR)
	r.number("mdt", i.MDT)
	r.number("mtbm_corrective", i.MTBMc)
	r.number("mtbm_planned", i.MTBMp)
	r.number("mean_planned_time", i.Mp)
	r.number("mtbm", i.MTBM)
	r.number("mean_maintenance_time", i.M)
	r.number("availability_time", i.Availability.Time)
	r.number("availability_generic", i.Availability.Generic)
	r.number("availability_inherent", i.Availability.Inherent)
	r.number("availability_achieved", i.Availability.Achieved)
	r.number("availability_operational", i.Availability.Operational)
	r.number("availability_generalized", i.Availability.Generalized)
	r.number("availability_equivalent", i.Availability.Equivalent)
	r.number("forced_outage_rate", i.ForcedOutageRate)
	r.number("equivalent_forced_outage_rate", i.EquivalentForcedOutageRate)
	r.number("failure_rate", i.FailureRate)
	r.number("downtime", i.Downtime)
	r.number("energy_lost_forced", i.EnergyLost.Forced)
	r.number("energy_lost_planned", i.EnergyLost.Planned)
	r.number("cost", i.Cost)
	for _, at := range i.Reliability {
		r.number("reliability_"+stats.Number(at.Time).String(), at.Value)
	}
}

// FitsCSV writes a row for each fit. Its columns are the same whatever the data.
func FitsCSV(w io.Writer, result *study.Fits, o study.FitOptions) error {
	params := []life.Param{life.Beta, life.Eta, life.Threshold, life.Lambda, life.Mu, life.Sigma, life.Shape, life.Scale}
	if o.Family != study.Best {
		params = o.Family.Params()
	}
	return writeCSV(w, result.Fits, func(r *record, f *study.Fit) {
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
		for _, p := range slices.Concat(params, []life.Param{study.Mean, study.B10}) {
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

func (r *record) fitExtras(f *study.Fit, o study.FitOptions) {
	none := stats.Undefined()
	shrunkBeta, shrunkEta := none, none
	if f.Shrunk != nil {
		shrunkBeta, shrunkEta = stats.Number(f.Shrunk.Beta), stats.Number(f.Shrunk.Eta)
	}
	r.number("shrunk_beta", shrunkBeta)
	r.number("shrunk_eta", shrunkEta)
	for i, percent := range o.Percents {
		b := study.BLife{Value: none, Bounds: stats.Unbounded()}
		if i < len(f.BLives) {
			b = f.BLives[i]
		}
		if name := "b" + stats.Number(percent).String(); percent != 10 {
			r.number(name, b.Value)
			r.interval(name, b.Bounds)
		}
	}
	for i, time := range o.At {
		at := study.AtTime{Value: none, Bounds: stats.Unbounded()}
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
		p[0], p[1], accepted = stats.Number(t.KolmogorovSmirnov.P), stats.Number(t.AndersonDarling.P), strconv.FormatBool(t.Accepted)
		if t.ChiSquare != nil {
			p[2] = stats.Number(t.ChiSquare.P)
		}
	}
	r.number("kolmogorov_smirnov_p", p[0])
	r.number("anderson_darling_p", p[1])
	r.number("chi_square_p", p[2])
	r.raw("accepted", accepted)
}

// TrendsCSV writes a row for each trend.
func TrendsCSV(w io.Writer, result *study.Trends) error {
	return writeCSV(w, result.Trends, func(r *record, t *study.Trend) {
		none := stats.Undefined()
		verdict, u, p, chi2, handbookP, restoration, restorationBounds := "", none, none, none, none, none, stats.Unbounded()
		beta, law := none, study.PowerLaw{Lambda: none, BetaBounds: stats.Unbounded(), MTBFNow: none}
		if t.Laplace != nil {
			verdict, u, p = string(*t.Verdict), stats.Number(t.Laplace.U), stats.Number(t.Laplace.P)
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
	})
}

// ForecastsCSV writes a row for each asset and horizon, and one for an asset
// with no forecast.
func ForecastsCSV(w io.Writer, result *study.Forecasts) error {
	type row struct {
		*study.Forecast
		study.Horizon
	}
	var rows []row
	for _, f := range result.Forecasts {
		for _, h := range f.Horizons {
			rows = append(rows, row{f, h})
		}
		if open := (study.Expected{Value: stats.Undefined(), Range: stats.Unbounded()}); len(f.Horizons) == 0 {
			none := float64(open.Value)
			rows = append(rows, row{f, study.Horizon{Days: none, Chance: none, ChanceBounds: open.Range, Failures: open, Downtime: open, Cost: open}})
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
		for i, e := range []study.Expected{each.Horizon.Failures, each.Downtime, each.Cost} {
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
