package cell

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"flowtopo/internal/once"
)

// SecondsPerDay leaves out leap seconds, as Unix time does.
const SecondsPerDay = 86_400

// Calendar reads the dates and times of one column, in order. Only their differences matter, so it need not know
// whether 01/02 is in January: when the date changes, it takes the reading that makes the shorter step.
type Calendar struct {
	date     string
	readings readings
	days     int64 // since the first date
	clock    int64
	counted  bool  // the dates are counts of days, as in durations; no date is then 0 days
	wrapped  int64 // seconds lost where a clock without a date started again
}

// readings holds a date as days since 1970, read day first and month first.
type readings [2]struct {
	days  int64
	valid bool
}

// Read returns the time in seconds from an origin that is the same for all cells.
func (c *Calendar) Read(text string) (Instant, bool) {
	const longest = 64
	if len(text) > longest || !HasDigit(text) {
		return Instant{}, false
	}
	date, clock, ok := splitStamp(strings.Trim(text, "'[]"))
	if !ok || date != c.date && !c.turnTo(date) || date == "" && clock.cycle == 0 {
		return Instant{}, false
	}
	if date == "" && !c.counted && clock.whole < c.clock-clock.cycle/2 {
		c.wrapped += clock.cycle
	}
	c.clock = clock.whole
	return Instant{c.days*SecondsPerDay + c.wrapped + clock.whole, clock.rest}, true
}

func (c *Calendar) turnTo(date string) bool {
	if m := dayCount().FindStringSubmatch(date); m != nil {
		c.days, _ = strconv.ParseInt(m[1], 10, 64) // the pattern admits only digits
		c.date, c.readings, c.counted = date, readings{}, true
		return true
	} else if date == "" && c.counted {
		c.date, c.days = "", 0
		return true
	}
	next := parseDate(date)
	step, found := int64(math.MaxInt64), false
	for i, reading := range next {
		if !reading.valid || c.date != "" && !c.readings[i].valid {
			continue
		}
		if days := reading.days - c.readings[i].days; max(days, -days) < max(step, -step) {
			step, found = days, true
		}
	}
	if !found {
		return false
	}
	if c.date != "" {
		c.days += step
	}
	c.date, c.readings = date, next
	return true
}

// clockTime is a time of day in seconds, with its zone taken off.
type clockTime struct {
	Instant
	cycle int64 // the seconds after which such a clock starts again; 0 if the cell has no clock
}

var compactStamp = once.Pattern(`^(\d{4})-?(\d\d)-?(\d\d)[T_ -](\d\d)[.-]?(\d\d)[.-]?(\d\d)`)

// splitStamp finds the clock by its first colon. What stands around the clock is the date.
func splitStamp(text string) (date string, clock clockTime, ok bool) {
	colon := strings.IndexByte(text, ':')
	if colon < 0 {
		if !compactStamp().MatchString(text) {
			return text, clock, true
		}
		return splitStamp(compactStamp().ReplaceAllString(text, "$1-$2-$3 $4:$5:$6"))
	}
	start := colon
	for start > 0 && isDigit(text[start-1]) {
		start--
	}
	clock, after, ok := parseClock(text[start:])
	date = strings.TrimRight(text[:start], " T_,-")
	if after = strings.TrimSpace(after); after != "" {
		date = strings.TrimSpace(date + " " + after)
	}
	return date, clock, ok && (start == 0 || date != "")
}

