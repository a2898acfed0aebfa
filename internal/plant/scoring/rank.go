package scoring

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/stats"
)

// Entry is one row of a criticality table. Its slices follow the scheme's
// factors, and are undefined where the row has nothing.
type Entry struct {
	ID                string
	Asset, Component  string // its names in the history
	Scores, RawValues []stats.Number
	Condition         float64 // 0 where not given
	Source            finding.Source
	Row               int
}

// Item is an entry that has been scored.
type Item struct {
	ID          string        `json:"id"`
	Rank        int           `json:"rank"` // equal scores share one
	Score       float64       `json:"score"`
	Class       string        `json:"class"`
	Consequence stats.Number  `json:"consequence"`
	Factors     []FactorScore `json:"factors"`
	Condition   stats.Number  `json:"condition"`
	// Changes are the moves of one score by one step that change its rank or class.
	Changes []Sensitivity `json:"changes"`

	Row, Column int    `json:"-"` // in the matrix
	Entry       *Entry `json:"-"`
}

// FactorScore is an item's score for one factor.
type FactorScore struct {
	Name   string       `json:"name"`
	Score  float64      `json:"score"`
	Raw    stats.Number `json:"raw"`
	Origin Origin       `json:"origin"`
}

// Origin is where a score came from.
type Origin string

// The origins.
const (
	FromTable   Origin = "table"
	FromRaw     Origin = "raw"
	FromHistory Origin = "history"
	FromDefault Origin = "default"
)

// Sensitivity is what moving one score by one step would do to an item.
type Sensitivity struct {
	Factor string  `json:"factor"`
	From   float64 `json:"from"`
	To     float64 `json:"to"`
	Score  float64 `json:"score"`
	Rank   int     `json:"rank"`
	Class  string  `json:"class"`
}

// MeasureFunc gives an entry's measure, undefined where it has none.
type MeasureFunc func(*Entry, Measure) stats.Number

// Rank scores the entries and returns them, the most critical first. One that
// cannot be scored is reported and left out.
func (s *Scheme) Rank(entries []Entry, history MeasureFunc) ([]*Item, []finding.Finding) {
	all := make([]*Item, len(entries))
	for i := range entries {
		all[i] = &Item{
			ID:      entries[i].ID,
			Entry:   &entries[i],
			Factors: make([]FactorScore, len(s.Factors)),
			Changes: []Sensitivity{},
		}
	}
	for k := range s.Factors {
		s.scoreFactor(k, all, history)
	}
	items := []*Item{}
	var findings []finding.Finding
	for _, item := range all {
		own, usable := s.scoreItem(item)
		findings = append(findings, own...)
		if usable {
			items = append(items, item)
		}
	}
	slices.SortStableFunc(items, func(a, b *Item) int { return cmp.Compare(b.Score, a.Score) })
	for _, item := range items {
		item.Rank = rankOf(items, item.Score)
		item.Row, item.Column, item.Class = s.classify(item.scores(), item.Consequence, item.Score, items[0].Score)
		s.findChanges(item, items)
	}
	return items, findings
}

func (s *Scheme) scoreFactor(k int, items []*Item, history MeasureFunc) {
	f := &s.Factors[k]
	var raws []float64
	for _, item := range items {
		scored := FactorScore{f.Name, float64(item.Entry.Scores[k]), item.Entry.RawValues[k], FromTable}
		if !item.Entry.Scores[k].Defined() {
			scored.Origin = FromRaw
			if !scored.Raw.Defined() && f.Measure != "" {
				scored.Raw, scored.Origin = history(item.Entry, f.Measure), FromHistory
			}
			if !scored.Raw.Defined() {
				scored.Score, scored.Origin = float64(f.Default), FromDefault
			}
		}
		item.Factors[k] = scored
		if scored.Raw > 0 {
			raws = append(raws, float64(scored.Raw))
		}
	}
	unit := 1.0
	slices.Sort(raws)
	if f.Relative && len(raws) > 0 {
		unit = (raws[len(raws)/2] + raws[(len(raws)-1)/2]) / 2
	}
	for _, item := range items {
		if scored := &item.Factors[k]; scored.Origin == FromRaw || scored.Origin == FromHistory {
			scored.Score = f.Bands[bandOf(f.Bands, float64(scored.Raw)/unit)].Result
		}
	}
}

