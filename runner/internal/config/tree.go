package config

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"flowtopo/param"
)

const (
	// MaxBytes is the size of the largest config, before and after its aliases are expanded.
	MaxBytes = 1 << 20
	maxDepth = 32
)

// place is where a value was written.
type place struct {
	origin string // a file, or a flag
	line   int    // 0 in a flag
	dir    string // what relative paths start from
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

// parse returns the YAML documents that are not empty.
func parse(text string, at place) ([]*node, error) {
	var roots []*node
	e := expander{at: at, budget: MaxBytes}
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return roots, nil
		} else if err != nil {
			return nil, syntaxError(err, text, at)
		}
		root, err := e.expand(document.Content[0], 0)
		if err != nil {
			return nil, err
		}
		if root.kind != null {
			roots = append(roots, root)
		}
	}
}

var yamlLine = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)

func syntaxError(err error, text string, at place) error {
	message := err.Error()
	if match := yamlLine.FindStringSubmatch(message); match != nil {
		message = message[len(match[0]):]
		if line, err := strconv.Atoi(match[1]); err == nil {
			at = at.onLine(line)
		}
	}
	lines := strings.Split(text, "\n")
	if strings.Contains(message, "control characters") { // the parser gives no line for these
		at = at.onLine(1 + max(0, slices.IndexFunc(lines, func(line string) bool {
			return strings.ContainsFunc(line, func(r rune) bool { return unicode.IsControl(r) && !unicode.IsSpace(r) })
		})))
	} else if at.line > 0 && at.line <= len(lines) && strings.HasPrefix(lines[at.line-1], "\t") {
		message += " (indent with spaces, not tabs)"
	} else if strings.HasPrefix(text, "```") {
		message += " (remove the lines of backquotes)"
	}
	return at.errorf("not valid YAML: %s", message)
}

func (p place) onLine(line int) place {
	if p.line > 0 {
		p.line = line
	}
	return p
}

// expander copies a document, following aliases until its budget is spent.
type expander struct {
	at     place
	budget int
}

func (e *expander) expand(y *yaml.Node, depth int) (*node, error) {
	n := &node{place: e.at.onLine(y.Line)}
	if e.budget -= 1 + len(y.Value); e.budget < 0 {
		return nil, n.errorf("aliases expand the config past the limit of %d bytes", MaxBytes)
	}
	if depth > maxDepth {
		return nil, n.errorf("values are nested more than %d deep, or an alias contains itself", maxDepth)
	}
	switch y.Kind {
	case yaml.AliasNode:
		return e.expand(y.Alias, depth)
	case yaml.MappingNode:
		n.kind = mapping
		return n, e.expandFields(n, y.Content, depth+1)
	case yaml.SequenceNode:
		n.kind = list
		for _, child := range y.Content {
			item, err := e.expand(child, depth+1)
			if err != nil {
				return nil, err
			}
			n.items = append(n.items, item)
		}
	default:
		if n.text, n.tag = y.Value, y.ShortTag(); n.tag != "!!null" {
			n.kind = scalar
		}
		if strings.ContainsRune(n.text, utf8.RuneError) {
			return nil, n.errorf("this line is not UTF-8 or UTF-16: save the file as UTF-8")
		}
	}
	return n, nil
}

func (e *expander) expandFields(n *node, content []*yaml.Node, depth int) error {
	var inherited []*node
	seen := map[string]bool{}
	for pair := range slices.Chunk(content, 2) {
		key, err := e.expand(pair[0], depth)
		if err != nil {
			return err
		}
		value, err := e.expand(pair[1], depth)
		switch {
		case err != nil:
			return err
		case key.kind != scalar:
			return key.errorf("a key must be a name")
		case key.tag == "!!merge":
			inherited = append(inherited, value.asList()...)
		case seen[key.text]:
			return key.errorf("key %q is given twice", key.text)
		default:
			seen[key.text] = true
			n.fields = append(n.fields, field{key.place, key.text, value})
		}
	}
	for _, parent := range inherited {
		if parent.kind != mapping {
			return parent.errorf("<< needs a mapping")
		}
		for _, f := range parent.fields {
			if !seen[f.name] {
				seen[f.name] = true
				n.fields = append(n.fields, f)
			}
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
