// Package detect finds a table's header, tells what kind of table it is, and decides which column holds
// which field. It looks only at the headers and the first rows.
package detect

import (
	"cmp"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/settings"
	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/input/vocabulary"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/schema"
)

// Layout decides which column is which field.
type Layout struct {
	*Head
	Table  *table.Table
	Config *settings.Settings
	// Named has the columns that the user named; none for a field turned off.
	Named    map[schema.Field][]*Column
	Findings []finding.Finding
}

// NewLayout starts the layout of a table, with the columns that its form or the settings name.
func NewLayout(t *table.Table, h *Head, s *settings.Settings) *Layout {
	l := &Layout{Head: h, Table: t, Config: s, Named: map[schema.Field][]*Column{}}
	if h.Form != nil {
		l.bindDeclared()
		return l
	}
	for i := range s.Columns {
		m := &s.Columns[i]
		if columns, found := resolveMapping(*m, h); found {
			l.Named[m.Field], m.Used = columns, true
		}
	}
	for _, columns := range l.Named {
		for _, c := range columns {
			c.Claimed = true
		}
	}
	l.pairStopAndStart()
	return l
}

// Candidates returns the free columns that could be a field, the likeliest first.
func (l *Layout) Candidates(f schema.Field, suits Test) []*Column {
	if columns, named := l.Named[f]; named {
		return slices.DeleteFunc(slices.Clone(columns), func(c *Column) bool { return c.Field != "" })
	}
	var found []*Column
	ranks := map[*Column]int{}
	for _, c := range l.Columns {
		i := slices.IndexFunc(c.Meanings, func(m vocabulary.Meaning) bool { return m.Field == f })
		if i < 0 || c.Field != "" || c.Claimed || !suits(c) {
			continue
		}
		found, ranks[c] = append(found, c), c.Meanings[i].Rank
		if len(c.Sample) == 0 {
			ranks[c] += 1000
		}
	}
	slices.SortStableFunc(found, func(a, b *Column) int { return cmp.Compare(ranks[a], ranks[b]) })
	return found
}

// Peek returns the likeliest column of the first field that has one, or nil.
func (l *Layout) Peek(suits Test, fields ...schema.Field) *Column {
	for _, f := range fields {
		if len(l.Named[f]) > 0 && l.Named[f][0].Field == "" {
			return l.Named[f][0]
		}
	}
	for _, f := range fields {
		if found := l.Candidates(f, suits); len(found) > 0 {
			return found[0]
		}
	}
	return nil
}

// Has reports whether a free column could be one of some fields.
func (l *Layout) Has(suits Test, fields ...schema.Field) bool { return l.Peek(suits, fields...) != nil }

// Take is peek, and marks the column as the first of the fields.
func (l *Layout) Take(suits Test, fields ...schema.Field) *Column {
	if columns, named := l.Named[fields[0]]; named && len(columns) == 0 {
		return nil
	}
	c := l.Peek(suits, fields...)
	if c != nil {
		c.Field = fields[0]
	}
	return c
}

// Choose is take, and tells the user of the columns that were passed over.
func (l *Layout) Choose(suits Test, f schema.Field) *Column {
	c := l.Take(suits, f)
	var others []string
	for _, other := range l.Candidates(f, suits) {
		if len(other.Sample) > 0 && !other.Claimed {
			others = append(others, other.Name())
		}
	}
	if len(others) > 0 {
		l.Note(finding.Finding{
			Code: finding.ColumnChosen, Column: c.Name(), Value: string(f), Other: strings.Join(others, ", "),
		})
	}
	return c
}

// TakeAll is choose, for a field that may join several columns.
func (l *Layout) TakeAll(f schema.Field) []*Column {
	if columns, named := l.Named[f]; named {
		for _, c := range columns {
			c.Field = f
		}
		return columns
	}
	// A column of units, such as SAP's "Unidad" beside a duration, names no asset.
	named := func(c *Column) bool {
		return c.Share(func(cell table.Cell) bool { return table.UnitOf(table.Fold(cell.Text)) != "" }) < 1 ||
			!l.Has(Anything, "duration")
	}
	if c := l.Choose(named, f); c != nil {
		return []*Column{c}
	}
	return nil
}

// Note adds a finding about the table.
func (l *Layout) Note(f finding.Finding) {
	f.Source = l.Table.Source
	l.Findings = append(l.Findings, f)
}

// Conventions returns the user's choices, and the language of the headers.
func (l *Layout) Conventions() table.Conventions {
	c := l.Config.Conventions
	english, latin := 0, 0
	for _, column := range l.Columns {
		isEnglish := slices.ContainsFunc(column.Meanings, func(m vocabulary.Meaning) bool { return m.English })
		isLatin := slices.ContainsFunc(column.Meanings, func(m vocabulary.Meaning) bool { return m.Latin })
		if isEnglish && !isLatin {
			english++
		} else if isLatin && !isEnglish {
			latin++
		}
	}
	c.English, c.Latin = english > latin, latin > english
	return c
}

// Suggest returns the flag that would name the likeliest free column as a
// field, or "". Columns whose header resembles the field's come first.
func (l *Layout) Suggest(f schema.Field, suits Test, not ...*Column) (string, *Column) {
	var best *Column
	for _, c := range l.Columns {
		if c.Field != "" || len(c.Sample) == 0 || !suits(c) || slices.Contains(not, c) {
			continue
		}
		if vocabulary.Known().Resembles(c.Header, f) {
			best = c
			break
		}
		if best == nil && (c.Meanings == nil || f == "type") {
			best = c
		}
	}
	if best == nil {
		return "", nil
	}
	return `--column "` + string(f) + "=" + vocabulary.Shorten(best.Name()) + `"`, best
}

// Suggestions guesses, from the cells, the flags that would make sense of a
// table whose headers are not known.
func (l *Layout) Suggestions() string {
	var flags []string
	var used []*Column
	add := func(f schema.Field, suits Test) bool {
		if c := l.Peek(suits, f); c != nil {
			used, c.Suggested = append(used, c), f
			return true
		}
		flag, c := l.Suggest(f, suits, used...)
		if c != nil {
			flags, used, c.Suggested = append(flags, flag), append(used, c), f
		}
		return c != nil
	}
	isDay := func(c *Column) bool { return c.Content == table.Day }
	switch {
	case add("start", isDay):
		_ = add("end", isDay) || add("duration", Lengths)
		add("type", l.HoldsStates)
		add("asset", Labels)
	case add("time", Numeric):
		add("status", IsStatus)
	}
	return strings.Join(flags, " ")
}

// resolveMapping finds the mapping's columns, all or none. An empty one turns the field off.
func resolveMapping(m settings.ColumnMapping, h *Head) (columns []*Column, found bool) {
	if m.Node.Text == "" {
		return nil, true
	}
	if c := h.Find(m.Node.Text); c != nil {
		return []*Column{c}, true
	}
	for part := range strings.SplitSeq(m.Node.Text, "+") {
		columns = append(columns, h.Find(part))
		if columns[len(columns)-1] == nil {
			return nil, false
		}
	}
	return columns, true
}
