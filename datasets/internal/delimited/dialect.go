package delimited

import (
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/layout"
)

// dialect is how the lines of a file are split.
type dialect struct {
	separator separator
	wrapped   bool // each line stands in quotes
	alone     bool // there is one column
	lead      bool // a time or a tag stands before the cells, and is set off in another way
	enclosed  bool // the cells stand in brackets
	keyed     bool // each value follows its name
}

const openers, closers = "([{<", ")]}>"

// splitRow fills in the cells of a row below the head.
func (d dialect) splitRow(row *layout.Row) {
	if d.wrapped {
		row.Line = unwrap(row.Line)
	}
	row.Cells = d.split(row.Cells[:0], row.Line)
}

func (d dialect) split(cells []string, line string) []string {
	if d.alone && line == cell.Empty {
		return append(cells, cell.Empty)
	}
	if d.lead {
		return d.splitAfterLead(cells, line)
	}
	if inner := strings.TrimLeft(line, " \t"); d.enclosed && inner != "" && strings.ContainsAny(inner[:1], openers) {
		line = strings.TrimRight(strings.TrimLeft(inner, openers+" \t"), closers+",; \t")
	}
	return d.separator.split(cells, line)
}

// splitAfterLead takes the time off a line of words, which a serial monitor stamps like any other. Names get one more
// for the lead.
func (d dialect) splitAfterLead(cells []string, line string) []string {
	d.lead = false
	lead, rest, found := cutLead(line)
	if !found || !cell.HasDigit(line) {
		lead, rest = "", line
	}
	cells = d.split(append(cells, lead), rest)
	hasValue := slices.ContainsFunc(cells[1:], func(text string) bool { return cell.KindOf(text).IsValue() })
	switch {
	case hasValue && found:
	case hasValue, len(layout.Row{Cells: cells}.Filled()) < 3, !found && (strings.Contains(strings.ToLower(cells[1]), "time") ||
		(layout.Row{Cells: cells[1:]}).IsComment()):
		return append(cells[:0], cells[1:]...)
	case found && cell.KindOf(lead) == cell.Text:
	default:
		cells[0] = ""
	}
	return cells
}

// cutLead splits a line such as "09:15:00.020 -> 1,2", "[12.5] 1,2", "1200: 1,2" or "IMU 1,2".
func cutLead(line string) (lead, rest string, found bool) {
	const longest = 40
	line = strings.TrimLeft(line, " ")
	if first, others, quoted := cutQuoted(line); quoted && strings.Contains(first, "->") { // saved by a spreadsheet
		line = first + others
	}
	end := strings.IndexAny(line[:min(len(line), longest)], " \t")
	if bracket := strings.IndexByte(line[:min(len(line), longest)], ']'); bracket > 0 && line[0] == '[' {
		end = bracket + 1
	} else if arrow := strings.Index(line[:min(len(line), longest)], "->"); arrow > 0 && (end < 0 || arrow < end ||
		cell.KindOf(strings.TrimSpace(line[:arrow])).IsValue()) {
		end = arrow
	} else if end > 0 {
		if clock, _, more := strings.Cut(line[end+1:], " "); more && continuesDate(line[:end], clock) {
			end += 1 + len(clock)
		}
	}
	if end <= 0 {
		return "", line, false
	}
	lead, rest = strings.Trim(line[:end], "[]: \t"), strings.TrimLeft(line[end:], " \t")
	for _, mark := range []string{"->", "=>", "→", "> ", ":", "= ", "| ", "- "} {
		rest = strings.TrimLeft(strings.TrimPrefix(rest, mark), " \t")
	}
	return lead, rest, lead != "" && rest != "" && !isSeparator(rest[0]) &&
		(cell.KindOf(lead) == cell.Date || !strings.ContainsAny(lead, separators+`"=:#%`))
}
