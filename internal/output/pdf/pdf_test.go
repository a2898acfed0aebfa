package pdf

import (
	"bytes"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/confia-rcm/confia/internal/output/chart"
	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/testkit"
)

// All documents here are made up.

func document(sections ...*view.Section) *view.Document {
	return &view.Document{Locale: locale.English, Title: "Mill", Sections: sections}
}

func section(title string, blocks ...view.Block) *view.Section {
	return (&view.Section{Title: title}).Add(blocks...)
}

// pumps returns a table of assets named pump1, pump2 and so on.
func pumps(rows int) *view.Table {
	table := &view.Table{Headers: []string{"Equipment"}}
	for i := range rows {
		table.Add(view.Cell{Text: "pump" + strconv.Itoa(i+1)})
	}
	return table
}

func written(t *testing.T, d *view.Document) []byte {
	t.Helper()
	var b bytes.Buffer
	testkit.Must(t, Write(&b, d))
	return b.Bytes()
}

// pageTexts returns the words of each page as Poppler reads them, with one space between words.
func pageTexts(t *testing.T, d *view.Document) []string {
	t.Helper()
	testkit.Program(t, "pdftotext")
	cmd := exec.CommandContext(t.Context(), "pdftotext", "-layout", "-", "-")
	cmd.Stdin = bytes.NewReader(written(t, d))
	var texts []string
	for page := range strings.SplitSeq(strings.TrimSuffix(string(testkit.OK(cmd.Output())), "\f"), "\f") {
		texts = append(texts, strings.Join(strings.Fields(page), " "))
	}
	return texts
}

func contains(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in %q", want, text)
		}
	}
}

func TestALongTableRepeatsItsHeaderAndLosesNoRow(t *testing.T) {
	texts := pageTexts(t, document(section("Assets", pumps(150))))
	testkit.Equal(t, "several pages", len(texts) > 2, true)
	for i, text := range texts {
		contains(t, text, "Equipment pump", fmt.Sprintf("Page %d of %d", i+1, len(texts)))
	}
	testkit.Equal(t, "rows", strings.Count(strings.Join(texts, " "), "pump"), 150)
}

func TestTheContentsGiveTheRightPages(t *testing.T) {
	texts := pageTexts(t, document(section("Assets", pumps(150)), section("Budget", view.Paragraph("Nothing."))))
	page := 1 + slices.IndexFunc(texts, func(text string) bool { return strings.Contains(text, "Budget Nothing.") })
	testkit.Equal(t, "after the table", page > 2, true)
	contains(t, texts[0], "Contents Assets 1 Budget "+strconv.Itoa(page))
}

func TestFoldedSectionsAreLeftOutUnlessTheyAreSubjects(t *testing.T) {
	detail := section("Detail", view.Paragraph("Hidden."))
	detail.Folded = true
	asset := section("P1", view.Paragraph("Shown."))
	asset.Folded, asset.Subject = true, true
	testkit.Equal(t, "the page", pageTexts(t, document(detail, asset))[0], "Mill P1 Shown. Mill Page 1 of 1")
}

func TestLettersThatTheFontLacksBecomeBoxes(t *testing.T) {
	d := document(section("", view.Paragraph("Gru\u0301a\x00β 泵 🙂")))
	d.Locale = locale.Spanish
	contains(t, pageTexts(t, d)[0], "Grúa β □ □", "Página 1 de 1")
}

// newWriter returns a writer at the top of a portrait page.
func newWriter() *writer {
	w := &writer{pages: newPages(), Document: document()}
	w.newPage(false)
	return w
}

func TestAHeadingIsNotLeftAloneAtTheFootOfAPage(t *testing.T) {
	w := newWriter()
	w.y = w.bottom - 1.5*headings[0].height()
	w.section(section("Budget", view.Paragraph("Nothing.")), 0)
	testkit.Equal(t, "the heading's page", w.entries[0].page, 2)
}

func TestOnlyWideTablesAndCalendarsTurnThePage(t *testing.T) {
	wide := &view.Table{
		Headers: slices.Repeat([]string{"Availability"}, 20),
		Rows:    [][]view.Cell{make([]view.Cell, 20)},
	}
	calendar := &view.Table{
		Headers:  []string{"Asset", "1"},
		Rows:     [][]view.Cell{{{Text: "P1"}, {Text: "■", Tone: view.Caution}}},
		Calendar: &view.Calendar{Months: []view.Month{{Name: "Jan", Weeks: 1}}},
	}
	w := newWriter()
	for _, step := range []struct {
		name      string
		block     view.Block
		landscape bool
	}{
		{"a narrow table", pumps(2), false},
		{"a wide table", wide, true},
		{"the remark below it", view.Remark("Made up."), true},
		{"statements", view.Statements{{Lead: "Start here."}}, false},
		{"a calendar", calendar, true},
		{"figures", view.Figures{{Label: "MTBF", Value: "120"}}, false},
	} {
		w.block(step.block)
		testkit.Equal(t, step.name+" in landscape", w.landscape, step.landscape)
	}
}

func TestAWordLongerThanALineIsBrokenAndKept(t *testing.T) {
	w := newWriter()
	word := strings.Repeat("ñW", 60)
	var joined strings.Builder
	for _, line := range w.wrap(100, run{word, body}) {
		testkit.Equal(t, line[0].text+" fits", w.textWidth(line[0].text, body) <= 100, true)
		joined.WriteString(line[0].text)
	}
	testkit.Equal(t, "the lines together", joined.String(), word)
}

func TestAHugeCellIsCutToFitOnePage(t *testing.T) {
	w := newWriter()
	r := w.layOutRow([]view.Cell{{Text: strings.Repeat("note ", 5000)}}, []float64{60}, body)
	lines := r.cells[0]
	testkit.Equal(t, "fits", r.height < w.bottom-margin, true)
	testkit.Equal(t, "the last line", lines[len(lines)-1][0].text, "…")
}

func TestTheSameDocumentGivesTheSameBytes(t *testing.T) {
	label := func(float64) string { return "0" }
	axis := chart.Linear("Age", 0, 10, 0, label)
	p := chart.NewPlot("Reliability", chart.HalfWidth, 200, 0, axis, axis)
	p.Line([]chart.Point{{Y: 10}, {X: 10}}, chart.Accent, true)
	d := document(section("Assets", pumps(3), view.Charts{p.Chart}))
	first := written(t, d)
	testkit.Equal(t, "a PDF", bytes.HasPrefix(first, []byte("%PDF")), true)
	testkit.Equal(t, "equal", bytes.Equal(first, written(t, d)), true)
}
