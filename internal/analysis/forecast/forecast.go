package forecast

import (
	"cmp"
	"slices"

	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/parallel"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/plant/kpi"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/stats/trend"
)

// DefaultHorizons are the days ahead that a forecast looks.
var DefaultHorizons = []float64{30, 90, 365}

// Result is the forecasts of a whole study.
type Result struct {
	Forecasts []*Forecast       `json:"forecasts"` // the likeliest to fail first
	Backtest  *Backtest         `json:"backtest"`
	Findings  []finding.Finding `json:"-"`
}

// Model is the law that a forecast follows.
type Model string

// The models, in the order in which they are tried.
const (
	ModelPowerLaw Model = "power_law" // the trend test rejects renewal
	ModelClass    Model = "class"     // few failures, but like assets have more
	ModelWeibull  Model = "weibull"
	ModelConstant Model = "constant" // too few failures for a shape
)

// The reasons for no forecast, besides those of a fit.
const (
	NoUsage life.NoEstimate = "no_usage" // nothing ties the meter to the calendar
	Retired life.NoEstimate = "retired"
)

// Forecast is one asset's future, from the end of its history.
type Forecast struct {
	Asset     string          `json:"id"`
	Unit      clock.Unit      `json:"unit"`
	Status    lives.Status    `json:"status"`
	Reason    life.NoEstimate `json:"reason,omitempty"`
	Model     Model           `json:"model,omitempty"`
	From      clock.Time      `json:"from"`
	Failures  int             `json:"failures"` // seen so far
	Down      bool            `json:"down"`     // still in a failure when the history ends
	Age       stats.Number    `json:"age"`      // as the model counts it
	UsePerDay stats.Number    `json:"use_per_day"`
	Beta      stats.Number    `json:"beta"`
	Eta       stats.Number    `json:"eta"`
	// TrustedDays is a tenth of the observed span.
	TrustedDays stats.Number `json:"trusted_days"`
	Horizons    []Horizon    `json:"horizons"`
	NextPlanned *NextStop    `json:"next_planned_stop"`

	Subject *Subject `json:"-"`
	Outlook Outlook0 `json:"-"`
}

// Horizon is what may happen within so many days.
type Horizon struct {
	Days         float64        `json:"days"`
	Chance       float64        `json:"chance"` // of at least one failure
	ChanceBounds stats.Interval `json:"chance_bounds"`
	Failures     Expected       `json:"failures"`
	Downtime     Expected       `json:"downtime"`
	Cost         Expected       `json:"cost"`
	Extrapolated bool           `json:"extrapolated"`
}

// Expected is a mean, and the range that the outcome should fall in.
type Expected struct {
	Value stats.Number   `json:"value"`
	Range stats.Interval `json:"range"`
}

// NextStop is when the next planned stop will come if the habit holds.
type NextStop struct {
	Days  stats.Number   `json:"days"`
	Range stats.Interval `json:"range"`
	Date  clock.Time     `json:"date"`
}

// Subject is an asset to be forecast.
type Subject struct {
	record    *history.Record
	course    history.Course
	usePerDay stats.Number
}

func SubjectOf(r *history.Record) *Subject {
	if r.Shape != history.Totals {
		course := r.Course()
		return &Subject{r, course, r.UsePerDay(course)}
	}
	t := kpi.Count(r)
	u := &Subject{r, history.Course{Length: t.Hours.Operating, New: true}, stats.Ratio(24*t.Hours.Operating, t.Hours.Observed())}
	if t.Metered {
		u.usePerDay = stats.Undefined()
	}
	return u
}

// Outlook0 is a model, and the asset's place on it.
type Outlook0 struct {
	model  Model
	belief life.Belief
	trend.Outlook
	err error
	// Shrunk is the class's estimate for the asset, whether used or not.
	Shrunk *lives.Shrunk
}

// leastForShape is the fewest failures from which a β forecasts better than
// assuming none.
const leastForShape = 5

// Outlooks chooses each subject's model, from its course.
func Outlooks(s *lives.Builder, subjects []*Subject) []Outlook0 {
	series := parallel.Map(len(subjects), func(i int) *lives.Series {
		r := subjects[i].record
		if r.Shape == history.Totals {
			return &lives.Series{}
		}
		built := subjects[i].course.Lives(history.BetweenFailures, s.SuspendFirst)
		return &lives.Series{Kind: history.BetweenFailures, Unit: r.Unit, Sample: built.Sample, Class: s.ClassOf(r.Asset.Class)}
	})
	shrunk := s.Shrink(series)
	return parallel.Map(len(subjects), func(i int) Outlook0 { return subjects[i].outlook(series[i].Sample, shrunk[i]) })
}

