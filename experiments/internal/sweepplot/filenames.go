package sweepplot

import (
	"slices"
	"strconv"
	"strings"
)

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
