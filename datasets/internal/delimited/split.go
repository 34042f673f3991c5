package delimited

import (
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
)

// separator is the letter between cells. A space stands for any run of spaces and tabs.
type separator byte

// none is the separator of a single column.
const none separator = '\n'

// candidates are in order of preference.
var candidates = []separator{'\t', ';', '|', ' ', ','}

func (s separator) String() string {
	if i := slices.Index(candidates, s); i >= 0 {
		return []string{"tabs", "semicolons", "bars", "spaces", "commas"}[i]
	}
	return cell.Quote(string(rune(s)))
}

// split appends the cells of line to cells, and stops just beyond the limit on samples, which may lie along a row.
func (s separator) split(cells []string, line string) []string {
	if s == ' ' {
		return splitAligned(cells, line)
	}
	if s == none && strings.Trim(line, ", ") == "" {
		line = ""
	}
	if s == ',' || s == none {
		line = strings.TrimSuffix(line, ";") // which ends a row in MATLAB
	}
	for more := true; more && len(cells) <= limit.Samples; {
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
	for len(cells) <= limit.Samples {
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

// unwrap takes off the quotes that a spreadsheet puts round a whole line, when it has read that line as one cell.
func unwrap(line string) string {
	if text, rest, quoted := cutQuoted(line); quoted && rest == "" && strings.ContainsAny(text, separators) &&
		cell.KindOf(text) == cell.Text {
		return text
	}
	return line
}
