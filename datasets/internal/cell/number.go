package cell

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// Notation is how a column writes its numbers. The zero value judges each cell by itself.
type Notation struct {
	Decimal byte // '.' or ','
	Grouped bool // the other mark is known to set off thousands, so it may stand alone, as in 1,500
}

// Parse returns the finite number that text spells.
func (n Notation) Parse(text string) (float64, bool) {
	if value, ok := shortDecimal(text); ok && n.Decimal != ',' {
		return value, true
	}
	plain, ok := n.Plain(text)
	if !ok {
		return 0, false
	}
	value, err := strconv.ParseFloat(plain, 64)
	return value, err == nil
}

// Plain rewrites a number with the same digits, a decimal point and no groups. Parse has the last word on whether
// the result is a number.
func (n Notation) Plain(text string) (string, bool) {
	if n.isPlain(text) {
		return text, true
	}
	if n.Decimal == ',' && strings.IndexByte(text, '.') < 0 {
		if plain := strings.Replace(text, ",", ".", 1); (Notation{}).isPlain(plain) {
			return plain, true
		}
	}
	sign, mantissa, exponent := splitNumber(text)
	decimal := n.Decimal
	if decimal == 0 {
		decimal = likelyDecimal(mantissa)
	}
	whole, fraction, hasFraction := strings.Cut(mantissa, string(rune(decimal)))
	if hasFraction && !isDigits(fraction) {
		return "", false
	}
	if whole != "" && !isDigits(whole) {
		mark, groups := splitGroups(whole)
		couldBeDecimal := (mark == "." || mark == ",") && len(groups) == 2 && !hasFraction
		if groups == nil || couldBeDecimal && !n.Grouped {
			return "", false
		}
		whole = strings.Join(groups, "")
	}
	if hasFraction {
		return sign + whole + "." + fraction + exponent, true
	}
	return sign + whole + exponent, true
}

// isPlain is the fast path. It also keeps out what only Go takes for a number, such as 0x10 and inf.
func (n Notation) isPlain(text string) bool {
	points := 0
	for i := range len(text) {
		switch c := text[i]; {
		case isDigit(c), c == 'e', c == 'E', c == '+', c == '-' && i < len(text)-1:
		case c == '.' && n.Decimal != ',' && points == 0:
			points++
		default:
			return false
		}
	}
	return text != ""
}

// countDecimals knows the usual forms of a number, such as -12.5 or 1.25e-03, without the cost of converting it.
// They are short enough to be finite. For any other text it returns -1.
func countDecimals(text string) int {
	const longest = 100
	rest := strings.TrimPrefix(text, "-")
	whole, decimals := countDigits(rest), 0
	if rest = rest[whole:]; len(rest) > 1 && rest[0] == '.' && isDigit(rest[1]) {
		decimals = countDigits(rest[1:])
		rest = rest[1+decimals:]
	}
	isExponent := len(rest) == 4 && (rest[0] == 'e' || rest[0] == 'E') &&
		(rest[1] == '-' || rest[1] == '+') && isDigits(rest[2:])
	if whole == 0 || whole > longest || rest != "" && !isExponent {
		return -1
	}
	return decimals
}

// splitNumber knows full-width digits, the typographic minus, the trailing minus and the brackets of accounts, and
// Fortran's exponent D.
func splitNumber(text string) (sign, mantissa, exponent string) {
	mantissa = strings.ReplaceAll(width.Fold.String(text), "−", "-")
	if strings.HasPrefix(mantissa, "-") || strings.HasPrefix(mantissa, "+") {
		sign, mantissa = mantissa[:1], mantissa[1:]
	} else if rest, found := strings.CutSuffix(mantissa, "-"); found {
		sign, mantissa = "-", rest
	} else if last := len(mantissa) - 1; last > 2 && mantissa[0] == '(' && mantissa[last] == ')' {
		sign, mantissa = "-", mantissa[1:last]
	}
	if at := strings.IndexAny(mantissa, "eED"); at >= 0 {
		if power := mantissa[at+1:]; isDigits(strings.TrimLeft(power, "+-")) {
			return sign, mantissa[:at], "e" + power
		}
	}
	return sign, mantissa, ""
}

// likelyDecimal returns the last mark, unless it is repeated and so sets off groups.
func likelyDecimal(mantissa string) byte {
	at := strings.LastIndexAny(mantissa, ".,")
	switch {
	case at < 0:
		return '.'
	case strings.IndexByte(mantissa, mantissa[at]) == at:
		return mantissa[at]
	case mantissa[at] == '.':
		return ','
	}
	return '.'
}

// splitGroups returns the groups of a whole number such as 12 345 678, or none if it is not written so.
func splitGroups(whole string) (mark string, groups []string) {
	lead := countDigits(whole)
	letter, _ := utf8.DecodeRuneInString(whole[lead:])
	if lead < 1 || lead > 3 || whole[0] == '0' || !strings.ContainsRune(".,'’ \u00a0\u202f\u2009", letter) {
		return "", nil
	}
	groups = strings.Split(whole, string(letter))
	for _, group := range groups[1:] {
		if len(group) != 3 || !isDigits(group) {
			return "", nil
		}
	}
	return string(letter), groups
}

// Evidence gathers what numbers reveal of their notation.
type Evidence struct {
	points, commas int    // numbers that can be read with only this decimal mark
	Doubtful       string // a number such as 1,500, which can be read both ways
}

// Add takes note of one number.
func (e *Evidence) Add(text string) {
	if decimals := countDecimals(text); decimals > 0 && decimals != 3 {
		e.points++
		return
	} else if !strings.ContainsAny(text, ".,") {
		return
	}
	_, point := Notation{'.', true}.Parse(text)
	_, comma := Notation{',', true}.Parse(text)
	switch {
	case point && comma:
		e.Doubtful = text
	case point:
		e.points++
	case comma:
		e.commas++
	}
}

// Join adds the counts of other numbers.
func (e *Evidence) Join(other Evidence) {
	e.points += other.points
	e.commas += other.commas
}

// Decimal returns the decimal mark that most numbers need, or 0 if none needs either.
func (e Evidence) Decimal() byte {
	switch {
	case e.commas > e.points:
		return ','
	case e.points > 0:
		return '.'
	}
	return 0
}
