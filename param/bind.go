package param

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Int binds a whole number.
func Int(v *int, name, doc string) Param {
	return Param{
		Name: name, Doc: doc, Kind: KindInt, Min: math.MinInt32, Max: math.MaxInt32,
		get: func() string { return strconv.Itoa(*v) },
		set: store(v, strconv.Atoi),
	}
}

// Float binds a finite number.
func Float(v *float64, name, doc string) Param {
	return Param{
		Name: name, Doc: doc, Kind: KindFloat, Min: math.Inf(-1), Max: math.Inf(1),
		get: func() string { return strconv.FormatFloat(*v, 'g', -1, 64) },
		set: store(v, func(text string) (float64, error) { return strconv.ParseFloat(text, 64) }),
	}
}

// Bool binds a switch.
func Bool(v *bool, name, doc string) Param {
	return Param{
		Name: name, Doc: doc, Kind: KindBool,
		get: func() string { return strconv.FormatBool(*v) },
		set: store(v, func(text string) (bool, error) {
			on, err := strconv.ParseBool(text)
			if err != nil {
				return false, fmt.Errorf("%q is neither true nor false", text)
			}
			return on, nil
		}),
	}
}

// Text binds free text.
func Text(v *string, name, doc string) Param {
	return Param{
		Name: name, Doc: doc, Kind: KindText,
		get: func() string { return *v },
		set: func(text string) error { *v = text; return nil },
	}
}

// Choice binds one of a fixed set of words.
func Choice[T ~string](v *T, name, doc string, choices ...T) Param {
	words := make([]string, len(choices))
	for i, choice := range choices {
		words[i] = string(choice)
	}
	return Param{
		Name: name, Doc: doc, Kind: KindText, Choices: words,
		get: func() string { return string(*v) },
		set: store(v, func(text string) (T, error) { return T(text), checkChoice(text, words) }),
	}
}

func checkChoice(text string, words []string) error {
	if !slices.Contains(words, text) {
		return fmt.Errorf("%q is not one of %s", text, strings.Join(words, ", "))
	}
	return nil
}

// Value is a type with a text form of its own. String must return a canonical form that Set accepts.
type Value interface {
	String() string
	Set(text string) error
}

// Var binds a value that parses itself.
func Var(v Value, name, doc string) Param {
	return Param{Name: name, Doc: doc, Kind: KindText, get: v.String, set: v.Set}
}

// Texts binds a list of texts.
func Texts(v *[]string, name, doc string) Param {
	return Param{
		Name: name, Doc: doc, Kind: KindList,
		get: func() string {
			text, _ := json.Marshal(append([]string{}, *v...)) // strings always marshal
			return string(text)
		},
		set: store(v, func(text string) (list []string, err error) {
			if json.Unmarshal([]byte(text), &list) != nil {
				return nil, fmt.Errorf(`%s is not a list of texts: write it as JSON, such as ["a", "b"]`, text)
			}
			return list, nil
		}),
	}
}

// Object binds a JSON object that the plug-in passes on without reading it.
func Object(v *json.RawMessage, name, doc string) Param {
	return Param{
		Name: name, Doc: doc, Kind: KindObject,
		get: func() string {
			if len(*v) == 0 {
				return "{}"
			}
			return string(*v)
		},
		set: store(v, func(text string) (json.RawMessage, error) {
			var fields map[string]json.RawMessage
			if json.Unmarshal([]byte(text), &fields) != nil || fields == nil {
				return nil, fmt.Errorf("%s is not a mapping", text)
			}
			return json.Marshal(fields) // sorts the keys
		}),
	}
}

// store returns a setter that leaves *v alone when parsing fails.
func store[T any](v *T, parse func(string) (T, error)) func(string) error {
	return func(text string) error {
		parsed, err := parse(text)
		if err == nil {
			*v = parsed
		}
		return err
	}
}
