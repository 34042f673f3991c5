package figure

import (
	"math"
	"strconv"
	"strings"
)

// tick is a place on an axis. One without a label is a minor tick.
type tick struct {
	value float64
	label string
}

// linearTicks returns about count ticks, and at least two, at multiples of 1, 2 or 5 times a power of ten.
// plot.DefaultTicks takes no count, and rounds its labels: it writes −1.9 at −1.95.
func linearTicks(s span, count float64) []tick {
	for ; ; count++ {
		step := roundStep(s.length() / count)
		first, last := math.Ceil(s.low/step-1e-9), math.Floor(s.high/step+1e-9)
		if last <= first {
			continue
		}
		var ticks []tick
		for k := first; k <= last; k++ {
			ticks = append(ticks, tick{k * step, tickLabel(k*step, step, max(math.Abs(s.low), math.Abs(s.high)))})
		}
		return ticks
	}
}

func roundStep(step float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(step)))
	switch ratio := step / power; {
	case ratio < 1.42:
		return power
	case ratio < 3.17:
		return 2 * power
	case ratio < 7.08:
		return 5 * power
	}
	return 10 * power
}

// tickLabel writes v with the digits that tell steps apart. All labels of an axis, up to size, take one form.
func tickLabel(v, step, size float64) string {
	decimals := -int(math.Floor(math.Log10(step) + 1e-9))
	switch {
	case v == 0:
		return "0"
	case size >= 1e6 || size < 1e-3:
		digits := int(math.Floor(math.Log10(math.Abs(v))+1e-9)) + decimals
		return typeset(strconv.FormatFloat(v, 'e', max(0, digits), 64))
	}
	return typeset(strconv.FormatFloat(v, 'f', max(0, decimals), 64))
}

// logTicks returns ticks for a span of logarithms. plot.LogTicks labels only powers of ten, of which a span may have none.
func logTicks(s span, count float64) []tick {
	if s.length() < 0.8 {
		return linearTicks(span{math.Pow(10, s.low), math.Pow(10, s.high)}, count)
	}
	every := math.Ceil(s.length() / count / 1.5)
	var ticks []tick
	for decade := math.Floor(s.low/every) * every; decade <= s.high; decade += every {
		power := math.Pow(10, decade)
		ticks = append(ticks, tick{power, Number(power)})
		for digit := 2.0; every == 1 && digit < 10; digit++ {
			minor := tick{value: digit * power}
			if (digit == 2 || digit == 5) && s.length() < max(1.7, count/2.5) {
				minor.label = Number(minor.value)
			}
			ticks = append(ticks, minor)
		}
	}
	return ticks
}

// Number writes v for a label, with three significant digits, or as a whole number from 100 to a million.
func Number(v float64) string {
	if size := math.Abs(v); 100 <= size && size < 1e6 {
		return typeset(strconv.FormatFloat(v, 'f', 0, 64))
	}
	return typeset(strconv.FormatFloat(v, 'g', 3, 64))
}

var typesetter = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−", "+Inf", "∞", "Inf", "∞")

func typeset(number string) string { return typesetter.Replace(number) }
