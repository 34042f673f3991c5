package config

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"flowtopo/param"
)

// place is where a value was written.
type place struct {
	origin string // a file, or a flag
	line   int    // 0 in a flag
	dir    string // what relative paths start from
	files  *Files // where its paths are noted
}

func (p place) errorf(format string, args ...any) error {
	where := p.origin
	if p.line > 0 {
		where += ":" + strconv.Itoa(p.line)
	}
	// Messages quote the config, which must not break the line or steer the terminal.
	return errors.New(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, where+": "+fmt.Errorf(format, args...).Error()))
}

type kind int

const (
	null kind = iota
	scalar
	list
	mapping
)

// node is a YAML value with its aliases expanded.
type node struct {
	place
	kind   kind
	text   string // of a scalar
	tag    string // what YAML takes a scalar for, such as "!!int"
	items  []*node
	fields []field
}

type field struct {
	place
	name  string
	value *node
}

// get returns the value of a mapping's key, or nil.
func (n *node) get(name string) *node {
	if i := n.index(name); i >= 0 {
		return n.fields[i].value
	}
	return nil
}

func (n *node) put(name string, value *node) {
	if i := n.index(name); i >= 0 {
		n.fields[i] = field{value.place, name, value}
	} else {
		n.fields = append(n.fields, field{value.place, name, value})
	}
}

func (n *node) index(name string) int {
	return slices.IndexFunc(n.fields, func(f field) bool { return f.name == name })
}

// only refuses any key but the valid ones.
func (n *node) only(valid ...string) error {
	for _, f := range n.fields {
		if !slices.Contains(valid, f.name) {
			return f.errorf("%w", param.Unknown("key", f.name, valid))
		}
	}
	return nil
}

// asList returns a list's items, or any other value alone.
func (n *node) asList() []*node {
	if n.kind == list {
		return n.items
	}
	return []*node{n}
}
