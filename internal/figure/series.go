package figure

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// grain is the distance below which the eye cannot tell two places apart on paper.
const grain vg.Length = 0.2

// place returns where a point lies on the page, with a NaN if nowhere.
func place(c draw.Canvas, p *plot.Plot, x, y float64) vg.Point {
	return vg.Point{X: c.X(p.X.Norm(x)), Y: c.Y(p.Y.Norm(y))}
}

// runs returns the stretches of a curve between the points that have no place.
func runs(p *plot.Plot, x, y []float64) []plotter.XYs {
	var runs []plotter.XYs
	run := make(plotter.XYs, 0, len(x))
	across, up := p.X.Scale.(scale), p.Y.Scale.(scale)
	for i := range min(len(x), len(y)) {
		if across.shows(x[i]) && up.shows(y[i]) {
			run = append(run, plotter.XY{X: x[i], Y: y[i]})
		} else if len(run) > 0 {
			runs, run = append(runs, slices.Clip(run)), run[len(run):]
		}
	}
	return append(runs, run)
}

// thin keeps, of each stretch within one grain across, the first, lowest, highest and last point (M4 aggregation).
// The line looks the same, and a million samples cost no more than a few thousand.
func thin(c draw.Canvas, p *plot.Plot, line plotter.XYs) plotter.XYs {
	var kept plotter.XYs
	width := float64(grain / c.Size().X)
	for first := 0; first < len(line); {
		start, last, lowest, highest := p.X.Norm(line[first].X), first, first, first
		for last+1 < len(line) && math.Abs(p.X.Norm(line[last+1].X)-start) < width {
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

// uncovered leaves out the points whose symbols an earlier one covers.
func uncovered(c draw.Canvas, p *plot.Plot, points plotter.XYs, radius vg.Length) plotter.XYs {
	cell, taken := max(grain, radius/3), map[[2]int]bool{}
	return slices.DeleteFunc(points, func(point plotter.XY) bool {
		at := place(c, p, point.X, point.Y)
		key := [2]int{int(at.X / cell), int(at.Y / cell)}
		covered := taken[key]
		taken[key] = true
		return covered
	})
}
