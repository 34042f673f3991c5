package cell

import (
	"math"
	"strconv"
	"strings"
)

// Instant is a time in two parts, because one float64 cannot hold the nanoseconds since 1970.
type Instant struct {
	whole int64
	rest  float64
}

// ParseInstant reads a number as Notation.Plain writes it.
func ParseInstant(plain string) (Instant, bool) {
	const mostDigits = 19
	if digits := countDigits(plain); digits > 0 && digits <= mostDigits && (digits == len(plain) || plain[digits] == '.') {
		whole, err := strconv.ParseInt(plain[:digits], 10, 64)
		if fraction := plain[digits:]; err == nil && fraction == "" {
			return Instant{whole: whole}, true
		} else if err == nil && fraction[0] == '.' && isDigits(fraction[1:]) {
			rest, err := strconv.ParseFloat(fraction, 64)
			return Instant{whole, rest}, err == nil
		}
	}
	value, err := strconv.ParseFloat(plain, 64)
	return Instant{rest: value}, err == nil && math.Abs(value) < 1e30 // so that no sum of steps overflows
}

// Since returns t - origin.
func (t Instant) Since(origin Instant) float64 {
	return float64(t.whole-origin.whole) + (t.rest - origin.rest)
}

// AppendAfter appends t + offset with at most so many decimals.
func (t Instant) AppendAfter(text []byte, offset float64, decimals int) []byte {
	scale := math.Pow10(decimals)
	rest := math.Round((t.rest+offset)*scale) / scale
	if t.whole == 0 || rest < 0 || rest >= float64(math.MaxInt64-t.whole)/2 {
		return strconv.AppendFloat(text, float64(t.whole)+rest, 'f', -1, 64)
	}
	whole, fraction := math.Modf(rest)
	text = strconv.AppendInt(text, t.whole+int64(whole), 10)
	return append(text, strings.TrimRight(strconv.FormatFloat(fraction, 'f', decimals, 64)[1:], "0.")...)
}