// scoreItem works out an item's score, and says what is wrong with its factors.
func (s *Scheme) scoreItem(item *Item) (findings []finding.Finding, usable bool) {
	about := func(code *finding.Code, column string) finding.Finding {
		return finding.Finding{
			Code: code, Source: item.Entry.Source, Row: item.Entry.Row, Subject: item.ID, Column: column,
		}
	}
	for k, scored := range item.Factors {
		if math.IsNaN(scored.Score) {
			return []finding.Finding{about(finding.MissingScore, scored.Name)}, false
		}
		if f := &s.Factors[k]; !f.Allows(scored.Score) {
			out := about(finding.OutOfScale, scored.Name)
			out.Number, out.Other = scored.Score, f.ScaleText()
			findings = append(findings, out)
		}
	}
	consequence, score := s.evaluate(item.scores())
	if !score.Defined() {
		return []finding.Finding{about(finding.NoScore, s.Score.Text)}, false
	}
	item.Consequence, item.Score = consequence, float64(score)
	return findings, true
}

// ScaleText writes the scores allowed: "1–10", or "1, 2, 4".
func (f *Factor) ScaleText() string {
	texts := make([]string, len(f.Scale))
	for i, score := range f.Scale {
		texts[i] = stats.Number(score).String()
	}
	if n := len(f.Scale); n > 2 && f.Scale[n-1]-f.Scale[0] == float64(n-1) {
		return texts[0] + "–" + texts[n-1]
	}
	return strings.Join(texts, ", ")
}

// RankRange returns the best and the worst rank that one step of one score could give.
func (item *Item) RankRange() (best, worst int) {
	best, worst = item.Rank, item.Rank
	for _, change := range item.Changes {
		best, worst = min(best, change.Rank), max(worst, change.Rank)
	}
	return best, worst
}

func (item *Item) scores() []float64 {
	scores := make([]float64, len(item.Factors))
	for k, f := range item.Factors {
		scores[k] = f.Score
	}
	return scores
}

func (s *Scheme) evaluate(scores []float64) (consequence, score stats.Number) {
	values := map[string]float64{Total: 0}
	for k, f := range s.Factors {
		total := values[Total] + scores[k]
		values[f.Name] = scores[k]
		values[Total] = total
	}
	consequence = stats.Undefined()
	if s.Consequence != nil {
		consequence = roundScore(s.Consequence.evaluate(values))
		values[Consequence] = float64(consequence)
	}
	return consequence, roundScore(s.Score.evaluate(values))
}

// roundScore drops the last digits, so that equal scores tie whatever the order of
// their terms.
func roundScore(n stats.Number) stats.Number { return stats.Number(math.Round(float64(n)*1e9) / 1e9) }

func (s *Scheme) classify(
	scores []float64, consequence stats.Number, score, highest float64,
) (row, column int, class string) {
	if m := s.Matrix; m != nil {
		scale := s.Factors[m.Factor].Scale
		row = min(sort.SearchFloat64s(scale, scores[m.Factor]), len(scale)-1)
		column = bandOf(m.Columns, float64(consequence))
		if m.Classes != nil {
			return row, column, m.Classes[row][column]
		}
	}
	if s.Relative {
		score = stats.Ratio(score, highest).Or(0)
	}
	return row, column, s.Classes[bandOf(s.Classes, score)].Result
}

// rankOf returns one more than the number of items that score higher.
func rankOf(items []*Item, score float64) int {
	return 1 + sort.Search(len(items), func(i int) bool { return items[i].Score <= score })
}

// findChanges moves each of an item's scores a step down and up, and keeps the moves that change its
// rank or its class.
func (s *Scheme) findChanges(item *Item, items []*Item) {
	highestOther := items[0].Score
	if item == items[0] {
		highestOther = items[min(1, len(items)-1)].Score
	}
	for k := range s.Factors {
		for _, direction := range []int{-1, 1} {
			scores := item.scores()
			to, possible := s.Factors[k].step(scores[k], direction)
			scores[k] = to
			consequence, score := s.evaluate(scores)
			if !possible || !score.Defined() || item.Factors[k].Origin == FromDefault {
				continue
			}
			c := Sensitivity{
				Factor: s.Factors[k].Name,
				From:   item.Factors[k].Score,
				To:     to,
				Score:  float64(score),
				Rank:   rankOf(items, float64(score)),
			}
			if c.Score < item.Score { // rankOf has counted the item's own old score
				c.Rank--
			}
			_, _, c.Class = s.classify(scores, consequence, c.Score, max(highestOther, c.Score))
			if c.Rank != item.Rank || c.Class != item.Class {
				item.Changes = append(item.Changes, c)
			}
		}
	}
}

// ClassNames lists the scheme's classes, from the least critical to the most.
func (s *Scheme) ClassNames() []string {
	var names []string
	add := func(name string) {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if m := s.Matrix; m != nil && m.Classes != nil {
		// Along the diagonals, from the mildest corner.
		for sum := range len(m.Classes) + len(m.Columns) {
			for row := max(0, sum-len(m.Columns)+1); row <= min(sum, len(m.Classes)-1); row++ {
				add(m.Classes[row][sum-row])
			}
		}
		return names
	}
	for _, band := range s.Classes {
		add(band.Result)
	}
	return names
}
