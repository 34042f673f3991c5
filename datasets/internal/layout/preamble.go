package layout

import (
	"encoding/json"
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/internal/once"
)

const (
	numberPattern = `(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)`
	// Between a key and its number stand punctuation and perhaps a unit, as in `rate (Hz)": 100`.
	keyToNumber = `[\s_]*(?:in )?[(\[]?([a-zµ/]{1,12})?[)\]]?[\s"':=,;]*` + numberPattern + `[ \t]*([a-zµ]+)?`
	keyStart    = `(?:^|[^a-z])`
	lineStart   = `(?:^[^a-z0-9]*|["\t,;] ?)`
)

var (
	rateKey = once.Pattern(`(?:` + keyStart + `(?:sampl(?:e|es|ing)|measurement|acquisition|update|` +
		`output|data|frame|scan|record(?:ing)?|logging|camera|analog|adc|daq|stream)[ _-]?(?:rate|freq(?:uency)?)|` +
		keyStart + `(?:fs|srate|sfreq|odr|abtast(?:rate|frequenz)|` +
		`échantillonnage|muestreo|samples per second)|` + lineStart + `(?:rate|freq(?:uency)?|hz|sr|sps|fps))` + keyToNumber)
	intervalKey = once.Pattern(`(?:` + keyStart + `(?:sampl(?:e|ing)[ _-]?(?:interval|period|time)|` +
		`(?:sampled|samples?) every|` +
		`delta[ _-]?[xt]|` +
		`time[ _-]?(?:step|increment)|x[ _-]?increment|abtastintervall)|` + lineStart + `(?:dt|ts|tinc|interval))` + keyToNumber)
	perSample = once.Pattern(numberPattern + ` ?([a-zµ]+) ?/ ?sample`)
	bareRate  = once.Pattern(`(?:^|[^\w.,-]|\D,)` + numberPattern + `[ \t]?` +
		`(k?hz|hertz|k?sps|fps|k?sa?/s|samples ?/ ?s|(?:samples|frames) per sec)`)
	// What else is measured in hertz.
	otherFrequency = once.Pattern(`filter|pass|cut|band|notch|mains|line|stimul|excit|resol|range|signal|tone|[lh]pf?\b`)
)

// findRate looks in the table's own preamble and header, and then in what stands above an earlier table.
func (f *finder) findRate(h header, notation cell.Notation) float64 {
	if rate := statedRate(slices.Concat(f.rows[:f.start], stacked(f.rows[:h.top])), notation); rate > 0 {
		return rate
	}
	// Vicon gives the rate as a bare number, between a section's title and its names.
	for _, setting := range stacked(f.rows[:h.top]) {
		rate, ok := notation.Parse(setting.Cells[1])
		i := slices.IndexFunc(f.rows, func(row Row) bool { return row.Number == setting.Number })
		if !ok || !limit.IsRate(rate) || len(f.rows[i].Filled()) > 1 || h.names == nil {
			continue
		}
		names := strings.ToLower(strings.Join(h.names, " "))
		if strings.Contains(names, "frame") || sectionTitle().MatchString(setting.Cells[0]) {
			return rate
		} else if !strings.Contains(names, "time") {
			f.warn("%s holds only the number %s; if that is the rate, give %s", f.place(i), setting.Cells[1], f.Flag("rate"))
		}
	}
	return statedRate(slices.Concat(f.Above, stacked(f.Above)), notation)
}

var sectionTitle = once.Pattern(`^(?i:devices|trajectories|joints|segments|model outputs|analog|force plates)$`)

