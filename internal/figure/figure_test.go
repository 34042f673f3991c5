package figure

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
	"pgregory.net/rapid"
)

func render(t testing.TB, f Figure, format string) []byte {
	t.Helper()
	content, err := f.Render(format)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func pixels(t *testing.T, f Figure) image.Image {
	t.Helper()
	picture, err := png.Decode(bytes.NewReader(render(t, f, "png")))
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

// written returns the texts of a figure's SVG, which must be well formed and hold only what is expected.
func written(t *testing.T, f Figure) []string {
	t.Helper()
	var texts []string
	for decoder := xml.NewDecoder(bytes.NewReader(render(t, f, "svg"))); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "g", "path", "text", "image"}, token.Name.Local) {
				t.Errorf("the SVG has an element %s", token.Name.Local)
			}
		case xml.CharData:
			if text := strings.TrimSpace(string(token)); text != "" {
				texts = append(texts, text)
			}
		}
	}
}

func one(marks ...Mark) Figure { return Figure{Panels: []Panel{{Marks: marks}}} }

func TestSameFigureGivesSameBytes(t *testing.T) {
	for format, start := range map[string]string{"svg": "<?xml", "png": "\x89PNG", "pdf": "%PDF"} {
		var drawn [3][]byte
		var drawing sync.WaitGroup
		f := gallery()
		for i := range drawn {
			drawing.Go(func() { drawn[i], _ = f.Render(format) })
		}
		drawing.Wait()
		if !bytes.HasPrefix(drawn[0], []byte(start)) || !bytes.Equal(drawn[0], drawn[1]) || !bytes.Equal(drawn[0], drawn[2]) {
			t.Errorf("%s: the files differ, or are not of that format", format)
		}
	}
	if pdf := render(t, gallery(), "pdf"); bytes.Count(pdf, []byte("(D:19700101")) != bytes.Count(pdf, []byte("(D:")) {
		t.Error("the PDF holds the time at which it was made")
	}
}

func TestSVGNamesItsPicturesFormat(t *testing.T) {
	if !bytes.Contains(render(t, gallery(), "svg"), []byte("data:image/png;base64,iVBOR")) {
		t.Error("the picture is not declared as a PNG")
	}
}

func labelledWith(text string) Figure {
	names := []string{text, text + "2", "c"}
	line := Line{X: []float64{0, 2}, Y: []float64{0, 2}, Label: text}
	trace := Trace{X: []float64{-123456, 1}, Y: []float64{0, 1e-7}, Z: []float64{-1000.001, -1000}}
	return Figure{Title: text, Columns: 2, Panels: []Panel{
		BoxAround([3]string{text, text, text}, trace).Scene(text, trace),
		{Title: text, X: Axis{Label: text, Names: names}, Y: Axis{Label: text, Names: names}, Marks: []Mark{line}, Note: text},
		{X: Axis{Names: names}, Marks: []Mark{Text{Text: text}}},
		{X: Axis{Names: names}, Marks: []Mark{Heat{Values: [][]float64{{1, 2, 3}}, Label: text}}},
	}}
}

func TestTextStaysText(t *testing.T) {
	for text, want := range map[string]string{
		`<b>&amp;"x"</b>`: `<b>&amp;"x"</b>`, `$\frac{a}{$ (%s\)`: `$\frac{a}{$ (%s\)`, "a\x00b\x1bc": "a b c",
		"caf\xe9": "caf\ufffd", "加速度 🙂": "加速度 🙂", "<svg x": "<svg x",
	} {
		f := labelledWith(text)
		if texts := written(t, f); !slices.Contains(texts, want) {
			t.Errorf("%q: the SVG says %q", text, texts)
		}
		render(t, f, "pdf")
	}
}

func TestNothingIsClipped(t *testing.T) {
	long := strings.Repeat("a rather long name ", 20)
	for name, f := range map[string]Figure{
		"gallery": gallery(), "long": labelledWith(long), "unbroken": labelledWith(strings.Repeat("W", 300)),
		"wide ticks": {Panels: []Panel{{X: Axis{Min: -900000, Max: -100000}, Marks: []Mark{Rule{}}}}},
	} {
		picture := pixels(t, f)
		inner := picture.Bounds().Inset(3)
		for y := range picture.Bounds().Dy() {
			for x := range picture.Bounds().Dx() {
				if !image.Pt(x, y).In(inner) && color.NRGBAModel.Convert(picture.At(x, y)) != white {
					t.Fatalf("%s: there is ink at the edge, at %d, %d", name, x, y)
				}
			}
		}
	}
}

