package pdf

import (
	"fmt"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/text/unicode/norm"

	"github.com/confia-rcm/confia/internal/output/chart"
)

// The page, in points.
const (
	margin   = 42.0
	bodySize = 9.5
	leading  = 1.35
	family   = "sans"
)

var a4 = fpdf.SizeType{Wd: 595.28, Ht: 841.89}

// pages is a PDF being written from the top of each page down. y is the position reached.
type pages struct {
	*fpdf.Fpdf
	y, width, bottom float64
	landscape        bool
}

func newPages() *pages {
	p := &pages{Fpdf: fpdf.New("P", "pt", "A4", "")}
	p.AddUTF8FontFromBytes(family, "", liberationsansregular.TTF)
	p.AddUTF8FontFromBytes(family, "B", liberationsansbold.TTF)
	p.SetAutoPageBreak(false, 0)
	p.SetCatalogSort(true)
	return p
}

// newPage starts a page.
func (p *pages) newPage(landscape bool) {
	orientation, width, height := "P", a4.Wd, a4.Ht
	if landscape {
		orientation, width, height = "L", height, width
	}
	p.AddPageFormat(orientation, a4)
	p.landscape = landscape
	p.width = width - 2*margin
	p.y, p.bottom = margin, height-margin-8
}

// ensureRoom starts a page unless this one has that much room left. It reports whether it did.
func (p *pages) ensureRoom(height float64) bool {
	full := p.y+height > p.bottom && p.y > margin
	if full {
		p.newPage(p.landscape)
	}
	return full
}

// ensureOrientation starts a page unless this one has that orientation.
func (p *pages) ensureOrientation(landscape bool) {
	if p.landscape != landscape {
		p.newPage(landscape)
	}
}

func rgb(c chart.Color) (r, g, b int) {
	n, _ := strconv.ParseInt(strings.TrimPrefix(string(c), "#"), 16, 32) // black, for no colour
	return int(n >> 16), int(n >> 8 & 255), int(n & 255)
}

// font is how a text is set.
type font struct {
	size  float64
	bold  bool
	color chart.Color
}

func (f font) height() float64 { return f.size * leading }

func (p *pages) setFont(f font) {
	style := ""
	if f.bold {
		style = "B"
	}
	p.SetFont(family, style, f.size)
	p.SetTextColor(rgb(f.color))
}

var glyphs = sync.OnceValue(func() *sfnt.Font {
	parsed, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(fmt.Errorf("parsing the embedded font: %w", err))
	}
	return parsed
})

// replaceMissingGlyphs puts a box in place of each letter that the font lacks.
func replaceMissingGlyphs(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r >= ' ' && r < 0x7f || r == '\u00a0':
			return r
		case unicode.IsSpace(r) || unicode.IsControl(r):
			return ' '
		}
		if index, err := glyphs().GlyphIndex(nil, r); err != nil || index == 0 || r > 0xffff {
			return '□'
		}
		return r
	}, norm.NFC.String(text))
}

func (p *pages) textWidth(text string, f font) float64 {
	p.setFont(f)
	return p.GetStringWidth(replaceMissingGlyphs(text))
}

// drawText writes one line, whose top is at y. align is 0 for its start at x, ½ for
// its middle and 1 for its end.
func (p *pages) drawText(x, y float64, text string, f font, align float64) {
	if text != "" {
		p.Text(x-align*p.textWidth(text, f), y+f.size, replaceMissingGlyphs(text))
	}
}

func (p *pages) fillRect(x, y, width, height float64, color chart.Color) {
	p.SetFillColor(rgb(color))
	p.Rect(x, y, width, height, "F")
}

// run is some words in one font.
type run struct {
	text string
	font
}

// wrap breaks runs into lines at their spaces, and inside a word too long for one.
func (p *pages) wrap(width float64, runs ...run) [][]run {
	var lines [][]run
	var line []run
	used := 0.0
	for _, r := range runs {
		space := p.textWidth(" ", r.font)
		words := strings.FieldsFunc(replaceMissingGlyphs(r.text), func(c rune) bool { return c == ' ' })
		for len(words) > 0 {
			word := words[0]
			size := p.textWidth(word, r.font)
			if line != nil && used+size > width {
				lines = append(lines, line)
				line, used = nil, 0
			}
			words = words[1:]
			if size > width+0.5 {
				letters, n := []rune(word), 1
				for n < len(letters) && p.textWidth(string(letters[:n+1]), r.font) <= width {
					n++
				}
				word, size = string(letters[:n]), width
				if n < len(letters) {
					words = append([]string{string(letters[n:])}, words...)
				}
			}
			if n := len(line); n > 0 && line[n-1].font == r.font {
				line[n-1].text += " " + word
			} else {
				line = append(line, run{word, r.font})
			}
			used += size + space
		}
	}
	if line != nil {
		lines = append(lines, line)
	}
	return lines
}

// paragraph writes running text, with a bar of a colour down its side if one is given.
func (p *pages) paragraph(indent float64, bar chart.Color, runs ...run) {
	lines, height := p.wrap(p.width-indent, runs...), runs[0].height()
	p.ensureRoom(float64(min(len(lines), 3)) * height)
	for _, line := range lines {
		p.ensureRoom(height)
		if bar != "" {
			p.fillRect(margin, p.y, 2, height+0.2, bar)
		}
		x := margin + indent
		for _, r := range line {
			p.drawText(x, p.y, r.text, r.font, 0)
			x += p.textWidth(r.text+" ", r.font)
		}
		p.y += height
	}
}

// truncate shortens a text to a width, ending it with an ellipsis.
func (p *pages) truncate(text string, f font, width float64) string {
	const maxLetters = 300 // more than any line holds
	letters := []rune(text)
	letters = letters[:min(len(letters), maxLetters)]
	for len(letters) > 1 && p.textWidth(text, f) > width {
		letters = letters[:len(letters)-1]
		text = string(letters) + "…"
	}
	return text
}
