package config

import (
	"slices"
	"strings"
	"unicode"

	"flowtopo/param"
)

// plugin is an experiment, a data set or a method while its parameters are being set.
type plugin struct {
	place
	name, label string
	params      param.List
}

func (p *plugin) choice() Choice {
	return Choice{Name: p.name, Label: p.label, Settings: p.params.Settings()}
}

func (l *loader) readPlugins(root *node) error {
	for _, key := range []string{"experiment", string(Datasets), string(Methods)} {
		if n := root.get(key); n == nil {
			return root.errorf("the key %q is missing", key)
		} else if n.kind == null || len(n.asList()) == 0 {
			return n.errorf("%s is empty", key)
		}
	}
	if err := l.readExperiment(root.get("experiment"), root.get(string(Options))); err != nil {
		return err
	}
	for _, section := range []Section{Datasets, Methods} {
		for _, n := range root.get(string(section)).asList() {
			if err := l.readPlugin(section, n); err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *loader) readExperiment(name, options *node) error {
	p, err := l.add(Options, name)
	switch {
	case err != nil || options == nil || options.kind == null:
		return err
	case options.kind != mapping:
		return options.errorf("options should be a mapping from names to values")
	}
	for _, f := range options.fields {
		if err := p.setField(f, "option", nil); err != nil {
			return err
		}
	}
	return nil
}

// readPlugin reads a name alone, or a mapping with a name, perhaps a label, and parameters.
func (l *loader) readPlugin(section Section, n *node) error {
	what, name := l.registries.Of(section).Kind, n
	if n.kind == mapping {
		if name = n.get("name"); name == nil {
			return n.errorf("this %s has no \"name\" (one of %s)", what, strings.Join(l.registries.Of(section).Names(), ", "))
		}
	}
	p, err := l.add(section, name)
	if err != nil {
		return err
	}
	for _, f := range n.fields {
		switch f.name {
		case "name":
		case "label":
			if p.label = f.value.text; f.value.kind != scalar || !isLabel(p.label) {
				return f.errorf("a label is one line of text, of at most %d bytes, and not %q", MaxLabel, wildcard)
			}
		default:
			if err := p.setField(f, "parameter", []string{"label"}); err != nil {
				return err
			}
		}
	}
	if slices.ContainsFunc(l.plugins[section], func(other *plugin) bool { return other != p && other.label == p.label }) {
		return n.errorf("%s %q appears twice: tell them apart with \"label\"", what, p.label)
	}
	return nil
}

// MaxLabel is the length of the longest label, in bytes.
const MaxLabel = 100

func isLabel(text string) bool {
	return strings.TrimSpace(text) != "" && text != wildcard && len(text) <= MaxLabel &&
		!strings.ContainsFunc(text, unicode.IsControl)
}

func (l *loader) add(section Section, name *node) (*plugin, error) {
	registry := l.registries.Of(section)
	if name.kind != scalar {
		return nil, name.errorf("the %s's name is needed here (one of %s)", registry.Kind, strings.Join(registry.Names(), ", "))
	}
	holder, err := registry.New(name.text)
	if err != nil {
		return nil, name.errorf("%w", err)
	}
	p := &plugin{place: name.place, name: name.text, label: name.text, params: holder.Params()}
	l.plugins[section] = append(l.plugins[section], p)
	return p, nil
}

func (p *plugin) setField(f field, what string, otherKeys []string) error {
	target, err := p.params.Find(f.name)
	switch {
	case err == nil:
		return set(target, f.value)
	case f.value.kind == null && strings.Trim(f.name, "0123456789") == "":
		return f.errorf("stray %q: inside { }, quote a value that holds a comma, and write decimals with a point", f.name)
	}
	return f.errorf("%s: %w", p.name, param.Unknown(what, f.name, append(p.params.Names(), otherKeys...)))
}
