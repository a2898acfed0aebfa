package ingest

import (
	"regexp"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/scoring"
	"github.com/confia-rcm/confia/internal/stats"
)

// under returns the free column that has one of some headers, or nil.
func (l *layout) under(headers []string) *column {
	for _, header := range headers {
		want := headerWords(header)
		for _, c := range l.columns {
			for _, words := range [][]string{
				headerWords(c.header), headerWords(bracketPattern.ReplaceAllString(c.header, " ")),
			} {
				if c.field == "" && !c.claimed && c.header != "" &&
					(sortedKey(words) == sortedKey(want) || strings.Join(words, "") == strings.Join(want, "")) {
					return c
				}
			}
		}
	}
	return nil
}

// factorColumns returns the columns of a factor's score and raw value, or nil.
func (l *layout) factorColumns(f *scoring.Factor) (score, raw *column) {
	if l.form != nil {
		return l.declared(f.Name), l.declared(f.Name + RawSuffix)
	}
	if named := l.given[field(f.Name)]; len(named) > 0 && f.Headers == nil {
		return nil, named[0]
	} else if len(named) > 0 {
		return named[0], l.under(f.RawHeaders)
	}
	return l.under(f.Headers), l.under(f.RawHeaders)
}

// suits counts the factors of a scheme that the table has, and says whether
// those that it lacks can be done without.
func (l *layout) suits(s *scoring.Scheme) (found int, complete bool) {
	complete = true
	for i := range s.Factors {
		f := &s.Factors[i]
		if score, raw := l.factorColumns(f); score != nil && (numeric(score) || f.Words != nil) ||
			raw != nil && lengths(raw) {
			found++
		} else if !f.Default.Defined() && f.Measure == "" {
			complete = false
		}
	}
	return found, complete
}

// scheme returns the scheme by which the table is one of criticality, or nil.
// The user's own comes first, and then the built-in one that suits it best.
func (l *layout) scheme() *scoring.Scheme {
	if l.has(l.dates, "start") || l.has(l.dates, "date") && l.has(anything, "type", "end") {
		return nil
	}
	own := l.settings.Scheme
	if own != nil {
		if found, complete := l.suits(own); found >= 2 || found == 1 && complete {
			return own
		}
	}
	var best *scoring.Scheme
	most := 0
	for _, s := range builtInSchemes() {
		found, complete := l.suits(s)
		if found < 2 || found < 3 && !complete {
			continue
		}
		if complete {
			found += 10
		}
		if found > most {
			best, most = s, found
		}
	}
	if best != nil && own != nil {
		return own
	}
	return best
}

// summable reports whether the user has asked for a sum, and the table has
// items and scores to add.
func (l *layout) summable() bool {
	return l.settings.Scheme != nil && l.settings.Scheme.EveryColumn && len(l.scoreColumns()) > 0 &&
		slices.ContainsFunc(l.columns, func(c *column) bool { return c.content == table.Prose })
}

// derivedHeaders are those of numbers that are no scores: a table's own results,
// and its numbering.
var derivedHeaders = wordSet("total suma sum puntaje score criticidad criticality consecuencia consequence " +
	"consecuencias riesgo risk icgm rime prioridad priority rank ranking puesto item no n nro id codigo code")

func (l *layout) scoreColumns() []*column {
	return slices.DeleteFunc(slices.Clone(l.columns), func(c *column) bool {
		years := c.share(func(cell table.Cell) bool {
			_, isPeriod := table.ParsePeriod(cell.Text)
			return isPeriod
		}) == 1
		words := headerWords(c.header)
		return c.content != table.Amount || c.field != "" || len(words) == 0 || years ||
			derivedHeaders[words[0]] && (len(words) == 1 || words[len(words)-1] == "total" || words[0] == "total")
	})
}

// scoreReading reads a criticality table.
type scoreReading struct {
	*reading
	scheme       *scoring.Scheme
	scores, raws []*column // by factor
}

func (r *reading) readScores() error {
	s := &scoreReading{reading: r}
	assets, component, condition := r.given["asset"], (*column)(nil), r.take(anything, "condition")
	for _, c := range assets {
		c.field = "asset"
	}
	if err := s.bindFactors(); err != nil {
		return err
	}
	if assets == nil {
		assets = r.takeAll("asset")
	}
	component = r.take(anything, "component")
	if assets == nil && component == nil {
		// Whatever its header, the first column of words names the items.
		i := slices.IndexFunc(r.columns, func(c *column) bool { return c.field == "" && c.content == table.Prose })
		if i < 0 {
			return r.need(nil, "asset")
		}
		r.columns[i].field, assets = "asset", r.columns[i:i+1]
	}
	// The factor with a default would be left out in silence.
	for k, f := range s.scheme.Factors {
		if unused := r.scoreColumns(); s.scores[k] == nil && s.raws[k] == nil && len(unused) > 0 {
			r.note(finding.Finding{Code: finding.FactorUnused, Column: unused[0].name(), Value: f.Name})
			break
		}
	}
	rowOf, above := map[string]int{}, ""
	return r.each(func() {
		e := scoring.Entry{
			Asset:     strings.Clone(r.joined(assets)),
			Component: strings.Clone(r.text(component)),
			Source:    r.table.Source,
			Row:       r.row.Number,
		}
		if e.Asset == "" && e.Component != "" && r.form == nil {
			e.Asset = above
		}
		above, e.ID = e.Asset, strings.Join(strings.Fields(strings.Trim(e.Asset+"/"+e.Component, "/")), " ")
		if e.ID == "" || isTotalLabel(e.ID) {
			r.reject(finding.MissingAsset, slices.Concat(assets, []*column{component})[0])
		} else if first, repeated := rowOf[asset.Key(e.ID)]; repeated {
			f := r.reject(finding.RepeatedAsset, nil)
			f.Subject, f.OtherRow = e.ID, first
		}
		for k := range s.scheme.Factors {
			e.Scores, e.Raws = append(e.Scores, s.score(k)), append(e.Raws, s.raw(k))
		}
		if !r.rejected {
			e.Condition, rowOf[asset.Key(e.ID)] = r.readCondition(condition), e.Row
			r.loader.study.Scores = append(r.loader.study.Scores, e)
		}
	})
}

