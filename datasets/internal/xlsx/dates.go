package xlsx

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"flowtopo/internal/once"
)

// meaning is what a stored number stands for.
type meaning uint8

const (
	plain    meaning = iota
	calendar         // days since the workbook's epoch
	clock            // days, shown without a date
)

// styleSheet is what the styles say of numbers.
type styleSheet struct {
	Codes []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Styles []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

// formats tells dates from other numbers. A date is stored as a count of days, and only its format shows that.
type formats struct {
	byStyle []meaning
	epoch   time.Time
}

func newFormats(sheet styleSheet, from1904 bool) *formats {
	f := &formats{epoch: time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)}
	if from1904 {
		f.epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	custom := map[int]meaning{}
	for _, format := range sheet.Codes {
		custom[format.ID] = meaningOfCode(format.Code)
	}
	for _, style := range sheet.Styles {
		m, found := custom[style.Format]
		if !found {
			m = meaningOfBuiltIn(style.Format)
		}
		f.byStyle = append(f.byStyle, m)
	}
	return f
}

// spell writes a stored number as its style means it.
func (f *formats) spell(stored, style string) string {
	index, _ := strconv.Atoi(cmp.Or(style, "0")) // the default style if it is no number
	if index < 0 || index >= len(f.byStyle) || f.byStyle[index] == plain {
		return stored
	}
	if days, err := strconv.ParseFloat(stored, 64); err == nil {
		return cmp.Or(f.spellDays(days, f.byStyle[index]), stored)
	}
	return stored
}

// meaningOfBuiltIn includes the East Asian and Thai formats.
func meaningOfBuiltIn(id int) meaning {
	within := func(low, high int) bool { return low <= id && id <= high }
	switch {
	case within(18, 21), within(45, 47), within(32, 33), within(75, 76), within(78, 80):
		return clock
	case within(14, 22), within(27, 36), within(50, 58), within(71, 81):
		return calendar
	}
	return plain
}

var (
	// Literal text, and whatever stands in brackets unless it is an elapsed time such as [h].
	decoration = once.Pattern(`"[^"]*"|[\\_*].|\[[^\]]*[^\]hms][^\]]*\]|am/pm`)
	subseconds = once.Pattern(`(s\]?)[.,]0+`)
)

func meaningOfCode(code string) meaning {
	code = subseconds().ReplaceAllString(decoration().ReplaceAllString(strings.ToLower(code), ""), "$1")
	switch code, _, _ = strings.Cut(code, ";"); {
	case strings.ContainsAny(code, "0#?"), strings.Contains(code, "general"):
		return plain
	case strings.ContainsAny(code, "dy"), strings.Contains(code, "mmm"):
		return calendar
	case strings.ContainsAny(code, "hms"):
		return clock
	}
	return plain
}

// spellDays writes a count of days as a date or a duration. It returns "" if they can be neither.
func (f *formats) spellDays(days float64, m meaning) string {
	const (
		lastDay      = 2_958_465 // the end of the year 9999
		longestClock = 10_000    // more days than these are a date whose format shows only its time
	)
	if !(days > -longestClock && days <= lastDay) {
		return ""
	}
	isDate := m == calendar || days > longestClock
	precision := time.Microsecond
	if isDate {
		precision = 100 * time.Microsecond // well within what fifteen digits of days can hold
	}
	whole := math.Floor(days)
	rest := time.Duration((days - whole) * float64(24*time.Hour)).Round(precision)
	moment := f.epoch.AddDate(0, 0, int(whole)).Add(rest)
	if isDate {
		return moment.Format("2006-01-02 15:04:05.9999")
	}
	text := moment.Format("15:04:05.999999")
	if count := int(whole) + int(rest/(24*time.Hour)); count != 0 {
		text = fmt.Sprintf("%d days %s", count, text)
	}
	return text
}
