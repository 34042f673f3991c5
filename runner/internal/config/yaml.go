package config

import (
	"errors"
	"io"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"flowtopo/internal/once"
)

const (
	// MaxBytes is the size of the largest config, before and after its aliases are expanded.
	MaxBytes = 1 << 20
	maxDepth = 32
)

// parse returns the YAML documents that are not empty.
func parse(text string, at place) ([]*node, error) {
	documents, err := decode(text)
	if err != nil {
		return nil, syntaxError(err, text, at)
	}
	var roots []*node
	e := expander{at: at, budget: MaxBytes}
	for _, document := range documents {
		root, err := e.expand(document.Content[0], 0)
		if err != nil {
			return nil, err
		}
		if root.kind != null {
			roots = append(roots, root)
		}
	}
	return roots, nil
}

// versionDirective is the one that yaml.v3 refuses, although it reads values by the rules of that version.
var versionDirective = once.Pattern(`(?m)^%YAML[ \t]+1\.2\b`)

func decode(text string) ([]*yaml.Node, error) {
	var documents []*yaml.Node
	for decoder := yaml.NewDecoder(strings.NewReader(versionDirective().ReplaceAllString(text, "%YAML 1.1"))); ; {
		document := new(yaml.Node)
		if err := decoder.Decode(document); errors.Is(err, io.EOF) {
			return documents, nil
		} else if err != nil {
			return nil, err
		}
		documents = append(documents, document)
	}
}

var (
	messagePrefix = once.Pattern(`^yaml: (line \d+: )?`)
	textLine      = once.Pattern(`[^\r\n]*(\r\n|\r|\n|$)`)
)

// syntaxError names the first line up to which the text has the same fault. The line in yaml.v3's message is often
// that of the enclosing list or mapping, counted from 0, and some messages have none.
func syntaxError(err error, text string, at place) error {
	lines := textLine().FindAllStringIndex(text, -1)
	faulty := sort.Search(len(lines)-1, func(i int) bool {
		_, early := decode(text[:lines[i][1]])
		return early != nil && early.Error() == err.Error()
	})
	message := messagePrefix().ReplaceAllString(err.Error(), "")
	if strings.HasPrefix(text[lines[faulty][0]:], "\t") {
		message += " (indent with spaces, not tabs)"
	} else if strings.HasPrefix(text, "```") {
		message += " (remove the lines of backquotes)"
	}
	return at.onLine(faulty+1).errorf("not valid YAML: %s", message)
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
