package pdf

import (
	"slices"

	"codeberg.org/go-pdf/fpdf"

	"github.com/confia-rcm/confia/internal/output/chart"
	"github.com/confia-rcm/confia/internal/output/view"
)

// charts sets narrow charts two to a line.
func (w *writer) charts(all view.Charts) {
	for len(all) > 0 {
		n := 1
		if len(all) > 1 && all[0].Width < chart.FullWidth && all[1].Width < chart.FullWidth {
			n = 2
		}
		w.chartLine(all[:n])
		all = all[n:]
	}
}

// chartLine draws charts side by side, each between its title and its caption.
func (w *writer) chartLine(line view.Charts) {
	const maxHeight, captionLeading = 600, 9.5 // points
	scale := (a4.Wd - 2*margin) / chart.FullWidth
	titles := make([][][]run, len(line))
	captions := make([][][]run, len(line))
	var titleHeight, height float64
	for i, c := range line {
		titles[i] = w.wrap(c.Width*scale, run{c.Title, caption})
		captions[i] = w.wrap(c.Width*scale, run{c.Caption, font{7, false, chart.Muted}})
		titleHeight = max(titleHeight, float64(len(titles[i]))*caption.height())
		height = max(height, min(c.Height*scale, maxHeight)+captionLeading*float64(len(captions[i])))
	}
	stayLandscape := w.landscape && len(w.pendingHeadings) == 0 && w.y+titleHeight+height < w.bottom
	w.beginBlock(titleHeight+height, stayLandscape)
	for i, c := range line {
		x := margin + float64(i)*(chart.FullWidth-chart.HalfWidth)*scale
		chartScale := min(scale, maxHeight/c.Height)
		for k, text := range titles[i] {
			w.drawText(x, w.y+float64(k)*caption.height(), text[0].text, text[0].font, 0)
		}
		w.drawChart(c, x, w.y+titleHeight, chartScale)
		for k, text := range captions[i] {
			w.drawText(x, w.y+titleHeight+c.Height*chartScale+captionLeading*float64(k), text[0].text, text[0].font, 0)
		}
	}
	w.y += titleHeight + height + 8
}

var alignments = map[chart.Anchor]float64{chart.Middle: 0.5, chart.End: 1}

func (w *writer) drawChart(c *chart.Chart, left, top, scale float64) {
	w.SetLineJoinStyle("round")
	for _, s := range c.Shapes {
		points := make([]fpdf.PointType, len(s.Points))
		for i, p := range s.Points {
			points[i] = fpdf.PointType{X: left + p.X*scale, Y: top + p.Y*scale}
		}
		if len(points) == 0 {
			continue
		}
		w.SetFillColor(rgb(s.Color))
		switch s.Kind {
		case chart.Line:
			w.stroke(points, s, scale)
		case chart.Polygon:
			w.Polygon(points, "F")
		case chart.Boxes:
			for pair := range slices.Chunk(points, 2) {
				w.Rect(pair[0].X, pair[0].Y, pair[1].X-pair[0].X, pair[1].Y-pair[0].Y, "F")
			}
		case chart.Dots:
			for _, p := range points {
				w.Circle(p.X, p.Y, s.Size*scale, "F")
			}
		case chart.Label:
			f, at := font{s.Size * scale, s.Bold, s.Color}, points[0]
			w.setFont(f)
			if s.Vertical {
				w.TransformBegin()
				w.TransformRotate(90, at.X, at.Y)
			}
			w.drawText(at.X, at.Y-f.size, s.Text, f, alignments[s.Anchor])
			if s.Vertical {
				w.TransformEnd()
			}
		}
	}
}

func (w *writer) stroke(points []fpdf.PointType, s chart.Shape, scale float64) {
	w.SetDrawColor(rgb(s.Color))
	w.SetLineWidth(s.Size * scale)
	if s.Dashed {
		w.SetDashPattern([]float64{5 * scale, 4 * scale}, 0)
		defer w.SetDashPattern(nil, 0)
	}
	w.MoveTo(points[0].X, points[0].Y)
	for _, p := range points[1:] {
		w.LineTo(p.X, p.Y)
	}
	w.DrawPath("D")
}
