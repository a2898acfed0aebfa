package ingest

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/plant/asset"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/study"
)

// status is what a text of a status column says.
type status string

const (
	failure      status = "failure"
	suspension   status = "suspension"
	leftCensored status = "left"
	yes          status = "yes"
	no           status = "no"
)

// isStatus accepts a column that has known statuses only, and not just the
// failures that a log would have.
func isStatus(c *column) bool {
	is := func(wanted ...status) func(table.Cell) bool {
		return func(cell table.Cell) bool { return slices.Contains(wanted, known().statuses[codeKey(cell.Text)]) }
	}
	return c.share(is(failure, suspension, leftCensored, yes, no)) >= 0.8 && c.share(func(cell table.Cell) bool {
		_, isState := known().states[codeKey(cell.Text)]
		return is(suspension, yes, no)(cell) && (!isState || strings.HasPrefix(codeKey(cell.Text), "susp")) ||
			is(suspension)(cell) && c.means("status") && !strings.HasPrefix(codeKey(cell.Text), "prev")
	}) > 0
}

// lifeReading reads life data.
type lifeReading struct {
	*reading
	time, from, to, entry, count *column
	sides                        []side
	failures, suspensions        *column // how many of each there were at the row's age
	status, component, mode      *column
	class                        *column
	groups                       []*column
	unit                         clock.Unit
	yesMeans, noMeans            status
	names                        asset.Names // of the groups

	// The lives in the order read, their rows, and whose they are.
	lives   life.Sample
	origins []study.LifeRow
	runs    []lifeRun
}

// lifeRow is one of the lives of a row.
type lifeRow struct {
	life.Life
	source *column
}

// lifeRun is some lives in a row that are of one group.
type lifeRun struct {
	group    int32
	source   *column
	class    string
	from, to int
}

func (r *reading) readLives() error {
	room := min(r.table.Rows, 1<<20)
	l := &lifeReading{reading: r, lives: make(life.Sample, 0, room), origins: make([]study.LifeRow, 0, room)}
	l.bindTimes()
	if err := r.need(l.time, "time"); err != nil {
		return err
	}
	l.to, l.entry, l.count = r.take(lengths, "to"), r.take(lengths, "entry"), r.take(counts, "count")
	l.unit = r.unitFor(l.time)
	l.bindStatus()
	for _, f := range []field{"group", "asset", "component"} {
		if l.groups == nil {
			l.groups = r.takeAll(f)
		}
	}
	l.component, l.mode, l.class = r.take(anything, "component"), r.take(anything, "mode"),
		r.take(labels, "class", "kind")
	if err := r.each(l.readRow); err != nil {
		return err
	}
	l.finish()
	return nil
}

// bindStatus finds the status column, and what ones and zeros mean in it.
func (l *lifeReading) bindStatus() {
	fields := []field{"status", "censored", "failed", "failures", "type"}
	l.status = l.take(isStatus, fields...)
	if l.status == nil {
		l.status = l.take(func(c *column) bool {
			return len(c.sample) > 0 && !c.means("kind") || l.coded(c)
		}, fields[:3]...)
	}
	if _, named := l.given["status"]; l.status == nil && !named {
		// F and S mean the same under any header.
		_, l.status = l.suggest("status", func(c *column) bool { return isStatus(c) && !isFlag(c) })
		if l.status != nil {
			l.status.field = "status"
		}
	}
	if l.status == nil {
		return
	}
	words := strings.Join(table.Words(l.status.header), " ")
	l.yesMeans, l.noMeans = failure, suspension
	switch {
	case slices.Contains(l.given["failed"], l.status):
	case slices.Contains(l.given["censored"], l.status), l.status.means("censored"),
		strings.Contains(words, "censor"), strings.Contains(words, "censur"):
		l.yesMeans, l.noMeans = suspension, failure
	case !l.status.means("failed") && !l.status.means("failures") && isFlag(l.status) &&
		len(l.settings.Codes) == 0 && l.status.sample[0].Content() == table.Amount:
		l.note(finding.Finding{Code: finding.StatusAssumed, Column: l.status.name()})
	case !l.status.means("failed") && !l.status.means("failures") && l.status.content != table.Amount:
		l.yesMeans, l.noMeans = "", "" // a yes to no question
	}
}

