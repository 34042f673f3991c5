package figure

import (
	"cmp"
	"image"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Mark is something drawn in a panel. A mark with a label is listed in the figure's legend, once per label.
// Marks prepare their data for gonum's plotters, which take no NaN and draw every one of a million points.
type Mark interface {
	plot.Plotter
	coordinates() (x, y []float64) // that the axes should hold
}

// Line joins points in order.
type Line struct {
	X, Y   []float64
	Style  Style
	Marked bool // each point has the style's symbol
	Label  string
}

func (l Line) coordinates() (x, y []float64) { return l.X, l.Y }

// Plot draws a plotter.Line for each run of points.
func (l Line) Plot(c draw.Canvas, p *plot.Plot) {
	// The rasteriser slows with the square of the strokes that cross a row, so a long line is drawn in pieces
	// where their seams cannot show.
	const piece = 128
	seamless := l.Style.Dash == Solid && l.Style.colour().A == math.MaxUint8
	for _, run := range runs(p, l.X, l.Y) {
		for run = thin(c, p, run); seamless && len(run) > 8*piece; run = run[piece-2:] {
			(&plotter.Line{XYs: run[:piece], LineStyle: l.Style.line()}).Plot(c, p)
		}
		(&plotter.Line{XYs: run, LineStyle: l.Style.line()}).Plot(c, p)
	}
	if l.Marked {
		Points{X: l.X, Y: l.Y, Style: l.Style.Sized(3.4)}.Plot(c, p)
	}
}

func (l Line) legend() (string, thumbnail) {
	if l.Marked {
		return l.Label, append(l.Style.lineThumbnail(), l.Style.pointThumbnail()...)
	}
	return l.Label, l.Style.lineThumbnail()
}

// Points is a scatter of symbols.
type Points struct {
	X, Y  []float64
	Style Style
	Label string
}

func (s Points) coordinates() (x, y []float64) { return s.X, s.Y }
func (s Points) legend() (string, thumbnail)   { return s.Label, s.Style.pointThumbnail() }

// Plot draws a plotter.Scatter.
func (s Points) Plot(c draw.Canvas, p *plot.Plot) {
	glyph := s.Style.glyph()
	(&plotter.Scatter{XYs: uncovered(c, p, slices.Concat(runs(p, s.X, s.Y)...), glyph.Radius), GlyphStyle: glyph}).Plot(c, p)
}

// Band shades the area between two curves, such as a confidence interval. It fades its style's colour.
type Band struct {
	X, Low, High []float64
	Style        Style
	Label        string
}

func (b Band) shade() Polygons               { return Polygons{Fill: b.Style.Faded(0.22), Label: b.Label} }
func (b Band) coordinates() (x, y []float64) { return b.X, slices.Concat(b.Low, b.High) }
func (b Band) legend() (string, thumbnail)   { return b.shade().legend() }

// Plot draws a plotter.Polygon for each run. On a logarithmic axis, a bound of zero or less lies at the bottom.
func (b Band) Plot(c draw.Canvas, p *plot.Plot) {
	x, low := slices.Clone(b.X), slices.Clone(b.Low)
	for i := range x {
		if low[i] <= 0 && p.Y.Scale == (scale{log: true}) {
			low[i] = p.Y.Min
		}
		if math.IsNaN(p.Y.Norm(low[i]) + p.Y.Norm(b.High[i])) {
			x[i] = math.NaN() // both curves break here
		}
	}
	lower := runs(p, x, low)
	for i, upper := range runs(p, x, b.High) {
		slices.Reverse(upper)
		ring := append(thin(c, p, lower[i]), thin(c, p, upper)...)
		(&plotter.Polygon{XYs: []plotter.XYs{ring}, Color: b.shade().Fill.Colour}).Plot(c, p)
	}
}

// Segment is a straight line from (X0, Y0) to (X1, Y1).
type Segment struct{ X0, Y0, X1, Y1 float64 }

// Segments is a set of straight lines, such as the edges of a complex or error bars.
type Segments struct {
	Segments []Segment
	Style    Style
	Label    string
}

func (s Segments) legend() (string, thumbnail) { return s.Label, s.Style.lineThumbnail() }

func (s Segments) coordinates() (x, y []float64) {
	for _, segment := range s.Segments {
		x, y = append(x, segment.X0, segment.X1), append(y, segment.Y0, segment.Y1)
	}
	return x, y
}

// Plot strokes one path. With a plotter.Line for each, an SVG would repeat the style thousands of times.
func (s Segments) Plot(c draw.Canvas, p *plot.Plot) {
	var path vg.Path
	for _, e := range s.Segments {
		if from, to := place(c, p, e.X0, e.Y0), place(c, p, e.X1, e.Y1); !math.IsNaN(float64(from.Dot(to))) {
			for _, part := range c.ClipLinesXY([]vg.Point{from, to}) {
				path.Move(part[0])
				path.Line(part[1])
			}
		}
	}
	c.SetLineStyle(s.Style.line())
	c.Stroke(path)
}

// Rule is a line across the whole panel: level at y = At, or upright at x = At.
type Rule struct {
	At      float64
	Upright bool
	Style   Style
	Label   string
}

func (r Rule) legend() (string, thumbnail) { return r.Label, r.Style.lineThumbnail() }

func (r Rule) coordinates() (x, y []float64) {
	if r.Upright {
		return []float64{r.At}, nil
	}
	return nil, []float64{r.At}
}

// Plot draws the rule if the axis reaches it.
func (r Rule) Plot(c draw.Canvas, p *plot.Plot) {
	across := Segment{p.X.Min, r.At, p.X.Max, r.At}
	if r.Upright {
		across = Segment{r.At, p.Y.Min, r.At, p.Y.Max}
	}
	Segments{Segments: []Segment{across}, Style: r.Style}.Plot(c, p)
}

// Text is a short text centred on a point, and moved as far as it must be to stay inside the axes.
type Text struct {
	X, Y  float64
	Text  string
	Style Style // its width is the size of the text
}

func (t Text) coordinates() (x, y []float64) { return []float64{t.X}, []float64{t.Y} }

// Plot writes the text. plotter.Labels would let it cross the frame.
func (t Text) Plot(c draw.Canvas, p *plot.Plot) {
	style := textStyle(cmp.Or(vg.Length(t.Style.Width), tickSize))
	style.Color = t.Style.colour()
	at, content := place(c, p, t.X, t.Y), wrap(t.Text, style.Font.Size, c.Size().X-2*textGap, 2)
	x, y := style.Width(content)/2+1, style.Height(content)/2
	if !math.IsNaN(float64(at.X + at.Y)) {
		c.FillText(style, vg.Point{X: max(c.Min.X+x, min(c.Max.X-x, at.X)), Y: max(c.Min.Y+y, min(c.Max.Y-y, at.Y))}, content)
	}
}

// Picture is an image that fills the axes, such as a recurrence plot. Give the axes a fixed range.
type Picture struct{ Image image.Image }

func (Picture) coordinates() (x, y []float64) { return nil, nil }

// Plot stretches the image over the axes.
func (i Picture) Plot(c draw.Canvas, _ *plot.Plot) { c.DrawImage(c.Rectangle, i.Image) }
