// Package view lays a signal of any number of channels along the two or three axes of a picture.
package view

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"flowtopo/internal/figure"
	"flowtopo/methods"
	"flowtopo/runner/table"
	"flowtopo/signal"
)

// View is an orthogonal projection of a signal's channels.
type View struct {
	Axes   []Axis
	axes   *mat.Dense // a column per axis
	origin []float64  // where zero is drawn; nil for zero
}

// TableName is the name of the table of [Axis] rows.
const TableName = "axes"

// Axis is one direction of a picture.
type Axis struct {
	Column string `col:"axis,key"` // x, y or z: what the tables of points call it
	Name   string `col:"name"`     // empty if the signal has too few channels
	Unit   string `col:"unit"`
}

// Title returns the axis's name with its unit.
func (a Axis) Title() string { return figure.WithUnit(a.Name, a.Unit) }

// Of returns a view of x with dim axes, at most three: its channels if they fit, else its leading principal components.
// Axes that x has no channel for stay zero and have no name. Units is empty, or has one entry per channel.
func Of(x signal.Signal, units []string, dim int) (View, error) {
	v := View{Axes: []Axis{{Column: "x"}, {Column: "y"}, {Column: "z"}}[:dim], axes: mat.NewDense(x.Dim(), dim, nil)}
	channels := make([]Axis, x.Dim())
	for c, name := range x.Channels {
		if channels[c].Name = name; len(units) == x.Dim() {
			channels[c].Unit = units[c]
		}
	}
	if x.Dim() <= dim {
		for c, channel := range channels {
			v.axes.Set(c, c, 1)
			v.Axes[c].Name, v.Axes[c].Unit = channel.Name, channel.Unit
		}
		return v, nil
	}

	var analysis stat.PC
	if !analysis.PrincipalComponents(mat.NewDense(x.Len(), x.Dim(), x.Values), nil) {
		return View{}, errors.New("the principal components of the signal did not converge")
	}
	var components mat.Dense
	analysis.VectorsTo(&components)
	for a := range min(dim, x.Len()) {
		v.axes.SetCol(a, oriented(mat.Col(nil, a, &components)))
		v.Axes[a].Name, v.Axes[a].Unit = fmt.Sprintf("component %d", a+1), SharedUnit(channels)
	}
	return v, nil
}

// HoldsChannels reports whether a space's states begin with the channels of x, each perhaps in another unit, and
// not with an embedding of them.
func HoldsChannels(space methods.Space, x signal.Signal) bool {
	states, d := space.States(), x.Dim()
	return space.Complete() == x.Len() && (states.Dim() == d || d > 1 && states.Dim() == 2*d) &&
		slices.Equal(states.Channels[:d], x.Channels)
}

// From turns a view of x into one of states that hold its channels, in which they look as x does.
func (v View) From(states, x signal.Signal) View {
	if slices.Equal(states.Values, x.Values) {
		return v
	}
	from := View{Axes: v.Axes, axes: mat.NewDense(states.Dim(), len(v.Axes), nil), origin: make([]float64, len(v.Axes))}
	for c := range x.Dim() {
		shift, unit := stat.LinearRegression(states.Channel(c), x.Channel(c), nil, false)
		if math.IsNaN(unit) { // a constant channel
			shift, unit = x.At(0)[c], 0
		}
		floats.ScaleTo(from.axes.RawRowView(c), unit, v.axes.RawRowView(c))
		floats.AddScaled(from.origin, shift, v.axes.RawRowView(c))
	}
	return from
}

// Table returns the table that labels the axes.
func (v View) Table() table.Table { return table.Of(TableName, "What the pictures' axes are.", v.Axes) }

// Project returns x, which has the channels that the view was made for, with one channel per axis.
func (v View) Project(x signal.Signal) signal.Signal {
	projected := signal.New(x.Len(), make([]string, len(v.Axes))...)
	mat.NewDense(x.Len(), len(v.Axes), projected.Values).Mul(mat.NewDense(x.Len(), x.Dim(), x.Values), v.axes)
	for i := 0; v.origin != nil && i < x.Len(); i++ {
		floats.Add(projected.At(i), v.origin)
	}
	return projected
}

// Shadow returns the shape matrix of the shadow that an ellipsoid casts on the view.
func (v View) Shadow(shape mat.Symmetric) mat.Matrix {
	var shadow mat.Dense
	shadow.Product(v.axes.T(), shape, v.axes)
	return &shadow
}

// oriented makes the largest entry of axis positive, since a principal component's sign is arbitrary.
func oriented(axis []float64) []float64 {
	largest := 0.0
	for _, entry := range axis {
		if math.Abs(entry) > math.Abs(largest) {
			largest = entry
		}
	}
	for i := range axis {
		axis[i] *= math.Copysign(1, largest)
	}
	return axis
}

// SharedUnit returns the unit that all named axes have, if they have one.
func SharedUnit(axes []Axis) string {
	if slices.ContainsFunc(axes, func(a Axis) bool { return a.Name != "" && a.Unit != axes[0].Unit }) {
		return ""
	}
	return axes[0].Unit
}

// WithUnits returns the axes with the units that unitOf gives their names, where they have none of their own.
func WithUnits(axes []Axis, unitOf func(name string) string) []Axis {
	axes = slices.Clone(axes)
	for i, a := range axes {
		axes[i].Unit = cmp.Or(a.Unit, unitOf(a.Name))
	}
	return axes
}

// Plane returns a panel of the first two axes, with the same scale on both.
func Plane(axes []Axis, title string, marks ...figure.Mark) figure.Panel {
	return figure.Panel{
		Title: title, X: figure.Axis{Label: axes[0].Title()}, Y: figure.Axis{Label: axes[1].Title()},
		EqualScale: true, Marks: marks,
	}
}
