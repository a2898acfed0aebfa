package settings

import (
	"math"

	"github.com/confia-rcm/confia/internal/input/phrase"
	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/plant/clock"
)

// PlanKeys are the keys of a plan, in study.yaml and as flags.
var PlanKeys = []string{"start", "horizon", "tolerance", "usage", "labour_rate", "optimise"}

func (s *Settings) setPlan(top *yamlfile.Node) error {
	f, p := top.Fields(PlanKeys...), &s.Study.Planning
	if n := f.Get("start"); n != nil {
		p.Start = new(yamlfile.Try(f, n, s.readPeriod).From)
	}
	if n := f.Get("horizon"); n != nil {
		span, ok := phrase.ParseSpan(n.Text, clock.NoUnit)
		// A bare number could be days, weeks or months.
		if days := math.Round(span.Amount * span.Unit.InHours() / 24); ok && days >= 1 && days <= 3653 {
			p.Days, p.Months = int(days), 0
			if span.Unit == clock.Months || span.Unit == clock.Years {
				if months := span.In(clock.Months, 0); months == math.Trunc(months) {
					p.Months = int(months)
				}
			}
		} else {
			f.Fail(n.InvalidValue(`"90 days", "52 weeks", "10 years"`))
		}
	}
	if n := f.Get("tolerance"); n != nil {
		share, err := n.Number(func(x float64) bool { return x >= 0 && x <= 0.5 }, "0, 10%, 50%")
		p.Tolerance = &share
		f.Fail(err)
	}
	if n := f.Get("usage"); n != nil {
		p.Usage = yamlfile.Try(f, n, readUsage)
	}
	if n := f.Get("labour_rate"); n != nil {
		p.LabourRate = yamlfile.Try(f, n, amount)
	}
	if f.Get("optimise") != nil {
		p.Optimise = f.Bool("optimise")
	}
	return f.Err
}

func (s *Settings) setProgramme(top *yamlfile.Node) error {
	f, p := top.Fields("budget", "compliance", "planned_share", "lead_days"), &s.Study.Programme
	p.Budget = yamlfile.Optional(f, "budget", amount)
	p.Compliance, p.PlannedShare = yamlfile.Optional(f, "compliance", (*yamlfile.Node).Fraction),
		yamlfile.Optional(f, "planned_share", (*yamlfile.Node).Fraction)
	if n := f.Get("lead_days"); n != nil {
		days, err := n.Number(func(x float64) bool { return x >= 0 && x <= 365 && x == math.Trunc(x) }, "0, 7, 30")
		p.LeadDays = new(int(days))
		f.Fail(err)
	}
	return f.Err
}