func (l *lifeReading) learn(c *code) {
	c.status = known().statuses[codeKey(c.Text)]
	// Beside N, S is "sí"; and beside X, a blank is a no.
	answers := isFlag(l.status) && (l.status.distinct() > 1 || !strings.EqualFold(l.status.sample[0].Text, "s"))
	if answers && c.Text == "" && l.status.distinct() == 1 && flagOf(l.status.sample[0].Text) == yes {
		c.status = no
	} else if answers {
		c.status = flagOf(c.Text)
	}
	switch c.status {
	case yes:
		c.status = l.yesMeans
	case no:
		c.status = l.noMeans
	}
	state, given := l.settings.userState(c.Text)
	if !given && c.status == "" {
		state, given = l.settings.Codes["*"]
	}
	if given {
		c.status = suspension
		if state.Failed() {
			c.status = failure
		}
	}
	c.Meaning = string(c.status)
}

func (l *lifeReading) readStatus() status {
	if state, ruled := l.ruledState(); ruled && state.Failed() {
		return failure
	} else if ruled {
		return suspension
	}
	if l.status == nil {
		return ""
	}
	c := l.codes.get(l.cell(l.status).Text, l.row.Number, l.learn)
	if c.status == "" && l.text(l.status) == "" {
		c.Rows = 0
		if l.to == nil {
			l.reject(finding.MissingValue, l.status)
		}
	}
	return c.status
}

func (l *lifeReading) readRow() {
	if l.form == nil && l.labelledTotal() {
		l.reject(finding.TotalRow, nil)
		return
	}
	var room [2]lifeRow
	rows := l.readAll(room[:0])
	if l.rejected {
		return
	}
	group := l.name
	if l.groups != nil {
		group = l.joined(l.groups)
		if group == "" {
			l.reject(finding.MissingAsset, l.groups[0])
			return
		}
	}
	for _, row := range rows {
		run := lifeRun{l.names.Add(group), row.source, l.loader.label(l.text(l.class)), len(l.lives), len(l.lives) + 1}
		if n := len(l.runs) - 1; n >= 0 && l.runs[n].group == run.group &&
			l.runs[n].source == run.source && l.runs[n].class == run.class {
			l.runs[n].to++
		} else {
			l.runs = append(l.runs, run)
		}
		l.lives = append(l.lives, row.Life)
		l.origins = append(l.origins, study.LifeRow{
			Source:    &l.table.Source,
			Row:       l.row.Number,
			Component: l.loader.label(l.text(l.component)),
			Mode:      l.loader.label(l.text(l.mode)),
		})
	}
}

func (l *lifeReading) readLife() life.Life {
	from, hasFrom := l.length(l.time, l.unit)
	to, hasTo := 0.0, false
	if text := table.Fold(l.text(l.to)); text != "inf" && text != "∞" && text != "*" {
		to, hasTo = l.length(l.to, l.unit)
	}
	switch earlier, hasEarlier := l.length(l.from, l.unit); {
	case l.from == nil:
	case !hasFrom:
		from, hasFrom = earlier, hasEarlier
	case l.to != nil: // the time is exact
		to, hasTo = from, true
	case hasEarlier: // found failed at that time, and sound at the one before
		from, to, hasTo = earlier, from, true
	}
	if !hasFrom && !hasTo {
		l.reject(finding.MissingValue, l.time)
	}
	if l.rejected {
		return life.Life{}
	}
	one := life.Life{From: from, To: to, Count: 1}
	switch s := l.readStatus(); {
	case s == suspension, !hasTo && l.to != nil && s == "":
		one.From, one.To = max(from, to), math.Inf(1)
	case s == leftCensored:
		one.From, one.To = 0, max(from, to)
	case !hasTo:
		one.To = from
	}
	if n, given := l.reading.count(l.count); given {
		one.Count = float64(n)
		if n == 0 {
			l.reject(finding.NotData, nil)
		}
	}
	one.Entry, _ = l.length(l.entry, l.unit)
	switch {
	case one.Last() == 0:
		l.reject(finding.ZeroTime, l.time)
	case one.To < one.From, one.Entry >= one.Last(), one.Entry > one.From && one.From > 0:
		l.reject(finding.BadInterval, nil)
	}
	one.From = max(one.From, one.Entry)
	return one
}

