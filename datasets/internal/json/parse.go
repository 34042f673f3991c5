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

// nullify overwrites the NaN and Infinity that Python writes with empty texts of the same length, and blanks out a
// byte-order mark and the marks between the records of a JSON text sequence.
func nullify(content []byte) {
	if bytes.HasPrefix(content, []byte("\ufeff")) {
		copy(content, "   ")
	}
	for i, quoted := 0, false; i < len(content); i++ {
		switch c := content[i]; {
		case c == '"':
			quoted = !quoted
		case quoted && c == '\\':
			i++
		case quoted:
		case c == 0x1e || c == 0x1a:
			content[i] = ' '
		case c == 'N' || c == 'I' || c == '-':
			for _, word := range []string{"NaN", "Infinity", "-Infinity"} {
				if bytes.HasPrefix(content[i:], []byte(word)) {
					i += copy(content[i:], `""       `[:len(word)]) - 1
				}
			}
		}
	}
}

// parser reads values one after another.
type parser struct {
	*json.Decoder
	tokens int
	names  map[string]string // so that each key is held once
}

func newParser(content []byte) *parser {
	nullify(content)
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
