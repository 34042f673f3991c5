// Package schema describes configs from the registries: as a JSON Schema for editors, and as a page for people.
package schema

import (
	"encoding/json"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"flowtopo/param"
	"flowtopo/runner/internal/config"
)

// node is a schema of draft 7, which is what YAML editors know best.
type node struct {
	Schema      string           `json:"$schema,omitempty"`
	Ref         string           `json:"$ref,omitempty"`
	Title       string           `json:"title,omitempty"`
	Description string           `json:"description,omitempty"`
	Type        []string         `json:"type,omitempty"`
	Const       json.RawMessage  `json:"const,omitempty"`
	Enum        []string         `json:"enum,omitempty"`
	Default     json.RawMessage  `json:"default,omitempty"`
	Minimum     *float64         `json:"minimum,omitempty"`
	Above       *float64         `json:"exclusiveMinimum,omitempty"`
	Maximum     *float64         `json:"maximum,omitempty"`
	Items       *node            `json:"items,omitempty"`
	MinItems    int              `json:"minItems,omitempty"`
	Required    []string         `json:"required,omitempty"`
	Properties  map[string]*node `json:"properties,omitempty"`
	Patterns    map[string]*node `json:"patternProperties,omitempty"`
	Others      *bool            `json:"additionalProperties,omitempty"`
	AnyOf       []*node          `json:"anyOf,omitempty"`
	OneOf       []*node          `json:"oneOf,omitempty"`
	AllOf       []*node          `json:"allOf,omitempty"`
	If          *node            `json:"if,omitempty"`
	Then        *node            `json:"then,omitempty"`
	Definitions map[string]*node `json:"definitions,omitempty"`
}

// JSON returns the JSON Schema of a config.
func JSON(registries config.Registries) ([]byte, error) {
	root := closed(map[string]*node{
		"version":    {Description: "version of the config format", Const: literal(config.Version)},
		"name":       scalar("name of the config's folder of results; by default, the file's name"),
		"experiment": names("what each job measures", registries.Experiments),
		"seed":       {Description: "seed of every noise draw", Type: []string{"integer"}, Minimum: new(0.0), Default: literal(1)},
		"repeats":    valueOf(config.RepeatsParam(new(1))),
		"options":    {Description: "the experiment's own parameters", Type: []string{"object", "null"}},
		"dataset":    oneOrList("a data set, or a list of them", ref("dataset")),
		"methods":    oneOrList("the methods to compare", ref("method")),
		"sweep":      sweep(registries),
		"exclude":    valueOf(config.ExcludeParam(new([]string))),
		"paired": {
			Description: "keys of axes that move together, or several such lists",
			AnyOf:       []*node{keys(""), {Type: []string{"array"}, Items: keys("")}},
		},
		"budget":      valueOf(config.BudgetParam(new(0))),
		"budget_axes": keys("the axes that the budget samples; by default, those of the methods"),
		"time_limit": {
			Description: "time after which a job fails: seconds, a time such as 10m, or none", Type: []string{"string", "number"},
		},
	})
	root.Schema, root.Title = "http://json-schema.org/draft-07/schema#", "flowtopo config"
	root.Required = []string{"experiment", "dataset", "methods"}
	for _, experiment := range registries.Experiments.Plugins {
		options := fields(experiment.New().Params())
		options.Type = append(options.Type, "null")
		then := &node{Properties: map[string]*node{"options": options}}
		root.AllOf = append(root.AllOf, when("experiment", experiment.Name, then))
	}
	span := fields(config.RangeParams())
	for _, key := range span.Properties {
		key.Default = nil
	}
	span.Required, span.OneOf = []string{"from", "to"}, []*node{{Required: []string{"step"}}, {Required: []string{"count"}}}
	root.Definitions = map[string]*node{
		"dataset": plugin(registries.Datasets), "method": plugin(registries.Methods), "range": span,
	}
	text, err := json.MarshalIndent(root, "", " ")
	return append(text, '\n'), err
}

func literal[T int | string](value T) json.RawMessage {
	text, _ := json.Marshal(value) // these types always marshal
	return text
}

func ref(definition string) *node { return &node{Ref: "#/definitions/" + definition} }

func scalar(description string) *node {
	return &node{Description: description, Type: []string{"string", "number", "boolean"}}
}

func keys(description string) *node { return oneOrList(description, &node{Type: []string{"string"}}) }

func closed(properties map[string]*node) *node {
	return &node{Type: []string{"object"}, Properties: properties, Others: new(false)}
}

func fields(params param.List) *node {
	properties := map[string]*node{}
	for _, p := range params {
		properties[p.Name] = valueOf(p)
	}
	return closed(properties)
}

func oneOrList(description string, item *node) *node {
	return &node{Description: description, AnyOf: []*node{item, {Type: []string{"array"}, Items: item, MinItems: 1}}}
}

