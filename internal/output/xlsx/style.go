package xlsx

import (
	"github.com/xuri/excelize/v2"

	"github.com/confia-rcm/confia/internal/output/chart"
)

// cellStyle is a cell's font, fill, borders and number format.
type cellStyle struct {
	size          float64
	bold, wrap    bool
	color, fill   chart.Color
	format, align string
	ruled, boxed  bool
}

const (
	dateFormat = "yyyy-mm-dd"
	inputFill  = "#fff8e1"
)

var (
	titleStyle   = cellStyle{size: 16, bold: true}
	headingStyle = cellStyle{size: 13, bold: true, color: chart.Accent}
	headerStyle  = cellStyle{bold: true, wrap: true, color: chart.White, fill: chart.Accent}
	remarkStyle  = cellStyle{size: 9.5, wrap: true, color: chart.Muted}
)

func (b *book) styleID(l cellStyle) int {
	if id, has := b.styles[l]; has {
		return id
	}
	s := &excelize.Style{
		Font:      &excelize.Font{Family: "Calibri", Size: 11, Bold: l.bold, Color: string(chart.Ink)},
		Alignment: &excelize.Alignment{Horizontal: l.align, Vertical: "top", WrapText: l.wrap},
	}
	if l.align == "right" {
		s.Alignment.Indent = 1
	}
	if l.size > 0 {
		s.Font.Size = l.size
	}
	if l.color != "" {
		s.Font.Color = string(l.color)
	}
	if l.fill != "" {
		s.Fill = solidFill(l.fill)
	}
	if l.format != "" {
		s.CustomNumFmt = &l.format
	}
	for _, side := range []string{"bottom", "left", "right"} {
		if l.boxed || l.ruled && side == "bottom" {
			s.Border = append(s.Border, excelize.Border{Type: side, Color: string(chart.Grid), Style: 1})
		}
	}
	id, err := b.file.NewStyle(s)
	b.check(err)
	b.styles[l] = id
	return id
}

func solidFill(color chart.Color) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{string(color)}}
}
