package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
)

// Polygon is a closed outline.
type Polygon struct{ X, Y []float64 }

// Rectangle returns the polygon with the given opposite corners.
func Rectangle(x0, y0, x1, y1 float64) Polygon {
	return Polygon{X: []float64{x0, x1, x1, x0}, Y: []float64{y0, y0, y1, y1}}
}

// Ellipse returns the outline of {p : (p-c)ᵀΣ⁻¹(p-c) ≤ 1} about c = (x, y), where Σ has the entries xx, xy and yy.
// A circle of radius r has xx = yy = r².
func Ellipse(x, y, xx, xy, yy float64) Polygon {
	const corners = 32
	mean, spread := (xx+yy)/2, math.Hypot((xx-yy)/2, xy)
	major, minor := math.Sqrt(mean+spread), math.Sqrt(max(0, mean-spread))
	sin, cos := math.Sincos(math.Atan2(2*xy, xx-yy) / 2)
	p := Polygon{X: make([]float64, corners), Y: make([]float64, corners)}
	for i := range corners {
		across, along := math.Sincos(2 * math.Pi * float64(i) / corners)
		p.X[i] = x + major*along*cos - minor*across*sin
		p.Y[i] = y + major*along*sin + minor*across*cos
	}
	return p
}

// Polygons is a set of shapes. Fill or Outline is left out if it is the zero Style.
type Polygons struct {
	Polygons      []Polygon
	Fill, Outline Style
	// Merged fills the union of the shapes evenly. Otherwise a faded fill darkens where shapes overlap.
	Merged bool
	Label  string
}

func (p Polygons) coordinates() (x, y []float64) {
	for _, polygon := range p.Polygons {
		x, y = append(x, polygon.X...), append(y, polygon.Y...)
	}
	return x, y
}

// Plot draws a plotter.Polygon for each shape, or one for all if they are merged.
func (p Polygons) Plot(c draw.Canvas, plt *plot.Plot) {
	var rings []plotter.XYs
	for _, polygon := range p.Polygons {
		if ring := slices.Concat(runs(plt, polygon.X, polygon.Y)...); len(ring) > 2 {
			rings = append(rings, anticlockwise(ring))
		}
	}
	together := 1
	if p.Merged {
		together += len(rings)
	}
	for group := range slices.Chunk(rings, together) {
		shape := plotter.Polygon{XYs: group}
		if p.Fill != (Style{}) {
			shape.Color = p.Fill.colour()
		}
		if p.Outline != (Style{}) {
			shape.LineStyle = p.Outline.line()
		}
		shape.Plot(c, plt)
	}
}

// anticlockwise makes rings turn the same way, or plotter.Polygon takes their overlaps for holes.
func anticlockwise(ring plotter.XYs) plotter.XYs {
	var twiceArea float64
	for i := 2; i < len(ring); i++ {
		o, p, q := ring[0], ring[i-1], ring[i]
		twiceArea += (p.X-o.X)*(q.Y-o.Y) - (q.X-o.X)*(p.Y-o.Y)
	}
	if twiceArea < 0 {
		slices.Reverse(ring)
	}
	return ring
}

func (p Polygons) legend() (string, thumbnail) {
	shape := plotter.Polygon{Color: color.Transparent}
	if p.Fill != (Style{}) {
		shape.Color = p.Fill.legible(0.25).colour()
	}
	if p.Outline != (Style{}) {
		shape.LineStyle = p.Outline.legible(0.6).line()
	}
	return p.Label, thumbnail{&shape}
}