func (s *scoreReading) bindFactors() error {
	study := s.loader.study
	if study.Scheme == nil {
		study.Scheme = s.settings.Scheme
		if study.Scheme == nil && s.form != nil {
			study.Scheme = SchemeNamed(s.form.Scheme)
		} else if study.Scheme == nil {
			study.Scheme = s.layout.scheme()
			if study.Scheme != builtInSchemes()[0] {
				s.note(finding.Finding{Code: finding.SchemeAssumed, Value: study.Scheme.Name})
			}
		}
		if study.Scheme.EveryColumn {
			own := *study.Scheme
			for _, c := range s.scoreColumns() {
				own.Factors = append(own.Factors,
					scoring.Factor{Name: shorten(c.header), Headers: []string{c.header}, Default: stats.Undefined()})
			}
			study.Scheme = &own
		}
	}
	s.scheme = study.Scheme
	weighed := false
	for k := range s.scheme.Factors {
		f := &s.scheme.Factors[k]
		score, raw := s.factorColumns(f)
		if score == nil && raw == nil && !f.Default.Defined() && f.Measure == "" && s.form == nil {
			return finding.Refuse(finding.Finding{
				Code: finding.MissingFactor, Source: s.table.Source, Row: s.head.row,
				Column: f.Name, Subject: s.scheme.Name, Value: s.headers(),
			})
		}
		if score != nil && raw == nil && !score.claimed && f.Measure == scoring.FailuresPerYear &&
			s.form == nil && ratePattern.MatchString(table.Fold(score.header)) {
			if s.holdsScores(score, f) {
				s.note(finding.Finding{Code: finding.ScoreAssumed, Column: score.name()})
			} else {
				score, raw = nil, score
			}
		}
		if score != nil && s.scheme.Name != "custom" && weightPattern.MatchString(score.header) && !weighed {
			weighed = true
			s.note(finding.Finding{Code: finding.WeightIgnored, Column: score.name(), Value: s.scheme.Name})
		}
		for _, c := range []*column{score, raw} {
			if c != nil {
				c.field = field(f.Name)
			}
		}
		s.scores, s.raws = append(s.scores, score), append(s.raws, raw)
	}
	return nil
}

var weightPattern = regexp.MustCompile(`\d ?%|\(0[.,]\d+\)`)

// holdsScores reports whether a column of "failures a year" could be their scores.
func (s *scoreReading) holdsScores(c *column, f *scoring.Factor) bool {
	return c.unit == clock.Years && c.share(func(cell table.Cell) bool {
		value, _ := table.ParseNumber(cell.Text)
		return slices.Contains(f.Scale, value)
	}) == 1
}

// ScoreOf returns the score that a factor gives a word.
func ScoreOf(f *scoring.Factor, word string) (score float64, known bool) {
	score, known = f.Words[exactKey(word)]
	return score, known
}

// score reads a number, or a word that the factor knows. Teams also write "3 - Alto".
func (s *scoreReading) score(k int) stats.Number {
	c := s.scores[k]
	text := s.text(c)
	if score, known := ScoreOf(&s.scheme.Factors[k], text); known {
		return stats.Number(score)
	}
	if text == "" && !s.cell(c).Failed() {
		return stats.Undefined()
	}
	lead, _, _ := strings.Cut(strings.NewReplacer(":", " ", "(", " ", "- ", " ").Replace(text), " ")
	score, ok := table.ParseNumber(lead)
	if !ok {
		s.reject(finding.BadNumber, c)
	}
	return stats.Number(score)
}

func (s *scoreReading) raw(k int) stats.Number {
	c := s.raws[k]
	if c == nil {
		return stats.Undefined()
	}
	var value float64
	var given bool
	switch s.scheme.Factors[k].Measure {
	case scoring.DowntimePerFailure, scoring.DowntimePerYear:
		value, given = s.hoursIn(c)
	default:
		c.unit = ""
		value, given = s.length(c, "")
		if per := unitOf(c.header).InHours(); per > 0 && s.scheme.Factors[k].Measure == scoring.FailuresPerYear {
			value *= clock.HoursPerYear / per
		}
	}
	if !given {
		return stats.Undefined()
	}
	return stats.Number(value)
}
