package ingest

import (
	"cmp"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/finding"
)

// layout decides which column is which field.
type layout struct {
	*head
	table    *table.Table
	settings *Settings
	// given has the columns that the user named; none for a field turned off.
	given    map[field][]*column
	findings []finding.Finding
	reading  *reading // nil until its rows are read
}

func newLayout(t *table.Table, h *head, s *Settings) *layout {
	l := &layout{head: h, table: t, settings: s, given: map[field][]*column{}}
	if h.form != nil {
		l.declare()
		return l
	}
	for i := range s.Columns {
		m := &s.Columns[i]
		if columns, found := m.resolve(h); found {
			l.given[m.field], m.used = columns, true
		}
	}
	for _, columns := range l.given {
		for _, c := range columns {
			c.claimed = true
		}
	}
	l.pairStopAndStart()
	return l
}

// accept tests whether a column's cells suit a field.
type accept func(*column) bool

func anything(*column) bool { return true }

func numeric(c *column) bool { return c.content == table.Amount || c.content == table.Nothing }

// lengths accepts numbers, and lengths of time such as 1:30.
func lengths(c *column) bool {
	return (numeric(c) || c.content == table.TimeOfDay) && !strings.Contains(c.header, "%") &&
		(len(c.sample) == 0 || !c.sample[0].IsPercent())
}

// candidates returns the free columns that could be a field, the likeliest first.
func (l *layout) candidates(f field, suits accept) []*column {
	if columns, named := l.given[f]; named {
		return slices.DeleteFunc(slices.Clone(columns), func(c *column) bool { return c.field != "" })
	}
	var found []*column
	ranks := map[*column]int{}
	for _, c := range l.columns {
		i := slices.IndexFunc(c.meanings, func(m meaning) bool { return m.field == f })
		if i < 0 || c.field != "" || c.claimed || !suits(c) {
			continue
		}
		found, ranks[c] = append(found, c), c.meanings[i].rank
		if len(c.sample) == 0 {
			ranks[c] += 1000
		}
	}
	slices.SortStableFunc(found, func(a, b *column) int { return cmp.Compare(ranks[a], ranks[b]) })
	return found
}

// peek returns the likeliest column of the first field that has one, or nil.
func (l *layout) peek(suits accept, fields ...field) *column {
	for _, f := range fields {
		if len(l.given[f]) > 0 && l.given[f][0].field == "" {
			return l.given[f][0]
		}
	}
	for _, f := range fields {
		if found := l.candidates(f, suits); len(found) > 0 {
			return found[0]
		}
	}
	return nil
}

func (l *layout) has(suits accept, fields ...field) bool { return l.peek(suits, fields...) != nil }

// take is peek, and marks the column as the first of the fields.
func (l *layout) take(suits accept, fields ...field) *column {
	if columns, named := l.given[fields[0]]; named && len(columns) == 0 {
		return nil
	}
	c := l.peek(suits, fields...)
	if c != nil {
		c.field = fields[0]
	}
	return c
}

// choose is take, and tells the user of the columns that were passed over.
func (l *layout) choose(suits accept, f field) *column {
	c := l.take(suits, f)
	var others []string
	for _, other := range l.candidates(f, suits) {
		if len(other.sample) > 0 && !other.claimed {
			others = append(others, other.name())
		}
	}
	if len(others) > 0 {
		l.note(finding.Finding{
			Code: finding.ColumnChosen, Column: c.name(), Value: string(f), Other: strings.Join(others, ", "),
		})
	}
	return c
}

// takeAll is choose, for a field that may join several columns.
func (l *layout) takeAll(f field) []*column {
	if columns, named := l.given[f]; named {
		for _, c := range columns {
			c.field = f
		}
		return columns
	}
	// A column of units, such as SAP's "Unidad" beside a duration, names no asset.
	named := func(c *column) bool {
		return c.share(func(cell table.Cell) bool { return table.UnitOf(table.Fold(cell.Text)) != "" }) < 1 ||
			!l.has(anything, "duration")
	}
	if c := l.choose(named, f); c != nil {
		return []*column{c}
	}
	return nil
}

func (l *layout) note(f finding.Finding) {
	f.Source = l.table.Source
	l.findings = append(l.findings, f)
}

// conventions returns the user's choices, and the language of the headers.
func (l *layout) conventions() table.Conventions {
	c := l.settings.Conventions
	english, latin := 0, 0
	for _, column := range l.columns {
		isEnglish := slices.ContainsFunc(column.meanings, func(m meaning) bool { return m.english })
		isLatin := slices.ContainsFunc(column.meanings, func(m meaning) bool { return m.latin })
		if isEnglish && !isLatin {
			english++
		} else if isLatin && !isEnglish {
			latin++
		}
	}
	c.English, c.Latin = english > latin, latin > english
	return c
}

// suggest returns the flag that would name the likeliest free column as a
// field, or "". Columns whose header resembles the field's come first.
func (l *layout) suggest(f field, suits accept, not ...*column) (string, *column) {
	var best *column
	for _, c := range l.columns {
		if c.field != "" || len(c.sample) == 0 || !suits(c) || slices.Contains(not, c) {
			continue
		}
		if known().resembles(c.header, f) {
			best = c
			break
		}
		if best == nil && (c.meanings == nil || f == "type") {
			best = c
		}
	}
	if best == nil {
		return "", nil
	}
	return `--column "` + string(f) + "=" + shorten(best.name()) + `"`, best
}

// labels accepts a column of a few short texts that repeat, as ids and codes do.
func labels(c *column) bool {
	return c.content == table.Prose && (c.distinct() < len(c.sample) || len(c.sample) < 4) &&
		c.share(func(cell table.Cell) bool { return len(cell.Text) <= 40 }) > 0.9
}

// suggestions guesses, from the cells, the flags that would make sense of a
// table whose headers are not known.
func (l *layout) suggestions() string {
	var flags []string
	var used []*column
	add := func(f field, suits accept) bool {
		if c := l.peek(suits, f); c != nil {
			used, c.suggested = append(used, c), f
			return true
		}
		flag, c := l.suggest(f, suits, used...)
		if c != nil {
			flags, used, c.suggested = append(flags, flag), append(used, c), f
		}
		return c != nil
	}
	isDay := func(c *column) bool { return c.content == table.Day }
	switch {
	case add("start", isDay):
		_ = add("end", isDay) || add("duration", lengths)
		add("type", l.coded)
		add("asset", labels)
	case add("time", numeric):
		add("status", isStatus)
	}
	return strings.Join(flags, " ")
}