func TestMarksLandWhereTheirValuesSay(t *testing.T) {
	f := one(Points{X: []float64{25}, Y: []float64{100}, Style: Style{Colour: Vermilion, Width: 6}},
		Line{X: []float64{200, 300}, Y: []float64{5, 5}, Style: Style{Colour: Vermilion}}) // outside the axes
	f.Panels[0].X, f.Panels[0].Y = Axis{Max: 100}, Axis{Min: 1, Max: 1000, Log: true}
	f.Panels[0].Marks = slices.Insert(f.Panels[0].Marks, 0,
		Mark(Polygons{Polygons: []Polygon{Rectangle(-50, 0.1, 150, 1e4)}, Fill: Style{Colour: SkyBlue}}))
	picture := pixels(t, f)
	extent := func(c color.NRGBA) (r image.Rectangle) {
		for y := range picture.Bounds().Dy() {
			for x := range picture.Bounds().Dx() {
				if color.NRGBAModel.Convert(picture.At(x, y)) == c {
					r = r.Union(image.Rect(x, y, x+1, y+1))
				}
			}
		}
		return r
	}
	axes, dot := extent(SkyBlue), extent(Vermilion)
	x := (float64(dot.Min.X+dot.Max.X)/2 - float64(axes.Min.X)) / float64(axes.Dx())
	y := (float64(axes.Max.Y) - float64(dot.Min.Y+dot.Max.Y)/2) / float64(axes.Dy())
	if !(math.Abs(x-0.25) < 0.005 && math.Abs(y-2.0/3) < 0.005) {
		t.Errorf("the point is at %.3f, %.3f of the axes, want 0.25, 0.667", x, y)
	}
}

func TestAnyValuesCanBeDrawn(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for _, values := range [][]float64{
		nil, {0}, {7, 7}, {nan, nan}, {1, nan, 2, inf, -inf, 3}, {-1, 0}, {1e-6, 2e-6}, {1e6, 1e6 + 1e-4},
		{-math.MaxFloat64, math.MaxFloat64}, {5e-324, 1e-320}, {1e-290, 1e290}, {1, 1 + 3e-16}, {1e-300}, {-1e300, 1e300},
	} {
		var bars []Bar
		for _, v := range values {
			bars = append(bars, Bar{Dim: 1, Death: v})
		}
		trace := Trace{X: values, Y: values, Z: values}
		marks := []Mark{Line{X: values, Y: values, Marked: true}, Band{X: values, Low: values, High: values}}
		f := Figure{PanelWidth: 60, Panels: []Panel{
			{Marks: marks, EqualScale: true}, {Marks: marks, X: Axis{Log: true}, Y: Axis{Log: true}},
			{Marks: []Mark{Heat{Values: [][]float64{values}, Diverging: true}}},
			{Marks: []Mark{Heat{Values: [][]float64{values, {1}, nil}, Log: true}}},
			Diagram("", "", bars), Barcode("", "", bars), BoxAround([3]string{}, trace).Scene("", trace),
		}}
		if svg := render(t, f, "svg"); bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
			t.Errorf("%v: the SVG has a number that is not finite", values)
		}
		render(t, f, "png")
		render(t, f, "pdf")
	}
}

func TestSimulatedDataSaySoOnce(t *testing.T) {
	for _, title := range []string{"", "chirp", "Simulated pedalling", strings.Repeat("long ", 500)} {
		f := one(Rule{})
		f.Title, f.Simulated = title, true
		if n := strings.Count(strings.ToLower(strings.Join(written(t, f), " ")), "simulated"); n != 1 {
			t.Errorf("title %.20q: said %d times", title, n)
		}
	}
	if texts := strings.Join(written(t, one(Rule{})), " "); strings.Contains(texts, "imulated") {
		t.Errorf("recorded data are called simulated: %s", texts)
	}
}

