package figure

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// grain is the distance below which the eye cannot tell two places apart on paper.
const grain vg.Length = 0.2

// area is the inside of a panel's axes.
type area struct {
	draw.Canvas
	x, y *scale
}

// place returns a point's place on the page, if it has one.
func (a area) place(x, y float64) (vg.Point, bool) {
	p := vg.Point{X: a.x.at(x), Y: a.y.at(y)}
	return p, !math.IsNaN(float64(p.X + p.Y))
}

// runs returns the unbroken stretches of a curve.
func (a area) runs(x, y []float64) [][]vg.Point {
	var runs [][]vg.Point
	var run []vg.Point
	for i := range min(len(x), len(y)) {
		if p, ok := a.place(x[i], y[i]); ok {
			run = append(run, p)
		} else if len(run) > 0 {
			runs, run = append(runs, run), nil
		}
	}
	if len(run) > 0 {
		runs = append(runs, run)
	}
	return runs
}

func (a area) holds(points []vg.Point) bool {
	return !slices.ContainsFunc(points, func(p vg.Point) bool { return !a.Contains(p) })
}

// addClipped adds what the axes show of a line to path.
func (a area) addClipped(path *vg.Path, line []vg.Point) {
	if a.holds(line) {
		addLine(path, line...)
		return
	}
	for _, part := range a.ClipLinesXY(line) {
		addLine(path, part...)
	}
}

func (a area) fillClipped(outline []vg.Point, style Style) {
	if !a.holds(outline) {
		outline = a.ClipPolygonXY(outline)
	}
	if len(outline) > 2 {
		a.FillPolygon(style.colour(), outline)
	}
}

func addLine(path *vg.Path, points ...vg.Point) {
	if len(points) < 2 {
		return
	}
	path.Move(points[0])
	for _, p := range points[1:] {
		path.Line(p)
	}
}

// stroke draws many lines as one path. StrokeLines draws them one by one, which darkens faded lines where they cross.
func stroke(c draw.Canvas, path vg.Path, style Style) {
	if len(path) > 0 {
		c.SetLineStyle(style.line())
		c.Stroke(path)
	}
}

func fill(c draw.Canvas, path vg.Path, style Style) {
	if len(path) > 0 {
		c.SetColor(style.colour())
		c.Fill(path)
	}
}

// thin keeps, of each run of points within one grain across, the first, lowest, highest and last. The line looks
// the same, and a million samples cost no more than a few thousand.
func thin(line []vg.Point) []vg.Point {
	var kept []vg.Point
	for first := 0; first < len(line); {
		last, lowest, highest := first, first, first
		for last+1 < len(line) && math.Abs(float64(line[last+1].X-line[first].X)) < float64(grain) {
			last++
			if line[last].Y < line[lowest].Y {
				lowest = last
			}
			if line[last].Y > line[highest].Y {
				highest = last
			}
		}
		for _, i := range slices.Compact([]int{first, min(lowest, highest), max(lowest, highest), last}) {
			kept = append(kept, line[i])
		}
		first = last + 1
	}
	return kept
}

// drawSymbols leaves out symbols that an earlier one covers.
func drawSymbols(c draw.Canvas, points []vg.Point, style Style) {
	radius := vg.Length(cmp.Or(style.Width, 3)) / 2
	cell := max(grain, radius/3)
	covered := make(map[[2]int]bool, min(len(points), 1<<12))
	path := make(vg.Path, 0, min(len(points), 1<<12)*(len(outlines[style.Shape])+1))
	for _, p := range points {
		key := [2]int{int(p.X / cell), int(p.Y / cell)}
		if covered[key] {
			continue
		}
		covered[key] = true
		for i, corner := range outlines[style.Shape] {
			if corner = p.Add(corner.Scale(radius)); i == 0 {
				path.Move(corner)
			} else {
				path.Line(corner)
			}
		}
		path.Close()
	}
	fill(c, path, style)
}
