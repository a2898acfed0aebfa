package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/analysis/system"
	"github.com/confia-rcm/confia/internal/output/chart"
	"github.com/confia-rcm/confia/internal/stats"
	"github.com/confia-rcm/confia/internal/stats/rbd"
)

// The dimensions and limits of a block diagram.
const (
	boxWidth, boxHeight = 104.0, 36.0
	wire, rowGap        = 16.0, 10.0
	labelHeight         = 18.0
	maxSideBySide       = 8  // the rest of a group's members share one box
	maxBoxes            = 60 // deeper groups then become one box each
	maxInSeries         = 28
)

// shareColors run from a block that hardly matters to one that causes most downtime.
var shareColors = []struct {
	below float64
	color chart.Color
}{{0.02, "#eef2f6"}, {0.1, "#fbe9bd"}, {0.3, "#f5c47f"}, {2, "#ea9560"}}

// diagramNode is a box, or a group of nodes in series or in parallel.
type diagramNode struct {
	label         string
	share         stats.Number
	members       []*diagramNode
	inSeries      bool
	width, height float64
	boxes         int
}

// drawing lays a diagram out.
type drawing struct {
	writer
	shares shares
	chart  *chart.Chart
	budget int // how many more boxes may be laid out
}

func (w writer) diagram(r *system.System) *chart.Chart {
	d := &drawing{
		writer: w,
		shares: sharesOf(r),
		chart:  &chart.Chart{Title: w.T("system.diagram"), Width: chart.FullWidth},
	}
	// The deepest picture that still fits.
	var lines []*diagramNode
	for depth := 1; depth <= 8; depth++ {
		d.budget = 4 * maxBoxes
		top := d.layOut(r.Design.Top, depth, true)
		wrapped := wrapSeries(top)
		tooWide := slices.ContainsFunc(wrapped, func(p *diagramNode) bool { return p.width > chart.FullWidth-4*wire })
		if depth > 1 && (top.boxes > maxBoxes || tooWide) {
			break
		}
		lines = wrapped
	}
	y := 6.0
	for i, line := range lines {
		middle, left := y+line.height/2, 2*wire
		d.draw(line, left, middle)
		d.drawWire(chart.Point{X: wire / 2, Y: middle}, chart.Point{X: left, Y: middle})
		end := chart.Point{X: left + line.width + wire, Y: middle}
		d.drawWire(chart.Point{X: left + line.width, Y: middle}, end)
		y += line.height + 2*rowGap
		if i+1 < len(lines) {
			d.drawWire(end, chart.Point{X: end.X, Y: y - rowGap}, chart.Point{X: wire / 2, Y: y - rowGap},
				chart.Point{X: wire / 2, Y: y + lines[i+1].height/2})
		}
	}
	d.chart.Height = y - rowGap
	if len(r.Importance) > 0 && r.Importance[0].Share.Defined() {
		d.legend(r)
	}
	return d.chart
}

func (d *drawing) legend(r *system.System) {
	var keys []chart.LegendEntry
	for i, band := range shareColors {
		label := "< " + d.Level(band.below)
		if band.below > 1 {
			label = "≥ " + d.Level(shareColors[i-1].below)
		}
		keys = append(keys, chart.LegendEntry{Text: label, Kind: chart.Boxes, Color: band.color})
	}
	d.chart.Legend(keys...)
	d.chart.Caption = d.T("system.diagram.about")
	if r.ImportanceAt.Defined() {
		d.chart.Caption = d.T("system.diagram.about_failure")
	}
}

// shares is each block's part of the system's downtime.
type shares map[*rbd.Node]stats.Number

func sharesOf(r *system.System) shares {
	all := shares{}
	for _, each := range r.Importance {
		blocks := each.Node.Blocks()
		for _, n := range blocks {
			all[n] = each.Share / stats.Number(len(blocks))
		}
	}
	return all
}

// sum adds up the shares of the blocks within some nodes.
func (s shares) sum(nodes ...*rbd.Node) stats.Number {
	if len(s) == 0 {
		return stats.Undefined()
	}
	var sum stats.Number
	for _, b := range (&rbd.Node{Of: nodes}).Blocks() {
		sum += s[b]
	}
	return sum
}

func (d *drawing) box(label string, nodes ...*rbd.Node) *diagramNode {
	d.budget--
	return &diagramNode{label: label, share: d.shares.sum(nodes...), width: boxWidth, height: boxHeight, boxes: 1}
}

func (d *drawing) layOut(n *rbd.Node, depth int, top bool) *diagramNode {
	if n.Block != nil {
		return d.box(n.Name, n)
	}
	if depth == 0 || d.budget < 0 {
		return d.box(cmp.Or(n.Name, d.T("system.n_blocks", d.Int(len(n.Blocks())))), n)
	}
	p := &diagramNode{inSeries: !n.AddsCapacity, label: d.groupLabel(n)}
	shown, limit := n.Of, maxSideBySide
	if p.inSeries && top {
		p.label, limit = "", maxInSeries
	}
	var rest []*rbd.Node
	if len(shown) > limit {
		memberShares := shares{}
		for _, member := range shown {
			memberShares[member] = d.shares.sum(member)
		}
		ranked := slices.SortedStableFunc(slices.Values(shown), func(a, b *rbd.Node) int {
			return cmp.Compare(memberShares[b], memberShares[a])
		})
		shown, rest = ranked[:limit-1], ranked[limit-1:]
	}
	for _, member := range shown {
		p.members = append(p.members, d.layOut(member, depth-1, false))
	}
	if rest != nil {
		p.members = append(p.members, d.box(d.T("word.more", d.Int(len(rest))), rest...))
	}
	return p.measure()
}

