package config

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// decodeText returns content as UTF-8. Bytes that are not text become U+FFFD, which is harmless in a comment
// and refused in a value.
func decodeText(content []byte) string {
	decoded, _ := encodingOf(content).NewDecoder().Bytes(content) // these decoders replace; they do not fail
	text := strings.TrimLeft(string(decoded), "\uFEFF")
	text = strings.TrimRight(text, "\x00\x1a") // padding, and the end-of-file mark of DOS
	// Web pages and word processors put no-break spaces where YAML needs plain ones.
	if strings.Contains(text, ":\u00a0") || strings.Contains(text, "\n\u00a0") {
		text = strings.ReplaceAll(text, "\u00a0", " ")
	}
	// A legacy code page can by chance spell one of the upper control characters, which YAML refuses anywhere.
	return strings.Map(func(r rune) rune {
		if 0x80 <= r && r < 0xA0 {
			return utf8.RuneError
		}
		return r
	}, text)
}

// encodingOf follows section 5.2 of YAML 1.2: a byte-order mark, or else the zeros of a first ASCII character.
func encodingOf(content []byte) encoding.Encoding {
	zerosAt := func(i, n int) bool { return len(content) >= i+n && bytes.Count(content[i:i+n], []byte{0}) == n }
	switch {
	case zerosAt(0, 2):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case zerosAt(2, 2):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case zerosAt(0, 1) || bytes.HasPrefix(content, []byte{0xFE, 0xFF}):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case zerosAt(1, 1) || bytes.HasPrefix(content, []byte{0xFF, 0xFE}):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	return unicode.UTF8
}
