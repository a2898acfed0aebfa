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
)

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
		identity := []string{name, p.Window.From.String(), id, strconv.Itoa(seen[id])}
		sum := sha256.Sum256([]byte(strings.Join(identity, "\x00")))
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
			task := report.TaskText(l, t)
			tasks = append(tasks, task)
			if t.Trade != "" {
				task += " (" + t.Trade + ")"
			}
			lines = append(lines, oneLine(task))
		}
		add(v.Asset, v.Date, v.Asset+": "+strings.Join(tasks, "; "), strings.Join(lines, "\n"))
	}
	for _, e := range p.Expiries {
		text := l.T("plan.expires", e.Asset, e.Document, l.Date(e.Date))
		add(e.Asset+"\x00"+e.Document, max(e.Warn, p.Window.From), text, oneLine(text))
	}
	if err := calendar.SerializeTo(w, ics.WithNewLineWindows); err != nil {
		return fmt.Errorf("writing iCalendar: %w", err)
	}
	return nil
}

func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
