package arrays

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/table"
	"flowtopo/internal/once"
)

// mostNotes is how many rates and lists of names are looked at.
const mostNotes = 256

// These match the words of a name's last part.
var (
	namesKey = once.Pattern(`\b(?:labels?|names?|channels?|columns|titles?|headers?|leads|fields)$`)
	unitsKey = once.Pattern(`\bunits?$`)
	rateKey  = once.Pattern(`\b(?:fs|sr|srate|sfreq|fsamp(?:le)?|fps|odr|samples per sec(?:ond)?|` +
		`(?:samp(?:le|ling)?|frame|acquisition|data) ?(?:rate|freq(?:uency)?))\b`)
	vagueKey    = once.Pattern(`\b(?:rate|freq(?:uency)?|hz)\b`)
	intervalKey = once.Pattern(`\b(?:dt|ts|isi|t?interval|(?:samp(?:le|ling)?) ?(?:interval|period|time)|time ?step)\b`)
)

// split returns the structures that a path leads through, with a last dot, and the words of its last part.
func split(path string) (parent, words string) {
	end := strings.LastIndexByte(path, '.') + 1
	return path[:end], strings.Join(cell.Words(path[end:]), " ")
}

// kinship counts the words that two paths share.
func kinship(a, b []string) (shared int) {
	for _, word := range a {
		if slices.Contains(b, word) {
			shared++
		}
	}
	return shared
}

// note is a part of a file that may describe the arrays.
type note struct {
	Array
	words []string // of its path
}

// lists is the texts that are called names or units.
type lists struct{ names, units []note }

func (b *Bundle) lists() (l lists) {
	for _, a := range slices.Concat(b.arrays, b.singles) {
		if _, words := split(a.Name); a.Number != nil || a.Wide > 1 || len(l.names)+len(l.units) == mostNotes {
			continue
		} else if unitsKey().MatchString(words) && !intervalKey().MatchString(words) {
			l.units = append(l.units, note{a, cell.Words(a.Name)})
		} else if namesKey().MatchString(words) && a.Rows > 1 {
			l.names = append(l.names, note{a, cell.Words(a.Name)})
		}
	}
	return l
}

// describe returns the names and the units of an array's columns, which are empty where the file has none.
func (l lists) describe(a Array, alone bool) (names, units func(column int) string) {
	words := cell.Words(a.Name)
	nearest := func(notes []note) func(int) string {
		var best Array
		most := -1
		for _, n := range notes {
			shared := kinship(n.words, words)
			if shared > most && (n.Rows == a.Wide && a.Wide > 1 || n.Rows == 1 && (alone || shared == len(n.words)-1 && shared > 0)) {
				best, most = n.Array, shared
			}
		}
		return func(c int) string {
			if most < 0 {
				return ""
			}
			return best.Text(c%best.Rows, 0)
		}
	}
	return nearest(l.names), nearest(l.units)
}

// statedRate is a single number that is called a rate or an interval.
type statedRate struct {
	name       string
	rate       float64
	parent     string
	qualifiers []string // the other words of its name, as "ecg" in fs_ecg
	vague      bool     // it may be another frequency
}

func (b *Bundle) statedRates() (rates []statedRate) {
	for _, a := range b.singles {
		parent, words := split(a.Name)
		text := a.Text(0, 0)
		unit := strings.TrimLeft(text, "0123456789.eE+-")
		value, ok := cell.Notation{Decimal: '.'}.Parse(text[:len(text)-len(unit)])
		s := statedRate{name: a.Name, parent: parent, rate: value}
		key := rateKey()
		if !ok || len(rates) == mostNotes {
			continue
		} else if intervalKey().MatchString(words) {
			key, s.rate = intervalKey(), 1/b.seconds(a.Name, words+" "+unit, value)
		} else if !key.MatchString(words) {
			key, s.vague = vagueKey(), true
		}
		if strings.Contains(strings.ToLower(words+unit), "khz") {
			s.rate *= 1000
		}
		s.qualifiers = slices.DeleteFunc(strings.Fields(key.ReplaceAllString(words, "")), func(word string) bool {
			return word == "hz" || word == "k" || word == "khz" || cell.Seconds(word) > 0
		})
		if key.MatchString(words) && limit.IsRate(s.rate) {
			rates = append(rates, s)
		}
	}
	return rates
}

// seconds returns an interval, whose unit may be a word of its name or stand in a text beside it; 0 if it is unknown.
func (b *Bundle) seconds(name, words string, interval float64) float64 {
	for _, a := range b.singles[:min(len(b.singles), mostNotes)] {
		if a.Name == name+"_units" || a.Name == name+"_unit" {
			words += " " + a.Text(0, 0)
		}
	}
	for word := range strings.FieldsSeq(words) {
		if unit := cell.Seconds(word); unit > 0 {
			return interval * unit
		}
	}
	if interval < 1 { // a larger number without a unit may well be milliseconds
		return interval
	}
	return 0
}

// rates returns each array's rate, or 0. A rate belongs to the arrays that it names or shares a structure with. One that
// belongs to none in particular goes to those as long as the largest.
func (b *Bundle) rates(arrays []Array, t *table.Table, request table.Request) []float64 {
	largest := slices.MaxFunc(arrays, func(a, b Array) int { return cmp.Compare(a.Rows*a.Wide, b.Rows*b.Wide) })
	words := make([][]string, len(arrays))
	for i, a := range arrays {
		words[i] = cell.Words(a.Name)
	}
	chosen, merits := make([]statedRate, len(arrays)), make([]int, len(arrays))
	for _, s := range b.statedRates() {
		owned, longest := s.owners(arrays, words)
		for i, a := range arrays {
			merit := 0
			if owned[i] && a.Rows == longest {
				merit = 4 + 2*(len(s.parent)+len(s.qualifiers))
			} else if longest == 0 && a.Rows == largest.Rows && (!s.vague || len(s.qualifiers) == 0) {
				merit = 2
			}
			if s.vague && len(s.qualifiers) == 0 {
				merit = min(merit, 1)
			}
			if merit > merits[i] {
				chosen[i], merits[i] = s, merit
			}
		}
	}
	byLength := map[int]float64{}
	for i, s := range slices.Backward(chosen) {
		byLength[arrays[i].Rows] = cmp.Or(s.rate, byLength[arrays[i].Rows])
	}
	if i := slices.IndexFunc(chosen, func(s statedRate) bool { return s.vague }); i >= 0 &&
		strings.Contains(strings.ToLower(chosen[i].name), "freq") {
		t.Warnings = append(t.Warnings, fmt.Sprintf("%s was taken as the sampling rate; if it is another frequency, give %s",
			cell.Quote(chosen[i].name), request.Flag("rate")))
	}
	rates := make([]float64, len(arrays))
	for i, s := range chosen {
		rates[i] = table.TidyRate(cmp.Or(s.rate, byLength[arrays[i].Rows]))
	}
	return rates
}

// owners marks the arrays that the rate names or shares a structure with, and returns the length of the longest.
func (s statedRate) owners(arrays []Array, words [][]string) (owned []bool, longest int) {
	owned = make([]bool, len(arrays))
	for i, a := range arrays {
		if (s.parent != "" || len(s.qualifiers) > 0) && strings.HasPrefix(a.Name, s.parent) &&
			kinship(s.qualifiers, words[i]) == len(s.qualifiers) {
			owned[i], longest = true, max(longest, a.Rows)
		}
	}
	return owned, longest
}
