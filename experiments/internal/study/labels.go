package study

import (
	"cmp"
	"image/color"
	"slices"
	"strconv"
	"strings"

	"flowtopo/internal/figure"
	"flowtopo/runner"
)

// Styles returns the style of each of a config's methods, by label. Methods of one colour, such as one method
// listed twice, differ in dash and symbol.
func Styles(results runner.Results) map[string]figure.Style {
	styles, uses := map[string]figure.Style{}, map[color.NRGBA][]figure.Style{}
	for _, method := range results.Methods {
		name := method.Name
		if name == "external" { // each command is a method of its own
			name = method.Label
		}
		style := figure.Method(name)
		if earlier := uses[style.Colour]; len(earlier) > 0 {
			style = earlier[0].Variant(len(earlier))
		}
		styles[method.Label], uses[style.Colour] = style, append(uses[style.Colour], style)
	}
	return styles
}

// MethodTitle is what figures call the method with a given label.
func MethodTitle(label string) string {
	if label == "none" {
		return "no filter"
	}
	return label
}

var axisTitles = map[string]string{
	"snr_db": "SNR (dB)", "noise": "noise (standard deviation)", "outliers": "outliers (share of samples)",
	"k": "k (neighbours)", "tau": "τ (samples)", "window": "window (samples)", "min_lag": "least lag (samples)",
	"start_hz": "first frequency (Hz)", "end_hz": "last frequency (Hz)", "duration": "duration (s)",
}

func parameter(axis runner.Axis) string { return axis.Key[strings.LastIndex(axis.Key, ".")+1:] }

func axisTitle(axis runner.Axis) string { return cmp.Or(axisTitles[parameter(axis)], parameter(axis)) }

// describe writes an axis's value for a title.
func describe(axis runner.Axis, value string) string {
	switch {
	case parameter(axis) != "snr_db":
		return parameter(axis) + " = " + value
	case value == "none":
		return "no added noise"
	}
	return "SNR " + value + " dB"
}

// namer makes names for files out of any text, each one different.
type namer map[string]bool

// suffix returns "-a-b" for the parts a and b, with only what is safe in a file's name on every system.
func (n namer) suffix(parts ...string) string {
	const longest = 60
	words := strings.FieldsFunc(strings.ToLower(strings.ReplaceAll(strings.Join(parts, " "), " -", " minus")),
		func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') && r != '_' })
	stem := strings.Join(slices.Insert(words, 0, ""), "-")
	stem = stem[:min(len(stem), longest)]
	name := stem
	for i := 2; n[name]; i++ {
		name = stem + "-" + strconv.Itoa(i)
	}
	n[name] = true
	return name
}

// Suffixes returns for each text a different ending for a file's name, such as "-x".
func Suffixes(texts []string) []string {
	names, suffixes := namer{}, make([]string, len(texts))
	for i, text := range texts {
		suffixes[i] = names.suffix(text)
	}
	return suffixes
}
