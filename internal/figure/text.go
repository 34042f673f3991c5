package figure

import (
	"strings"
	"unicode"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// Sizes of text.
const (
	titleSize vg.Length = 10
	labelSize vg.Length = 8.5
	tickSize  vg.Length = 7.5
	smallSize vg.Length = 6.5
	hidden    vg.Length = 0
)

// textStyle centres a text on its place.
func textStyle(size vg.Length) text.Style {
	return text.Style{
		Color: Black, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		XAlign: text.XCenter, YAlign: -0.4, Handler: spacedText{text.Plain{Fonts: font.DefaultCache}},
	}
}

// spacedText draws lines as far apart as text.Plain measures them. Plain itself leaves out the leading.
type spacedText struct{ text.Plain }

func (h spacedText) Draw(c vg.Canvas, content string, style text.Style, at vg.Point) {
	if style.Font.Size == hidden {
		return
	}
	lines := h.Lines(content)
	style.YAlign = (style.YAlign + 1) * text.YAlignment(len(lines))
	for _, line := range lines {
		style.YAlign--
		h.Plain.Draw(c, line, style, at)
	}
}

// printable replaces what XML forbids, and what would break or reorder a line, with spaces.
func printable(s string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, s))
}

// wrap breaks s into at most maxLines lines of the given width, and ends with an ellipsis if that is too few.
// It keeps the line breaks of s while it has lines to spare. gonum/plot does not wrap.
func wrap(s string, size, width vg.Length, maxLines int) string {
	if first, others, ok := strings.Cut(s, "\n"); ok && maxLines > 1 {
		first = wrap(first, size, width, maxLines-1)
		return strings.TrimSpace(first + "\n" + wrap(others, size, width, maxLines-1-strings.Count(first, "\n")))
	}
	runes := []rune(printable(s))
	end := fitting(runes, size, width)
	switch {
	case end == len(runes):
		return string(runes)
	case maxLines == 1:
		return string(runes[:fitting(runes, size, width-size)]) + "…"
	}
	for i := end; i > 0; i-- {
		if runes[i] == ' ' || runes[i-1] == '-' || runes[i-1] == '_' {
			end = i
			break
		}
	}
	return strings.TrimSpace(string(runes[:end])) + "\n" + wrap(string(runes[end:]), size, width, maxLines-1)
}

// fitting returns how many leading runes fit in width, but at least one.
func fitting(runes []rune, size, width vg.Length) int {
	face := font.DefaultCache.Lookup(textStyle(size).Font, size)
	for i, r := range runes {
		if width -= face.Width(string(r)); width < 0 {
			return max(i, 1)
		}
	}
	return len(runes)
}
