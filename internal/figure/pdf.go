package figure

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"strconv"
	"strings"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfPage stands in for vgpdf, which knows only code page 1252 (no ε, − or Cyrillic), embeds whole fonts by way of
// temporary files, darkens faded colours and has no round joins. Its paths are straight lines, or one disc.
type pdfPage struct {
	doc    *fpdf.Fpdf
	height float64
	state  pdfState
	pushed []pdfState
	images int
}

type pdfState struct {
	colour color.NRGBA
	width  vg.Length
}

func newPDF(width, height vg.Length) page {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}})
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	// fpdf writes into the font's bytes while it takes the subset.
	doc.AddUTF8FontFromBytes("sans", "", bytes.Clone(liberationsansregular.TTF))
	doc.SetLineJoinStyle("round")
	doc.AddPage()
	return &pdfPage{doc: doc, height: height.Points(), state: pdfState{Black, 1}}
}

func (p *pdfPage) encode() ([]byte, error) {
	var out bytes.Buffer
	err := p.doc.Output(&out)
	return out.Bytes(), err
}

func (p *pdfPage) SetLineWidth(width vg.Length) {
	p.state.width = width
	p.doc.SetLineWidth(width.Points())
}

func (p *pdfPage) SetLineDash(pattern []vg.Length, offset vg.Length) {
	lengths := make([]float64, len(pattern))
	for i, length := range pattern {
		lengths[i] = length.Points()
	}
	p.doc.SetDashPattern(lengths, offset.Points())
}

func (p *pdfPage) SetColor(colour color.Color) {
	c := color.NRGBAModel.Convert(cmp.Or(colour, color.Color(Black))).(color.NRGBA)
	if c == p.state.colour {
		return
	}
	p.state.colour = c
	p.doc.SetDrawColor(int(c.R), int(c.G), int(c.B))
	p.doc.SetFillColor(int(c.R), int(c.G), int(c.B))
	p.doc.SetTextColor(int(c.R), int(c.G), int(c.B))
	p.doc.SetAlpha(float64(c.A)/255, "Normal")
}

func (p *pdfPage) Rotate(angle float64) {
	sin, cos := math.Sincos(angle)
	p.doc.Transform(fpdf.TransformMatrix{A: cos, B: sin, C: -sin, D: cos})
}

func (p *pdfPage) Translate(to vg.Point) {
	p.doc.Transform(fpdf.TransformMatrix{A: 1, D: 1, E: to.X.Points(), F: to.Y.Points()})
}

func (p *pdfPage) Scale(x, y float64) { p.doc.Transform(fpdf.TransformMatrix{A: x, D: y}) }

func (p *pdfPage) Push() {
	p.pushed = append(p.pushed, p.state)
	p.doc.TransformBegin()
}

func (p *pdfPage) Pop() {
	last := len(p.pushed) - 1
	p.state, p.pushed = p.pushed[last], p.pushed[:last]
	p.doc.TransformEnd()
}

func (p *pdfPage) Stroke(path vg.Path) {
	if p.state.width > 0 {
		p.paint(path, "S")
	}
}

func (p *pdfPage) Fill(path vg.Path) { p.paint(path, "f") }

func (p *pdfPage) paint(path vg.Path, operator string) {
	text := make([]byte, 0, 16*len(path))
	for _, step := range path {
		switch step.Type {
		case vg.ArcComp: // a line of no length with round caps, far shorter to write than four curves
			at := fmt.Sprintf("%.2f %.2f", step.Pos.X, step.Pos.Y)
			p.doc.RawWriteStr(fmt.Sprintf("q 1 J [] 0 d %.2f w %s m %s l S Q", 2*step.Radius, at, at))
			return
		case vg.CloseComp:
			text = append(text, "h "...)
			continue
		}
		text = append(appendLength(text, step.Pos.X), ' ')
		text = appendLength(text, step.Pos.Y)
		if step.Type == vg.MoveComp {
			text = append(text, " m "...)
		} else {
			text = append(text, " l "...)
		}
	}
	if len(text) > 0 {
		p.doc.RawWriteStr(string(text) + operator)
	}
}

// appendLength writes a length to a hundredth of a point, several times faster than AppendFloat.
func appendLength(text []byte, length vg.Length) []byte {
	hundredths := int64(math.Round(100 * length.Points()))
	if hundredths < 0 {
		text, hundredths = append(text, '-'), -hundredths
	}
	return append(strconv.AppendInt(text, hundredths/100, 10), '.', byte('0'+hundredths/10%10), byte('0'+hundredths%10))
}

func (p *pdfPage) FillString(f font.Face, at vg.Point, text string) {
	p.doc.SetFont("sans", "", f.Font.Size.Points())
	p.doc.Text(at.X.Points(), p.height-at.Y.Points(), strings.Map(func(r rune) rune {
		if glyph, err := f.Face.GlyphIndex(nil, r); err != nil || glyph == 0 {
			return '□'
		}
		return r
	}, text))
}

func (p *pdfPage) DrawImage(place vg.Rectangle, picture image.Image) {
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, picture); err != nil {
		p.doc.SetError(err)
		return
	}
	p.images++
	name, options, size := strconv.Itoa(p.images), fpdf.ImageOptions{ImageType: "png"}, place.Size()
	p.doc.RegisterImageOptionsReader(name, options, &encoded)
	p.SetColor(Black) // a picture takes the opacity of the last colour
	p.doc.ImageOptions(name, place.Min.X.Points(), p.height-place.Max.Y.Points(), size.X.Points(), size.Y.Points(),
		false, options, 0, "")
}
