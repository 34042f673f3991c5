package figure

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Trace is a curve in three dimensions.
type Trace struct {
	X, Y, Z []float64
	Style   Style
}

// Box is the part of space that a scene shows. Scenes that share a box can be compared by eye.
type Box struct {
	labels [3]string
	spans  [3]span
}

// BoxAround returns the box that holds the traces, with the given axis labels.
func BoxAround(labels [3]string, traces ...Trace) Box {
	b := Box{labels: labels}
	for axis := range b.spans {
		s := emptySpan
		for _, t := range traces {
			s = scale{}.extend(s, [3][]float64{t.X, t.Y, t.Z}[axis]...)
		}
		b.spans[axis] = scale{}.around(s, 0.03)
	}
	return b
}

// Scene returns a parallel projection of the traces, with each axis stretched to the edge of a cube.
func (b Box) Scene(title string, traces ...Trace) Panel {
	p := Panel{Title: title, Bare: true, EqualScale: true, Marks: []Mark{walls{b}}}
	for _, t := range traces {
		x, y := make([]float64, len(t.X)), make([]float64, len(t.X))
		for i := range x {
			x[i], y[i] = project([3]float64{b.share(0, t.X[i]), b.share(1, t.Y[i]), b.share(2, t.Z[i])})
		}
		p.Marks = append(p.Marks, Line{X: x, Y: y, Style: t.Style})
	}
	p.X, p.Y = Axis{Min: -0.56, Max: 1.56}, Axis{Min: -0.62, Max: 1.24}
	return p
}

func (b Box) share(axis int, v float64) float64 {
	return (v - b.spans[axis].low) / b.spans[axis].length()
}

// project views the unit cube from above the corner (1, 0, 0).
func project(p [3]float64) (x, y float64) {
	const azimuth, elevation = 35 * math.Pi / 180, 22 * math.Pi / 180
	depth := -p[0]*math.Sin(azimuth) + p[1]*math.Cos(azimuth)
	return p[0]*math.Cos(azimuth) + p[1]*math.Sin(azimuth) - 0.15, depth*math.Sin(elevation) + 0.92*p[2]*math.Cos(elevation)
}

// walls is the floor and the two far sides of a box, with ticks and labels. gonum/plot has no third axis.
type walls struct{ Box }

func (walls) coordinates() (x, y []float64) { return nil, nil }

// wallAxes lists for each axis the path of a grid line over two walls, which starts at the labelled edge, and the
// direction in which its labels stand off.
var wallAxes = [3]struct {
	path    [3][3]float64
	outward vg.Point
}{
	{[3][3]float64{{0, 0, 0}, {0, 1, 0}, {0, 1, 1}}, vg.Point{X: -0.26, Y: -0.97}},
	{[3][3]float64{{1, 0, 0}, {0, 0, 0}, {0, 0, 1}}, vg.Point{X: 0.47, Y: -0.88}},
	{[3][3]float64{{0, 0, 0}, {0, 1, 0}, {1, 1, 0}}, vg.Point{X: -1}},
}

func (w walls) Plot(c draw.Canvas, p *plot.Plot) {
	for axis, look := range wallAxes {
		lineAt := func(share float64) (line []vg.Point) {
			for _, corner := range look.path {
				corner[axis] = share
				x, y := project(corner)
				line = append(line, place(c, p, x, y))
			}
			return line
		}
		style, depth := textStyle(smallSize), vg.Length(0)
		for _, t := range linearTicks(w.spans[axis], 2.6) {
			line := lineAt(w.share(axis, t.Value))
			c.StrokeLines(gridLine, line)
			if axis == 1 && w.share(axis, t.Value) < 0.06 {
				continue // the first axis's last label stands at this corner
			}
			reach := max(look.outward.X, -look.outward.X)*style.Width(t.Label) - look.outward.Y*smallSize
			c.FillText(style, line[0].Add(look.outward.Scale(textGap+reach/2)), t.Label)
			depth = max(depth, reach)
		}
		first, last := lineAt(0), lineAt(1)
		c.StrokeLines(faintLine, first, last)
		along := last[0].Sub(first[0])
		at := lineAt(0.5)[0].Add(look.outward.Scale(2*textGap + depth + tickSize/2))
		at.X = max(at.X, c.Min.X)
		style.Font.Size, style.Rotation = tickSize, math.Atan2(float64(along.Y), float64(along.X))
		c.FillText(style, at, wrap(w.labels[axis], tickSize, c.Size().X*0.45, 1))
	}
}
