package config

import (
	"cmp"
	"slices"
	"strings"

	"flowtopo/param"
)

// overrideStructure applies the overrides of top-level keys, of axes, and of plug-ins' names and labels. It
// returns those of parameters, which need the plug-ins to be known.
func overrideStructure(root *node, source Source, files *Files) (later []field, err error) {
	for _, text := range source.Overrides {
		key, value, found := strings.Cut(text, "=")
		at := place{origin: source.Path + ": --set " + key, files: files}
		if !found {
			return nil, at.errorf("write KEY=VALUE, such as dataset.snr_db=10")
		}
		n := parseFlag(value, at)
		section, rest, nested := strings.Cut(key, ".")
		switch {
		case !nested && slices.Contains(Keys, key):
			root.put(key, n)
		case section == "sweep":
			overrideAxis(root, rest, n)
		case isIdentity(key) && root.get(section) != nil:
			dot := strings.LastIndex(rest, ".")
			if err := overrideIdentity(root.get(section), rest[:max(0, dot)], rest[dot+1:], n); err != nil {
				return nil, err
			}
		case !nested && startsLike(key, Keys):
			return nil, at.errorf("%w", param.Unknown("key", key, Keys))
		default:
			later = append(later, field{at, key, n})
		}
	}
	return later, nil
}

// isIdentity reports whether key ends in a plug-in's name or label, such as "methods.knn.label". Deeper keys are
// fields of a mapping.
func isIdentity(key string) bool {
	parts := strings.Split(key, ".")
	section, last := Section(parts[0]), parts[len(parts)-1]
	return (section == Datasets || section == Methods) && len(parts) <= 3 && (last == "name" || last == "label")
}

// startsLike reports whether key starts like one of the valid keys, and so is more likely a slip than a parameter.
func startsLike(key string, valid []string) bool {
	return len(key) > 2 && slices.ContainsFunc(valid, func(v string) bool { return strings.HasPrefix(v, key[:3]) })
}

// parseFlag reads a value as YAML if it is a quoted text, a list or a mapping. Anything else stands as typed, so
// that a path may hold "#" or ": ".
func parseFlag(text string, at place) *node {
	if roots, _ := parse(text, at); len(roots) == 1 { // what is not YAML is a text
		if n := roots[0]; n.kind == scalar && n.text == text || strings.ContainsAny(text[:1], `[{"'`) {
			return n
		}
	}
	return &node{place: at, kind: scalar, tag: "!!str", text: text}
}

// overrideAxis sets an axis, or removes it if the value is empty.
func overrideAxis(root *node, key string, values *node) {
	sweep := root.get("sweep")
	if sweep == nil || sweep.kind == null {
		sweep = &node{place: values.place, kind: mapping}
		root.put("sweep", sweep)
	}
	if i := sweep.index(key); i >= 0 && values.kind == scalar && values.text == "" {
		sweep.fields = slices.Delete(sweep.fields, i, i+1)
	} else {
		sweep.put(key, values)
	}
}

// overrideIdentity sets a plug-in's name or label. The label that picks it may be left out if there is only one.
func overrideIdentity(plugins *node, label, key string, value *node) error {
	var labels []string
	for _, n := range plugins.asList() {
		own := cmp.Or(n.get("label"), n.get("name"), n).text
		if labels = append(labels, own); label != own && (label != "" || len(plugins.asList()) > 1) {
			continue
		}
		if n.kind != mapping {
			name := *n
			*n = node{place: n.place, kind: mapping}
			n.put("name", &name)
		}
		n.put(key, value)
		return nil
	}
	return value.errorf("put one of these labels before %q: %s", key, strings.Join(labels, ", "))
}

// overrideParameter sets a parameter. If the config sweeps it, its axis shrinks to that one value.
func (l *loader) overrideParameter(f field) error {
	address, params, err := l.resolve(f.name, f.place)
	if err != nil {
		return err
	}
	for i := range l.axes {
		axis := &l.axes[i]
		if !axis.overlaps(address) {
			continue
		}
		outside := slices.ContainsFunc(axis.Labels, func(label string) bool { return !slices.Contains(address.Labels, label) })
		if outside || axis.Field != address.Field {
			return f.errorf("the config sweeps this as %s: set sweep.%s instead", axis.Key, axis.Key)
		}
		axis.LogCount = 0
		if err := axis.fill(params, []*node{f.value}); err != nil {
			return err
		}
	}
	value, err := canonical(address, params, f.value)
	if err != nil {
		return err
	}
	for _, p := range params {
		if err := p.Set(address.apply(p.String(), value)); err != nil {
			return f.errorf("%w", err)
		}
	}
	return nil
}
