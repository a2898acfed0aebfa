package chart

import (
	"math"
	"slices"
)

// AxisKind is what an axis measures.
type AxisKind uint8

// The kinds.
const (
	OtherScale AxisKind = iota // dates or a probability paper, which a spreadsheet cannot draw
	LinearScale
	LogScale
	CategoryScale
)

// Data is the values behind a plot, for a format that draws its own charts.
type Data struct {
	X, Y   Axis
	Series []Series
}

// Series is a Line, Dots, or Boxes that are bars. A bar's X is the index of its
// name, and its Y its length, whichever way it runs.
type Series struct {
	Name   string
	Kind   Kind
	Color  Color
	Dashed bool
	Points []Point
}

func newData(x, y Axis) *Data {
	if x.Kind == OtherScale || x.Kind == LogScale || y.Kind == OtherScale ||
		x.Kind == CategoryScale && y.Kind == CategoryScale {
		return nil
	}
	return &Data{X: x, Y: y}
}

func (d *Data) add(s Series) {
	if d == nil {
		return
	}
	s.Points = slices.DeleteFunc(slices.Clone(s.Points), func(p Point) bool { return !p.finite() })
	if i := d.find(s.Kind, s.Color, s.Dashed); i >= 0 && s.Kind != Line {
		d.Series[i].Points = append(d.Series[i].Points, s.Points...)
	} else if len(s.Points) > 0 {
		d.Series = append(d.Series, s)
	}
}

func (d *Data) find(kind Kind, color Color, dashed bool) int {
	return slices.IndexFunc(d.Series, func(s Series) bool {
		return s.Kind == kind && s.Color == color && s.Dashed == dashed
	})
}

// addBars records boxes as bars. It returns false if the plot has no category axis for them to stand on.
func (d *Data) addBars(corners []Point, color Color) bool {
	if d == nil || d.X.Kind != CategoryScale && d.Y.Kind != CategoryScale {
		return false
	}
	for pair := range slices.Chunk(corners, 2) {
		a, b := pair[0], pair[1]
		if d.Y.Kind == CategoryScale {
			a, b = Point{a.Y, a.X}, Point{b.Y, b.X}
		}
		d.add(Series{Kind: Boxes, Color: color, Points: []Point{{math.Round((a.X + b.X) / 2), b.Y - a.Y}}})
	}
	return true
}

// nameSeries gives a legend entry's text to the series that is drawn like it.
func (d *Data) nameSeries(k LegendEntry) {
	if d == nil {
		return
	}
	if i := d.find(k.Kind, k.Color, k.Dashed); i >= 0 {
		d.Series[i].Name = k.Text
	}
}
