package study

import (
	"cmp"
	"slices"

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

// Forecasts is the forecasts of a whole study.
type Forecasts struct {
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
	Status    Status          `json:"status"`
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

	subject *subject
	outlook outlook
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

// subject is an asset to be forecast.
type subject struct {
	record    *history.Record
	course    history.Course
	usePerDay stats.Number
}

func subjectOf(r *history.Record) *subject {
	if r.Shape != history.Totals {
		course := r.Course()
		return &subject{r, course, r.UsePerDay(course)}
	}
	t := kpi.Count(r)
	u := &subject{r, history.Course{Length: t.Hours.Operating, New: true}, stats.Ratio(24*t.Hours.Operating, t.Hours.Observed())}
	if t.Metered {
		u.usePerDay = stats.Undefined()
	}
	return u
}

// outlook is a model, and the asset's place on it.
type outlook struct {
	model  Model
	belief life.Belief
	trend.Outlook
	err error
	// shrunk is the class's estimate for the asset, whether used or not.
	shrunk *Shrunk
}

// leastForShape is the fewest failures from which a β forecasts better than
// assuming none.
const leastForShape = 5

// outlooks chooses each subject's model, from its course.
func (s *Study) outlooks(subjects []*subject) []outlook {
	series := parallel.Map(len(subjects), func(i int) *Series {
		r := subjects[i].record
		if r.Shape == history.Totals {
			return &Series{}
		}
		lives := subjects[i].course.Lives(history.BetweenFailures, s.SuspendFirst)
		return &Series{Kind: history.BetweenFailures, Unit: r.Unit, Sample: lives.Sample, class: s.classOf(r.Asset.Class)}
	})
	shrunk := s.shrink(series)
	return parallel.Map(len(subjects), func(i int) outlook { return subjects[i].outlook(series[i].Sample, shrunk[i]) })
}

func (u *subject) outlook(sample life.Sample, shrunk *Shrunk) outlook {
	from := func(model Model, fit *life.Fit, err error, age float64) outlook {
		if err != nil {
			return outlook{err: err}
		}
		belief, _ := fit.Belief() // a history's failures all have known times
		return outlook{model, belief, trend.Outlook{Weibull: belief.Weibull, Age: age, Renews: model != ModelPowerLaw}, nil, shrunk}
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
			if trend.Events(systems) < fewFailures {
				law, err = law.Tempered(systems)
			}
			return from(ModelPowerLaw, law.Fit, err, u.course.SinceOverhaul())
		}
	}
	failures, _ := sample.Counts()
	if shrunk != nil && failures < fewFailures {
		return outlook{ModelClass, shrunk.belief, trend.Outlook{Weibull: shrunk.belief.Weibull, Age: age, Renews: true}, nil, shrunk}
	}
	if fit, err := life.MaxLikelihood(sample, life.FamilyWeibull); err == nil && failures >= leastForShape {
		return from(ModelWeibull, fit, nil, age)
	}
	fit, err := life.MaxLikelihood(sample, life.FamilyExponential)
	return from(ModelConstant, fit, err, age)
}

// Forecasts forecasts every asset, and backtests the method on this history.
// The error is a finding.Refusal.
func (s *Study) Forecasts(horizons []float64) (*Forecasts, error) {
	if len(s.Log.Records) == 0 {
		return nil, s.lacks(finding.NeedsHistory)
	}
	result := s.chances(horizons)
	result.complete(s, result.Forecasts)
	return result, nil
}

// chances makes the part of the forecasts that needs no simulation.
func (s *Study) chances(horizons []float64) *Forecasts {
	subjects := parallel.Map(len(s.Log.Records), func(i int) *subject { return subjectOf(s.Log.Records[i]) })
	result := &Forecasts{Backtest: s.backtest(subjects)}
	for i, o := range s.outlooks(subjects) {
		result.Forecasts = append(result.Forecasts, subjects[i].forecast(o, horizons))
	}
	slices.SortStableFunc(result.Forecasts, func(a, b *Forecast) int { return cmp.Compare(b.urgency(), a.urgency()) })
	return result
}

// urgency orders forecasts as their first chance does, also among chances that
// all round to one.
func (f *Forecast) urgency() float64 {
	if f.Status != OK {
		return -1
	}
	return f.outlook.Hazard(f.Horizons[0].Days * float64(f.UsePerDay))
}

func (u *subject) forecast(o outlook, horizons []float64) *Forecast {
	r, none := u.record, stats.Undefined()
	f := &Forecast{
		Asset: r.Asset.ID, Unit: r.Unit, Status: NoEstimate, From: r.Window.To, Failures: len(u.course.Failures),
		Age: none, UsePerDay: u.usePerDay, Beta: none, Eta: none, Horizons: []Horizon{}, subject: u, outlook: o,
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
		f.Reason = reasonOf(o.err)
	case !(u.usePerDay > 0):
		f.Reason = NoUsage
	default:
		f.Status, f.Model, f.Beta, f.Eta = OK, o.model, stats.Number(o.Beta), stats.Number(o.Eta)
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
