package delimited

import (
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/layout"
	"flowtopo/datasets/internal/limit"
)

// separator is the letter between cells. A space stands for any run of spaces and tabs.
type separator byte

// candidates are in order of preference.
var candidates = []separator{'\t', ';', '|', ' ', ','}

func (s separator) String() string {
	if i := slices.Index(candidates, s); i >= 0 {
		return []string{"tabs", "semicolons", "bars", "spaces", "commas"}[i]
	}
	return cell.Quote(string(rune(s)))
}

// split appends the cells of line to cells, and stops just beyond the limit on columns.
func (s separator) split(cells []string, line string) []string {
	if s == ' ' {
		return splitAligned(cells, line)
	}
	if s == ',' {
		line = strings.TrimSuffix(line, ";") // which ends a row in MATLAB
	}
	for more := true; more && len(cells) <= limit.Columns; {
		text, rest, quoted := cutQuoted(strings.TrimLeft(line, " "))
		if rest = strings.TrimLeft(rest, " "); quoted && (rest == "" || rest[0] == byte(s)) {
			line, more = rest[min(1, len(rest)):], rest != ""
		} else if end := strings.IndexByte(line, byte(s)); end >= 0 {
			text, line = line[:end], line[end+1:]
		} else {
			text, more = line, false
		}
		cells = append(cells, strings.TrimSpace(text))
	}
	return cells
}

// splitAligned keeps a date, its time and its AM or PM in one cell.
func splitAligned(cells []string, line string) []string {
	for len(cells) <= limit.Columns {
		if line = strings.TrimLeft(line, " \t"); line == "" || line[0] == '#' && len(cells) > 0 {
			break
		}
		text, rest, quoted := cutQuoted(line)
		if !quoted {
			end := 0
			for end < len(line) && line[end] != ' ' && line[end] != '\t' {
				end++
			}
			text, rest = line[:end], line[end:]
		}
		if last := len(cells) - 1; last >= 0 && continuesDate(cells[last], text) {
			cells[last] += " " + text
		} else {
			cells = append(cells, strings.TrimSpace(text))
		}
		line = rest
	}
	return cells
}

func continuesDate(before, text string) bool {
	if strings.Contains(before, ":") {
		return text == "AM" || text == "PM"
	}
	return strings.Contains(text, ":") && cell.LooksNumeric(before) &&
		strings.Count(before, "-")+strings.Count(before, "/")+strings.Count(before, ".") == 2
}

// cutQuoted reads a quoted cell at the start of line, in which two quotes stand for one.
func cutQuoted(line string) (text, rest string, ok bool) {
	if line == "" || line[0] != '"' {
		return "", "", false
	}
	for i := 1; i < len(line); i++ {
		if line[i] != '"' {
			continue
		}
		if i+1 == len(line) || line[i+1] != '"' {
			return strings.ReplaceAll(line[1:i], `""`, `"`), line[i+1:], true
		}
		i++
	}
	return "", "", false
}

// chooseSeparator returns the separator that finds the most values in the last rows, and of those the one that
// leaves the least text.
func chooseSeparator(head []layout.Row) separator {
	const sampleRows = 100
	var sample []string
	for _, row := range slices.Backward(head) {
		if row.Cells = splitAligned(nil, row.Line); !row.IsBlank() && !row.IsComment() && len(sample) < sampleRows {
			sample = append(sample, row.Line)
		}
	}
	best, bestValues, bestTexts := separator(','), 0, 0
	for _, s := range candidates {
		if s == ' ' && best == '\t' && bestValues > len(sample) && 10*bestTexts < len(sample) {
			continue // between tabs, spaces set off thousands
		}
		values, texts := s.score(sample)
		if values > bestValues || values == bestValues && texts < bestTexts {
			best, bestValues, bestTexts = s, values, texts
		}
	}
	return best
}

// score counts the values, and the texts in lines that have values. Neither the numbers within a sentence nor the
// parts of a date before another separator speak for spaces.
func (s separator) score(lines []string) (values, texts int) {
	for _, line := range lines {
		found, words, others := 0, 0, false
		for _, text := range s.split(nil, line) {
			if kind := cell.KindOf(text); kind.IsValue() {
				found++
			} else if kind == cell.Text {
				words, others = words+1, others || strings.ContainsAny(text, separators)
			}
		}
		if found > 0 && (s != ' ' || found >= words && !others) {
			values, texts = values+found, texts+words
		}
	}
	return values, texts
}

// unwrap takes off the quotes that a spreadsheet puts round a whole line, when it has read that line as one cell.
func unwrap(line string) string {
	if text, rest, quoted := cutQuoted(line); quoted && rest == "" && strings.ContainsAny(text, separators) &&
		cell.KindOf(text) == cell.Text {
		return text
	}
	return line
}

// isOneColumn reports whether rows such as 1,25 are one number each rather than two, and whether that is certain.
// The names above them decide; without names, a number such as 1,05 or -0,5 does.
func isOneColumn(head []layout.Row) (one, certain bool) {
	names, rows := 0, 0
	for _, row := range head {
		line := strings.TrimSpace(row.Line)
		whole, fraction, paired := strings.Cut(line, ",")
		_, isNumber := cell.Notation{Decimal: ','}.Parse(line)
		switch {
		case line == "" || line[0] == '#':
		case isNumber:
			rows++
			certain = certain || paired && (whole == "-0" || len(fraction) > 1 && fraction[0] == '0')
		case rows == 0 && !cell.KindOf(whole).IsValue():
			names = len(separator(',').split(nil, line))
		case paired:
			return false, false
		}
	}
	return rows > 0 && (names == 1 || names == 0 && certain), certain
}
