package json

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
)

const (
	deepest     = 64
	longestName = 256
)

// node is a value. A number or a text has no contents, and null has no text either.
type node struct {
	text string
	*contents
}

type contents struct {
	keys     []string // of an object, in the file's order
	items    []node
	isObject bool
}

func (n node) isScalar() bool { return n.contents == nil }

func (n node) isArray() bool { return n.contents != nil && !n.isObject }

// standardise overwrites what people and programs add to JSON, so that every position stays: the NaN and Infinity of
// Python become empty texts, and comments, code fences, commas before a bracket and marks between records become space.
func standardise(content []byte) {
	blank := func(part []byte) int {
		for i, c := range part {
			if c != '\n' {
				part[i] = ' '
			}
		}
		return len(part)
	}
	through := func(rest []byte, end string) []byte {
		before, _, found := bytes.Cut(rest, []byte(end))
		if found {
			return rest[:len(before)+len(end)]
		}
		return rest
	}
	last := 0 // the byte before this one that is no space
	for i := 0; i < len(content); i++ {
		switch rest, c := content[i:], content[i]; {
		case c == ' ', c == '\n', c == '\r', c == '\t':
		case c == 0x1e, c == 0x1a:
			content[i] = ' '
		case c == 0xef && bytes.HasPrefix(rest, []byte("\ufeff")):
			i += blank(rest[:3]) - 1
		case c == '/' && bytes.HasPrefix(rest, []byte("//")), c == '`':
			i += blank(through(rest, "\n")) - 1
		case c == '/' && bytes.HasPrefix(rest, []byte("/*")):
			i += blank(through(rest, "*/")) - 1
		case (c == ']' || c == '}') && content[last] == ',':
			content[last], last = ' ', i
		default:
			last, i = i, i+wordBytes(rest)-1
		}
	}
}

// wordBytes returns the length of a text in quotes or of a word for no number, which it empties; else 1.
func wordBytes(rest []byte) int {
	if rest[0] == '"' {
		for i := 1; i < len(rest); i++ {
			switch rest[i] {
			case '"':
				return i + 1
			case '\\':
				i++
			}
		}
		return len(rest)
	}
	for _, word := range [...]string{"NaN", "Infinity", "-Infinity"} {
		if rest[0] == word[0] && bytes.HasPrefix(rest, []byte(word)) {
			return copy(rest, `""       `[:len(word)])
		}
	}
	return 1
}

// parser reads values one after another.
type parser struct {
	*json.Decoder
	tokens int
	names  map[string]string // so that each key is held once
}

func newParser(content []byte) *parser {
	standardise(content)
	p := &parser{Decoder: json.NewDecoder(bytes.NewReader(content)), names: map[string]string{}}
	p.UseNumber()
	return p
}

var errTooLarge = fmt.Errorf("it has more than %d values, or more than %d levels", limit.Values, deepest)

// value returns io.EOF only where no value begins.
func (p *parser) value(depth int) (node, error) {
	token, err := p.Token()
	if err != nil {
		return node{}, err
	} else if p.tokens++; depth > deepest || p.tokens > limit.Values {
		return node{}, errTooLarge
	}
	switch token := token.(type) {
	case json.Number:
		return node{text: string(token)}, nil
	case string:
		return node{text: token}, nil
	case bool:
		return node{text: fmt.Sprint(token)}, nil
	case json.Delim:
		c := &contents{isObject: token == '{'}
		if err = p.fill(c, depth); errors.Is(err, io.EOF) {
			err = io.ErrUnexpectedEOF
		}
		return node{contents: c}, err
	}
	return node{}, nil
}

func (p *parser) fill(c *contents, depth int) error {
	for p.More() {
		if c.isObject {
			key, err := p.value(depth)
			if err != nil {
				return err
			}
			name, known := p.names[key.text]
			if !known {
				name = cell.Tidy(key.text[:min(len(key.text), longestName)])
				p.names[key.text] = name
			}
			c.keys = append(c.keys, name)
		}
		item, err := p.value(depth + 1)
		if err != nil {
			return err
		}
		c.items = append(c.items, item)
	}
	_, err := p.Token()
	return err
}
