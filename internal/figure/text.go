package figure

import (
	"strings"
	"sync"
	"unicode"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/font/liberation"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Sizes of text.
const (
	titleSize vg.Length = 10
	labelSize vg.Length = 8.5
	tickSize  vg.Length = 7.5
	smallSize vg.Length = 6.5

	leading   = 1.2  // the distance between lines, in sizes
	capHeight = 0.69 // the height of digits, in sizes
)

var fonts = sync.OnceValue(func() *font.Cache { return font.NewCache(liberation.Collection()) })

func face(size vg.Length) font.Face {
	return fonts().Lookup(font.Font{Typeface: "Liberation", Variant: "Sans"}, size)
}

// block is text broken into lines. gonum's text.Plain does not wrap, and leaves no room between lines.
type block struct {
	lines []string
	size  vg.Length
}

func oneLine(text string, size vg.Length) block {
	if text = printable(text); text == "" {
		return block{size: size}
	}
	return block{[]string{text}, size}
}

// printable replaces what XML forbids, and what would break or reorder a line, with spaces.
func printable(text string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, text))
}

// wrap breaks text into at most maxLines lines of the given width, and ends with an ellipsis if that is too few.
// It keeps the text's own line breaks while it has lines to spare.
func wrap(text string, size, width vg.Length, maxLines int) block {
	if first, others, ok := strings.Cut(text, "\n"); ok && maxLines > 1 {
		b := wrap(first, size, width, maxLines-1)
		b.lines = append(b.lines, wrap(others, size, width, maxLines-len(b.lines)).lines...)
		return b
	}
	b, rest := block{size: size}, []rune(printable(text))
	for len(rest) > 0 {
		end := fitting(rest, size, width)
		if end < len(rest) && len(b.lines) == maxLines-1 {
			b.lines = append(b.lines, string(rest[:fitting(rest, size, width-size)])+"…")
			break
		}
		if end < len(rest) {
			end = lastBreak(rest, end)
		}
		b.lines = append(b.lines, strings.TrimSpace(string(rest[:end])))
		rest = []rune(strings.TrimSpace(string(rest[end:])))
	}
	return b
}

// fitting returns how many leading runes fit in width, but at least one.
func fitting(text []rune, size, width vg.Length) int {
	f := face(size)
	for i, r := range text {
		if width -= f.Width(string(r)); width < 0 {
			return max(i, 1)
		}
	}
	return len(text)
}

// lastBreak returns the last place up to end where a line may end, or end if there is none.
func lastBreak(text []rune, end int) int {
	for i := end; i > 0; i-- {
		if text[i] == ' ' || text[i-1] == '-' || text[i-1] == '_' {
			return i
		}
	}
	return end
}

func (b block) width() vg.Length {
	f, widest := face(b.size), vg.Length(0)
	for _, line := range b.lines {
		widest = max(widest, f.Width(line))
	}
	return widest
}

func (b block) height() vg.Length { return vg.Length(len(b.lines)) * b.size * leading }

// anchor is the point of a block that is put at a given place, in shares of its width and height.
type anchor struct{ x, y vg.Length }

var (
	centre      = anchor{0.5, 0.5}
	leftEdge    = anchor{0, 0.5}
	rightEdge   = anchor{1, 0.5}
	topEdge     = anchor{0.5, 1}
	bottomEdge  = anchor{0.5, 0}
	topLeftEdge = anchor{0, 1}
)

func (b block) draw(c draw.Canvas, at vg.Point, a anchor, style Style) {
	f := face(b.size)
	c.SetColor(style.colour())
	top := at.Y + (1-a.y)*b.height()
	for i, line := range b.lines {
		middle := top - (vg.Length(i)+0.5)*b.size*leading
		c.FillString(f, vg.Point{X: at.X - a.x*f.Width(line), Y: middle - b.size*capHeight/2}, line)
	}
}

// drawTurned turns the block anticlockwise about its anchor.
func (b block) drawTurned(c draw.Canvas, at vg.Point, a anchor, angle float64) {
	if len(b.lines) == 0 {
		return
	}
	c.Push()
	c.Translate(at)
	c.Rotate(angle)
	b.draw(c, vg.Point{}, a, Style{})
	c.Pop()
}
