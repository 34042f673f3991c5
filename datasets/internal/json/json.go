// Package json reads JSON and JSON Lines: lists of numbers, of rows or of records, wherever they lie in the document.
package json

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/table"
)

// Format is one JSON value, or one after another.
type Format struct{}

// Matches tells JSON from a table that begins with a bracket, or that has a line of JSON above it. A first value that
// breaks off is damaged JSON if it began well.
func (Format) Matches(f *table.File) bool {
	const opening = 3 // tokens; a log's [12:00:00] has two
	start := f.Start(f.Size())
	if first, _ := utf8.DecodeRune(start); unicode.IsLetter(first) || unicode.IsDigit(first) || first == '-' {
		return false // this spares most tables a pass over their text
	}
	start = bytes.Clone(start)
	p := newParser(start)
	if !opens(start) {
		return false
	}
	if _, err := p.value(0); err != nil {
		return p.tokens >= opening || errors.Is(err, io.ErrUnexpectedEOF)
	}
	rest := start[p.InputOffset():]
	return len(bytes.TrimSpace(rest)) == 0 || opens(rest)
}

func opens(text []byte) bool {
	text = bytes.TrimSpace(text)
	return len(text) > 0 && (text[0] == '{' || text[0] == '[')
}

// Open implements table.Format.
func (Format) Open(f *table.File) (*table.Table, error) {
	content, err := f.Bytes()
	if err != nil {
		return nil, err
	}
	if !utf8.Valid(content) {
		content = []byte(cell.Legible(string(content)))
	}
	var g gatherer
	var values []node
	for p := newParser(content); ; {
		value, err := p.value(0)
		if errors.Is(err, io.EOF) {
			break
		} else if errors.Is(err, io.ErrUnexpectedEOF) && len(values) > 1 {
			g.Warnings = append(g.Warnings, "the last record is cut off, and was left out")
			break
		} else if err != nil {
			line := 1 + bytes.Count(content[:p.InputOffset()], []byte("\n"))
			return nil, fmt.Errorf("line %d: the JSON is damaged or cut short: %s", line, cell.Tidy(err.Error()))
		}
		values = append(values, value)
	}
	format := "JSON"
	if len(values) == 1 {
		g.walk("", values[0])
	} else {
		format = "JSON Lines"
		g.list("", nil, values)
	}
	if g.err != nil {
		return nil, g.err
	}
	return g.Table(strings.TrimSpace(f.Encoding+" "+format), f.Request)
}
