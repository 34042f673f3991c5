package figure

import (
	"cmp"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	pageWidth           = 500.0 // that of two columns of a journal
	border    vg.Length = 5
	gutter    vg.Length = 7
)

// layout fits a page around panels of a given size. plot.Align does the reverse, and first cuts the page into equal
// tiles, which long labels overflow.
type layout struct {
	charts []chart
	places []vg.Rectangle
	title  string
	legend legend
	size   vg.Point
}

func arrange(f Figure) layout {
	n := min(cmp.Or(max(f.Columns, 0), len(f.Panels)), len(f.Panels))
	size := f.panelSize(n)
	l := layout{charts: f.charts(n, size)}
	columns, rows := make([]margins, n), make([]margins, (len(f.Panels)+n-1)/n)
	for i, c := range l.charts {
		column, row := &columns[i%n], &rows[i/n]
		column.left, column.right = max(column.left, c.margins.left), max(column.right, c.margins.right)
		row.top, row.bottom = max(row.top, c.margins.top), max(row.bottom, c.margins.bottom)
	}
	lefts := []vg.Length{border}
	for i, column := range columns {
		lefts = append(lefts, lefts[i]+column.left+size.X+column.right+gutter)
	}
	width := lefts[n] - gutter - border
	l.title, l.legend = wrap(f.heading(), titleSize, width, 4), newLegend(f.Panels, width)
	tops := []vg.Length{border}
	if l.title != "" {
		tops[0] += textStyle(titleSize).Height(l.title) + 2*textGap
	}
	for i, row := range rows {
		tops = append(tops, tops[i]+row.top+size.Y+row.bottom+gutter)
	}
	l.size = vg.Point{X: width + 2*border, Y: tops[len(rows)] - gutter + l.legend.size.Y + border}
	for i, c := range l.charts {
		l.charts[i] = c.indented(columns[i%n].left)
		top := l.size.Y - tops[i/n] - rows[i/n].top
		l.places = append(l.places, vg.Rectangle{
			Min: vg.Point{X: lefts[i%n], Y: top - size.Y - c.margins.bottom},
			Max: vg.Point{X: lefts[i%n] + columns[i%n].left + size.X + c.margins.right, Y: top + c.margins.top},
		})
	}
	return l
}

func (l layout) draw(c draw.Canvas) {
	style := textStyle(titleSize)
	style.XAlign, style.YAlign = draw.XLeft, draw.YTop
	c.FillText(style, vg.Point{X: border, Y: l.size.Y - border + 1}, l.title)
	for i, chart := range l.charts {
		chart.Draw(draw.Canvas{Canvas: c.Canvas, Rectangle: l.places[i]})
	}
	c.Max.Y = border + l.legend.size.Y - gutter + 1
	l.legend.draw(c)
}

func (f Figure) panelSize(columns int) vg.Point {
	perColumn := 44.0 // what labels usually take
	if f.ShareY {
		perColumn = 12 + 32/float64(columns)
	}
	width := cmp.Or(f.PanelWidth, min(330, max(95, pageWidth/float64(columns)-perColumn)))
	height := 0.7 * width
	if f.Panels[0].EqualScale {
		height = width
	}
	return vg.Point{X: vg.Length(width), Y: vg.Length(cmp.Or(f.PanelHeight, height))}
}

// heading puts the word first, where no long title can push it out.
func (f Figure) heading() string {
	switch {
	case !f.Simulated || strings.Contains(strings.ToLower(f.Title[:min(len(f.Title), 80)]), "simulated"):
		return f.Title
	case f.Title == "":
		return "Simulated data"
	case len(f.Title) > 80:
		return "Simulated data. " + f.Title
	}
	return f.Title + " (simulated data)"
}

func (f Figure) charts(columns int, size vg.Point) []chart {
	xs, ys := make([]span, len(f.Panels)), make([]span, len(f.Panels))
	allX, allY := emptySpan, emptySpan
	for i, p := range f.Panels {
		xs[i], ys[i] = emptySpan, emptySpan
		for _, mark := range p.Marks {
			x, y := mark.coordinates()
			xs[i], ys[i] = scale{p.X.Log}.extend(xs[i], x...), scale{p.Y.Log}.extend(ys[i], y...)
		}
		allX, allY = scale{}.extend(allX, xs[i].low, xs[i].high), scale{}.extend(allY, ys[i].low, ys[i].high)
	}
	hasAxes := func(i int) bool { return i < len(f.Panels) && f.Panels[i].hasAxes() }
	charts, letters := make([]chart, len(f.Panels)), 0
	for i, p := range f.Panels {
		if f.Lettered && (len(p.Marks) > 0 || p.Title != "" || p.Note != "") {
			p.Title = "(" + letter(letters) + ") " + p.Title
			letters++
		}
		if f.ShareX {
			xs[i] = scale{p.X.Log}.extend(xs[i], allX.low, allX.high)
		}
		if f.ShareY {
			ys[i] = scale{p.Y.Log}.extend(ys[i], allY.low, allY.high)
		}
		labelX, labelY := !f.ShareX || !hasAxes(i+columns), !f.ShareY || i%columns == 0 || !hasAxes(i-1)
		charts[i] = newChart(p, xs[i], ys[i], size, labelX, labelY)
	}
	return charts
}

// letter counts a, b, ..., z, aa, ab, ...
func letter(i int) string {
	if i < 26 {
		return string(rune('a' + i))
	}
	return letter(i/26-1) + letter(i%26)
}
