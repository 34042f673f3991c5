package figure

import (
	"cmp"
	"image"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Mark is something drawn in a panel. A mark with a label is listed in the figure's legend, once per label.
// gonum's plotters refuse NaN, where a mark leaves a gap, and draw every one of a million points.
type Mark interface {
	extend(x, y *scale) // grows the ranges to hold the mark
	draw(a area)
}

// Line joins points in order.
type Line struct {
	X, Y   []float64
	Style  Style
	Marked bool // each point has the style's symbol
	Label  string
}

func (l Line) extend(x, y *scale) { x.include(l.X...); y.include(l.Y...) }

func (l Line) draw(a area) {
	// The rasteriser slows with the square of the strokes that cross a row, so a long line is drawn in pieces
	// where their seams cannot show.
	const piece = 128
	seamless := l.Style.Dash == Solid && l.Style.colour().A == math.MaxUint8
	var path vg.Path
	for _, run := range a.runs(l.X, l.Y) {
		run = thin(run)
		for ; seamless && len(run) > 8*piece; run = run[piece-2:] {
			a.addClipped(&path, run[:piece])
			stroke(a.Canvas, path, l.Style)
			path = nil
		}
		a.addClipped(&path, run)
	}
	stroke(a.Canvas, path, l.Style)
	if l.Marked {
		Points{X: l.X, Y: l.Y, Style: l.Style.Sized(3.4)}.draw(a)
	}
}

func (l Line) label() string { return l.Label }

func (l Line) swatch(c draw.Canvas) {
	lineSwatch(c, l.Style)
	if l.Marked {
		pointSwatch(c, l.Style)
	}
}

// Points is a scatter of symbols.
type Points struct {
	X, Y  []float64
	Style Style
	Label string
}

func (p Points) extend(x, y *scale) { x.include(p.X...); y.include(p.Y...) }

func (p Points) draw(a area) {
	shown := slices.DeleteFunc(slices.Concat(a.runs(p.X, p.Y)...), func(at vg.Point) bool { return !a.Contains(at) })
	drawSymbols(a.Canvas, shown, p.Style)
}

func (p Points) label() string        { return p.Label }
func (p Points) swatch(c draw.Canvas) { pointSwatch(c, p.Style) }

// Band shades the area between two curves, such as a confidence interval. It fades its style's colour.
type Band struct {
	X, Low, High []float64
	Style        Style
	Label        string
}

const bandOpacity = 0.22

func (b Band) extend(x, y *scale) { x.include(b.X...); y.include(b.Low...); y.include(b.High...) }

func (b Band) draw(a area) {
	var lower, upper []vg.Point
	flush := func() {
		slices.Reverse(upper)
		a.fillClipped(append(thin(lower), thin(upper)...), b.Style.Faded(bandOpacity))
		lower, upper = nil, nil
	}
	for i, x := range b.X {
		low, hasLow := a.place(x, b.Low[i])
		high, hasHigh := a.place(x, b.High[i])
		if a.y.Log && b.Low[i] <= 0 {
			low, hasLow = vg.Point{X: high.X, Y: a.Min.Y}, true
		}
		if hasLow && hasHigh {
			lower, upper = append(lower, low), append(upper, high)
		} else {
			flush()
		}
	}
	flush()
}

func (b Band) label() string        { return b.Label }
func (b Band) swatch(c draw.Canvas) { areaSwatch(c, b.Style.Faded(bandOpacity)) }

// Segment is a straight line from (X0, Y0) to (X1, Y1).
type Segment struct{ X0, Y0, X1, Y1 float64 }

// Segments is a set of straight lines, such as the edges of a complex or error bars.
type Segments struct {
	Segments []Segment
	Style    Style
	Label    string
}

func (s Segments) extend(x, y *scale) {
	for _, segment := range s.Segments {
		x.include(segment.X0, segment.X1)
		y.include(segment.Y0, segment.Y1)
	}
}

func (s Segments) draw(a area) {
	path := make(vg.Path, 0, 2*len(s.Segments))
	for _, segment := range s.Segments {
		from, hasFrom := a.place(segment.X0, segment.Y0)
		to, hasTo := a.place(segment.X1, segment.Y1)
		if hasFrom && hasTo {
			a.addClipped(&path, []vg.Point{from, to})
		}
	}
	stroke(a.Canvas, path, s.Style)
}

func (s Segments) label() string        { return s.Label }
func (s Segments) swatch(c draw.Canvas) { lineSwatch(c, s.Style) }

// Rule is a line across the whole panel: level at y = At, or upright at x = At.
type Rule struct {
	At      float64
	Upright bool
	Style   Style
	Label   string
}

func (r Rule) extend(x, y *scale) {
	if r.Upright {
		x.include(r.At)
	} else {
		y.include(r.At)
	}
}

func (r Rule) draw(a area) {
	from, to := a.Min, a.Max
	if r.Upright {
		from.X, to.X = a.x.at(r.At), a.x.at(r.At)
	} else {
		from.Y, to.Y = a.y.at(r.At), a.y.at(r.At)
	}
	if a.Contains(from) {
		a.StrokeLine2(r.Style.line(), from.X, from.Y, to.X, to.Y)
	}
}

func (r Rule) label() string        { return r.Label }
func (r Rule) swatch(c draw.Canvas) { lineSwatch(c, r.Style) }

// Text is a short text centred on a point, and moved as far as it must be to stay inside the axes.
type Text struct {
	X, Y  float64
	Text  string
	Style Style // its width is the size of the text
}

func (t Text) extend(x, y *scale) { x.include(t.X); y.include(t.Y) }

func (t Text) draw(a area) {
	at, ok := a.place(t.X, t.Y)
	if !ok {
		return
	}
	text := wrap(t.Text, cmp.Or(vg.Length(t.Style.Width), tickSize), a.x.size-2*textGap, axisLines)
	half := vg.Point{X: text.width()/2 + 1, Y: text.height() / 2}
	at.X = max(a.Min.X+half.X, min(a.Max.X-half.X, at.X))
	at.Y = max(a.Min.Y+half.Y, min(a.Max.Y-half.Y, at.Y))
	text.draw(a.Canvas, at, centre, t.Style)
}

// Picture is an image that fills the axes, such as a recurrence plot. Give the axes a fixed range.
type Picture struct{ Image image.Image }

func (Picture) extend(_, _ *scale) {}

func (p Picture) draw(a area) { a.DrawImage(a.Rectangle, p.Image) }