func when(key, value string, then *node) *node {
	return &node{If: &node{Required: []string{key}, Properties: map[string]*node{key: {Const: literal(value)}}}, Then: then}
}

func names(description string, registry param.Registry[param.Holder]) *node {
	n := &node{Description: description}
	for _, p := range registry.Plugins {
		n.AnyOf = append(n.AnyOf, &node{Description: p.Doc, Const: literal(p.Name)})
	}
	return n
}

// plugin allows a name alone, or a mapping whose name decides the other keys.
func plugin(registry param.Registry[param.Holder]) *node {
	name := names("name of the "+registry.Kind, registry)
	mapping := &node{Type: []string{"object"}, Required: []string{"name"}, Properties: map[string]*node{"name": name}}
	for _, p := range registry.Plugins {
		own := fields(p.New().Params())
		own.Properties["name"], own.Properties["label"] = &node{}, scalar("what tables and figures call it; by default, its name")
		mapping.AllOf = append(mapping.AllOf, when("name", p.Name, own))
	}
	return &node{AnyOf: []*node{name, mapping}}
}

func valueOf(p param.Param) *node {
	n := typeOf(p)
	n.Description, n.Default = p.Doc, json.RawMessage(p.String())
	if p.Kind == param.KindText || p.Word != "" && p.String() == p.Word {
		n.Default = literal(p.String())
	}
	return n
}

func typeOf(p param.Param) *node {
	switch {
	case isNumber(p):
		return number(p)
	case p.Kind == param.KindBool:
		return &node{Type: []string{"boolean"}}
	case p.Kind == param.KindObject:
		return &node{Type: []string{"object"}}
	case p.Kind == param.KindList:
		return &node{Type: append(scalar("").Type, "array"), Items: scalar("")}
	case p.Choices != nil:
		return &node{Enum: p.Choices}
	}
	return scalar("")
}

func isNumber(p param.Param) bool { return p.Kind == param.KindInt || p.Kind == param.KindFloat }

// bounds leaves out those that only the number's type sets.
func bounds(p param.Param) (least, above, most *float64) {
	if p.Min == math.SmallestNonzeroFloat64 {
		above = new(0.0)
	} else if !math.IsInf(p.Min, 0) && p.Min != math.MinInt32 {
		least = &p.Min
	}
	if !math.IsInf(p.Max, 0) && p.Max != math.MaxInt32 {
		most = &p.Max
	}
	return least, above, most
}

func number(p param.Param) *node {
	n := &node{Type: []string{"number"}}
	if p.Kind == param.KindInt {
		n.Type = []string{"integer"}
	}
	n.Minimum, n.Above, n.Maximum = bounds(p)
	if p.Word != "" {
		return &node{AnyOf: []*node{n, {Const: literal(p.Word)}}}
	}
	return n
}

// sweep lists the usual keys so that editors can complete them, and checks keys by patterns, as labels are free.
func sweep(registries config.Registries) *node {
	n := closed(map[string]*node{})
	n.Description, n.Type, n.Patterns = "the axes, whose product is run", []string{"object", "null"}, map[string]*node{}
	for _, section := range config.Sections {
		types := map[string][]*node{}
		for _, plugin := range registries.Of(section).Plugins {
			for _, p := range plugin.New().Params() {
				key := string(section) + "." + p.Name
				if section == config.Methods {
					key = "methods." + plugin.Name + "." + p.Name
				}
				n.Properties[key] = &node{Description: p.Doc}
				if t := typeOf(p); !slices.ContainsFunc(types[p.Name], func(o *node) bool { return reflect.DeepEqual(o, t) }) {
					types[p.Name] = append(types[p.Name], t)
				}
				if p.Kind == param.KindObject {
					n.Patterns[`^`+string(section)+`\.(.+\.)?`+regexp.QuoteMeta(p.Name)+`\..+$`] = &node{}
				}
			}
		}
		addAxisPatterns(n, section, types)
	}
	return n
}

func addAxisPatterns(sweep *node, section config.Section, types map[string][]*node) {
	label := `([^.]+\.)?`
	if section == config.Methods {
		label = `[^.]+\.`
	}
	var all []string
	for name, alternatives := range types {
		axis := oneOrList("", &node{AnyOf: alternatives})
		axis.AnyOf = append(axis.AnyOf, ref("range"))
		sweep.Patterns[`^`+string(section)+`\.`+label+regexp.QuoteMeta(name)+`$`] = axis
		all = append(all, regexp.QuoteMeta(name))
	}
	slices.Sort(all)
	// After a label with dots the name may as well be a field of a mapping, so its values go unchecked.
	sweep.Patterns[`^`+string(section)+`\..+\..+\.(`+strings.Join(all, "|")+`)$`] = &node{}
}