// statedRate returns the samples per second that a preamble gives, or 0. A rate that is called so comes before an
// interval, and that before any other figure in hertz.
func statedRate(preamble []Row, notation cell.Notation) float64 {
	number := func(text string) float64 {
		value, ok := cell.Notation{Decimal: notation.Decimal, Grouped: notation.Decimal == '.'}.Parse(text)
		if !ok {
			value, _ = cell.Notation{}.Parse(text)
		}
		return value
	}
	// A system that exports at another rate than it captures states both.
	preamble = slices.Clone(preamble)
	for i, row := range preamble {
		if at := strings.Index(strings.ToLower(row.Line), "export frame rate"); at > 0 && at < len(row.Line) {
			preamble[i] = Row{Cells: []string{row.Line[at:]}}
		}
	}
	for _, rule := range []func(string, func(string) float64) float64{namedRate, namedInterval, unnamedRate} {
		for _, row := range preamble {
			line := strings.ToLower(row.statement())
			if !cell.HasDigit(line) {
				continue
			}
			if rate := rule(line, number); limit.IsRate(rate) {
				return rate
			}
		}
	}
	return 0
}

// statement sets the cells off by spaces, unless the key shares its cell with a number, whose comma is then its own.
func (r Row) statement() string {
	if r.Line != "" && cell.HasDigit(r.Cells[0]) {
		return r.Line
	}
	return strings.Join(r.Cells, " ")
}

func hertz(units ...string) float64 {
	for _, unit := range units {
		if strings.HasPrefix(unit, "kh") || strings.HasPrefix(unit, "ks") {
			return 1e3
		} else if unit == "mhz" || unit == "msps" || unit == "msa" { // no recorder means millihertz
			return 1e6
		}
	}
	return 1
}

// megaSamples keeps MS/s from being read as milliseconds.
var megaSamples = strings.NewReplacer("ms/s", "msps", "s/s", "sps")

func namedRate(line string, number func(string) float64) float64 {
	m := rateKey().FindStringSubmatch(megaSamples.Replace(line))
	if m == nil {
		return 0
	}
	if seconds := max(cell.Seconds(m[1]), cell.Seconds(m[3])); seconds > 0 { // some loggers call the interval a rate
		return 1 / (seconds * number(m[2]))
	}
	return number(m[2]) * hertz(m[1], m[3])
}

func namedInterval(line string, number func(string) float64) float64 {
	if m := perSample().FindStringSubmatch(line); m != nil {
		return 1 / (number(m[1]) * cell.Seconds(m[2]))
	}
	m := intervalKey().FindStringSubmatch(line)
	if m == nil {
		return 0
	}
	if seconds := max(cell.Seconds(m[1]), cell.Seconds(m[3])); seconds > 0 {
		return 1 / (seconds * number(m[2]))
	}
	if interval := number(m[2]); interval < 1 { // a larger number without a unit may well be milliseconds
		return 1 / interval
	}
	return 0
}

func unnamedRate(line string, number func(string) float64) float64 {
	m := bareRate().FindStringSubmatchIndex(line)
	if m == nil {
		return 0
	}
	before := line[:m[2]]
	if !strings.HasSuffix(before, " at ") {
		before = line // as in "50 Hz notch"
	}
	if otherFrequency().MatchString(before) {
		return 0
	}
	return number(line[m[2]:m[3]]) * hertz(line[m[4]:m[5]])
}

var textList = once.Pattern(`\[\s*"[^\[\]]*"\s*\]`)

// listedNames looks through JSON in the preamble. A list with a text for every column is their names, and a
// shorter list of those names marks the signals.
func listedNames(preamble []Row, width int) (names []string, signals []int) {
	var lists [][]string
	for _, row := range preamble {
		for _, text := range textList().FindAllString(row.Line, 100) {
			var list []string
			if json.Unmarshal([]byte(text), &list) != nil {
				continue
			}
			if lists = append(lists, list); names == nil && len(list) == width && !hasRepeats(list) {
				names = list
			}
		}
	}
	for _, list := range lists {
		signals = nil
		for _, name := range list {
			signals = append(signals, slices.Index(names, name))
		}
		if len(list) < width && !slices.Contains(signals, -1) && !hasRepeats(list) {
			return names, signals
		}
	}
	return names, nil
}
