package view

import (
	"slices"

	"flowtopo/internal/figure"
)

// Point is a sample in the plane with the shape matrix of its neighbourhood.
type Point struct {
	Sample int     `col:"sample,key"`
	X      float64 `col:"x"`
	Y      float64 `col:"y"`
	XX     float64 `col:"shape_xx"`
	XY     float64 `col:"shape_xy"`
	YY     float64 `col:"shape_yy"`
}

// Holds reports whether the neighbourhood at the given size holds the other point.
func (p Point) Holds(other Point, size float64) bool {
	x, y := other.X-p.X, other.Y-p.Y
	return p.YY*x*x-2*p.XY*x*y+p.XX*y*y <= size*size*p.Determinant()
}

// Determinant returns that of the shape matrix.
func (p Point) Determinant() float64 { return p.XX*p.YY - p.XY*p.XY }

// Outline returns the edge of the neighbourhood at the given size.
func (p Point) Outline(size float64) figure.Polygon {
	return figure.Ellipse(p.X, p.Y, size*size*p.XX, size*size*p.XY, size*size*p.YY)
}

// Outlines returns the neighbourhoods of the points at the given size, in their order. It leaves out each point
// that lies within apart times the size of one before it.
func Outlines(points []Point, size, apart float64) []figure.Polygon {
	var chosen []Point
	var polygons []figure.Polygon
	for _, p := range points {
		isNear := func(other Point) bool { return other.Holds(p, apart*size) }
		if size > 0 && !slices.ContainsFunc(chosen, isNear) {
			chosen, polygons = append(chosen, p), append(polygons, p.Outline(size))
		}
	}
	return polygons
}

// Dots returns the marks of the points themselves.
func Dots(size float64, points ...Point) figure.Points {
	dots := figure.Points{Style: figure.Style{Width: size}, Label: "samples"}
	for _, p := range points {
		dots.X, dots.Y = append(dots.X, p.X), append(dots.Y, p.Y)
	}
	return dots
}
