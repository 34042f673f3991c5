package figure

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"
)

// gallery has every kind of mark and panel.
func gallery() Figure {
	random := rand.New(rand.NewPCG(1, 2))
	var t, x, y, z, low, high []float64
	var ovals []Polygon
	var edges []Segment
	bars := []Bar{{0, 0, math.Inf(1)}, {1, 0.2, 0.9}}
	for i := range 500 {
		angle := float64(i) / 20
		t, z = append(t, angle), append(z, math.Cos(2*angle))
		x, y = append(x, math.Cos(angle)+0.05*random.NormFloat64()), append(y, math.Sin(angle)+0.05*random.NormFloat64())
		low, high = append(low, math.Cos(angle)-0.3), append(high, math.Cos(angle)+0.3)
		if i%10 == 1 {
			birth := random.Float64() / 2
			bars = append(bars, Bar{0, 0, birth / 2}, Bar{1, birth, birth + random.Float64()/10})
			ovals = append(ovals, Ellipse(x[i], y[i], 0.04, 0.02, 0.02))
			edges = append(edges, Segment{x[i], y[i], x[i-1], y[i-1]})
		}
	}
	picture := image.NewGray(image.Rect(0, 0, 40, 40))
	for i := range 30 {
		picture.SetGray(i, 39-i, color.Gray{Y: 255})
	}
	curve := Trace{X: x, Y: y, Z: z, Style: Method("rips").Sized(0.5)}
	return Figure{Title: "Every mark, ε ≤ 1", Simulated: true, Lettered: true, Columns: 3, Panels: []Panel{
		{Title: "line and band", X: Axis{Label: "time (s)"}, Y: Axis{Label: "x (m/s²)"}, Marks: []Mark{
			Band{X: t, Low: low, High: high, Style: Method("ellipsoid"), Label: "95% interval"},
			Line{X: t, Y: x, Style: Method("ellipsoid"), Label: "ellipsoid"},
			Rule{At: 0, Style: Method("none"), Label: "none"},
		}},
		{Title: "logarithmic", Y: Axis{Log: true, Label: "RMSE"},
			X:     Axis{Names: []string{"first of all", "second of all", "third"}},
			Marks: []Mark{Line{X: []float64{0, 1, 2}, Y: []float64{7, 0.2, 0.01}, Marked: true, Style: Method("new"), Label: "new"}}},
		{Title: "neighbourhoods", EqualScale: true, Marks: []Mark{
			Polygons{Polygons: ovals, Fill: Style{Colour: Green}.Faded(0.2), Merged: true, Label: "union"},
			Polygons{Polygons: ovals[:5], Fill: Style{Colour: Blue}.Faded(0.2), Outline: Style{Width: 0.3}},
			Segments{Segments: edges, Style: Style{Colour: Pink}, Label: "edges"},
			Points{X: x, Y: y, Style: Style{Width: 1.2}, Label: "samples"}, Text{Text: "hole"},
		}},
		Diagram("diagram", "g", bars),
		Barcode("barcode", "g", bars),
		BoxAround([3]string{"x (g)", "y (g)", "z (g)"}, curve).Scene("scene", curve),
		{Title: "heat", X: Axis{Label: "k", Names: []string{"5", "10", "20"}}, Y: Axis{Label: "τ", Names: []string{"3", "7"}},
			Marks: []Mark{Heat{Values: [][]float64{{-1, 2.345, math.NaN()}, {0, 5, -0.01}}, Diverging: true, Label: "gain (dB)"}}},
		{Title: "picture", X: Axis{Max: 40}, Y: Axis{Max: 40}, Marks: []Mark{Picture{picture}}},
		{Title: "nothing", Note: "no loop found: the samples enclose no hole"},
	}, PanelHeight: 122}
}
