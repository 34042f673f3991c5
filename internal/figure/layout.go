package figure

import (
	"cmp"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	pageWidth           = 500.0 // that of two columns of a journal
	border    vg.Length = 5
	gutter    vg.Length = 7
)

// layout is a figure with everything measured.
type layout struct {
	frames        []*frame
	columns, rows []margins
	panel         vg.Point // the size of each
	title         block
	legend        legend
	width, height vg.Length
}

func arrange(f Figure) layout {
	columns := min(cmp.Or(max(f.Columns, 0), len(f.Panels)), len(f.Panels))
	l := layout{
		columns: make([]margins, columns), rows: make([]margins, (len(f.Panels)+columns-1)/columns),
		panel: f.panelSize(columns),
	}
	l.frames = f.frames(columns, l.panel)
	for i, frame := range l.frames {
		m, column, row := frame.margins(), &l.columns[i%columns], &l.rows[i/columns]
		column.left, column.right = max(column.left, m.left), max(column.right, m.right)
		row.top, row.bottom = max(row.top, m.top), max(row.bottom, m.bottom)
	}
	l.width, l.height = 2*border-gutter, 2*border-gutter
	for _, column := range l.columns {
		l.width += column.left + l.panel.X + column.right + gutter
	}
	for _, row := range l.rows {
		l.height += row.top + l.panel.Y + row.bottom + gutter
	}
	l.title = wrap(f.heading(), titleSize, l.width-2*border, 4)
	l.legend = newLegend(f.Panels, l.width-2*border)
	l.height += l.titleHeight() + l.legend.height()
	return l
}

func (f Figure) panelSize(columns int) vg.Point {
	perColumn := 44.0 // what labels usually take
	if f.ShareY {
		perColumn = 12 + 32/float64(columns)
	}
	width := cmp.Or(f.PanelWidth, min(330, max(95, pageWidth/float64(columns)-perColumn)))
	height := 0.7 * width
	if f.Panels[0].EqualScale {
		height = width
	}
	return vg.Point{X: vg.Length(width), Y: vg.Length(cmp.Or(f.PanelHeight, height))}
}

// heading puts the word first, where no long title can push it out.
func (f Figure) heading() string {
	switch {
	case !f.Simulated || strings.Contains(strings.ToLower(f.Title[:min(len(f.Title), 80)]), "simulated"):
		return f.Title
	case f.Title == "":
		return "Simulated data"
	case len(f.Title) > 80:
		return "Simulated data. " + f.Title
	}
	return f.Title + " (simulated data)"
}

func (f Figure) frames(columns int, size vg.Point) []*frame {
	frames := make([]*frame, len(f.Panels))
	sharedX, sharedY, letters := emptySpan, emptySpan, 0
	for i, p := range f.Panels {
		frames[i] = newFrame(p, size.X, size.Y)
		sharedX, sharedY = sharedX.union(frames[i].x.span), sharedY.union(frames[i].y.span)
		if f.Lettered && !frames[i].isBlank() {
			frames[i].Title = "(" + letter(letters) + ") " + p.Title
			letters++
		}
	}
	hasAxes := func(i int) bool { return i < len(f.Panels) && len(f.Panels[i].Marks) > 0 && !f.Panels[i].Bare }
	for i, frame := range frames {
		if f.ShareX {
			frame.x.span = sharedX
		}
		if f.ShareY {
			frame.y.span = sharedY
		}
		frame.settle(!f.ShareX || !hasAxes(i+columns), !f.ShareY || i%columns == 0 || !hasAxes(i-1))
	}
	return frames
}

// letter counts a, b, ..., z, aa, ab, ...
func letter(i int) string {
	if i < 26 {
		return string(rune('a' + i))
	}
	return letter(i/26-1) + letter(i%26)
}

func (l layout) titleHeight() vg.Length {
	if len(l.title.lines) == 0 {
		return 0
	}
	return l.title.height() + 2*textGap
}

func (l layout) draw(c draw.Canvas) {
	top := l.height - border
	l.title.draw(c, vg.Point{X: border, Y: top}, topLeftEdge, Style{})
	top -= l.titleHeight()
	for r, row := range l.rows {
		left := border
		for k, column := range l.columns {
			if i := r*len(l.columns) + k; i < len(l.frames) {
				l.frames[i].draw(c, vg.Point{X: left + column.left, Y: top - row.top - l.panel.Y}, left)
			}
			left += column.left + l.panel.X + column.right + gutter
		}
		top -= row.top + l.panel.Y + row.bottom + gutter
	}
	l.legend.draw(c, vg.Point{X: l.width / 2, Y: top + gutter})
}
