package render

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/jedib0t/go-pretty/v6/table"
	"github.com/jedib0t/go-pretty/v6/text"

	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/output/view"
)

const textWidth = 100

// Text writes a document for a terminal: its sentences and tables, without the
// charts or what is folded away.
func Text(w io.Writer, d *view.Document) error {
	var parts []string
	if d.Title != "" {
		parts = append(parts, wrap(strings.TrimSuffix(d.Title+" · "+d.Subtitle, " · "), "", ""))
	}
	for _, s := range d.Sections {
		parts = append(parts, sectionText(s)...)
	}
	if len(parts) == 0 {
		return nil
	}
	content := strings.ReplaceAll(strings.Join(parts, "\n\n"), locale.Space, " ")
	if _, err := io.WriteString(w, content+"\n"); err != nil {
		return fmt.Errorf("writing text: %w", err)
	}
	return nil
}

func sectionText(s *view.Section) []string {
	if s.Folded {
		return nil
	}
	var parts []string
	for _, b := range s.Blocks {
		switch b := b.(type) {
		case view.Paragraph:
			parts = append(parts, wrap(string(b), "", ""))
		case view.Remark:
			parts = append(parts, wrap(string(b), "", ""))
		case view.Statements:
			parts = append(parts, statementsText(b))
		case view.Figures:
			t := &view.Table{}
			for _, f := range b {
				t.Add(view.Cell{Text: f.Label}, view.Cell{Text: f.Value, Kind: view.Number}, view.Cell{Text: f.Note})
			}
			parts = append(parts, tableText(t))
		case *view.Table:
			if b.Calendar == nil { // a calendar is too wide
				parts = append(parts, tableText(b))
			}
		}
	}
	for _, inner := range s.Sections {
		parts = append(parts, sectionText(inner)...)
	}
	if title := stripControls(strings.TrimSpace(s.Title + "  " + s.Aside)); title != "" && len(parts) > 0 {
		parts[0] = title + "\n" + strings.Repeat("─", min(text.StringWidth(title), textWidth)) + "\n" + parts[0]
	}
	return parts
}

func statementsText(statements view.Statements) string {
	var lines []string
	for _, s := range statements {
		bullet := "- "
		if s.Tone == view.Bad || s.Tone == view.Caution {
			bullet = "! "
		}
		lines = append(lines, wrap(s.Lead+" "+s.Text, bullet, "  "))
		for _, item := range s.Items {
			lines = append(lines, wrap(item, "    ", "      "))
		}
		// What follows a remedy's first line is there to be pasted, so it stays whole.
		sentence, paste, more := strings.Cut(s.Remedy, "\n")
		if s.Remedy != "" {
			lines = append(lines, wrap(sentence, "  → ", "    "))
			if more {
				for line := range strings.SplitSeq(paste, "\n") {
					lines = append(lines, stripControls(line))
				}
			}
		}
	}
	return strings.Join(lines, "\n")
}

// stripControls keeps a user's text from moving the cursor or changing colours.
func stripControls(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, s)
}

// wrap breaks text at spaces to fit textWidth. The first line starts with first, and the others with rest.
func wrap(s, first, rest string) string {
	var b strings.Builder
	b.WriteString(first)
	column, start := text.StringWidth(first), true
	for word := range strings.FieldsFuncSeq(stripControls(s), func(r rune) bool { return r == ' ' }) {
		width := text.StringWidth(word)
		switch {
		case start:
			column, start = column+width, false
		case column+1+width > textWidth:
			b.WriteString("\n" + rest)
			column = len(rest) + width
		default:
			b.WriteString(" ")
			column += 1 + width
		}
		b.WriteString(word)
	}
	return b.String()
}

func tableText(t *view.Table) string {
	w := table.NewWriter()
	style := table.StyleLight
	style.Options = table.Options{SeparateHeader: true}
	style.Format.Header = text.FormatDefault
	w.SetStyle(style)
	w.SuppressTrailingSpaces()
	configs := make([]table.ColumnConfig, len(t.Rows[0]))
	for i := range configs {
		configs[i] = table.ColumnConfig{
			Number: i + 1, VAlignHeader: text.VAlignBottom, WidthMax: 60, WidthMaxEnforcer: text.WrapSoft,
		}
		if t.Numeric(i) {
			configs[i].Align, configs[i].AlignHeader = text.AlignRight, text.AlignRight
		}
	}
	w.SetColumnConfigs(configs)
	widths := make([]int, len(configs))
	for _, cells := range t.Rows {
		row := make(table.Row, len(cells))
		for i, c := range cells {
			row[i] = stripControls(c.Text)
			widths[i] = max(widths[i], text.StringWidth(c.Text))
		}
		w.AppendRow(row)
	}
	if len(t.Headers) > 0 {
		header := make(table.Row, len(t.Headers))
		for i, h := range t.Headers {
			header[i] = wrapHeader(stripControls(h), max(widths[i], 9))
		}
		w.AppendHeader(header)
	}
	return strings.TrimPrefix(stripControls(t.Title)+"\n", "\n") + w.Render()
}

// wrapHeader breaks a header into lines, so that it does not widen its column.
func wrapHeader(header string, width int) string {
	var lines []string
	for word := range strings.FieldsFuncSeq(header, func(r rune) bool { return r == ' ' }) {
		if n := len(lines) - 1; n >= 0 && text.StringWidth(lines[n]+" "+word) <= width {
			lines[n] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n")
}
