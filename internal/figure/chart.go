package figure

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	tickLength vg.Length = 2.5
	textGap    vg.Length = 2
	overhang   vg.Length = 5 // how far the y axis's texts may reach beyond its ends
	// The room that a tick wants along each axis.
	roomAcross, roomUp vg.Length = 42, 24
)

// chart is a panel as a plot in the house style.
type chart struct {
	*plot.Plot
	margins margins
}

// margins is the room that a plot takes outside its data area.
type margins struct{ left, right, top, bottom vg.Length }

// newChart returns the plot of a panel whose marks span x and y, for a data area of the given size.
// An axis that is shared with a neighbour goes without labels.
func newChart(panel Panel, x, y span, size vg.Point, labelX, labelY bool) chart {
	p := plot.New()
	p.BackgroundColor = nil
	panel.X.NoTicks, panel.Y.NoTicks = panel.X.NoTicks || panel.X.isEmpty(x), panel.Y.NoTicks || panel.Y.isEmpty(y)
	x, y = panel.X.limits(x), panel.Y.limits(y)
	across, up := roomAcross, roomUp
	if panel.EqualScale && !panel.X.Log && !panel.Y.Log {
		unit := max(x.length()/size.X.Points(), y.length()/size.Y.Points())
		x, y = x.stretched(unit*size.X.Points()), y.stretched(unit*size.Y.Points())
		across, up = (across+up)/2, (across+up)/2 // and so equal steps
	}
	panel.X.apply(&p.X, x, size.X, size.X/across, labelX && panel.hasAxes())
	panel.Y.apply(&p.Y, y, size.Y+2*overhang, size.Y/up, labelY && panel.hasAxes())
	p.X.Tick.Label.YAlign, p.X.Label.Padding = -1.2, 3.5
	p.Y.Tick.Label.XAlign, p.Y.Tick.Label.YAlign, p.Y.Label.Padding = draw.XRight, -0.59, 1.5
	if p.Y.Label.Text == "" { // only an axis with a label can be indented
		p.Y.Label.Text, p.Y.Label.TextStyle.Font.Size = " ", hidden
	}
	// The axis measures the gap beside its ticks in one font, and draws it in the other.
	p.Y.Padding = p.Y.Tick.Label.Width(" ") - p.Y.Label.TextStyle.Width(" ")
	fitLabels(p, slices.ContainsFunc(panel.X.Names, isWord), size)

	border := frame{boxed: panel.hasAxes(), title: wrap(panel.Title, labelSize, size.X+6, 3), note: panel.Note}
	heat := slices.IndexFunc(panel.Marks, func(m Mark) bool { _, ok := m.(Heat); return ok })
	switch {
	case !panel.hasAxes():
		p.HideAxes()
	case heat >= 0:
		border.right = panel.Marks[heat].(Heat).key(size.Y).width()
	case panel.EqualScale:
	case len(panel.X.Names) > 0:
		p.Add(&plotter.Grid{Horizontal: gridLine})
	default:
		p.Add(&plotter.Grid{Horizontal: gridLine, Vertical: gridLine})
	}
	for _, mark := range panel.Marks {
		p.Add(mark)
	}
	var left vg.Length
	for _, t := range labelledTicks(&p.X) {
		at, box := size.X*vg.Length(p.X.Norm(t.Value)), p.X.Tick.Label.Rectangle(t.Label)
		left, border.right = max(left, -at-box.Min.X), max(border.right, at+box.Max.X-size.X)
	}
	p.Add(border)

	page := draw.Canvas{Rectangle: vg.Rectangle{Max: size.Add(vg.Point{X: 1000, Y: 1000})}}
	data := p.DataCanvas(page)
	m := margins{left: data.Min.X, right: page.Max.X - data.Max.X, top: page.Max.Y - data.Max.Y, bottom: data.Min.Y}
	return chart{p, m}.indented(left) // a plot.Plot makes no room for labels that reach to the left
}

func (p Panel) hasAxes() bool { return len(p.Marks) > 0 && !p.Bare }

// isEmpty reports whether there is nothing for ticks to measure.
func (a Axis) isEmpty(marks span) bool {
	return marks.low > marks.high && !(a.Min < a.Max) && len(a.Names) == 0
}

// apply styles an axis of a plot, which leaves its line to the frame.
func (a Axis) apply(to *plot.Axis, r span, labelWidth, tickCount vg.Length, labelled bool) {
	to.Min, to.Max, to.Scale, to.Padding, to.Width = r.low, r.high, scale{a.Log}, 0, 0
	to.Tick.Marker, to.Tick.Length, to.Tick.LineStyle = a.ticks(r, float64(tickCount)), tickLength, frameLine
	to.Tick.Label, to.Label.TextStyle = textStyle(hidden), textStyle(labelSize)
	to.Label.TextStyle.YAlign = draw.YBottom
	if labelled {
		to.Tick.Label, to.Label.Text = textStyle(tickSize), wrap(a.Label, labelSize, labelWidth, 2)
	}
}

// fitLabels slants the words under the x axis if they would collide, and thins the labels that still would.
func fitLabels(p *plot.Plot, words bool, size vg.Point) {
	width := textStyle(tickSize).Width
	if words && stride(&p.X, size.X, width) > 1 {
		p.X.Tick.Label.Rotation, p.X.Tick.Label.XAlign, p.X.Tick.Label.YAlign = math.Pi/4, draw.XRight, draw.YTop
		width = func(string) vg.Length { return tickSize }
	}
	thinLabels(&p.X, size.X, width)
	thinLabels(&p.Y, size.Y, func(string) vg.Length { return tickSize / 2 })
}

// isWord tells a name from a number, which can be left out because the reader can guess it.
func isWord(name string) bool { return strings.Trim(name, "0123456789.e−-") != "" }

// indented returns the chart with its y label moved out until the left margin has the given width.
func (c chart) indented(left vg.Length) chart {
	c.Y.Label.Padding += max(0, left-c.margins.left)
	c.margins.left = max(c.margins.left, left)
	return c
}

// frame is the box around the data, with the panel's title and note. A plot.Plot has no box, and centres its title
// over the axis labels too.
type frame struct {
	boxed       bool
	title, note string
	right       vg.Length // the room that labels or a colour key take beside it
}

func (f frame) Plot(c draw.Canvas, _ *plot.Plot) {
	title, note := textStyle(labelSize), textStyle(tickSize)
	title.YAlign, note.Color = draw.YBottom, Grey
	c.FillText(title, vg.Point{X: c.Center().X, Y: c.Max.Y + 1.5*textGap}, f.title)
	c.FillText(note, c.Center(), wrap(f.note, tickSize, c.Size().X-8, 6))
	if f.boxed {
		c.SetLineStyle(frameLine)
		c.Stroke(c.Path())
	}
}

// GlyphBoxes claims more room than any label does, so that the margins do not depend on the size of the canvas.
func (f frame) GlyphBoxes(*plot.Plot) []plot.GlyphBox {
	room := vg.Point{X: f.right + 0.1, Y: overhang}
	if f.title != "" {
		room.Y = textStyle(labelSize).Height(f.title) + textGap
	}
	return []plot.GlyphBox{{X: 1, Y: 1, Rectangle: vg.Rectangle{Max: room}}}
}
