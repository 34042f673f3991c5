package cell

import (
	"regexp"
	"strings"

	"flowtopo/internal/once"
)

// timeUnits spells each unit of time, its symbol first.
var timeUnits = []struct {
	seconds float64
	names   string
}{
	{1, "s sec secs second seconds sek sekunden"},
	{1e-3, "ms msec msecs milli millis millisec millisecond milliseconds"},
	{1e-6, "us µs μs usec µsec micro micros microsec microsecond microseconds"},
	{1e-9, "ns nsec nano nanos nanosec nanosecond nanoseconds"},
	{60, "min mins minute minutes"},
	{3600, "h hr hrs hour hours"},
	{SecondsPerDay, "d day days"},
}

// Seconds returns the length of a unit of time, or 0 if it is none.
func Seconds(unit string) float64 {
	for _, u := range timeUnits {
		if strings.Contains(" "+u.names+" ", " "+strings.ToLower(unit)+" ") && !strings.Contains(unit, " ") {
			return u.seconds
		}
	}
	return 0
}

// TimeUnit returns the symbol of the unit that Seconds gave.
func TimeUnit(seconds float64) string {
	for _, u := range timeUnits {
		if u.seconds == seconds {
			return strings.Fields(u.names)[0]
		}
	}
	return ""
}

const simpleUnit = `(?:[kmcµμunhd]?(?:m|g|s|v|a|n|t|pa|hz|w|j|l|bar|ohm|Ω|rad|nm)|sec|min|h|` +
	`deg(?:rees?)? ?[cf]?|°[cf]?|dps|rpm|bpm|` +
	`gauss|newtons?|lux|lx|volts?|counts?|lsb|adu|bits?|db|mmhg|psi|k|%|a\.?u\.?|nu|px|1)(?:\^?-?[123]|[²³]|⁻[¹²])?`

var (
	unitPattern = once.Pattern(`(?i)^` + simpleUnit + `(?:[/*·. ]` + simpleUnit + `){0,3}$`)
	inBrackets  = once.Pattern(`^(.*?)[\s_]*[(\[{（［]\s*([^()\[\]]*?)\s*[)\]}）］]$`)
	afterWord   = once.Pattern(`^(.+?)(?: in | ?/ ?|, )(.+)$`)
)

// IsUnit reports whether text is a common physical unit.
func IsUnit(text string) bool {
	if top, bottom, found := strings.Cut(text, "/("); found { // as in m/(s^2)
		text = top + "/" + strings.TrimSuffix(bottom, ")")
	}
	return !isDigits(text) && unitPattern().MatchString(text) || Seconds(text) > 0
}

// IsQuantity reports whether text is a number and then a unit, such as "1.5 mV".
func IsQuantity(text string) bool {
	unit := strings.TrimLeft(text, "+-0123456789.,")
	return HasDigit(text[:len(text)-len(unit)]) && IsUnit(strings.TrimSpace(unit))
}

// Unbracket returns text without the brackets that enclose all of it, if there are any.
func Unbracket(text string) (string, bool) {
	if text == "" {
		return "", false
	}
	if m := inBrackets().FindStringSubmatch(text); m != nil && m[1] == "" {
		return m[2], true
	}
	return text, false
}

// SplitUnit separates a heading such as "Time (s)", "t [ms]" or "U / mV". Without a known unit, all is the name.
func SplitUnit(heading string) (name, unit string) {
	if !strings.ContainsAny(heading, " /([{（［") {
		return heading, ""
	}
	for _, form := range []*regexp.Regexp{inBrackets(), afterWord()} {
		if m := form.FindStringSubmatch(heading); m != nil && m[1] != "" && IsUnit(m[2]) && !IsUnit(heading) {
			return m[1], m[2]
		}
	}
	return heading, ""
}