// dropTotal leaves out a last row that is the sum of the others, since in a
// bare column of numbers nothing else marks it.
func (l *lifeReading) dropTotal() {
	n, sum := len(l.lives)-1, 0.0
	if n < 3 || l.form != nil || l.groups != nil || l.status != nil || l.sides != nil || l.suspensions != nil {
		return
	}
	for _, row := range l.lives[:n] {
		sum += row.From
	}
	if last := l.lives[n]; math.Abs(last.From-sum) < 1e-9*sum {
		l.note(finding.Finding{Code: finding.TotalAssumed, Row: l.origins[n].Row})
		l.lives, l.origins = l.lives[:n], l.origins[:n]
		l.runs[len(l.runs)-1].to--
	}
}

func (l *lifeReading) finish() {
	l.dropTotal()
	l.codes.dropUnused()
	l.loader.unknown = append(l.loader.unknown, l.codes.unknown(finding.UnknownStatus, l.table.Source, l.status)...)
	if l.status == nil && l.to == nil && !slices.ContainsFunc(l.columns, func(c *column) bool {
		return c.field == "suspensions"
	}) {
		f := finding.Finding{Code: finding.NoStatus}
		if flag, c := l.suggest("status", func(c *column) bool {
			return c.distinct() <= 2 && len(c.sample) > 2
		}); c != nil && c.distinct() == 2 {
			f.Code, f.Other = finding.AllFailures, flag
		}
		l.note(f)
	}
	byAsset := l.groups != nil && l.groups[0].field == "asset" && !l.groups[0].claimed
	// One life each: the column numbers the items of one population.
	pooled := byAsset && l.names.Len() == l.rowsUsed() && l.names.Len() > 2
	if pooled {
		l.note(finding.Finding{Code: finding.LivesPooled, Column: l.groups[0].name()})
	} else if byAsset && l.sides == nil && l.rising() {
		l.note(finding.Finding{Code: finding.LivesAssumed, Column: l.time.name()})
	}
	type key struct {
		group  int32
		source *column
	}
	groups := map[key]*study.LifeGroup{}
	for _, run := range l.runs {
		g := groups[key{run.group, run.source}]
		if g == nil {
			name := l.names.Name(run.group)
			if pooled {
				name = l.name
			}
			g = l.loader.lifeGroup(name, run.source)
			groups[key{run.group, run.source}] = g
		}
		lives, origins := slices.Clip(l.lives[run.from:run.to]), slices.Clip(l.origins[run.from:run.to])
		g.Class = cmp.Or(g.Class, run.class)
		if g.Sample == nil { // most groups are one run, and need no copy
			g.Sample, g.Rows = lives, origins
		} else {
			g.Sample, g.Rows = append(g.Sample, lives...), append(g.Rows, origins...)
		}
	}
}

// rising reports whether each asset's times only grow, as a meter's would.
func (l *lifeReading) rising() bool {
	last := make([]float64, l.names.Len())
	for _, run := range l.runs {
		for _, one := range l.lives[run.from:run.to] {
			if one.From < last[run.group] {
				return false
			}
			last[run.group] = one.From
		}
	}
	return len(l.lives) >= len(last)+3
}

func (l *lifeReading) rowsUsed() int {
	n := 0
	for i, row := range l.origins {
		if i == 0 || row.Row != l.origins[i-1].Row {
			n++
		}
	}
	return n
}

// lifeGroup returns the group of that name, unit and series, which several
// tables may fill.
func (ld *loader) lifeGroup(name string, times *column) *study.LifeGroup {
	series := cmp.Or(known().series[codeKey(name)], seriesOf(times))
	key := asset.Key(name) + "\x00" + string(times.unit) + "\x00" + string(cmp.Or(series, history.BetweenFailures))
	g := ld.lifeGroups[key]
	if g == nil {
		g = &study.LifeGroup{Name: name, Unit: times.unit, Series: series}
		ld.lifeGroups[key], ld.study.Lives = g, append(ld.study.Lives, g)
	}
	return g
}

// label returns the first spelling that was met of a name.
func (ld *loader) label(text string) string {
	if text == "" {
		return ""
	}
	id := ld.labels.Add(text)
	if int(id) == len(ld.labelNames) {
		ld.labelNames = append(ld.labelNames, ld.labels.Name(id))
	}
	return ld.labelNames[id]
}
