package delimited

import (
	"fmt"
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/layout"
	"flowtopo/datasets/internal/limit"
)

// pair is a value with the name that stands before it, as in "x:1.2" or "Accel X = 9.8 m/s^2".
type pair struct{ key, value, unit string }

// token is a word or a value.
type token struct {
	text   string
	isKey  bool // a colon or an equals sign follows
	parted bool // a comma or a semicolon stands before it
}

const tokenEnds = " \t,;|{}<>\"'=:"

// nextToken keeps a clock whole, and with decimalComma a number such as 1,25.
func nextToken(line string, decimalComma bool) (t token, rest string) {
	rest = strings.TrimLeft(line, tokenEnds)
	t.parted = strings.ContainsAny(line[:len(line)-len(rest)], ",;")
	endAt := func(from int, ends string) int {
		if i := strings.IndexAny(rest[from:], ends); i >= 0 {
			return from + i
		}
		return len(rest)
	}
	end := endAt(0, tokenEnds)
	if end+1 < len(rest) && cell.LooksNumeric(rest[:end]) && cell.HasDigit(rest[end+1:end+2]) {
		if long := endAt(end, strings.TrimSuffix(tokenEnds, ":")); rest[end] == ':' && strings.Count(rest[:long], ":") > 1 &&
			cell.KindOf(rest[:long]) == cell.Date {
			end = long
		} else if rest[end] == ',' && decimalComma {
			end = endAt(end+1, tokenEnds)
		}
	}
	t.text, rest = rest[:end], rest[end:]
	after := strings.TrimLeft(rest, " \"'")
	t.isKey = after != "" && (after[0] == ':' || after[0] == '=')
	return t, rest
}

// asValue returns a token's number or time, and a unit that is glued to it.
func asValue(text string) (value, unit string, ok bool) {
	value = strings.Trim(text, "()[]")
	if kind := cell.KindOf(value); kind.IsValue() || kind == cell.Missing && value != "-" || value == "ovf" {
		return value, "", true
	}
	unit = strings.TrimLeft(value, "+-0123456789.,")
	return value[:len(value)-len(unit)], unit, cell.IsQuantity(value)
}

// pairer goes through the tokens of a line.
type pairer struct {
	pairs      []pair
	words      []string // since the last value
	key, group string
	awaited    bool // the key has no value yet
	keyed      int  // how many numbers came right after a key
	counts     map[string]int
}

// pairsOf returns the values of a line, and how many of them are numbers that follow a colon or an equals sign.
func pairsOf(line string, decimalComma bool) (pairs []pair, keyed int) {
	p := pairer{counts: map[string]int{}}
	if lead, rest, found := cutLead(line); found && cell.KindOf(lead).IsValue() {
		p.add(lead, "")
		line = rest
	}
	for line != "" && len(p.pairs) <= limit.Channels {
		var t token
		if t, line = nextToken(line, decimalComma); strings.Trim(t.text, "()[]-") != "" {
			p.see(t)
		}
	}
	return p.pairs, p.keyed
}

func (p *pairer) see(t token) {
	value, unit, isValue := asValue(t.text)
	switch last := len(p.pairs) - 1; {
	case t.isKey && (!isValue || len(p.words) > 0):
		if p.awaited && !t.parted {
			p.group = p.key
		}
		p.setKey(append(p.words, t.text))
	case isValue:
		if p.awaited {
			p.keyed++
		} else if p.words != nil {
			p.setKey(p.words)
		}
		p.add(value, unit)
	case p.awaited:
		p.add(t.text, "")
	case p.words == nil && last >= 0 && p.pairs[last].unit == "" && !t.parted && cell.IsUnit(t.text):
		p.pairs[last].unit = t.text
	case len(p.words) < 8:
		p.words = append(p.words, t.text)
	}
}

// setKey carries what stands before an axis over to the next ones, as in "Accel X: 1, Y: 2".
func (p *pairer) setKey(words []string) {
	last := words[len(words)-1]
	p.key, p.words, p.awaited = strings.Join(words, " "), nil, true
	if len(last) != 1 || !strings.ContainsAny(last, "wxyzWXYZ") {
		p.group = ""
	} else if len(words) > 1 {
		p.group = strings.Join(words[:len(words)-1], " ")
	} else if p.group != "" {
		p.key = p.group + " " + last
	}
}

// add numbers the values that share a key, from the second on.
func (p *pairer) add(value, unit string) {
	key := p.key
	if n := p.counts[key]; n > 0 {
		key = fmt.Sprintf("%s[%d]", key, n)
	}
	p.counts[p.key]++
	p.pairs, p.awaited = append(p.pairs, pair{key, value, unit}), false
}

// formOf returns a line's keys as one text; nothing if no number follows a key.
func formOf(line string, decimalComma bool) (form string, pairs []pair) {
	pairs, keyed := pairsOf(line, decimalComma)
	for i := 0; i < len(pairs) && keyed > 0; i++ {
		form += pairs[i].key + "\n"
	}
	return form, pairs
}

// keyedFit returns the share of the lines that have keys which other lines have too, if that is most of them.
func keyedFit(sample []string) float64 {
	counts, repeated := map[string]int{}, 0
	for _, line := range sample {
		if !strings.ContainsAny(line, ":=") {
			continue
		}
		if form, _ := formOf(line, false); form != "" {
			counts[form]++
		}
	}
	for _, count := range counts {
		if count > 1 {
			repeated += count
		}
	}
	if 2*repeated <= len(sample) {
		return 0
	}
	return float64(repeated) / float64(len(sample))
}

// haveOneForm reports whether all lines have the same keys, from the first that has any.
func haveOneForm(head []layout.Row) bool {
	var forms []string
	for _, row := range head {
		if form, _ := formOf(row.Line, false); form != "" || forms != nil && strings.TrimSpace(row.Line) != "" {
			forms = append(forms, form)
		}
	}
	return len(slices.Compact(forms)) == 1
}