func (u *Subject) outlook(sample life.Sample, shrunk *lives.Shrunk) Outlook0 {
	from := func(model Model, fit *life.Fit, err error, age float64) Outlook0 {
		if err != nil {
			return Outlook0{err: err}
		}
		belief, _ := fit.Belief() // a history's failures all have known times
		return Outlook0{model, belief, trend.Outlook{Weibull: belief.Weibull, Age: age, Renews: model != ModelPowerLaw}, nil, shrunk}
	}
	if u.record.Shape == history.Totals {
		if t := kpi.Count(u.record); t.Failures > 0 && t.Hours.Operating > 0 {
			mean := t.Hours.Operating / float64(t.Failures)
			sample = life.Sample{{From: mean, To: mean, Count: float64(t.Failures)}}
		}
	}
	systems, age := u.course.Processes(), u.course.Age()
	if test := trend.LaplaceTest(systems); test != nil && test.Verdict() != trend.Stable {
		if law, err := trend.FitPowerLaw(systems); err == nil {
			if trend.Events(systems) < lives.FewFailures {
				law, err = law.Tempered(systems)
			}
			return from(ModelPowerLaw, law.Fit, err, u.course.SinceOverhaul())
		}
	}
	failures, _ := sample.Counts()
	if shrunk != nil && failures < lives.FewFailures {
		return Outlook0{ModelClass, shrunk.Belief, trend.Outlook{Weibull: shrunk.Belief.Weibull, Age: age, Renews: true}, nil, shrunk}
	}
	if fit, err := life.MaxLikelihood(sample, life.FamilyWeibull); err == nil && failures >= leastForShape {
		return from(ModelWeibull, fit, nil, age)
	}
	fit, err := life.MaxLikelihood(sample, life.FamilyExponential)
	return from(ModelConstant, fit, err, age)
}

// Analyze forecasts every asset, and backtests the method on this history.
// The error is a finding.Refusal.
func Analyze(s *lives.Builder, horizons []float64) (*Result, error) {
	if len(s.Log.Records) == 0 {
		return nil, s.RefuseMissing(finding.NeedsHistory)
	}
	result := Chances(s, horizons)
	result.Complete(s, result.Forecasts)
	return result, nil
}

// Chances makes the part of the forecasts that needs no simulation.
func Chances(s *lives.Builder, horizons []float64) *Result {
	subjects := parallel.Map(len(s.Log.Records), func(i int) *Subject { return SubjectOf(s.Log.Records[i]) })
	result := &Result{Backtest: backtest(s, subjects)}
	for i, o := range Outlooks(s, subjects) {
		result.Forecasts = append(result.Forecasts, subjects[i].Forecast(o, horizons))
	}
	slices.SortStableFunc(result.Forecasts, func(a, b *Forecast) int { return cmp.Compare(b.urgency(), a.urgency()) })
	return result
}

// urgency orders forecasts as their first chance does, also among chances that
// all round to one.
func (f *Forecast) urgency() float64 {
	if f.Status != lives.OK {
		return -1
	}
	return f.Outlook.Hazard(f.Horizons[0].Days * float64(f.UsePerDay))
}

func (u *Subject) Forecast(o Outlook0, horizons []float64) *Forecast {
	r, none := u.record, stats.Undefined()
	f := &Forecast{
		Asset: r.Asset.ID, Unit: r.Unit, Status: lives.NoEstimate, From: r.Window.To, Failures: len(u.course.Failures),
		Age: none, UsePerDay: u.usePerDay, Beta: none, Eta: none, Horizons: []Horizon{}, Subject: u, Outlook: o,
		TrustedDays: stats.Ratio(u.course.Length/10, float64(u.usePerDay)),
	}
	if r.Shape == history.Totals {
		f.Failures = kpi.Count(r).Failures
	} else if f.Failures > 0 {
		f.Down = u.course.Failures[f.Failures-1].Open
	}
	switch {
	case r.Asset.Retired != clock.Never && r.Asset.Retired <= r.Window.To:
		f.Reason = Retired
	case o.err != nil:
		f.Reason = lives.ReasonOf(o.err)
	case !(u.usePerDay > 0):
		f.Reason = NoUsage
	default:
		f.Status, f.Model, f.Beta, f.Eta = lives.OK, o.model, stats.Number(o.Beta), stats.Number(o.Eta)
		if r.Shape != history.Totals {
			f.Age = stats.Number(o.Age)
		}
		open := Expected{none, stats.Unbounded()}
		for _, days := range horizons {
			f.Horizons = append(f.Horizons, Horizon{
				Days: days, Chance: o.Chance(days * float64(u.usePerDay)), ChanceBounds: stats.Unbounded(),
				Failures: open, Downtime: open, Cost: open, Extrapolated: days > float64(f.TrustedDays),
			})
		}
	}
	return f
}

// Likeliest is Forecasts, with the ranges of only the first few.
func Likeliest(s *lives.Builder, few int) (*Result, error) {
	if len(s.Log.Records) == 0 {
		return nil, s.RefuseMissing(finding.NeedsHistory)
	}
	result := Chances(s, DefaultHorizons)
	result.Complete(s, result.Forecasts[:min(len(result.Forecasts), few)])
	return result, nil
}