// parseClock reads h:m, h:m:s, h:m:s.f, h:m:s:ms or m:s.f, then AM or PM, then a zone.
func parseClock(text string) (clock clockTime, after string, ok bool) {
	var parts [4]int64
	count := 0
	for more := true; more && count < len(parts); count++ {
		digits := countDigits(text)
		if digits == 0 || digits > 3 {
			return clock, "", false
		}
		parts[count], _ = strconv.ParseInt(text[:digits], 10, 64) // three digits always parse
		text, more = strings.CutPrefix(text[digits:], ":")
	}
	clock.cycle, clock.rest = SecondsPerDay, float64(parts[3])/1000
	if len(text) > 1 && (text[0] == '.' || text[0] == ',') && isDigit(text[1]) {
		digits := countDigits(text[1:])
		fraction, _ := strconv.ParseFloat(text[1:1+digits], 64) // digits always parse
		clock.rest, text = fraction/math.Pow10(digits), text[1+digits:]
		if count == 2 {
			parts, clock.cycle = [4]int64{0, parts[0], parts[1]}, 3600
		}
	}
	text = strings.TrimLeft(text, " \u202f")
	if len(text) >= 2 && strings.EqualFold(text[:2], "am") {
		parts[0], text = parts[0]%12, text[2:]
	} else if len(text) >= 2 && strings.EqualFold(text[:2], "pm") {
		parts[0], text = parts[0]%12+12, text[2:]
	}
	offset, after := parseZone(text)
	clock.whole = parts[0]*3600 + parts[1]*60 + parts[2] - offset
	return clock, after, parts[2] <= 60 && (parts[1] < 60 || clock.cycle == 3600)
}

// parseZone reads Z, a name such as CET, whose offset it ignores, and an offset such as +01:00.
func parseZone(text string) (seconds int64, after string) {
	text = strings.TrimLeft(text, " ")
	if rest := strings.TrimLeft(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"); rest != text {
		if name := text[:len(text)-len(rest)]; name == "Z" || name == "UTC" || len(name) > 2 && strings.HasSuffix(name, "T") {
			text = rest
		}
	}
	if len(text) < 3 || text[0] != '+' && text[0] != '-' || !isDigits(text[1:3]) {
		return 0, text
	}
	hours, _ := strconv.ParseInt(text[1:3], 10, 64) // checked above
	seconds, after = hours*3600, strings.TrimPrefix(text[3:], ":")
	if countDigits(after) == 2 {
		minutes, _ := strconv.ParseInt(after[:2], 10, 64)
		seconds, after = seconds+minutes*60, after[2:]
	}
	if text[0] == '-' {
		seconds = -seconds
	}
	return seconds, after
}

var (
	months      = strings.Fields("jan feb mar apr may jun jul aug sep oct nov dec")
	weekday     = once.Pattern(`^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? `)
	dayCount    = once.Pattern(`^(?i)(-?\d{1,6}) days?(?: \+)?$`)
	numericDate = once.Pattern(`^(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})$`)
	dayThenName = once.Pattern(`^(\d{1,4})[-/. ]*([a-z]{3})[a-z]*[-/., ]*(\d{2,4})$`)
	nameThenDay = once.Pattern(`^([a-z]{3})[a-z]*[-/. ]+(\d\d?)[-/, ]+(\d{4})$`)
)

func parseDate(text string) (r readings) {
	text = weekday().ReplaceAllString(strings.ToLower(text), "")
	number := func(digits string) int {
		n, _ := strconv.Atoi(digits) // the patterns admit only digits
		return n
	}
	var first, last string
	var middle int
	numeric := numericDate().FindStringSubmatch(text)
	if numeric != nil {
		first, middle, last = numeric[1], number(numeric[2]), numeric[3]
	} else if m := dayThenName().FindStringSubmatch(text); m != nil {
		first, middle, last = m[1], slices.Index(months, m[2])+1, m[3]
	} else if m := nameThenDay().FindStringSubmatch(text); m != nil {
		first, middle, last = m[2], slices.Index(months, m[1])+1, m[3]
	}
	if len(first) == 4 {
		first, last, numeric = last, first, nil
	}
	year := number(last)
	if len(last) == 2 {
		year += 2000
	} else if len(last) != 4 {
		return r
	}
	r[0].days, r[0].valid = daysOf(year, middle, number(first))
	if numeric != nil {
		r[1].days, r[1].valid = daysOf(year, number(first), middle)
	}
	return r
}

func daysOf(year, month, day int) (int64, bool) {
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return date.Unix() / SecondsPerDay, date.Day() == day && int(date.Month()) == month
}

// DateSeconds reads a column of dates as seconds from a common origin; NaN where there is none.
func DateSeconds(texts []string) []float64 {
	seconds := make([]float64, len(texts))
	var calendar Calendar
	for i, text := range texts {
		if instant, ok := calendar.Read(text); ok {
			seconds[i] = instant.Since(Instant{})
		} else {
			seconds[i] = math.NaN()
		}
	}
	return seconds
}
