package figure

import (
	"bytes"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

type svgPage struct{ *vgsvg.Canvas }

// newSVG paints the page white, or black text would vanish on a dark one.
func newSVG(width, height vg.Length) page {
	p := svgPage{vgsvg.New(width, height)}
	p.SetColor(white)
	p.Fill(vg.Rectangle{Max: vg.Point{X: width, Y: height}}.Path())
	return p
}

// encode names fonts with the same metrics for readers who lack ours, and rounds the joins as the other formats
// do. Neither pattern can occur in text, whose quotes and angle brackets are escaped.
func (p svgPage) encode() ([]byte, error) {
	var out bytes.Buffer
	if _, err := p.WriteTo(&out); err != nil {
		return nil, err
	}
	svg := bytes.ReplaceAll(out.Bytes(),
		[]byte(`style="font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal;`), []byte(`style="`))
	return bytes.Replace(svg, []byte("<svg "),
		[]byte(`<svg font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linejoin="round" `), 1), nil
}