func TestLegendListsEachLabelOnce(t *testing.T) {
	f := one(Rule{Label: "first"}, Rule{Label: "second"}, Rule{})
	f.Panels = append(f.Panels, f.Panels[0])
	if texts := written(t, f); !slices.Equal(texts[len(texts)-2:], []string{"first", "second"}) ||
		slices.Index(texts, "first") != len(texts)-2 {
		t.Errorf("the figure says %q", texts)
	}
}

func TestListedMethodsDifferInColour(t *testing.T) {
	owners := map[color.NRGBA]string{}
	for _, spare := range spareColours {
		owners[spare] = "a later method"
	}
	for name := range methodStyles {
		colour := Method(name).Colour
		if other, taken := owners[colour]; taken {
			t.Errorf("%s has the colour of %s", name, other)
		}
		owners[colour] = name
	}
	if owner := owners[Method("median-filter").Colour]; owner != "a later method" {
		t.Errorf("a new method has the colour of %q", owner)
	}
}

func TestTicksAreDistinctAndTrue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := math.Pow(10, rapid.Float64Range(-12, 12).Draw(t, "size"))
		low := size * rapid.Float64Range(-1000, 1000).Draw(t, "offset")
		ticks := linearTicks(span{low, low + size}, rapid.Float64Range(2, 12).Draw(t, "count"))
		if len(ticks) < 2 {
			t.Fatalf("only %v", ticks)
		}
		for _, tick := range ticks {
			var read float64
			if _, err := fmt.Sscan(strings.ReplaceAll(tick.Label, "−", "-"), &read); err != nil ||
				math.Abs(read-tick.Value) > 1e-6*size {
				t.Fatalf("%g is labelled %s", tick.Value, tick.Label)
			}
		}
	})
}

func TestThinningKeepsSpikes(t *testing.T) {
	line := make(plotter.XYs, 100_000)
	for i := range line {
		line[i] = plotter.XY{X: float64(i) / 1000, Y: float64(i % 2)}
	}
	line[31_415].Y, line[31_416].Y = 50, -50
	p := plot.New()
	p.X.Min, p.X.Max = 0, 100
	kept := thin(draw.NewCanvas(nil, 100, 100), p, line)
	if len(kept) > 4*int(100/grain+1) || !slices.Contains(kept, line[31_415]) || !slices.Contains(kept, line[31_416]) {
		t.Errorf("kept %d points, or lost a spike", len(kept))
	}
}

func TestHugeSeriesStaySmall(t *testing.T) {
	x, y := make([]float64, 1_000_000), make([]float64, 1_000_000)
	for i := range x {
		x[i], y[i] = float64(i), math.Sin(float64(i)/1e5)
	}
	if svg := render(t, one(Band{X: x, Low: y, High: y}, Line{X: x, Y: y, Marked: true}), "svg"); len(svg) > 500_000 {
		t.Errorf("the SVG has %d bytes", len(svg))
	}
}

func TestEllipseLiesOnItsQuadric(t *testing.T) {
	const xx, xy, yy = 4.0, -1.5, 1.0
	outline := Ellipse(3, -2, xx, xy, yy)
	for i := range outline.X {
		x, y := outline.X[i]-3, outline.Y[i]+2
		if form := (yy*x*x - 2*xy*x*y + xx*y*y) / (xx*yy - xy*xy); math.Abs(form-1) > 1e-12 {
			t.Errorf("corner %d is at %g", i, form)
		}
	}
}

func TestBadRequestsAreErrors(t *testing.T) {
	if format, err := FormatOf("a.b/Plot.PNG"); format != "png" || err != nil {
		t.Errorf("got %q, %v", format, err)
	}
	if _, err := FormatOf("plot.jpg"); err == nil {
		t.Error("a JPEG is accepted")
	}
	if _, err := one().Render("gif"); err == nil {
		t.Error("a GIF is drawn")
	}
	if _, err := (Figure{}).Render("svg"); err == nil {
		t.Error("a figure without panels is drawn")
	}
}

func BenchmarkRender(b *testing.B) {
	f := gallery()
	for format := range formats {
		b.Run(format, func(b *testing.B) {
			for b.Loop() {
				render(b, f, format)
			}
		})
	}
}
