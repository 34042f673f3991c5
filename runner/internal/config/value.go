package config

import (
	"encoding/json"
	"math"
	"math/big"
	"strconv"
	"strings"

	"flowtopo/param"
)

// set gives p the value that n holds.
func set(p param.Param, n *node) error {
	text, err := textFor(p, n)
	if err != nil {
		return err
	}
	if err := p.Set(text); err != nil {
		return n.errorf("%w", err)
	}
	if (p.Kind == param.KindInt || p.Kind == param.KindFloat) && isRounded(text, p.Kind) {
		return n.errorf("%s: %s cannot be held exactly: it would become %s", p.Name, text, p.String())
	}
	return nil
}

// isRounded reports whether reading text loses a whole number's fraction, or all of a small number.
func isRounded(text string, kind param.Kind) bool {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return false // the parameter's word
	}
	if v == 0 {
		digits, _, _ := strings.Cut(strings.ToLower(text), "e")
		return strings.ContainsAny(digits, "123456789")
	}
	exact, ok := new(big.Rat).SetString(text)
	return kind == param.KindInt && ok && !exact.IsInt()
}

// textFor returns n in the text form of p.
func textFor(p param.Param, n *node) (string, error) {
	switch {
	case n.kind == null:
		return "", n.errorf("%s has no value", p.Name)
	case p.Kind == param.KindObject:
		return toJSON(n)
	case p.Kind == param.KindList:
		return listText(p, n)
	case n.kind != scalar:
		if n.line == 0 {
			return "", n.errorf("%s takes a single value: to try several, put \"sweep.\" before the key", p.Name)
		}
		return "", n.errorf("%s takes a single value: to try several, list them under \"sweep\"", p.Name)
	}
	return locate(p, n.text, 0, n.place)
}

func listText(p param.Param, n *node) (string, error) {
	var texts []string
	for i, item := range n.asList() {
		if item.kind != scalar {
			return "", item.errorf("%s takes a list of texts, such as [a, b]", p.Name)
		}
		text, err := locate(p, item.text, i, item.place)
		if err != nil {
			return "", err
		}
		texts = append(texts, text)
	}
	return listValue(texts), nil
}

// toJSON returns n as JSON, with the keys of mappings in order.
func toJSON(n *node) (string, error) {
	var value any
	switch {
	case n.kind == mapping:
		fields := map[string]json.RawMessage{}
		for _, f := range n.fields {
			text, err := toJSON(f.value)
			if err != nil {
				return "", err
			}
			fields[f.name] = json.RawMessage(text)
		}
		value = fields
	case n.kind == list:
		items := []json.RawMessage{}
		for _, item := range n.items {
			text, err := toJSON(item)
			if err != nil {
				return "", err
			}
			items = append(items, json.RawMessage(text))
		}
		value = items
	case n.tag == "!!bool":
		value = strings.EqualFold(n.text, "true")
	case n.tag == "!!int" || n.tag == "!!float":
		v, err := n.number()
		if err != nil {
			return "", err
		}
		if value = v; json.Valid([]byte(n.text)) {
			return n.text, nil // as written: other languages tell 5 from 5.0
		}
	case n.kind == scalar:
		value = n.text
	}
	encoded, err := json.Marshal(value)
	return string(encoded), err
}

func (n *node) number() (float64, error) {
	v, err := strconv.ParseFloat(n.text, 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, n.errorf("%q is not a finite decimal number", n.text)
	}
	return v, nil
}

// withField returns a JSON object with one field replaced or added.
func withField(object, name, value string) string {
	fields := map[string]json.RawMessage{}
	_ = json.Unmarshal([]byte(object), &fields) // the canonical form of an object parameter is valid
	fields[name] = json.RawMessage(value)
	encoded, _ := json.Marshal(fields)
	return string(encoded)
}

// Texts returns the texts in a value of p: those of a list, or the one text unless it is empty.
func Texts(p param.Param, value string) []string {
	var texts []string
	if p.Kind == param.KindList {
		_ = json.Unmarshal([]byte(value), &texts) // the canonical form of a list parameter is valid
	} else if value != "" {
		texts = []string{value}
	}
	return texts
}
