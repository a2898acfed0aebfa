package export

import (
	"crypto/sha256"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	ics "github.com/arran4/golang-ical"

	"github.com/confia-rcm/confia/internal/analysis/plan"
	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/plant/schedule"
	"github.com/confia-rcm/confia/internal/stats"
)

// PlanCSV writes a row for each dated task.
func PlanCSV(w io.Writer, l locale.Locale, p *plan.Plan) error {
	return writeCSV(w, p.Tasks, func(r *record, t plan.DatedTask) {
		if t.Task == nil { // only the header is wanted
			t.Task = &schedule.Task{}
		}
		year, week := t.Date.Std().ISOWeek()
		r.raw("date", t.Date.String())
		r.raw("week", fmt.Sprintf("%d-W%02d", year, week))
		r.count("visit", t.Visit)
		r.text("asset", t.Asset)
		r.text("code", t.Code)
		r.text("task", report.TaskText(l, t.Task))
		r.text("trade", t.Trade)
		r.float("interval_days", locale.Round(t.Days, 9))
		r.flag("stops", t.Stops)
		r.number("duration_hours", stats.Given(t.Duration))
		r.number("labour_hours", stats.Given(t.Labour))
		r.number("cost", stats.Given(t.Cost))
		r.text("spare", t.Spare)
		r.number("quantity", stats.Given(t.Quantity))
		r.flag("strict", t.Strict)
	})
}

// PlanCalendar writes an iCalendar file, with an all-day event for each visit and
// for each warning of an expiry.
func PlanCalendar(w io.Writer, l locale.Locale, name string, p *plan.Plan) error {
	calendar := ics.NewCalendarFor("confia")
	calendar.SetMethod(ics.MethodPublish)
	calendar.SetXWRCalName(oneLine(name))
	// An event keeps its id when the plan is made again, so that a second import
	// moves it and does not repeat it.
	seen := map[string]int{}
	add := func(id string, date clock.Time, summary, description string) {
		seen[id]++
		sum := sha256.Sum256([]byte(name + "\x00" + p.Window.From.String() + "\x00" + id +
			"\x00" + strconv.Itoa(seen[id])))
		e := calendar.AddEvent(fmt.Sprintf("%x@confia", sum[:16]))
		e.SetDtStampTime(p.Window.From.Std())
		e.SetAllDayStartAt(date.Std())
		e.SetAllDayEndAt((date + clock.Day).Std())
		e.SetSummary(oneLine(summary))
		e.SetDescription(description)
		e.SetTimeTransparency(ics.TransparencyTransparent)
	}
	for _, v := range p.Visits {
		var tasks, lines []string
		for _, t := range v.Tasks {
			tasks = append(tasks, report.TaskText(l, t))
			lines = append(lines, oneLine(strings.TrimSuffix(tasks[len(tasks)-1]+" ("+t.Trade+")", " ()")))
		}
		add(v.Asset, v.Date, v.Asset+": "+strings.Join(tasks, "; "), strings.Join(lines, "\n"))
	}
	for _, e := range p.Expiries {
		text := l.T("plan.expires", e.Asset, e.Document, l.Date(e.Date))
		add(e.Asset+"\x00"+e.Document, max(e.Warn, p.Window.From), text, oneLine(text))
	}
	return calendar.SerializeTo(w, ics.WithNewLineWindows)
}

func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
