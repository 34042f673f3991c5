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
	Black     = rgb(0x000000)
	Grey      = rgb(0x777777)
	LightGrey = rgb(0xBBBBBB)
	Blue      = rgb(0x0072B2)
	Vermilion = rgb(0xD55E00)
	Green     = rgb(0x009E73)
	Pink      = rgb(0xCC79A7)
	Orange    = rgb(0xE69F00)
	SkyBlue   = rgb(0x56B4E9)
	indigo    = rgb(0x332288)
	wine      = rgb(0x882255)
	olive     = rgb(0x999933)
	teal      = rgb(0x44AA99)
	purple    = rgb(0xAA4499)
	darkGreen = rgb(0x117733)
	rose      = rgb(0xCC6677)
	mint      = rgb(0x44BB99)
	cyan      = rgb(0x33BBEE)
	white     = rgb(0xFFFFFF)
)

var (
	frameLine = Style{Width: 0.6}.line()
	gridLine  = Style{Colour: rgb(0xEBEBEB), Width: 0.5}.line()
	faintLine = Style{Colour: LightGrey, Width: 0.5}.line()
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

// legible returns s at no less than the given opacity, for the legend: a faint mark shows only where many overlap.
func (s Style) legible(opacity float64) Style {
	return s.Faded(max(opacity, float64(s.colour().A)/255))
}

func (s Style) colour() color.NRGBA { return cmp.Or(s.Colour, Black) }

var dashes = [dashCount][]vg.Length{Dashed: {4, 2}, Dotted: {1, 1.6}, DashDotted: {5, 1.6, 1, 1.6}}

func (s Style) line() draw.LineStyle {
	return draw.LineStyle{Color: s.colour(), Width: vg.Length(cmp.Or(s.Width, 1)), Dashes: dashes[s.Dash]}
}

func (s Style) glyph() draw.GlyphStyle {
	return draw.GlyphStyle{Color: s.colour(), Radius: vg.Length(cmp.Or(s.Width, 3)) / 2, Shape: glyphs[s.Shape]}
}

// Package draw has no diamond or nabla, and its cross is a hairline. These have about the area of the circle.
var glyphs = [shapeCount]draw.GlyphDrawer{
	Circle: draw.CircleGlyph{}, Square: draw.BoxGlyph{},
	Triangle: polygonGlyph{{0, 1.4}, {-1.21, -0.7}, {1.21, -0.7}},
	Diamond:  polygonGlyph{{0, 1.25}, {-1.25, 0}, {0, -1.25}, {1.25, 0}},
	Nabla:    polygonGlyph{{0, -1.4}, {1.21, 0.7}, {-1.21, 0.7}},
	Cross: polygonGlyph{
		{1.1, 0.69}, {0.69, 1.1}, {0, 0.42}, {-0.69, 1.1}, {-1.1, 0.69}, {-0.42, 0},
		{-1.1, -0.69}, {-0.69, -1.1}, {0, -0.42}, {0.69, -1.1}, {1.1, -0.69}, {0.42, 0},
	},
}

// polygonGlyph lists its corners in radii.
type polygonGlyph [][2]vg.Length

func (g polygonGlyph) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	corners := make([]vg.Point, len(g))
	for i, corner := range g {
		corners[i] = at.Add(vg.Point{X: corner[0], Y: corner[1]}.Scale(style.Radius))
	}
	c.FillPolygon(style.Color, corners)
}
