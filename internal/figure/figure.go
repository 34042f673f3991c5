// Package figure describes figures as plain data, and draws them with gonum/plot as SVG, PNG or PDF.
//
// A [Figure] is a grid of panels, and a [Panel] is a pair of axes with marks on them. The layout is computed from
// the text that is there, so nothing is clipped, and the one legend stands below the panels, clear of the data.
// Values that an axis cannot show (NaN, infinities, zero on a logarithmic axis) leave a gap. Text is never
// interpreted. The same figure always gives the same bytes. Lengths are in points.
package figure

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Figure is a grid of panels, filled row by row.
type Figure struct {
	Title     string
	Simulated bool // the data are simulated, which the figure then says
	Panels    []Panel
	Columns   int // 0 puts all panels in one row

	// PanelWidth and PanelHeight size the area inside each panel's axes. Zero fills the width of a page.
	PanelWidth, PanelHeight float64
	// ShareX and ShareY give all panels one range, labelled only along the figure's edge.
	ShareX, ShareY bool
	Lettered       bool // titles start with (a), (b), ...
}

// Panel is one pair of axes. The zero value leaves its place in the grid empty.
type Panel struct {
	Title string
	X, Y  Axis
	Marks []Mark // drawn in order, and clipped to the axes

	EqualScale bool   // a unit is as long on both axes; one range grows to make it so
	Bare       bool   // no frame, ticks or axis labels
	Note       string // written across the middle, such as why there is nothing to show
}

// Render draws the figure as "svg", "png" or "pdf". It may be called from several goroutines.
func (f Figure) Render(format string) ([]byte, error) {
	newPage, ok := formats[format]
	if !ok {
		return nil, fmt.Errorf("cannot draw a figure as %q: use svg, png or pdf", format)
	}
	if len(f.Panels) == 0 {
		return nil, errors.New("the figure has no panels")
	}
	l := arrange(f)
	page := newPage(l.size.X, l.size.Y)
	l.draw(draw.NewCanvas(page, l.size.X, l.size.Y))
	return page.encode()
}

// FormatOf returns the format that a file's extension asks for.
func FormatOf(path string) (string, error) {
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if _, ok := formats[format]; !ok {
		return "", fmt.Errorf("cannot draw %s: the name must end in .svg, .png or .pdf", path)
	}
	return format, nil
}

// WithUnit returns an axis label such as "time (s)".
func WithUnit(name, unit string) string {
	if unit == "" {
		return name
	}
	return name + " (" + unit + ")"
}

// page is a canvas that becomes a file.
type page interface {
	vg.Canvas
	encode() ([]byte, error)
}

var formats = map[string]func(width, height vg.Length) page{"svg": newSVG, "png": newPNG, "pdf": newPDF}
