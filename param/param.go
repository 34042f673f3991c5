// Package param describes the parameters of a plug-in and binds them to its typed fields, as package flag
// does for a command. Configs, flags, help texts, job keys and the JSON Schema all come from this one description.
package param

import (
	"fmt"
	"math"
	"strconv"
)

// Kind is the form that a parameter's value takes in a config.
type Kind int

// The kinds of parameter.
const (
	KindInt    Kind = iota // a whole number
	KindFloat              // a finite number
	KindBool               // true or false
	KindText               // any scalar; one of Choices, if there are any
	KindList               // a list of texts, whose text form is a JSON array
	KindObject             // a mapping that is passed on as data, whose text form is a JSON object
)

// Param is one parameter, bound to the variable that holds its value.
type Param struct {
	Name     string
	Doc      string
	Kind     Kind
	Min, Max float64  // inclusive bounds of a number
	Choices  []string // every value that a text may take; nil if the text is free
	Word     string   // a word that a number also accepts, such as "auto"; empty if there is none
	Input    bool     // the value names files whose content the result depends on
	Exec     bool     // the value is a command that will be run
	Output   bool     // the value names files that the command writes, whose content therefore does not count
	URL      bool     // the value is an address to download from, which may hold a password
	// Incidental says that the value cannot change a result, as with a time-out. Job keys leave it out.
	Incidental bool
	// Companions returns the other files that are read along with an input, such as the samples beside a header.
	// It may be nil.
	Companions func(path string) []string

	wordValue float64
	get       func() string
	set       func(text string) error
}

// Between returns p limited to the numbers from low to high inclusive.
func (p Param) Between(low, high float64) Param {
	p.Min, p.Max = low, high
	return p
}

// AtLeast returns p limited to the numbers from low up.
func (p Param) AtLeast(low float64) Param { return p.Between(low, p.Max) }

// Positive returns p limited to the numbers above zero.
func (p Param) Positive() Param { return p.AtLeast(math.SmallestNonzeroFloat64) }

// Or returns p accepting also word, which stands for value. The value may lie outside p's bounds.
func (p Param) Or(word string, value float64) Param {
	p.Word, p.wordValue = word, value
	return p
}

// AsInput returns p marked as naming input files. In a config their paths start from its folder and may be patterns,
// their content is part of each job's key, and tables show them as they were written.
func (p Param) AsInput() Param {
	p.Input = true
	return p
}

// AsCommand returns p marked as a command that will be run.
func (p Param) AsCommand() Param {
	p.Exec = true
	return p
}

// AsOutput returns p marked as naming files that a command writes.
func (p Param) AsOutput() Param {
	p.Output = true
	return p
}

// AsURL returns p marked as an address to download from.
func (p Param) AsURL() Param {
	p.URL = true
	return p
}

// AsIncidental returns p marked as unable to change a result.
func (p Param) AsIncidental() Param {
	p.Incidental = true
	return p
}

// String returns the current value in canonical form: equal values give equal text, which Set accepts.
func (p Param) String() string {
	text := p.get()
	if p.Word != "" && text == p.formatNumber(p.wordValue) {
		return p.Word
	}
	return text
}

// Set parses text, checks it and stores it in the bound variable.
func (p Param) Set(text string) error {
	var err error
	switch {
	case p.Word != "" && text == p.Word:
		err = p.set(p.formatNumber(p.wordValue))
	case p.isNumber():
		if text, err = p.canonicalNumber(text); err == nil {
			err = p.set(text)
		}
	default:
		err = p.set(text)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", p.Name, err)
	}
	return nil
}

// check returns an error if the bound variable holds a number or a word that Set would refuse.
func (p Param) check() (err error) {
	switch text := p.String(); {
	case p.isNumber() && text != p.Word:
		_, err = p.canonicalNumber(text)
	case p.Choices != nil:
		err = checkChoice(text, p.Choices)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", p.Name, err)
	}
	return nil
}

func (p Param) isNumber() bool { return p.Kind == KindInt || p.Kind == KindFloat }

func (p Param) canonicalNumber(text string) (string, error) {
	alternative := ""
	if p.Word != "" {
		alternative = " or " + p.Word
	}
	v, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil || math.IsNaN(v) || math.IsInf(v, 0):
		return "", fmt.Errorf("%q is not a number%s", text, alternative)
	case p.Kind == KindInt && v != math.Trunc(v):
		return "", fmt.Errorf("%s is not a whole number%s", text, alternative)
	case v < p.Min && p.Min == math.SmallestNonzeroFloat64:
		return "", fmt.Errorf("%s is too small: it must be above 0", text)
	case v < p.Min:
		return "", fmt.Errorf("%s is too small: the least is %s", text, p.formatNumber(p.Min))
	case v > p.Max:
		return "", fmt.Errorf("%s is too large: the most is %s", text, p.formatNumber(p.Max))
	}
	return p.formatNumber(v), nil
}

func (p Param) formatNumber(v float64) string {
	if v == 0 {
		return "0" // also for -0
	}
	if p.Kind == KindInt {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
