package wfdb

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/internal/once"
)

// What header(5) assumes where a header is silent.
const (
	defaultRate = 250
	defaultGain = 200
	defaultUnit = "mV"
)

const decimal = `[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?`

var (
	// name[/segments] signals [rate[/counter[(base)]] [frames ...]]
	recordLine = once.Pattern(`^[^\s/,;]+(?:/(\d{1,9}))?\s+(\d{1,9})` +
		`(?:\s+(` + decimal + `)(?:/\S+)?(?:\s+(\d{1,18})(?:\s.*)?)?)?$`)
	// file format[xsamples][:skew][+offset] ...
	signalLine = once.Pattern(`^(\S+)\s+(\d{1,3})(?:x(\d{1,9}))?(?::(\d{1,9}))?(?:\+(\d{1,12}))?(?:\s+(.*))?$`)
	// gain[(baseline)][/unit]
	gainField   = once.Pattern(`^(` + decimal + `)(?:\(([-+]?\d{1,12})\))?(?:/(\S*))?$`)
	segmentLine = once.Pattern(`^(~|\S*[^\s.]\S*)\s+(\d{1,18})$`)
)

// header is what a .hea file says.
type header struct {
	rate     float64 // frames per second
	frames   int     // 0 if the header does not say
	signals  []signal
	segments []segment // a record of several segments has these in place of signals
}

type segment struct {
	name   string // "~" for a gap
	frames int
}

// signal is a line of a header.
type signal struct {
	file           string
	coding         int // the number of its format
	perFrame, skew int
	offset         int64 // the bytes before the samples
	gain, baseline float64
	unit, name     string
	initial        int32
	checksum       uint16
	hasChecksum    bool
	uncalibrated   bool
}

// contentLines leaves out comments and blank lines.
func contentLines(text string) (lines []string) {
	for line := range strings.Lines(strings.ReplaceAll(strings.TrimPrefix(text, "\ufeff"), "\r", "\n")) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' && line != "\x1a" {
			lines = append(lines, line)
		}
	}
	return lines
}

// isHeader asks much of the second line, because two lines of a table can look like a header.
func isHeader(text string) bool {
	lines := contentLines(text)
	if len(lines) < 2 || !strings.ContainsAny(lines[0], " \t") { // most tables need no pattern to be compiled
		return false
	}
	record := recordLine().FindStringSubmatch(lines[0])
	if record == nil {
		return false
	} else if record[1] != "" {
		return segmentLine().MatchString(lines[1])
	}
	m := signalLine().FindStringSubmatch(lines[1])
	if m == nil || cell.KindOf(m[1]) != cell.Text {
		return false
	}
	_, known := codings[whole(m[2])]
	return strings.Contains(m[1], ".") && known || known && len(lines) == 1+whole(record[2]) && strings.Contains(m[6], "/") ||
		strings.HasSuffix(m[1], ".dat") || m[1] == "~"
}

// whole reads digits that a pattern has matched, and nothing as 0.
func whole(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

func parseHeader(text string) (h header, err error) {
	if !isHeader(text) {
		return h, errors.New("this is no WFDB header")
	}
	lines := contentLines(text)
	record := recordLine().FindStringSubmatch(lines[0])
	h.rate, _ = strconv.ParseFloat(record[3], 64) // 0 if it is left out
	h.rate, h.frames = cmp.Or(h.rate, defaultRate), whole(record[4])
	count, what := whole(record[2]), "signals"
	if record[1] != "" {
		count, what = whole(record[1]), "segments"
	}
	if !limit.IsRate(h.rate) {
		return h, fmt.Errorf("the WFDB header is damaged: %s is no rate", cell.Quote(record[3]))
	} else if count == 0 || count > len(lines)-1 {
		return h, fmt.Errorf("the WFDB header is damaged: it announces %d %s and describes %d", count, what, len(lines)-1)
	}
	for _, line := range lines[1 : 1+count] {
		if m := segmentLine().FindStringSubmatch(line); record[1] != "" && m != nil {
			h.segments = append(h.segments, segment{m[1], whole(m[2])})
		} else if s, ok := parseSignal(line); record[1] == "" && ok {
			h.signals = append(h.signals, s)
		} else {
			return h, fmt.Errorf("the WFDB header is damaged in the line %s", cell.Quote(line))
		}
	}
	return h, limit.CheckColumns(len(h.signals))
}

func parseSignal(line string) (s signal, ok bool) {
	m := signalLine().FindStringSubmatch(line)
	if m == nil {
		return s, false
	}
	s = signal{file: m[1], coding: whole(m[2]), perFrame: max(whole(m[3]), 1), skew: whole(m[4]), offset: int64(whole(m[5]))}
	fields := strings.Fields(m[6])
	gain := gainField().FindStringSubmatch(append(fields[:len(fields):len(fields)], "0")[0])
	if gain == nil {
		return s, false
	}
	// Up to five whole numbers follow: resolution, zero, initial value, checksum and block size. The rest is the name.
	var numbers []int
	for fields = fields[min(1, len(fields)):]; len(fields) > 0 && len(numbers) < 5; fields = fields[1:] {
		n, err := strconv.Atoi(fields[0])
		if err != nil {
			break
		}
		numbers = append(numbers, n)
	}
	given := len(numbers)
	numbers = append(numbers, 0, 0, 0, 0)
	s.name, s.baseline, s.initial = strings.Join(fields, " "), float64(numbers[1]), int32(numbers[1])
	if given > 2 {
		s.initial = int32(numbers[2])
	}
	s.checksum, s.hasChecksum = uint16(numbers[3]), numbers[3] != 0
	if gain[2] != "" {
		s.baseline = float64(whole(gain[2]))
	}
	s.gain, _ = strconv.ParseFloat(gain[1], 64) // infinite if it is out of range
	s.uncalibrated, s.gain, s.unit = s.gain == 0, cmp.Or(s.gain, defaultGain), cmp.Or(gain[3], defaultUnit)
	return s, !math.IsInf(s.gain, 0)
}
