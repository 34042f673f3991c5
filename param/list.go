package param

import (
	"fmt"
	"slices"
	"strings"
)

// List is all the parameters of one plug-in.
type List []Param

// Setting is a parameter's name with its value in canonical text form.
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Holder is anything that has parameters. Params binds them to the holder's own fields.
type Holder interface {
	Params() List
}

// Names returns the parameters' names.
func (l List) Names() []string {
	names := make([]string, len(l))
	for i, p := range l {
		names[i] = p.Name
	}
	return names
}

// Find returns the named parameter, or an error that suggests the nearest name.
func (l List) Find(name string) (Param, error) {
	i := slices.IndexFunc(l, func(p Param) bool { return p.Name == name })
	if i < 0 {
		return Param{}, Unknown("parameter", name, l.Names())
	}
	return l[i], nil
}

// Apply sets the parameters that settings name.
func (l List) Apply(settings ...Setting) error {
	for _, s := range settings {
		p, err := l.Find(s.Name)
		if err != nil {
			return err
		}
		if err := p.Set(s.Value); err != nil {
			return err
		}
	}
	return nil
}

// Settings returns the current value of every parameter.
func (l List) Settings() []Setting {
	settings := make([]Setting, len(l))
	for i, p := range l {
		settings[i] = Setting{Name: p.Name, Value: p.String()}
	}
	return settings
}

// Unknown returns the error for a name that is not among valid. It suggests the nearest valid name.
func Unknown(what, name string, valid []string) error {
	if len(valid) == 0 {
		return fmt.Errorf("unknown %s %q: there are none", what, name)
	}
	typed := strings.ToLower(name)
	nearest := slices.MinFunc(valid, func(a, b string) int {
		return editDistance(typed, strings.ToLower(a)) - editDistance(typed, strings.ToLower(b))
	})
	return fmt.Errorf("unknown %s %q: did you mean %q? (valid: %s)", what, name, nearest, strings.Join(valid, ", "))
}

// editDistance is the Levenshtein distance between the bytes of a and b.
func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
