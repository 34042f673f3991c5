package figure

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	swatchWidth vg.Length = 18
	entryGap    vg.Length = 11
	legendGap   vg.Length = 5
	legendRow             = labelSize*leading + 1.5
)

// listed is a mark that can stand in the legend. It does if its label is not empty.
type listed interface {
	label() string
	swatch(c draw.Canvas) // fills c with a sample of the mark
}

type legendEntry struct {
	mark listed
	text block
}

func (e legendEntry) width() vg.Length { return swatchWidth + 2*textGap + e.text.width() }

// legend is rows of entries, one for each label in the figure. plot.Legend is one column, over one panel's data.
type legend [][]legendEntry

func newLegend(panels []Panel, width vg.Length) legend {
	var entries []legendEntry
	seen := map[string]bool{"": true}
	for _, p := range panels {
		for _, mark := range p.Marks {
			if mark, ok := mark.(listed); ok && !seen[mark.label()] {
				seen[mark.label()] = true
				entries = append(entries, legendEntry{mark, wrap(mark.label(), labelSize, width-swatchWidth-2*textGap, 1)})
			}
		}
	}
	// Rows of about equal length look better than full rows and a stub.
	rows := flow(entries, width)
	for narrower := width - 10; len(rows) > 1 && narrower > 0 && len(flow(entries, narrower)) == len(rows); narrower -= 10 {
		rows = flow(entries, narrower)
	}
	return rows
}

func flow(entries []legendEntry, width vg.Length) legend {
	var rows legend
	used := width
	for _, entry := range entries {
		if used += entryGap + entry.width(); used > width {
			rows, used = append(rows, nil), entry.width()
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], entry)
	}
	return rows
}

func (l legend) height() vg.Length {
	if len(l) == 0 {
		return 0
	}
	return legendGap + vg.Length(len(l))*legendRow
}

// draw hangs the legend from the middle of its top edge.
func (l legend) draw(c draw.Canvas, top vg.Point) {
	for r, row := range l {
		at := vg.Point{X: top.X + entryGap/2, Y: top.Y - legendGap - (vg.Length(r)+0.5)*legendRow}
		for _, entry := range row {
			at.X -= (entry.width() + entryGap) / 2
		}
		for _, entry := range row {
			c.Rectangle = vg.Rectangle{Min: at.Sub(vg.Point{Y: 3.5}), Max: at.Add(vg.Point{X: swatchWidth, Y: 3.5})}
			entry.mark.swatch(c)
			entry.text.draw(c, at.Add(vg.Point{X: swatchWidth + 2*textGap}), leftEdge, Style{})
			at.X += entry.width() + entryGap
		}
	}
}

func lineSwatch(c draw.Canvas, style Style) {
	c.StrokeLine2(style.Sized(max(style.Width, 1)).legible(0.8).line(), c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
}

func pointSwatch(c draw.Canvas, style Style) {
	drawSymbols(c, []vg.Point{c.Center()}, style.Sized(max(style.Width, 4)).legible(0.8))
}

func areaSwatch(c draw.Canvas, style Style) { fill(c, c.Path(), style.legible(0.25)) }

// legible returns s at no less than the given opacity: a faint mark shows only where many overlap.
func (s Style) legible(opacity float64) Style {
	return s.Faded(max(opacity, float64(s.colour().A)/255))
}
