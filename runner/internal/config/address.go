package config

import (
	"slices"
	"strings"

	"flowtopo/param"
)

const wildcard = "*"

// Address is what a key such as "methods.knn.k" stands for.
type Address struct {
	Section Section  `json:"section"`
	Labels  []string `json:"labels"` // of the plug-ins that it applies to
	Param   string   `json:"param"`
	Field   string   `json:"field,omitempty"` // inside a parameter that is a mapping
}

func (a Address) appliesTo(section Section, label string) bool {
	return a.Section == section && slices.Contains(a.Labels, label)
}

func (a Address) overlaps(b Address) bool {
	return a.Param == b.Param && (a.Field == b.Field || a.Field == "" || b.Field == "") &&
		slices.ContainsFunc(a.Labels, func(label string) bool { return b.appliesTo(a.Section, label) })
}

// resolve returns the address that key stands for, and the parameter of each plug-in there.
func (l *loader) resolve(key string, at place) (Address, []param.Param, error) {
	section, rest, _ := strings.Cut(key, ".")
	a := Address{Section: Section(section)}
	if l.plugins[a.Section] == nil || rest == "" {
		return a, nil, at.errorf("%w", l.unknownKey(key))
	}
	plugins, rest := l.selectPlugins(a.Section, rest)
	if plugins == nil {
		label, _, _ := strings.Cut(rest, ".")
		if !strings.Contains(rest, ".") {
			return a, nil, at.errorf("%w", l.unknownKey(key))
		}
		return a, nil, at.errorf("%s: %w", key, param.Unknown("method", label, l.labels(a.Section)))
	}
	a.Param, a.Field, _ = strings.Cut(rest, ".")
	var params []param.Param
	var valid []string
	for _, p := range plugins {
		if found, err := p.params.Find(a.Param); err == nil && (found.Kind == param.KindObject || rest == a.Param) {
			a.Labels, params = append(a.Labels, p.label), append(params, found)
		}
		valid = append(valid, p.params.Names()...)
	}
	if params == nil {
		slices.Sort(valid)
		return a, nil, at.errorf("%s: %w", key, param.Unknown("parameter", rest, slices.Compact(valid)))
	}
	return a, params, nil
}

// selectPlugins takes a label or the wildcard off the front of key. Only for methods must there be one.
func (l *loader) selectPlugins(section Section, key string) (plugins []*plugin, rest string) {
	if rest, ok := strings.CutPrefix(key, wildcard+"."); ok {
		return l.plugins[section], rest
	}
	rest = key
	for _, p := range l.plugins[section] {
		// A label may hold dots, so the longest one that fits wins.
		if after, ok := strings.CutPrefix(key, p.label+"."); ok && len(after) < len(rest) {
			plugins, rest = []*plugin{p}, after
		}
	}
	if plugins == nil && section != Methods {
		return l.plugins[section], key
	}
	return plugins, rest
}

func (l *loader) labels(section Section) []string {
	var labels []string
	for _, p := range l.plugins[section] {
		labels = append(labels, p.label)
	}
	return labels
}

func (l *loader) unknownKey(key string) error {
	var valid []string
	for _, section := range Sections {
		for _, p := range l.plugins[section] {
			prefix := string(section) + "."
			if section == Methods {
				prefix += p.label + "."
			}
			for _, name := range p.params.Names() {
				if !slices.Contains(valid, prefix+name) {
					valid = append(valid, prefix+name)
				}
			}
		}
	}
	// A bare parameter is nearer to its full key than edit distance can tell.
	last := key[strings.LastIndex(key, ".")+1:]
	fitting := slices.DeleteFunc(slices.Clone(valid), func(v string) bool { return !strings.HasSuffix(v, "."+last) })
	if len(fitting) > 0 {
		valid = fitting
	}
	return param.Unknown("key", key, valid)
}

// canonical checks n against each parameter at an address, leaves them as they were, and returns its text.
func canonical(a Address, params []param.Param, n *node) (string, error) {
	if a.Field != "" {
		return toJSON(n)
	}
	var text string
	for _, p := range slices.Backward(params) {
		before := p.String()
		if err := set(p, n); err != nil {
			return "", err
		}
		text = p.String()
		if err := p.Set(before); err != nil {
			return "", n.errorf("%w", err)
		}
	}
	return text, nil
}

// apply returns what a parameter's value becomes when value is put at the address.
func (a Address) apply(before, value string) string {
	if a.Field != "" {
		return withField(before, a.Field, value)
	}
	return value
}
