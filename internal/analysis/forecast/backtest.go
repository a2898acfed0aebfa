package forecast

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/parallel"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats"
)

// The backtest fits on the first part of each history and forecasts the next
// tenth, which is as far as a forecast is trusted, in steps of so many days. It
// then takes that tenth in and goes on, as a user would.
const (
	BacktestShare  = 0.7
	backtestDays   = 30
	backtestRounds = 3
)

// Backtest sets the forecasts against a constant MTBF, on history that neither
// had seen.
type Backtest struct {
	Assets   int `json:"assets"`
	Steps    int `json:"steps"`    // of 30 days, over all the assets
	Failures int `json:"failures"` // in those steps
	// Brier is the mean squared error of the chance of failing within a step.
	Brier Score `json:"brier"`
	// Count is the mean absolute error of an asset's failures over all its steps.
	Count   Score        `json:"count_error"`
	Skill   stats.Number `json:"skill"` // 1 less the ratio of the Brier scores
	Verdict Comparison   `json:"verdict"`
}

// Score is an error of the two forecasts. Less is better.
type Score struct {
	Model    stats.Number `json:"model"`
	Constant stats.Number `json:"constant"`
}

// Comparison is how the forecasts did against a constant MTBF.
type Comparison string

// The outcomes. A difference is clear beyond two standard errors.
const (
	Better       Comparison = "better"
	Worse        Comparison = "worse"
	NoDifference Comparison = "no_clear_difference"
)

// trial is one asset's part of the backtest.
type trial struct {
	gains           []float64 // the constant's squared error less the model's, by step
	brier, expected Score
	failures        int
}

// backtest returns nil where the history is too short for one.
func backtest(s *lives.Builder, subjects []*Subject) *Backtest {
	wholes := slices.DeleteFunc(slices.Clone(subjects), func(u *Subject) bool { return u.record.Shape == history.Totals || !(u.usePerDay > 0) })
	trials := make([]trial, len(wholes))
	for round := range backtestRounds {
		earlier := make([]*Subject, len(wholes))
		for i, u := range wholes {
			earlier[i] = &Subject{u.record, u.course.Until(u.origin(round)), u.usePerDay}
		}
		outlooks := Outlooks(s, earlier)
		trials = parallel.Map(len(wholes), func(i int) trial {
			return wholes[i].try(trials[i], earlier[i].course, outlooks[i], wholes[i].origin(round+1))
		})
	}
	b := &Backtest{}
	var byStep, byAsset []float64
	for _, t := range trials {
		if len(t.gains) == 0 {
			continue
		}
		b.Assets, b.Steps, b.Failures = b.Assets+1, b.Steps+len(t.gains), b.Failures+t.failures
		b.Brier = Score{b.Brier.Model + t.brier.Model, b.Brier.Constant + t.brier.Constant}
		seen := stats.Number(t.failures)
		b.Count.Model += max(t.expected.Model-seen, seen-t.expected.Model)
		b.Count.Constant += max(t.expected.Constant-seen, seen-t.expected.Constant)
		byStep, byAsset = append(byStep, t.gains...), append(byAsset, float64(t.brier.Constant-t.brier.Model))
	}
	if b.Steps < 6 {
		return nil
	}
	steps, assets := stats.Number(b.Steps), stats.Number(b.Assets)
	b.Brier, b.Count = Score{b.Brier.Model / steps, b.Brier.Constant / steps}, Score{b.Count.Model / assets, b.Count.Constant / assets}
	b.Skill = 1 - stats.Ratio(float64(b.Brier.Model), float64(b.Brier.Constant))
	// One asset's steps are not independent, so assets are compared where there are enough.
	gains := byStep
	if len(byAsset) >= 10 {
		gains = byAsset
	}
	switch gain, deviation := stat.MeanStdDev(gains, nil); {
	case math.Abs(gain) <= 2*deviation/math.Sqrt(float64(len(gains))), math.Abs(float64(b.Brier.Model-b.Brier.Constant)) < 1e-4:
		b.Verdict = NoDifference
	case gain > 0:
		b.Verdict = Better
	default:
		b.Verdict = Worse
	}
	return b
}

func (u *Subject) step() float64 { return backtestDays * float64(u.usePerDay) }

// origin returns the age from which a round forecasts. The later part is a whole
// number of steps, shared out among the rounds.
func (u *Subject) origin(round int) float64 {
	steps := int(min((1-BacktestShare)*u.course.Length/u.step(), 3000))
	return u.course.Length - float64(steps-steps*round/backtestRounds)*u.step()
}

// try adds to a trial the steps up to an age. Each is forecast with the
// parameters of the earlier course, and the age that the asset really had when
// the step began.
func (u *Subject) try(t trial, earlier history.Course, o Outlook0, until float64) trial {
	step := u.step()
	steps := int(math.Round((until - earlier.Length) / step))
	if o.err != nil || len(earlier.Failures) == 0 || steps == 0 {
		return t
	}
	rate := float64(len(earlier.Failures)) / earlier.Length
	constant, seen, now := -math.Expm1(-rate*step), len(earlier.Failures), o.Outlook
	for i := 1; i <= steps; i++ {
		sofar := u.course.Until(earlier.Length + float64(i)*step)
		happened := float64(min(1, len(sofar.Failures)-seen))
		ours, theirs := math.Pow(now.Chance(step)-happened, 2), math.Pow(constant-happened, 2)
		t.gains, t.brier = append(t.gains, theirs-ours), Score{t.brier.Model + stats.Number(ours), t.brier.Constant + stats.Number(theirs)}
		if seen, now.Age = len(sofar.Failures), sofar.SinceOverhaul(); o.Renews {
			now.Age = sofar.Age()
		}
	}
	span := float64(steps) * step
	t.failures += seen - len(earlier.Failures)
	t.expected.Model += stats.Number(min(o.Expected(span), mostFailures(rate*span)))
	t.expected.Constant += stats.Number(rate * span)
	return t
}
