package delimited

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/layout"
	"flowtopo/datasets/internal/table"
)

// Every dialect reads a sample of the lines, and the reading that leaves the fewest digits buried in text wins. Scoring
// whole readings follows van den Burg, Nazábal and Sutton (2019), though the score is one for tables of numbers.

const (
	sampleRows  = 100
	sampleBytes = 4096 // of a line

	oddness    = 0.9 // the factor for a dialect or a cell that is rare, so that it wins only where it explains more
	raggedness = 0.1 // the factor for a line whose number of cells is not the usual one
	agreement  = 3   // the factor for a reading that has a name for every column
	closeShare = 0.8 // of the best score, from which another reading is worth a warning
)

// reading is how well a dialect fits.
type reading struct {
	dialect
	fit   float64 // from 0 to 1
	score float64
	texts int
	last  []string // the cells of the last line that has values
	named bool
}

// choose returns the dialect of a file, and a warning if another is nearly as likely.
func choose(head []layout.Row, request table.Request) (d dialect, doubt string) {
	given := separator(request.Separator)
	if given == 0 && len(head) > 0 {
		given = separator(layout.DeclaredSeparator(head[0].Line))
	}
	sample := sampleOf(head)
	readings := readAll(sample, given)
	if len(readings) > 1 {
		for i := range readings {
			if r := &readings[i]; r.hasNames(head) {
				r.named, r.score = true, agreement*r.score
			}
		}
	}
	slices.SortStableFunc(readings, func(a, b reading) int { return cmp.Or(cmp.Compare(b.score, a.score), a.texts-b.texts) })
	if slices.ContainsFunc(readings, func(r reading) bool { return r.named }) {
		readings = slices.DeleteFunc(readings, reading.splitsLabel)
	}
	best := reading{dialect: dialect{separator: cmp.Or(given, ',')}}
	if len(readings) > 0 {
		best = readings[0]
	}
	if fit := keyedFit(sample); fit > 0 && request.Separator == 0 && !best.named && (fit > best.score || !haveOneForm(head)) {
		return dialect{keyed: true}, ""
	} else if given != 0 {
		return best.dialect, ""
	}
	if best.separator == ',' && !best.lead && !best.enclosed && len(best.last) <= 4 {
		if one, doubt := isOneColumn(head, request); one {
			return dialect{separator: none}, doubt
		} else if doubt != "" {
			return best.dialect, doubt
		}
	}
	if best.mayBeTwoAfterStamp(sample) {
		return judgeStamped(best.dialect, head, request)
	}
	if len(readings) > 1 && best.fit < oddness && readings[1].score >= closeShare*best.score &&
		readings[1].separator != best.separator && !slices.Equal(best.last, readings[1].last) {
		doubt = fmt.Sprintf("the cells may be set off by %s or by %s; the first was taken; see %s",
			best.separator, readings[1].separator, request.Flag("separator"))
	}
	return best.dialect, doubt
}

// sampleOf returns the last lines of the head that could be data.
func sampleOf(head []layout.Row) (sample []string) {
	for _, row := range slices.Backward(head) {
		line := row.Line
		if len(line) > sampleBytes {
			line = line[:1+strings.LastIndexAny(line[:sampleBytes], separators+" ")]
		}
		if row.Cells = splitAligned(nil, line); cell.HasDigit(line) && !row.IsComment() {
			sample = append(sample, line)
		}
		if len(sample) == sampleRows {
			break
		}
	}
	slices.Reverse(sample)
	return sample
}

// readAll returns the readings that find any values, in the order of preference.
func readAll(sample []string, given separator) (readings []reading) {
	all, tried := strings.Join(sample, "\n"), candidates
	if given != 0 {
		tried = []separator{given}
	}
	forms := []dialect{{}}
	if slices.ContainsFunc(sample, func(line string) bool { _, _, found := cutLead(line); return found }) {
		forms = append(forms, dialect{lead: true})
	}
	for i := len(forms) - 1; i >= 0 && strings.ContainsAny(all, openers); i-- {
		forms = append(forms, dialect{lead: forms[i].lead, enclosed: true})
	}
	plain := 0.0 // the best score of the first form, which a rarer one must beat by its fit alone
	for i, d := range forms {
		for _, d.separator = range tried {
			if len(tried) > 1 && d.separator != ',' && !strings.Contains(all, string(rune(d.separator))) {
				continue
			}
			if r := d.read(sample); r.fit > 0 && (!d.lead && !d.enclosed || r.score > oddness*plain) {
				if readings = append(readings, r); i == 0 {
					plain = max(plain, r.score)
				}
			}
		}
	}
	return readings
}

// read scores each line by the share of its digits that lie in values or in labels, and halves that if any do not. A
// label is a text that the line before has too.
func (d dialect) read(sample []string) reading {
	r := reading{dialect: d}
	var above []string
	rows, width := d.splitAll(sample)
	for i, line := range sample {
		cells := rows[i]
		numbers, filled, words, buried, weight := 0, 0, 0, 0, 1.0
		for c, text := range cells {
			kind := cell.KindOf(text)
			filled += min(len(text), 1)
			switch {
			case kind == cell.Number:
				numbers++
			case kind != cell.Text:
			case cell.IsQuantity(text):
				weight = oddness
			case c >= len(above) || above[c] != text:
				words, buried = words+1, buried+countDigits(text)
				fallthrough
			default:
				r.texts++
			}
		}
		isProse := d.separator == ' ' && words > numbers && (above != nil || len(sample) == 1)
		if above = cells; numbers == 0 || isProse || filled < 2 && d.separator != ',' {
			continue
		}
		if r.last = cells; buried > 0 {
			weight *= (1 - float64(buried)/float64(countDigits(line))) / 2
		}
		if len(cells) != width {
			weight *= raggedness
		}
		r.fit += weight / float64(len(sample))
	}
	// The first line has none before it, so its labels must not decide between readings.
	if r.score = math.Round(20*r.fit) / 20; r.score == 0 {
		r.score = r.fit
	}
	if d.lead || d.enclosed {
		r.score *= oddness
	}
	return r
}

// splitAll also returns the usual number of cells.
func (d dialect) splitAll(lines []string) (rows [][]string, width int) {
	counts := map[int]int{}
	for _, line := range lines {
		cells := d.split(nil, line)
		if rows, counts[len(cells)] = append(rows, cells), counts[len(cells)]+1; counts[len(cells)] >= counts[width] {
			width = len(cells)
		}
	}
	return rows, width
}

func countDigits(text string) (n int) {
	for _, c := range []byte(text) {
		if '0' <= c && c <= '9' {
			n++
		}
	}
	return n
}

// splitsLabel reports whether the reading may have taken a label such as "week 17" apart.
func (r reading) splitsLabel() bool {
	return r.lead && len(r.last) > 1 && cell.KindOf(r.last[0]) == cell.Text && cell.IsWhole(r.last[1])
}

// hasNames reports whether a line of words above the data has a cell for each of the data's.
func (r reading) hasNames(head []layout.Row) bool {
	const reach = 500
	width := len(layout.Row{Cells: r.last}.Filled())
	if width < 2 || r.splitsLabel() {
		return false
	}
	named := false
	for _, row := range head[:min(len(head), reach)] {
		row.Cells = r.split(nil, row.Line[:min(len(row.Line), sampleBytes)])
		values := slices.ContainsFunc(row.Cells, func(text string) bool { return cell.KindOf(text).IsValue() })
		switch n := len(row.Filled()); {
		case n == 0:
		case values && named && n == width:
			return true
		default:
			named = !values && n == width
		}
	}
	return false
}
