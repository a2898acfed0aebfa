package review

import (
	"strings"

	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats"
)

// BeforeAfter sets the failure rate after a day against that before it.
type BeforeAfter struct {
	Subject string     `json:"subject"`
	Date    clock.Time `json:"date"`
	Unit    clock.Unit `json:"unit"`
	Assets  int        `json:"assets"`
	Before  Rate       `json:"before"`
	After   Rate       `json:"after"`
	// Ratio is after over before.
	Ratio       stats.Number   `json:"ratio"`
	RatioBounds stats.Interval `json:"ratio_bounds"`
	Verdict     string         `json:"verdict" enum:"fewer,more,unclear"`
}

// Rate is the failures in some use.
type Rate struct {
	Failures int            `json:"failures"`
	Use      float64        `json:"use"`
	Rate     stats.Number   `json:"rate"`
	Bounds   stats.Interval `json:"rate_bounds"`
}

func (r *Rate) settle(confidence float64) {
	mean := stats.MeanLifeBounds(r.Use, r.Failures, confidence)
	r.Rate, r.Bounds = stats.Ratio(float64(r.Failures), r.Use), stats.Interval{stats.Number((1 / mean[1]).Or(0)), 1 / mean[0]}
}

// Compare compares the failures of an asset, a class, a part or, with "", all assets.
// The error is a finding.Refusal.
func Compare(s *lives.Builder, subject string, date clock.Time) (*BeforeAfter, error) {
	x, c := s, &BeforeAfter{Subject: subject, Date: date, Verdict: "unclear"}
	records, labels := x.RecordsOrAll(subject), []history.Label(nil)
	if cut := strings.LastIndex(subject, "/"); records == nil && subject != "" {
		if records, labels = x.RecordsOrAll(subject[:max(cut, 0)]), x.Labels(subject[cut+1:]); records == nil || labels == nil {
			return nil, finding.Refuse(finding.Finding{Code: finding.UnknownAsset, Column: subject})
		}
	}
	for _, r := range records {
		age, dated := r.AgeAt(date)
		if !dated || c.Assets > 0 && r.Unit != c.Unit {
			continue
		}
		course := r.Course()
		c.Unit, c.Assets, c.Before.Use, c.After.Use = r.Unit, c.Assets+1, c.Before.Use+age, c.After.Use+course.Length-age
		for _, f := range failuresOf(r, course, labels) {
			if f.Event.Start < date {
				c.Before.Failures++
			} else {
				c.After.Failures++
			}
		}
	}
	if !(c.Before.Use > 0 && c.After.Use > 0) {
		return nil, finding.Refuse(finding.Finding{Code: finding.NothingToCompare, Value: date.String()})
	}
	c.Before.settle(s.Confidence)
	c.After.settle(s.Confidence)
	c.Ratio, c.RatioBounds = c.After.Rate/c.Before.Rate, stats.RateRatioBounds(c.After.Failures, c.After.Use, c.Before.Failures, c.Before.Use, s.Confidence)
	if c.RatioBounds[1] < 1 {
		c.Verdict = "fewer"
	} else if c.RatioBounds[0] > 1 {
		c.Verdict = "more"
	}
	return c, nil
}

// failuresOf returns a record's failures or, with labels, those of that component or mode.
func failuresOf(r *history.Record, whole history.Course, labels []history.Label) []history.Stop {
	if labels == nil {
		return whole.Failures
	}
	for _, divide := range []history.Part{history.ByComponent, history.ByMode} {
		if course, has := lives.PartCourse(r, divide, labels); has && len(course.Failures) > 0 {
			return course.Failures
		}
	}
	return nil
}
