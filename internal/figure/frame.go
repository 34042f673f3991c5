package figure

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	tickLength    vg.Length = 2.5
	textGap       vg.Length = 2
	longestName   vg.Length = 130 // of a category
	slant                   = math.Pi / 4
	frameWidth              = 0.6
	titleLines              = 3
	axisLines               = 2
	noteLines               = 6
	roomAcross    vg.Length = 42 // that a tick wants on a horizontal axis
	roomUpAndDown vg.Length = 24
)

// frame is a panel with its ranges and texts settled. It draws its own axes: plot.Plot cannot be given the size of the
// area inside them, sets their lines off that area, and does not align the labels of a column of panels.
type frame struct {
	Panel
	x, y                  scale
	xTicks, yTicks        []labelledTick
	title, xLabel, yLabel block
	slanted               bool // the labels under the x axis would collide if they were level
	key                   *colourKey
}

type labelledTick struct {
	tick
	text block
}

// margins is the room that a frame needs outside its axes.
type margins struct{ left, right, top, bottom vg.Length }

func newFrame(p Panel, width, height vg.Length) *frame {
	f := &frame{Panel: p, x: scale{Axis: p.X, span: emptySpan, size: width}, y: scale{Axis: p.Y, span: emptySpan, size: height}}
	for _, mark := range p.Marks {
		mark.extend(&f.x, &f.y)
		if heat, ok := mark.(Heat); ok {
			f.key = newColourKey(heat, height)
		}
	}
	return f
}

func (f *frame) isBlank() bool { return len(f.Marks) == 0 && f.Title == "" && f.Note == "" }

// settle fixes the ranges and the texts. An axis that is shared with a neighbour goes without labels.
func (f *frame) settle(labelX, labelY bool) {
	f.Bare = f.Bare || len(f.Marks) == 0
	f.x.settle()
	f.y.settle()
	if f.EqualScale {
		equalise(&f.x, &f.y)
	}
	f.title = wrap(f.Title, labelSize, f.x.size+6, titleLines)
	if f.Bare {
		return
	}
	across, up := roomAcross, roomUpAndDown
	if f.EqualScale { // and so equal steps
		across, up = (across+up)/2, (across+up)/2
	}
	f.xTicks, f.yTicks = labelled(f.x.ticks(across)), labelled(f.y.ticks(up))
	f.slanted = slices.ContainsFunc(f.X.Names, isWord) && crowded(&f.x, f.xTicks, 1, block.width)
	if f.slanted {
		thinOut(&f.x, f.xTicks, func(block) vg.Length { return tickSize })
	} else {
		thinOut(&f.x, f.xTicks, block.width)
	}
	thinOut(&f.y, f.yTicks, func(block) vg.Length { return tickSize / 2 })
	if labelX {
		f.xLabel = wrap(f.X.Label, labelSize, f.x.size, axisLines)
	} else {
		unlabel(f.xTicks)
	}
	if labelY {
		f.yLabel = wrap(f.Y.Label, labelSize, f.y.size+10, axisLines)
	} else {
		unlabel(f.yTicks)
	}
}

// isWord tells a name from a number, which can be left out because the reader can guess it.
func isWord(name string) bool { return strings.Trim(name, "0123456789.e−-") != "" }

func labelled(ticks []tick) []labelledTick {
	texts := make([]labelledTick, len(ticks))
	for i, t := range ticks {
		texts[i] = labelledTick{t, wrap(t.label, tickSize, longestName, 1)}
	}
	return texts
}

func unlabel(ticks []labelledTick) {
	for i := range ticks {
		ticks[i].text = block{}
	}
}

// crowded reports whether labels would touch if every nth of them were written.
func crowded(s *scale, ticks []labelledTick, n int, size func(block) vg.Length) bool {
	var previous *labelledTick
	count := 0
	for i := range ticks {
		t := &ticks[i]
		if t.label == "" {
			continue
		}
		if count++; (count-1)%n != 0 {
			continue
		}
		if previous != nil {
			apart := vg.Length(math.Abs(float64(s.at(t.value) - s.at(previous.value))))
			if apart < (size(t.text)+size(previous.text))/2+4 {
				return true
			}
		}
		previous = t
	}
	return false
}

// thinOut drops labels evenly until the rest have room.
func thinOut(s *scale, ticks []labelledTick, size func(block) vg.Length) {
	n := 1
	for crowded(s, ticks, n, size) {
		n++
	}
	count := 0
	for i, t := range ticks {
		if t.label == "" {
			continue
		}
		if count%n != 0 {
			ticks[i] = labelledTick{tick: tick{value: t.value}}
		}
		count++
	}
}

