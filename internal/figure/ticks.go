package figure

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// ticks returns the axis's ticks within r: about count, unless it names its own.
func (a Axis) ticks(r span, count float64) (ticks plot.ConstantTicks) {
	const longestName = 130
	switch count = max(2, count); {
	case a.NoTicks:
	case len(a.Names) > 0:
		for i, name := range a.Names {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: wrap(name, tickSize, longestName, 1)})
		}
	case len(a.Ticks) > 0:
		for _, v := range a.Ticks {
			ticks = append(ticks, plot.Tick{Value: v, Label: Number(v)})
		}
	case a.Log:
		ticks = logTicks(r, count)
	default:
		ticks = linearTicks(r, count)
	}
	return slices.DeleteFunc(ticks, func(t plot.Tick) bool {
		return !(math.Abs(scale{a.Log}.Normalize(r.low, r.high, t.Value)-0.5) < 0.5+1e-10)
	})
}

func labelledTicks(a *plot.Axis) []plot.Tick {
	return slices.DeleteFunc(slices.Clone(a.Tick.Marker.Ticks(a.Min, a.Max)), plot.Tick.IsMinor)
}

// stride returns the least n for which every nth label has room on an axis of the given length.
func stride(a *plot.Axis, length vg.Length, size func(label string) vg.Length) int {
	const gap = 4
	ticks, n := labelledTicks(a), 1
	for i := n; i < len(ticks); i += n {
		this, last := ticks[i], ticks[i-n]
		if length*vg.Length(math.Abs(a.Norm(this.Value)-a.Norm(last.Value))) < (size(this.Label)+size(last.Label))/2+gap {
			i, n = 0, n+1
		}
	}
	return n
}

// thinLabels drops labels evenly until the rest have room. A plot.Axis lets them collide.
func thinLabels(a *plot.Axis, length vg.Length, size func(label string) vg.Length) {
	ticks, n, count := a.Tick.Marker.Ticks(a.Min, a.Max), stride(a, length, size), 0
	for i, t := range ticks {
		if !t.IsMinor() {
			if count%n != 0 {
				ticks[i].Label = ""
			}
			count++
		}
	}
	a.Tick.Marker = plot.ConstantTicks(ticks)
}

// linearTicks returns about count ticks, and at least two, at multiples of 1, 2 or 5 times a power of ten.
// plot.DefaultTicks takes no count, and rounds its labels: it writes −1.9 at −1.95.
func linearTicks(s span, count float64) []plot.Tick {
	for ; ; count++ {
		step := roundStep(s.length() / count)
		first, last := math.Ceil(s.low/step-1e-9), math.Floor(s.high/step+1e-9)
		if last <= first {
			continue
		}
		var ticks []plot.Tick
		for k := first; k <= last; k++ {
			ticks = append(ticks, plot.Tick{Value: k * step, Label: tickLabel(k*step, step, max(-s.low, s.high))})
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

// logTicks fits its labels to the count. plot.LogTicks labels every power of ten, and a range may have none or hundreds.
func logTicks(s span, count float64) []plot.Tick {
	logs := span{math.Log10(s.low), math.Log10(s.high)}
	if logs.length() < 0.8 {
		return linearTicks(s, count)
	}
	every := math.Ceil(logs.length() / count / 1.5)
	var ticks []plot.Tick
	for decade := math.Floor(logs.low/every) * every; decade <= logs.high+1e-9; decade += every {
		for digit := 1.0; digit == 1 || every == 1 && digit < 10; digit++ {
			t := plot.Tick{Value: digit * math.Pow(10, decade)}
			if digit == 1 || (digit == 2 || digit == 5) && logs.length() < max(1.7, count/2.5) {
				t.Label = Number(t.Value)
			}
			ticks = append(ticks, t)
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
