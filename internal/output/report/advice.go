package report

import (
	"strings"

	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/study"
)

func (w writer) groupName(group string) string {
	if group == study.All {
		return w.T("word.all_assets")
	}
	return group
}

// fitName names a group, and its series unless that is the usual one.
func (w writer) fitName(f *lives.Fit) string {
	name := w.groupName(f.Group)
	if f.Kind != history.BetweenFailures {
		name += ", " + strings.ToLower(w.T("word.series."+string(f.Kind)))
	}
	return name
}

// advice says what a fit means for maintenance, and how far it can be trusted.
func (w writer) advice(f *lives.Fit) view.Statement {
	name := w.fitName(f)
	beta := w.T("advice.beta", w.Digits(f.Value(life.Beta), 3), w.level(), given(w.Range(f.Interval(life.Beta), w.Estimate)))
	if f.Strict != nil {
		beta = w.T("advice.strict_beta", w.Digits(f.Value(life.Beta), 3), w.level(), given(w.Range(*f.Strict, w.Estimate)))
	} else if f.KnownShape {
		beta = w.T("advice.known_beta", w.Exact(f.Interval(life.Beta)[0]))
	}
	key := "advice." + string(f.Advice)
	s := view.Statement{Lead: w.T(key, name)}
	switch f.Advice {
	case lives.AdviseNothing:
		s = w.withoutAdvice(f, name)
	case lives.AdviseWorsening:
		s.Tone, s.Text = view.Bad, w.T(key+".why", w.Int(f.Failures))
	case lives.AdviseImproving:
		s.Tone, s.Text = view.Good, w.T(key+".why", w.Int(f.Failures))
	case lives.AdviseRegular, lives.AdviseIrregular:
		s.Text = w.T(key+".why", beta, w.estimated(f.Median, f.Unit), w.estimated(stats.Number(f.Model.Dist.Quantile(0.9)), f.Unit))
	case lives.AdviseRandom:
		s.Text = w.T(key+".why", beta)
	case lives.AdviseNotShown:
		s.Text = w.T(key+".why", beta, w.T("word.phase."+string(f.Phase)))
	case lives.AdviseEarly:
		s.Tone, s.Text = view.Caution, w.T(key+".why", beta)
	default:
		s.Tone = view.Caution
		s.Text = w.T(key+".why", beta) + " " + w.T("advice.when", given(w.estimated(f.B10, f.Unit)), w.estimated(f.Mean, f.Unit),
			w.Share(stats.Number(life.CDF(f.Model.Dist, float64(f.Mean)))))
	}
	if f.Status == lives.OK && f.SmallSample {
		s.Text += " " + w.T("advice.small", w.Int(f.Failures))
	}
	if shrunk := f.Shrunk; shrunk != nil && f.SmallSample {
		s.Text += " " + w.T("advice.shrunk", w.Int(shrunk.Members), w.Digits(stats.Number(shrunk.Beta), 3), w.estimated(shrunk.Mean, f.Unit))
	}
	for _, doubt := range f.Findings {
		if doubt.Code == finding.TrendPresent { // the advice has already set the fit aside
			break
		}
		if doubt.Code == finding.TwoModes || doubt.Code == finding.FitRejected || doubt.Code == finding.PoorLine {
			s.Text += " " + w.T("advice."+doubt.Code.Name)
			break
		}
	}
	return s
}

func (w writer) withoutAdvice(f *lives.Fit, name string) view.Statement {
	if f.Status == lives.OK {
		return view.Statement{
			Lead: w.T("advice.other", name, w.T("word.family."+string(f.Distribution))),
			Text: w.T("advice.other.why", given(w.estimated(f.Mean, f.Unit)), given(w.estimated(f.B10, f.Unit)), w.estimated(f.Median, f.Unit)),
		}
	}
	s := view.Statement{Lead: w.T("advice.none", name), Text: w.reason(f.Reason, f.Kind)}
	if least := f.Interval(life.Eta)[0]; least.Defined() {
		s.Text = w.T("advice.least", w.Exact(f.Interval(life.Beta)[0]), w.Level((1+w.study.Confidence)/2),
			w.estimated(least, f.Unit), w.estimated(f.Interval(lives.B10)[0], f.Unit))
	}
	return s
}

func (w writer) reason(reason life.NoEstimate, kind history.Series) string {
	if reason == life.NoFailures && kind != history.BetweenFailures {
		return w.T("advice.reason.no_times")
	}
	return w.T("advice.reason." + string(reason))
}

// assetAdvice is advice, unless the fit is an asset's and hides the wear of some components.
func (w writer) assetAdvice(f *lives.Fit) view.Statement {
	if s, hides := w.hiddenWear(f); hides {
		return s
	}
	return w.advice(f)
}

func (w writer) hiddenWear(f *lives.Fit) (s view.Statement, hides bool) {
	var worn []string
	for _, part := range lives.NewBuilder(w.study).HiddenWear(f) {
		worn = append(worn, strings.TrimPrefix(part.Group, f.Group+"/"))
	}
	if worn == nil {
		return s, false
	}
	return view.Statement{
		Tone: view.Caution, Lead: w.T("advice.parts", f.Group, w.Int(len(worn)), w.names(worn, 3)),
		Text: w.T("advice.parts.why", w.Digits(f.Value(life.Beta), 3), f.Group+"/"+worn[0]),
	}, true
}
