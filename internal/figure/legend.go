package figure

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	thumbnailWidth vg.Length = 20
	legendGap      vg.Length = 11 // between columns
)

// listed is a mark that can stand in the legend. It does if its label is not empty.
type listed interface {
	legend() (label string, sample thumbnail)
}

// thumbnail is a sample of a mark, drawn a little apart from its label.
type thumbnail []plot.Thumbnailer

func (t thumbnail) Thumbnail(c *draw.Canvas) {
	inner := draw.Crop(*c, 0, -textGap, 1, 0.5)
	for _, layer := range t {
		layer.Thumbnail(&inner)
	}
}

func (s Style) lineThumbnail() thumbnail {
	return thumbnail{&plotter.Line{LineStyle: s.Sized(max(s.Width, 1)).legible(0.8).line()}}
}

func (s Style) pointThumbnail() thumbnail {
	return thumbnail{&plotter.Scatter{GlyphStyle: s.Sized(max(s.Width, 4)).legible(0.8).glyph()}}
}

// legend lists each label of a figure once. A plot.Legend is one column, so several stand side by side.
type legend struct {
	columns []plot.Legend
	size    vg.Point
}

// newLegend returns the legend with the fewest rows that fits in width.
func newLegend(panels []Panel, width vg.Length) legend {
	var entries []listed
	seen := map[string]bool{"": true}
	for _, p := range panels {
		for _, mark := range p.Marks {
			if mark, ok := mark.(listed); ok {
				if label, _ := mark.legend(); !seen[label] {
					seen[label], entries = true, append(entries, mark)
				}
			}
		}
	}
	for rows := 1; ; rows++ {
		var l legend
		for group := range slices.Chunk(entries, rows) {
			column := plot.Legend{
				TextStyle: textStyle(labelSize), Top: true, Left: true, Padding: 4,
				ThumbnailWidth: thumbnailWidth, XOffs: l.size.X,
			}
			column.TextStyle.XAlign, column.TextStyle.YAlign = draw.XLeft, draw.YBottom
			for _, mark := range group {
				label, sample := mark.legend()
				column.Add(wrap(label, labelSize, width-thumbnailWidth-2*textGap, 1), sample)
			}
			size := column.Rectangle(draw.Canvas{}).Size()
			l = legend{append(l.columns, column), vg.Point{X: l.size.X + size.X + legendGap, Y: max(l.size.Y, size.Y+gutter+1)}}
		}
		if l.size.X -= legendGap; l.size.X <= width || rows >= len(entries) {
			return l
		}
	}
}

// draw centres the legend at the top of c.
func (l legend) draw(c draw.Canvas) {
	for _, column := range l.columns {
		column.Draw(draw.Crop(c, (c.Size().X-l.size.X)/2, 0, 0, 0))
	}
}
