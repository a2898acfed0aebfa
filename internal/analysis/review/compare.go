package review

import (
	"fmt"
	"slices"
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

func (r *Rate) estimate(confidence float64) {
	mean, _ := stats.MeanLifeBounds(r.Use, r.Failures, confidence) // open with an error
	r.Rate = stats.Ratio(float64(r.Failures), r.Use)
	r.Bounds = stats.Interval{Lower: stats.Number((1 / mean.Upper).Or(0)), Upper: 1 / mean.Lower}
}

// Compare compares the failures of an asset, a class, a part or, with "", all assets.
// The error is a finding.Refusal.
func Compare(b *lives.Builder, subject string, date clock.Time) (*BeforeAfter, error) {
	c := &BeforeAfter{Subject: subject, Date: date, Verdict: "unclear"}
	records := b.RecordsOrAll(subject)
	labels := []history.Label(nil)
	if cut := strings.LastIndex(subject, "/"); records == nil && subject != "" {
		records = b.RecordsOrAll(subject[:max(cut, 0)])
		labels = b.Labels(subject[cut+1:])
		if records == nil || labels == nil {
			return nil, finding.Refuse(finding.Finding{Code: finding.UnknownAsset, Column: subject})
		}
	}
	for _, t := range tracksOf(b, b.Machines(records), labels) {
		m := t.Machine
		age, dated := m.Record.AgeAt(date)
		if !dated || c.Assets > 0 && m.Record.Unit != c.Unit {
			continue
		}
		c.Unit = m.Record.Unit
		c.Assets++
		c.Before.Use += age
		c.After.Use += m.Length - age
		for life := range t.Stretches() {
			switch {
			case life.Ended != lives.Failure, life.Length == 0: // a failure at the very start is not counted
			case life.Last.Start < date:
				c.Before.Failures++
			default:
				c.After.Failures++
			}
		}
	}
	if !(c.Before.Use > 0 && c.After.Use > 0) {
		return nil, finding.Refuse(finding.Finding{Code: finding.NothingToCompare, Value: date.String()})
	}
	c.Before.estimate(b.Confidence)
	c.After.estimate(b.Confidence)
	c.Ratio = c.After.Rate / c.Before.Rate
	var err error
	c.RatioBounds, err = stats.RateRatioBounds(
		c.After.Failures, c.After.Use, c.Before.Failures, c.Before.Use, b.Confidence)
	if err != nil {
		return nil, fmt.Errorf("bounding the ratio of the rates: %w", err)
	}
	if c.RatioBounds.Upper < 1 {
		c.Verdict = "fewer"
	} else if c.RatioBounds.Lower > 1 {
		c.Verdict = "more"
	}
	return c, nil
}

// tracksOf returns each machine's track: its own or, with labels, that of the component or the
// failure mode among them that has failed.
func tracksOf(b *lives.Builder, machines []*lives.Machine, labels []history.Label) []*lives.Track {
	of := func(split lives.Split, part history.Label) []*lives.Track {
		tracks := make([]*lives.Track, len(machines))
		for i, m := range machines {
			tracks[i] = b.TrackOf(m, split, part)
		}
		return tracks
	}
	if labels == nil {
		return of(lives.Undivided, 0)
	}
	var tracks []*lives.Track
	for _, split := range []lives.Split{lives.ByComponent, lives.ByMode} {
		for _, label := range labels {
			tracks = of(split, label)
			if slices.ContainsFunc(tracks, func(t *lives.Track) bool { return t.Failures() > 0 }) {
				return tracks
			}
		}
	}
	return tracks
}