// measure works out a group's size. Its wire runs through its middle, so a
// label takes room on both sides.
func (p *diagramNode) measure() *diagramNode {
	p.width, p.height, p.boxes = 0, 0, 0
	for _, m := range p.members {
		p.boxes += m.boxes
		if p.inSeries {
			p.width = p.width + m.width + wire
			p.height = max(p.height, m.height)
		} else {
			p.width = max(p.width, m.width+2*wire)
			p.height = p.height + m.height + rowGap
		}
	}
	if p.inSeries {
		p.width -= wire
	} else {
		p.width = max(p.width, min(chart.TextWidth(p.label), 2*boxWidth))
		p.height -= rowGap
	}
	if p.label != "" {
		p.height += 2 * labelHeight
	}
	return p
}

// wrapSeries breaks a long row into lines.
func wrapSeries(top *diagramNode) []*diagramNode {
	if !top.inSeries {
		return []*diagramNode{top}
	}
	var lines []*diagramNode
	for _, m := range top.members {
		if len(lines) == 0 || lines[len(lines)-1].width+wire+m.width > chart.FullWidth-4*wire {
			lines = append(lines, &diagramNode{inSeries: true})
		}
		line := lines[len(lines)-1]
		line.members = append(line.members, m)
		line.measure()
	}
	return lines
}

func (d *drawing) drawWire(points ...chart.Point) {
	d.chart.Draw(chart.Shape{Kind: chart.Line, Points: points, Color: chart.Muted, Size: 1.2})
}

func (d *drawing) draw(p *diagramNode, left, middle float64) {
	right, y := left+p.width, middle-p.height/2
	if p.members == nil {
		d.drawBox(p, left, middle)
		return
	}
	if p.label != "" {
		d.chart.Write(chart.Point{X: (left + right) / 2, Y: y + labelHeight - 6},
			chart.Truncate(p.label, p.width+wire), chart.Middle, chart.Muted)
		y += labelHeight
	}
	for i, m := range p.members {
		if p.inSeries {
			d.draw(m, left, middle)
			if i > 0 {
				d.drawWire(chart.Point{X: left - wire, Y: middle}, chart.Point{X: left, Y: middle})
			}
			left += m.width + wire
			continue
		}
		branchY, start := y+m.height/2, left+(p.width-m.width)/2
		d.drawWire(chart.Point{X: left, Y: middle}, chart.Point{X: left, Y: branchY}, chart.Point{X: start, Y: branchY})
		d.drawWire(chart.Point{X: start + m.width, Y: branchY}, chart.Point{X: right, Y: branchY},
			chart.Point{X: right, Y: middle})
		d.draw(m, start, branchY)
		y += m.height + rowGap
	}
}

func (d *drawing) drawBox(p *diagramNode, left, middle float64) {
	color := shareColors[0].color
	for _, band := range slices.Backward(shareColors) {
		if float64(p.share) < band.below {
			color = band.color
		}
	}
	a, b := chart.Point{X: left, Y: middle - boxHeight/2}, chart.Point{X: left + boxWidth, Y: middle + boxHeight/2}
	d.chart.Draw(chart.Shape{Kind: chart.Boxes, Points: []chart.Point{a, b}, Color: color, Text: p.label})
	d.drawWire(a, chart.Point{X: b.X, Y: a.Y}, b, chart.Point{X: a.X, Y: b.Y}, a)
	at := chart.Point{X: left + boxWidth/2, Y: middle + 4}
	if p.share.Defined() {
		d.chart.Write(chart.Point{X: at.X, Y: middle + 12}, d.Share(min(p.share, 1)), chart.Middle, chart.Ink)
		at.Y = middle - 3
	}
	d.chart.Draw(chart.Shape{
		Kind:   chart.Label,
		Points: []chart.Point{at},
		Text:   chart.Truncate(p.label, boxWidth-10),
		Anchor: chart.Middle,
		Color:  chart.Ink,
		Size:   chart.TextSize,
		Bold:   true,
	})
}

// groupLabel names a group, and adds "k of n" or "standby" where they apply.
func (w writer) groupLabel(n *rbd.Node) string {
	rule := ""
	if n.AddsCapacity && n.K > 1 {
		rule = w.T("rcm.of", w.Int(n.K), w.Int(len(n.Of)))
	}
	if n.Standby {
		rule = strings.TrimPrefix(rule+", "+w.T("system.standby"), ", ")
	}
	return strings.Trim(n.Name+": "+rule, ": ")
}
