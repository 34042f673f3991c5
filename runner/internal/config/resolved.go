package config

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"flowtopo/internal/once"
	"flowtopo/param"
)

// ResolvedMark is the first line of a resolved config. It tells one from a user's own file.
const ResolvedMark = "# Resolved by flowtopo: every default is filled in.\n"

func (c Config) resolved(registries Registries) (string, error) {
	w := writer{registries: registries}
	w.WriteString(ResolvedMark + "# Each merge rewrites this file, so edit a copy.\n")
	fmt.Fprintf(&w, "version: %d\nname: %s\nexperiment: %s\nseed: %d\nrepeats: %d\n",
		Version, quote(c.Name), quote(c.Experiment.Name), c.Seed, c.Repeats)
	if c.TimeLimit > 0 {
		fmt.Fprintf(&w, "time_limit: %v\n", c.TimeLimit)
	}
	if len(c.Experiment.Settings) > 0 {
		w.WriteString("options:\n")
		w.settings(Options, c.Experiment, "  ")
	}
	w.WriteString("dataset:\n")
	for _, dataset := range c.Datasets {
		w.choice(Datasets, dataset, len(c.Datasets) > 1)
	}
	if len(c.Files.exclude) > 0 {
		fmt.Fprintf(&w, "exclude: %s\n", FormatValue(param.KindList, listValue(c.Files.exclude)))
	}
	w.WriteString("methods:\n")
	for _, method := range c.Methods {
		w.choice(Methods, method, true)
	}
	if len(c.Axes) > 0 {
		w.WriteString("sweep:\n")
	}
	for _, axis := range c.Axes {
		fmt.Fprintf(&w, "  %s: %s\n", quote(axis.Key), w.axis(axis))
	}
	w.design(c)
	return w.String(), w.err
}

func (w *writer) design(c Config) {
	keys := func(chosen func(Axis) bool) string {
		var keys []string
		for _, axis := range c.Axes {
			if chosen(axis) {
				keys = append(keys, quote(axis.Key))
			}
		}
		return "[" + strings.Join(keys, ", ") + "]"
	}
	for pair := 1; slices.ContainsFunc(c.Axes, func(a Axis) bool { return a.Pair == pair }); pair++ {
		if pair == 1 {
			w.WriteString("paired:\n")
		}
		fmt.Fprintf(w, "  - %s\n", keys(func(a Axis) bool { return a.Pair == pair }))
	}
	if c.Budget > 0 {
		fmt.Fprintf(w, "budget: %d\nbudget_axes: %s\n", c.Budget, keys(func(a Axis) bool { return a.Sampled }))
	}
}

// writer lays the YAML out by hand: a value a line, and lists on one line.
type writer struct {
	strings.Builder
	registries Registries
	written    []writtenParam
	err        error
}

type writtenParam struct {
	Address
	kind param.Kind
}

func (w *writer) choice(section Section, choice Choice, inList bool) {
	first, indent := "  ", "  "
	if inList {
		first, indent = "  - ", "    "
	}
	fmt.Fprintf(w, "%sname: %s\n", first, quote(choice.Name))
	if choice.Label != choice.Name {
		fmt.Fprintf(w, "%slabel: %s\n", indent, quote(choice.Label))
	}
	w.settings(section, choice, indent)
}

func (w *writer) settings(section Section, choice Choice, indent string) {
	holder, err := w.registries.Of(section).New(choice.Name)
	if err != nil {
		w.err = err
		return
	}
	for _, p := range holder.Params() {
		address := Address{Section: section, Labels: []string{choice.Label}, Param: p.Name}
		w.written = append(w.written, writtenParam{address, p.Kind})
		fmt.Fprintf(w, "%s%s: %s\n", indent, p.Name, FormatValue(p.Kind, choice.Value(p.Name)))
	}
}

func (w *writer) axis(axis Axis) string {
	if axis.LogCount > 0 { // a list would forget that the axis is logarithmic
		return fmt.Sprintf("{from: %s, to: %s, count: %d, log: true}",
			axis.Values[0], axis.Values[len(axis.Values)-1], axis.LogCount)
	}
	kind := param.KindText
	if i := slices.IndexFunc(w.written, func(p writtenParam) bool { return axis.overlaps(p.Address) }); i >= 0 {
		kind = w.written[i].kind
	}
	values := make([]string, len(axis.Values))
	for i, value := range axis.Values {
		values[i] = FormatValue(kind, value)
	}
	return "[" + strings.Join(values, ", ") + "]"
}

// FormatValue returns a parameter's canonical text as one line of YAML.
func FormatValue(kind param.Kind, value string) string {
	if kind != param.KindList && kind != param.KindObject {
		if kind == param.KindBool || plainNumber().MatchString(value) {
			return value
		}
		return quote(value)
	}
	var items []json.RawMessage
	var fields map[string]json.RawMessage
	var text string
	var parts []string
	switch {
	case value[0] == '[' && json.Unmarshal([]byte(value), &items) == nil:
		for _, item := range items {
			parts = append(parts, FormatValue(kind, string(item)))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case value[0] == '{' && json.Unmarshal([]byte(value), &fields) == nil:
		for _, name := range slices.Sorted(maps.Keys(fields)) {
			parts = append(parts, quote(name)+": "+FormatValue(kind, string(fields[name])))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	case value[0] == '"' && json.Unmarshal([]byte(value), &text) == nil:
		return quote(text)
	}
	return value
}

var (
	plainNumber = once.Pattern(`^-?(0|[1-9]\d*)(\.\d+)?(e[-+]\d+)?$`)
	plainWord   = once.Pattern(`^[A-Za-z/][\w./*-]*$`)
	keyword     = once.Pattern(`^(?i:true|false|null|yes|no|on|off)$`)
)

// quote returns text as a YAML string. Go's escapes are all among those of YAML.
func quote(text string) string {
	if plainWord().MatchString(text) && !keyword().MatchString(text) {
		return text
	}
	return strconv.Quote(text)
}
