package figure

import (
	"cmp"
	"hash/crc32"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Style is how a mark looks. The zero value is a black solid line, or black dots.
type Style struct {
	Colour color.NRGBA
	Width  float64 // of a line, or the diameter of a point; 0 for the usual one
	Dash   Dash
	Shape  Shape
}

// Dash is a pattern for lines.
type Dash int

// The patterns.
const (
	Solid Dash = iota
	Dashed
	Dotted
	DashDotted
	dashCount
)

// Shape is a symbol for points.
type Shape int

// The symbols.
const (
	Circle Shape = iota
	Square
	Triangle
	Diamond
	Nabla
	Cross
	shapeCount
)

// Colours for whatever is not a method. They are those of Okabe and Ito, and of Paul Tol's muted scheme, which
// stay apart under the common kinds of colour blindness.
var (
	Black      = rgb(0x000000)
	Grey       = rgb(0x777777)
	LightGrey  = rgb(0xBBBBBB)
	Blue       = rgb(0x0072B2)
	Vermilion  = rgb(0xD55E00)
	Green      = rgb(0x009E73)
	Pink       = rgb(0xCC79A7)
	Orange     = rgb(0xE69F00)
	SkyBlue    = rgb(0x56B4E9)
	indigo     = rgb(0x332288)
	wine       = rgb(0x882255)
	olive      = rgb(0x999933)
	teal       = rgb(0x44AA99)
	purple     = rgb(0xAA4499)
	darkGreen  = rgb(0x117733)
	rose       = rgb(0xCC6677)
	mint       = rgb(0x44BB99)
	cyan       = rgb(0x33BBEE)
	white      = rgb(0xFFFFFF)
	gridColour = rgb(0xEBEBEB)
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

// No palette keeps this many colours apart for every reader, so near colours differ in symbol too.
var methodStyles = map[string]Style{
	"none":                    {Colour: Black, Shape: Cross, Dash: Dashed},
	"ellipsoid":               {Colour: Blue, Shape: Circle},
	"rips":                    {Colour: Vermilion, Shape: Square},
	"fermat":                  {Colour: darkGreen, Shape: Nabla},
	"knn":                     {Colour: Green, Shape: Triangle},
	"moving-average":          {Colour: Orange, Shape: Diamond},
	"adaptive-moving-average": {Colour: Pink, Shape: Nabla},
	"phase":                   {Colour: indigo, Shape: Diamond},
	"savgol":                  {Colour: SkyBlue, Shape: Square},
	"spline":                  {Colour: wine, Shape: Triangle},
	"lowpass":                 {Colour: olive, Shape: Circle},
	"local-projection":        {Colour: teal, Shape: Cross},
	"canova":                  {Colour: rose, Shape: Circle},
	"cknn":                    {Colour: mint, Shape: Diamond},
	"tangent":                 {Colour: cyan, Shape: Triangle},
	"dtm":                     {Colour: purple, Shape: Cross},
}

// spareColours are for methods that are not listed above, which also have a dash of their own.
var spareColours = []color.NRGBA{rgb(0xEE3377), rgb(0x997700), rgb(0x6699CC), rgb(0x8C510A), rgb(0x7F5FD0), rgb(0x66A61E)}

// Method returns the style that a method has in every figure. It depends on the name alone, also for a method
// that is added later.
func Method(name string) Style {
	if style, ok := methodStyles[name]; ok {
		return style
	}
	hash := int(crc32.ChecksumIEEE([]byte(name)) >> 1)
	colours := len(spareColours)
	return Style{Colour: spareColours[hash%colours], Shape: Shape(hash / colours % int(shapeCount)), Dash: DashDotted}
}

// Variant returns the nth look of the same colour, for one method that appears with several settings.
// Variant 0 is s itself.
func (s Style) Variant(n int) Style {
	s.Dash = (s.Dash + Dash(n)) % dashCount
	s.Shape = (s.Shape + Shape(n)) % shapeCount
	return s
}

// Sized returns s with the given width.
func (s Style) Sized(width float64) Style {
	s.Width = width
	return s
}

// Faded returns s with an opacity between 0 and 1.
func (s Style) Faded(opacity float64) Style {
	s.Colour.A = uint8(max(1, math.Round(255*opacity)))
	return s
}

func (s Style) colour() color.NRGBA { return cmp.Or(s.Colour, Black) }

var dashes = [dashCount][]vg.Length{Dashed: {4, 2}, Dotted: {1, 1.6}, DashDotted: {5, 1.6, 1, 1.6}}

func (s Style) line() draw.LineStyle {
	return draw.LineStyle{Color: s.colour(), Width: vg.Length(cmp.Or(s.Width, 1)), Dashes: dashes[s.Dash]}
}

// outlines have about the area of the unit circle.
var outlines = [shapeCount][]vg.Point{
	Circle:   regular(12, 1.02, 0),
	Square:   regular(4, 1.25, math.Pi/4),
	Triangle: regular(3, 1.4, math.Pi/2),
	Diamond:  regular(4, 1.25, 0),
	Nabla:    regular(3, 1.4, -math.Pi/2),
	Cross:    cross(),
}

func regular(corners int, radius, turn float64) []vg.Point {
	outline := make([]vg.Point, corners)
	for i := range outline {
		outline[i] = polar(radius, turn+2*math.Pi*float64(i)/float64(corners))
	}
	return outline
}

func cross() []vg.Point {
	var outline []vg.Point
	for arm := range 4 {
		angle := math.Pi/4 + float64(arm)*math.Pi/2
		outline = append(outline, polar(1.3, angle-0.23), polar(1.3, angle+0.23), polar(0.42, angle+math.Pi/4))
	}
	return outline
}

func polar(radius, angle float64) vg.Point {
	sin, cos := math.Sincos(angle)
	return vg.Point{X: vg.Length(radius * cos), Y: vg.Length(radius * sin)}
}