func widest(ticks []labelledTick) vg.Length {
	var width vg.Length
	for _, t := range ticks {
		width = max(width, t.text.width())
	}
	return width
}

// tickDepth is the height of the labels under the x axis.
func (f *frame) tickDepth() vg.Length {
	width := widest(f.xTicks)
	switch {
	case width == 0:
		return 0
	case f.slanted:
		return (width + tickSize) * math.Sqrt2 / 2
	}
	return tickSize * leading
}

func (f *frame) margins() margins {
	m := margins{top: f.title.height() + textGap}
	if f.Bare {
		return m
	}
	m.left = tickLength + textGap + widest(f.yTicks) + textGap + f.yLabel.height()
	m.bottom = tickLength + textGap + f.tickDepth() + f.xLabel.height()
	for _, t := range f.xTicks {
		at, width := f.x.at(t.value)-f.x.start, t.text.width()
		if f.slanted {
			m.left = max(m.left, width*math.Sqrt2/2-at)
		} else {
			m.left, m.right = max(m.left, width/2-at), max(m.right, at+width/2-f.x.size)
		}
	}
	if f.key != nil {
		m.right = max(m.right, f.key.width())
	}
	return m
}

// draw puts the frame's lower left corner at origin, and its y label at labelEdge, in line with its column's.
func (f *frame) draw(c draw.Canvas, origin vg.Point, labelEdge vg.Length) {
	f.x.start, f.y.start = origin.X, origin.Y
	c.Rectangle = vg.Rectangle{Min: origin, Max: origin.Add(vg.Point{X: f.x.size, Y: f.y.size})}
	a := area{c, &f.x, &f.y}
	if !f.Bare && f.key == nil && !f.EqualScale {
		f.drawGrid(a)
	}
	for _, mark := range f.Marks {
		mark.draw(a)
	}
	middle := c.Center()
	f.title.draw(c, vg.Point{X: middle.X, Y: c.Max.Y + textGap}, bottomEdge, Style{})
	wrap(f.Note, tickSize, f.x.size-8, noteLines).draw(c, middle, centre, Style{Colour: Grey})
	if f.Bare {
		return
	}
	f.drawAxes(a)
	f.xLabel.draw(c, vg.Point{X: middle.X, Y: c.Min.Y - tickLength - textGap - f.tickDepth()}, topEdge, Style{})
	f.yLabel.drawTurned(c, vg.Point{X: labelEdge, Y: middle.Y}, topEdge, math.Pi/2)
	if f.key != nil {
		f.key.draw(c)
	}
}

func (f *frame) drawGrid(a area) {
	var grid vg.Path
	for _, t := range f.xTicks {
		if x := f.x.at(t.value); t.label != "" && len(f.X.Names) == 0 {
			addLine(&grid, vg.Point{X: x, Y: a.Min.Y}, vg.Point{X: x, Y: a.Max.Y})
		}
	}
	for _, t := range f.yTicks {
		if y := f.y.at(t.value); t.label != "" {
			addLine(&grid, vg.Point{X: a.Min.X, Y: y}, vg.Point{X: a.Max.X, Y: y})
		}
	}
	stroke(a.Canvas, grid, Style{Colour: gridColour, Width: 0.5})
}

func (f *frame) drawAxes(a area) {
	lines := a.Path()
	for _, t := range f.xTicks {
		foot := vg.Point{X: f.x.at(t.value), Y: a.Min.Y}
		addLine(&lines, foot, foot.Sub(vg.Point{Y: t.length()}))
		if at := foot.Sub(vg.Point{Y: tickLength + 1}); f.slanted {
			t.text.drawTurned(a.Canvas, at.Sub(vg.Point{Y: textGap}), rightEdge, slant)
		} else {
			t.text.draw(a.Canvas, at, topEdge, Style{})
		}
	}
	for _, t := range f.yTicks {
		foot := vg.Point{X: a.Min.X, Y: f.y.at(t.value)}
		addLine(&lines, foot, foot.Sub(vg.Point{X: t.length()}))
		t.text.draw(a.Canvas, foot.Sub(vg.Point{X: tickLength + textGap}), rightEdge, Style{})
	}
	stroke(a.Canvas, lines, Style{Width: frameWidth})
}

func (t tick) length() vg.Length {
	if t.label == "" {
		return tickLength / 2
	}
	return tickLength
}
