package figure

import (
	"bytes"
	"fmt"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// svgPage keeps text as text, and so depends on the reader's fonts. It names fonts with the metrics of ours, and
// gives each text its width, so that no other font makes texts collide.
type svgPage struct {
	*vgsvg.Canvas
	widths []vg.Length
}

// newSVG paints the page white, or black text would vanish on a dark one.
func newSVG(width, height vg.Length) page {
	p := &svgPage{Canvas: vgsvg.New(width, height)}
	p.SetColor(white)
	p.Fill(vg.Rectangle{Max: vg.Point{X: width, Y: height}}.Path())
	return p
}

func (p *svgPage) FillString(f font.Face, at vg.Point, text string) {
	p.widths = append(p.widths, f.Width(text))
	p.Canvas.FillString(f, at, text)
}

// encode adds what vgsvg has no setting for. No pattern can occur in text, whose quotes and brackets are escaped.
func (p *svgPage) encode() ([]byte, error) {
	var out bytes.Buffer
	if _, err := p.WriteTo(&out); err != nil {
		return nil, err
	}
	const ownFont = `style="font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal;`
	parts := bytes.Split(bytes.ReplaceAll(out.Bytes(), []byte(ownFont), []byte(`style="`)), []byte("<text "))
	svg := bytes.Replace(parts[0], []byte("<svg "),
		[]byte(`<svg font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linejoin="round" `), 1)
	for i, part := range parts[1:] {
		svg = fmt.Appendf(svg, `<text textLength="%.2f" lengthAdjust="spacingAndGlyphs" %s`, p.widths[i], part)
	}
	// vgsvg calls its PNGs JPEGs, which librsvg then leaves out.
	return bytes.ReplaceAll(svg, []byte(`href="data:image/jpg`), []byte(`href="data:image/png`)), nil
}
