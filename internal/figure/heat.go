package figure

import (
	"image/color"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Heat is a heat map with its colour key. Values[row][column] is the cell at x = column and y = row, so both axes
// should have Names. Cells show their values where there is room; an undefined one is crossed out.
type Heat struct {
	Values   [][]float64
	Label    string  // of the colour key
	Min, Max float64 // equal values fit the key to the cells
	Log      bool
	// Diverging colours values below zero red and those above it blue, with zero in the middle of the key.
	Diverging bool
}

// ramp is a palette.Palette.
type ramp []color.Color

func (r ramp) Colors() []color.Color { return r }

// rising returns a ramp of evenly rising lightness through the given colours.
func rising(hex ...uint32) ramp {
	var controls []color.Color
	for _, h := range hex {
		controls = append(controls, rgb(h))
	}
	colours, _ := moreland.NewLuminance(controls) // fails only if the lightness falls
	return colours.Palette(128).Colors()
}

var (
	viridis = sync.OnceValue(func() ramp {
		return rising(0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725)
	})
	redToBlue = sync.OnceValue(func() ramp { // ColorBrewer's RdBu
		blues := rising(0x2166AC, 0x4393C3, 0x92C5DE, 0xD1E5F0, 0xF7F7F7)
		slices.Reverse(blues)
		return append(rising(0xB2182B, 0xD6604D, 0xF4A582, 0xFDDBC7, 0xF7F7F7), blues[1:]...)
	})
)

// grid is a plotter.GridXYZ of shares of a ramp, by row and column.
type grid [][]float64

func (g grid) Dims() (columns, rows int) { return len(g[0]), len(g) }
func (g grid) X(column int) float64      { return float64(column) }
func (g grid) Y(row int) float64         { return float64(row) }
func (g grid) Z(column, row int) float64 { return g[row][column] }

func (h Heat) coordinates() (x, y []float64) {
	for r, row := range h.Values {
		x, y = append(x, -0.5, float64(len(row))-0.5), append(y, float64(r)-0.5, float64(r)+0.5)
	}
	return x, y
}

// Plot draws the cells, and the key beside them.
func (h Heat) Plot(c draw.Canvas, p *plot.Plot) {
	key := h.key(c.Size().Y)
	key.draw(c)
	if len(h.Values) == 0 {
		return
	}
	columns := len(slices.MaxFunc(h.Values, func(a, b []float64) int { return len(a) - len(b) }))
	shares, labels := make(grid, len(h.Values)), plotter.Labels{}
	undefined := Segments{Style: Style{Colour: LightGrey, Width: 0.5}}
	cell := place(c, p, 1, 1).Sub(place(c, p, 0, 0))
	fit := cell.Y >= smallSize+1
	for r, row := range h.Values {
		shares[r] = slices.Repeat([]float64{math.NaN()}, columns)
		for k, value := range row {
			x, y, share := float64(k), float64(r), max(0, min(1, key.Norm(value)))
			if shares[r][k] = share; math.IsNaN(share) {
				undefined.Segments = append(undefined.Segments, Segment{x - 0.5, y - 0.5, x + 0.5, y + 0.5})
			} else if fit {
				style, label := textStyle(smallSize), h.cellText(value, key.Max)
				if color.GrayModel.Convert(key.ramp[int(share*float64(len(key.ramp)-1))]).(color.Gray).Y < 125 {
					style.Color = white
				}
				labels.XYs, labels.Labels = append(labels.XYs, plotter.XY{X: x, Y: y}), append(labels.Labels, label)
				labels.TextStyle, fit = append(labels.TextStyle, style), style.Width(label)+1.5 <= cell.X
			}
		}
	}
	key.paint(c, p, shares)
	undefined.Plot(c, p)
	if fit {
		labels.Plot(c, p)
	}
}

// cellText writes gains and losses to one decimal, since digits near zero say nothing.
func (h Heat) cellText(value, top float64) string {
	if h.Diverging && top >= 1 && top < 100 {
		return tickLabel(math.Round(value*10)/10, 0.1, 1)
	}
	return Number(value)
}

// colourKey is the bar to the right of a heat map. A plot.Axis cannot stand on the right, and plotter.ColorBar is a
// bitmap even in an SVG.
type colourKey struct {
	plot.Axis
	ramp ramp
}

const keyGap, keyWidth vg.Length = 6, 7

func (h Heat) key(height vg.Length) colourKey {
	k, s := colourKey{ramp: viridis()}, scale{h.Log}
	r := s.extend(emptySpan, h.Min, h.Max)
	if !(h.Min < h.Max) {
		r = s.extend(emptySpan, slices.Concat(h.Values...)...)
	}
	if h.Diverging {
		k.ramp, r = redToBlue(), s.extend(r, -r.low, -r.high)
	}
	Axis{Label: h.Label, Log: h.Log}.apply(&k.Axis, s.around(r, 0), height+2*overhang, height/roomUp, true)
	k.Tick.Label.XAlign, k.Label.TextStyle.Rotation = draw.XLeft, math.Pi/2
	return k
}

func (k colourKey) width() (width vg.Length) {
	for _, t := range labelledTicks(&k.Axis) {
		width = max(width, k.Tick.Label.Width(t.Label))
	}
	return keyGap + keyWidth + tickLength + 2*textGap + width + k.Label.TextStyle.Height(k.Label.Text)
}

func (k colourKey) draw(panel draw.Canvas) {
	const steps = 64
	bar, shares, p := draw.Crop(panel, panel.Size().X+keyGap, keyGap+keyWidth, 0, 0), make(grid, steps), plot.New()
	for i := range shares {
		shares[i] = []float64{(float64(i) + 0.5) / steps}
	}
	p.Add(&plotter.HeatMap{GridXYZ: shares}) // for its range
	k.paint(bar, p, shares)
	frame{boxed: true}.Plot(bar, p)
	for _, t := range k.Tick.Marker.Ticks(k.Min, k.Max) {
		y, length := bar.Y(k.Norm(t.Value)), tickLength
		if t.IsMinor() {
			length /= 2
		}
		bar.StrokeLine2(frameLine, bar.Max.X, y, bar.Max.X+length, y)
		bar.FillText(k.Tick.Label, vg.Point{X: bar.Max.X + tickLength + textGap, Y: y}, t.Label)
	}
	bar.FillText(k.Label.TextStyle, vg.Point{X: panel.Max.X + k.width() - 1, Y: bar.Center().Y}, k.Label.Text)
}

func (k colourKey) paint(c draw.Canvas, p *plot.Plot, shares grid) {
	c.Canvas = overlapping{c}
	(&plotter.HeatMap{GridXYZ: shares, Palette: k.ramp, Max: 1, NaN: white}).Plot(c, p)
}

// overlapping lets each cell of a plotter.HeatMap reach under the next, or smoothing would show the page between them.
type overlapping struct{ draw.Canvas }

func (o overlapping) Fill(cell vg.Path) {
	far := vg.Point{X: min(cell[2].Pos.X+0.5, o.Max.X), Y: min(cell[2].Pos.Y+0.5, o.Max.Y)}
	o.Canvas.Fill(vg.Rectangle{Min: cell[0].Pos, Max: far}.Path())
}
