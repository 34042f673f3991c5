package figure

import (
	"image/color"
	"math"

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

// The ramps change evenly in lightness: viridis, and ColorBrewer's red to blue.
var (
	sequential = []uint32{0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725}
	diverging  = []uint32{0xB2182B, 0xD6604D, 0xF4A582, 0xFDDBC7, 0xF7F7F7, 0xD1E5F0, 0x92C5DE, 0x4393C3, 0x2166AC}
)

// colours returns the scale from values to shares of the ramp.
func (h Heat) colours() scale {
	s := scale{Axis: Axis{Log: h.Log}, span: emptySpan, size: 1}
	if h.Min < h.Max {
		s.include(h.Min, h.Max)
	} else {
		for _, row := range h.Values {
			s.include(row...)
		}
	}
	if h.Diverging {
		s.span = s.union(span{-s.high, -s.low})
	}
	s.span = s.drawable()
	return s
}

func (h Heat) colourAt(share vg.Length) color.NRGBA {
	ramp := sequential
	if h.Diverging {
		ramp = diverging
	}
	place := float64(max(0, min(1, share))) * float64(len(ramp)-1)
	below := min(int(place), len(ramp)-2)
	from, to := rgb(ramp[below]), rgb(ramp[below+1])
	mix := func(a, b uint8) uint8 {
		return uint8(math.Round(float64(a) + (float64(b)-float64(a))*(place-float64(below))))
	}
	return color.NRGBA{R: mix(from.R, to.R), G: mix(from.G, to.G), B: mix(from.B, to.B), A: 255}
}

func (h Heat) extend(x, y *scale) {
	for r, row := range h.Values {
		x.include(-0.5, float64(len(row))-0.5)
		y.include(float64(r)-0.5, float64(r)+0.5)
	}
}

func (h Heat) draw(a area) {
	colours := h.colours()
	var undefined vg.Path
	h.eachCell(a, func(cell vg.Rectangle, value float64) {
		share := colours.at(value)
		// Cells reach under their later neighbours, or smoothing would show the page between them.
		under := vg.Rectangle{Min: cell.Min, Max: vg.Point{X: min(cell.Max.X+0.5, a.Max.X), Y: min(cell.Max.Y+0.5, a.Max.Y)}}
		if math.IsNaN(float64(share)) {
			fill(a.Canvas, under.Path(), Style{Colour: white})
			addLine(&undefined, cell.Min, cell.Max)
		} else {
			fill(a.Canvas, under.Path(), Style{Colour: h.colourAt(share)})
		}
	})
	stroke(a.Canvas, undefined, Style{Colour: LightGrey, Width: 0.5})
	if h.valuesFit(a, colours.high) {
		h.eachCell(a, func(cell vg.Rectangle, value float64) {
			if share := colours.at(value); !math.IsNaN(float64(share)) {
				h.cellText(value, colours.high).draw(a.Canvas, cell.Min.Add(cell.Size().Scale(0.5)), centre, inkOn(h.colourAt(share)))
			}
		})
	}
}

// cellText writes gains and losses to one decimal, since digits near zero say nothing.
func (h Heat) cellText(value, top float64) block {
	if h.Diverging && top >= 1 && top < 100 {
		return oneLine(tickLabel(math.Round(value*10)/10, 0.1, 1), smallSize)
	}
	return oneLine(Number(value), smallSize)
}

func (h Heat) eachCell(a area, visit func(cell vg.Rectangle, value float64)) {
	for r, row := range h.Values {
		for c, value := range row {
			low, _ := a.place(float64(c)-0.5, float64(r)-0.5)
			high, _ := a.place(float64(c)+0.5, float64(r)+0.5)
			visit(vg.Rectangle{Min: low, Max: high}, value)
		}
	}
}

func (h Heat) valuesFit(a area, top float64) bool {
	fit := true
	h.eachCell(a, func(cell vg.Rectangle, value float64) {
		fit = fit && cell.Size().Y >= smallSize+1 && (math.IsNaN(value) || h.cellText(value, top).width()+1.5 <= cell.Size().X)
	})
	return fit
}

func inkOn(background color.NRGBA) Style {
	if color.GrayModel.Convert(background).(color.Gray).Y < 125 {
		return Style{Colour: white}
	}
	return Style{}
}

const (
	keyGap   vg.Length = 6
	keyWidth vg.Length = 7
)

// colourKey is the bar to the right of a heat map.
type colourKey struct {
	heat  Heat
	scale scale
	ticks []labelledTick
	label block
}

func newColourKey(h Heat, height vg.Length) *colourKey {
	k := &colourKey{heat: h, scale: h.colours(), label: wrap(h.Label, labelSize, height+10, axisLines)}
	k.scale.size = height
	k.ticks = labelled(k.scale.ticks(roomUpAndDown))
	return k
}

func (k *colourKey) width() vg.Length {
	return keyGap + keyWidth + tickLength + 2*textGap + widest(k.ticks) + k.label.height()
}

func (k *colourKey) draw(panel draw.Canvas) {
	const steps = 64
	k.scale.start = panel.Min.Y
	bar := vg.Rectangle{
		Min: vg.Point{X: panel.Max.X + keyGap, Y: panel.Min.Y}, Max: panel.Max.Add(vg.Point{X: keyGap + keyWidth}),
	}
	for i := range steps {
		step := bar
		step.Min.Y += k.scale.size * vg.Length(i) / steps
		step.Max.Y = min(bar.Max.Y, step.Min.Y+k.scale.size/steps+0.5)
		fill(panel, step.Path(), Style{Colour: k.heat.colourAt((vg.Length(i) + 0.5) / steps)})
	}
	lines := bar.Path()
	for _, t := range k.ticks {
		foot := vg.Point{X: bar.Max.X, Y: k.scale.at(t.value)}
		addLine(&lines, foot, foot.Add(vg.Point{X: t.length()}))
		t.text.draw(panel, foot.Add(vg.Point{X: tickLength + textGap}), leftEdge, Style{})
	}
	stroke(panel, lines, Style{Width: frameWidth})
	k.label.drawTurned(panel, vg.Point{X: panel.Max.X + k.width(), Y: panel.Center().Y}, bottomEdge, math.Pi/2)
}
