package figure

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"
)

// probe is a mark that notes the area that it is given.
type probe struct{ areas *[]vg.Rectangle }

func (probe) coordinates() (x, y []float64)      { return nil, nil }
func (p probe) Plot(c draw.Canvas, _ *plot.Plot) { *p.areas = append(*p.areas, c.Rectangle) }

func TestPanelsHaveTheirSizeAndLineUp(t *testing.T) {
	long := strings.Repeat("a rather long name ", 20)
	for name, f := range map[string]Figure{"gallery": gallery(), "long": labelledWith(long)} {
		var areas []vg.Rectangle
		f.PanelWidth, f.PanelHeight = 90, 60
		for i := range f.Panels {
			f.Panels[i].Marks = append(f.Panels[i].Marks, probe{&areas})
		}
		render(t, f, "svg")
		for i, area := range areas {
			size, above, first := area.Size(), areas[i%f.Columns], areas[i-i%f.Columns]
			for _, off := range []vg.Length{size.X - 90, size.Y - 60, area.Min.X - above.Min.X, area.Min.Y - first.Min.Y} {
				if !(math.Abs(off.Points()) < 1e-6) {
					t.Errorf("%s: panel %d is at %v, under %v and beside %v", name, i, area, above, first)
				}
			}
		}
	}
}

func TestCrowdedNumbersAndLegendsDoNotCollide(t *testing.T) {
	var areas []vg.Rectangle
	panel := Panel{Marks: []Mark{probe{&areas}}}
	for i := range 40 {
		panel.X.Names = append(panel.X.Names, fmt.Sprint(1000*i))
		panel.Marks = append(panel.Marks, Rule{Label: strings.Repeat("entry ", 1+i%3) + fmt.Sprint(i)})
	}
	panel.Y.Names = panel.X.Names
	l, page := arrange(Figure{Panels: []Panel{panel}}), new(recorder.Canvas)
	l.draw(draw.NewCanvas(page, l.size.X, l.size.Y))
	taken := areas
	for _, action := range page.Actions {
		if s, ok := action.(*recorder.FillString); ok && s.String != "" {
			box := vg.Rectangle{Max: vg.Point{X: textStyle(s.Size).Width(s.String), Y: 0.7 * s.Size}}.Add(s.Point)
			if box.Min.X < 0 || box.Min.Y < 0 || box.Max.X > l.size.X || slices.ContainsFunc(taken, func(r vg.Rectangle) bool {
				return r.Min.X < box.Max.X && box.Min.X < r.Max.X && r.Min.Y < box.Max.Y && box.Min.Y < r.Max.Y
			}) {
				t.Errorf("%q is off the page, or covers the data or another text", s.String)
			}
			taken = append(taken, box)
		}
	}
	if len(taken) < 40+2*5 {
		t.Errorf("only %d texts are written", len(taken)-1)
	}
}

func TestSharedAxesAreLabelledOnlyAtTheEdge(t *testing.T) {
	panel := Panel{
		X: Axis{Label: "across", Ticks: []float64{0.25}}, Y: Axis{Label: "up", Ticks: []float64{0.75}},
		Marks: []Mark{Line{X: []float64{0, 1}, Y: []float64{0, 1}}},
	}
	texts := written(t, Figure{Panels: slices.Repeat([]Panel{panel}, 6), Columns: 3, ShareX: true, ShareY: true})
	slices.Sort(texts)
	if got, want := strings.Join(texts, " "), "0.25 0.25 0.25 0.75 0.75 across across across up up"; got != want {
		t.Errorf("the figure says %q, want %q", got, want)
	}
}
