// Package cell reads one cell of a table: a number, a date or a unit, in the ways that programs spell them.
package cell

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/width"

	"flowtopo/internal/once"
)

// Kind is what a cell holds.
type Kind uint8

// The kinds of cell.
const (
	Blank   Kind = iota
	Missing      // a word that stands for no value, such as NaN
	Text
	Number
	Date // a date, a time of day, or both
)

// IsValue reports whether the kind is a number or a date.
func (k Kind) IsValue() bool { return k >= Number }

var missingWords = []string{
	"nan", "na", "n/a", "null", "none", "nat", "<na>", "inf", "infinity", "∞", "?", "",
	"nan(ind)", "1.#ind", "1.#inf", "1.#qnan",
	"#n/a", "#nv", Empty, Uncomputed,
}

// Empty is how a file of one column tells a missing value from a blank line.
const Empty = `""`

// Uncomputed stands for a workbook's formula that was saved without its result, and UncomputedAdvice is the remedy.
const (
	Uncomputed       = "#uncomputed"
	UncomputedAdvice = "recalculate and save the workbook in a spreadsheet program"
)

// errorValue is what a spreadsheet shows for a failed formula in any language, such as #DIV/0! or #WERT!.
var errorValue = once.Pattern(`^#\pL[\pL/0]{1,12}[!?]$`)

// KindOf classifies a cell that has no space around it.
func KindOf(text string) Kind {
	if text == "" {
		return Blank
	}
	if countDecimals(text) >= 0 {
		return Number
	}
	if _, ok := (Notation{}).Parse(text); ok {
		return Number
	}
	if _, ok := new(Calendar).Read(text); ok {
		return Date
	}
	if slices.Contains(missingWords, strings.ToLower(strings.TrimLeft(text, "+-"))) ||
		text[0] == '#' && errorValue().MatchString(text) {
		return Missing
	}
	return Text
}

// Quote shows a cell in a message: on one line, without control characters, and short.
func Quote(text string) string {
	const longest = 60
	if letters := []rune(text); len(letters) > longest {
		text = string(letters[:longest]) + "…"
	}
	return strconv.Quote(text)
}

// Tidy makes a name safe to print on one line.
func Tidy(name string) string {
	words := strings.FieldsFunc(name, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	if name = strings.Join(words, " "); len(name) > 2 && name[0] == '\'' && name[len(name)-1] == '\'' {
		return name[1 : len(name)-1]
	}
	return name
}

// IsWhole reports whether text is digits with at most a sign before them.
func IsWhole(text string) bool { return isDigits(strings.TrimPrefix(text, "-")) }

// LooksNumeric reports whether text begins and ends as a number does.
func LooksNumeric(text string) bool {
	return text != "" && isDigit(text[len(text)-1]) && (isDigit(text[0]) || text[0] == '-' || text[0] == '+')
}

// HasDigit reports whether there is a digit in text.
func HasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isDigits(text string) bool { return text != "" && countDigits(text) == len(text) }

// countDigits returns the number of digits that text begins with.
func countDigits(text string) int {
	n := 0
	for ; n+8 <= len(text); n += 8 {
		if _, ok := eightDigits(text[n:]); !ok {
			break
		}
	}
	for n < len(text) && isDigit(text[n]) {
		n++
	}
	return n
}

// Legible returns text as UTF-8. If it is not, it is read as Windows-1252.
func Legible(text string) string {
	if !utf8.ValidString(text) {
		text, _ = charmap.Windows1252.NewDecoder().String(text) // every byte has a letter
	}
	return text
}

var word = once.Pattern(`\p{Lu}+\p{Ll}*|\p{Ll}+|[\p{Lo}\p{Lm}]+|\pN+|[#|]`)

// Words takes a name such as sampleRate_Hz apart, in lower case.
func Words(name string) []string {
	words := word().FindAllString(width.Fold.String(name), 64)
	for i := range words {
		words[i] = strings.ToLower(words[i])
	}
	return words
}

// MostListed is how many items a message lists.
const MostListed = 30

// List joins items for a message, and counts those beyond the first few.
func List(items []string) string {
	if len(items) > MostListed {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:MostListed], ", "), len(items)-MostListed)
	}
	return strings.Join(items, ", ")
}
