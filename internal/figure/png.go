package figure

import (
	"bytes"
	"image"
	"image/png"

	"git.sr.ht/~sbinet/gg"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

const dotsPerInch = 200

type pngPage struct{ *vgimg.Canvas }

func newPNG(width, height vg.Length) page {
	// Left to itself, vgimg makes a second image and copies the first into it.
	pixels := image.NewRGBA(image.Rect(0, 0, int(width.Dots(dotsPerInch)+0.5), int(height.Dots(dotsPerInch)+0.5)))
	pen := gg.NewContextForRGBA(pixels)
	pen.SetLineCapButt()
	pen.InvertY()
	return pngPage{vgimg.NewWith(vgimg.UseImageWithContext(pixels, pen), vgimg.UseDPI(dotsPerInch))}
}

// FillString fills the glyphs' outlines. vgimg resamples pictures of them, which blurs text that is turned.
func (p pngPage) FillString(f font.Face, at vg.Point, text string) {
	var buffer sfnt.Buffer
	var path vg.Path
	units := fixed.Int26_6(f.Face.UnitsPerEm())
	place := func(p fixed.Point26_6) vg.Point {
		return at.Add(vg.Point{X: vg.Length(p.X), Y: -vg.Length(p.Y)}.Scale(f.Font.Size / vg.Length(units)))
	}
	previous := ""
	for _, r := range text {
		at.X += f.Width(previous+string(r)) - f.Width(string(r)) // with kerning
		previous = string(r)
		// A rune that the font lacks gives glyph 0, an empty box. The embedded font has no other faults.
		glyph, _ := f.Face.GlyphIndex(&buffer, r)
		outline, _ := f.Face.LoadGlyph(&buffer, glyph, units, nil)
		for _, segment := range outline {
			switch segment.Op { // TrueType has no cubic curves
			case sfnt.SegmentOpMoveTo:
				path.Move(place(segment.Args[0]))
			case sfnt.SegmentOpLineTo:
				path.Line(place(segment.Args[0]))
			case sfnt.SegmentOpQuadTo:
				path.QuadTo(place(segment.Args[0]), place(segment.Args[1]))
			}
		}
	}
	p.Fill(path)
}

func (p pngPage) encode() ([]byte, error) {
	var out bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&out, p.Image())
	return out.Bytes(), err
}
