package cell

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strings"
)

// mostDigits always fit a uint64.
const mostDigits = 19

// shortDecimal converts the commonest form of a number, such as -12.5, to what strconv would give, in under half the
// time. Its digits are a whole number over a power of ten, and their quotient is rounded only once.
func shortDecimal(text string) (value float64, ok bool) {
	text, negative := strings.CutPrefix(text, "-")
	whole, fraction, _ := strings.Cut(text, ".")
	if whole == "" || len(whole)+len(fraction) > mostDigits {
		return 0, false
	}
	digits, wholeOK := appendDigits(0, whole)
	digits, fractionOK := appendDigits(digits, fraction)
	if !wholeOK || !fractionOK {
		return 0, false
	}
	power := uint64(math.Pow10(len(fraction))) // exact up to 10²²
	up, down := bits.LeadingZeros64(digits), bits.LeadingZeros64(power)
	quotient, rest := bits.Div64(digits<<up>>2, digits<<up<<62, power<<down) // 62 or 63 bits
	quotient |= min(rest, 1)                                                 // so that it is no tie unless it is exact
	const bias = 1023
	if value = float64(int64(quotient)) * math.Float64frombits(uint64(bias+down-up-62)<<52); negative {
		value = -value
	}
	return value, true
}

// appendDigits returns the number whose digits are those of number and then those of text, if it has only digits.
func appendDigits(number uint64, text string) (_ uint64, ok bool) {
	for ; len(text) >= 8; text = text[8:] {
		eight, ok := eightDigits(text)
		if !ok {
			return 0, false
		}
		// Neighbours merge into numbers of two digits, then of four and of eight (Lemire 2021).
		eight = (10*eight + eight>>8) & 0x00ff00ff00ff00ff
		eight = (100*eight + eight>>16) & 0x0000ffff0000ffff
		number = 1e8*number + uint64(uint32(10000*eight+eight>>32))
	}
	for _, c := range []byte(text) {
		if !isDigit(c) {
			return 0, false
		}
		number = 10*number + uint64(c-'0')
	}
	return number, true
}

// eightDigits returns the first eight bytes of text as digits, the first in the lowest byte, if they all are.
func eightDigits(text string) (digits uint64, ok bool) {
	const ones = 0x0101010101010101
	digits = binary.LittleEndian.Uint64([]byte(text[:8])) ^ '0'*ones
	return digits, (digits|(digits+6*ones))&(0xf0*ones) == 0 // under 16, even with 6 more
}
