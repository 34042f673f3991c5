package cell

import (
	"math"
	"math/bits"
	"strings"
)

// mostDigits always fit a uint64.
const mostDigits = 19

// shortDecimal converts the commonest form of a number, such as -12.5, to what strconv would give, in half the
// time. Its digits are a whole number over a power of ten, and their quotient is rounded only once.
func shortDecimal(text string) (value float64, ok bool) {
	text, negative := strings.CutPrefix(text, "-")
	whole, fraction, _ := strings.Cut(text, ".")
	if whole == "" || len(whole)+len(fraction) > mostDigits {
		return 0, false
	}
	var digits, power uint64 = 0, 1
	for _, c := range []byte(whole) {
		if !isDigit(c) {
			return 0, false
		}
		digits = 10*digits + uint64(c-'0')
	}
	for _, c := range []byte(fraction) {
		if !isDigit(c) {
			return 0, false
		}
		digits, power = 10*digits+uint64(c-'0'), 10*power
	}
	up, down := bits.LeadingZeros64(digits), bits.LeadingZeros64(power)
	quotient, rest := bits.Div64(digits<<up>>2, digits<<up<<62, power<<down) // 62 or 63 bits
	quotient |= min(rest, 1)                                                 // so that it is no tie unless it is exact
	const bias = 1023
	if value = float64(int64(quotient)) * math.Float64frombits(uint64(bias+down-up-62)<<52); negative {
		value = -value
	}
	return value, true
}
