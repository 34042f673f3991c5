package layout

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/table"
	"flowtopo/internal/once"
)

// These match the words of a key in the preamble.
var (
	namesKey = once.Pattern(`^(?:(?:channel|ch|signal|column|trace) ?)?(?:titles?|names?|labels?)$|` +
		`^(?:channels?|signals|columns)$`)
	unitsKey = once.Pattern(`^(?:(?:channel|signal|y|vertical) ?)?units?(?: ?(?:names?|labels?))?$`)
	// What else a row can say of each channel.
	traitKey = once.Pattern(`^(?:\w+ )?(?:range|gain|type|coupling|scale|offset|resolution|description|comment|filter)s?$`)

	listItem     = once.Pattern(`[^\t,;|]+`)
	channelCount = once.Pattern(`^(\d{1,3}) channels?$`)
)

func isKey(text string, key func() *regexp.Regexp) bool {
	return key().MatchString(strings.Join(cell.Words(text), " "))
}

// isKeyed reports whether the row begins like "Range=" or "Gain:".
func (r Row) isKeyed() bool {
	return len(r.Cells) > 0 && (strings.HasSuffix(r.Cells[0], "=") || strings.HasSuffix(r.Cells[0], ":"))
}

// keyedList returns the last row such as "ChannelTitle= Pulse Belt" or "Unit,g,g,g" as a cell for each column. The key
// may stand over the first column.
func keyedList(preamble []Row, key func() *regexp.Regexp, width int, accept func([]string) bool) []string {
	for _, row := range slices.Backward(preamble) {
		line := strings.TrimLeft(row.Line, "#%/ \t")
		end := strings.IndexAny(line, "=:\t,;|")
		if end < 0 || !isKey(line[:end], key) {
			continue
		}
		items := listItem().FindAllString(strings.TrimLeft(line[end:], "=: \""), -1)
		if len(items) == 1 && width > 2 {
			items = strings.Fields(items[0])
		}
		for i := range items {
			items[i] = strings.Trim(items[i], "\" ")
		}
		if len(items) == 1 && key().MatchString("name") && !strings.Contains(strings.ToLower(line[:end]), "ch") {
			continue // a lone name may be a person's or a trial's
		}
		if items = trimBlanks(items); len(items) > 0 && (len(items) == width || len(items) == width-1) && accept(items) {
			return append(make([]string, width-len(items)), items...)
		}
	}
	return nil
}

func areNames(cells []string) bool {
	return !hasRepeats(cells) && !slices.ContainsFunc(cells, func(text string) bool { return cell.KindOf(text) != cell.Text })
}

// areTraits reports whether a row under the names says something else of each channel, such as its range.
func areTraits(cells []string) bool {
	return isKey(cells[0], unitsKey) || len(cells) > 1 && (isKey(cells[0], traitKey) ||
		!slices.ContainsFunc(trimBlanks(cells[1:]), func(text string) bool { return !cell.IsQuantity(text) }))
}

// givenHeader takes the first row as the names, and the next as the units if it looks so.
func (f *finder) givenHeader() header {
	h := header{names: f.wordNames(0)}
	if h.names == nil {
		h.names = slices.Clone(f.rows[0].Cells)
		h.names[0] = commentMark().ReplaceAllString(h.names[0], "")
	}
	for f.start = 1; f.shapes[f.start] == ""; f.start++ { // some row has the body's shape
		if cells := f.rows[f.start].Cells; h.units == nil && areUnits(cells) {
			h.units = cells
		}
	}
	return h
}

// joinHalves handles a header in two rows, of which the upper names the first columns and a marker over each three,
// and the lower only the axes, as in a TRC file.
func (f *finder) joinHalves(h *header) bool {
	if h.top == 0 || f.Aligned || h.names[0] != "" {
		return false
	}
	upper := f.rows[h.top-1].Filled()
	first := slices.IndexFunc(h.names, func(name string) bool { return name != "" })
	if len(upper) <= first || len(upper) > len(trimBlanks(h.names)) || f.shapes[h.top-1] != "" ||
		slices.Contains(upper[:first+1], "") {
		return false
	}
	h.top, h.names = h.top-1, trimBlanks(h.names)
	h.aliases = slices.Clone(h.names)
	for c, name := range h.names {
		if axis := strings.TrimRight(name, "0123456789"); len(axis) == 1 && strings.ContainsAny(axis, "xyzXYZ") {
			h.names[c] = axis
		}
	}
	prefixGroups(h.names, upper)
	for _, setting := range stacked(f.rows[:h.top]) {
		if isKey(setting.Cells[0], unitsKey) && h.units == nil {
			h.units = append(make([]string, first), slices.Repeat(setting.Cells[1:], len(h.names)-first)...)
		}
	}
	return true
}

// stacked returns the settings whose keys stand in one row and whose values in the next, a row each.
func stacked(preamble []Row) (settings []Row) {
	for i := 1; i < len(preamble); i++ {
		keys, values := preamble[i-1].Filled(), preamble[i].Filled()
		if len(keys) != len(values) || shapeOfCells(keys) != "" || shapeOfCells(values) == "" {
			continue
		}
		for k, key := range keys {
			settings = append(settings, Row{Number: preamble[i].Number, Cells: []string{key, values[k]}})
		}
	}
	return settings
}

// nameByLabels names a column after the words that stand before each of its values, as in "x = 1.2 y = 3.4".
func nameByLabels(columns []table.Column) {
	const marks = " ,;|:=->"
	names := make([]string, len(columns))
	label, sure, count := "", false, 0
	for c, column := range columns {
		switch words := column.Words; {
		case column.Kind != cell.Text:
			if names[c], label = strings.Trim(label, marks), ""; names[c] != "" {
				count++
			} else if column.Kind == cell.Number && c > 0 {
				return
			}
		case len(words) < 2 || len(slices.Compact(slices.Clone(words))) > 1:
			label = ""
		case label == "" && count > 0 && sure && !strings.ContainsAny(words[0], ":=") &&
			cell.IsUnit(strings.Trim(words[0], marks)) &&
			(c+1 == len(columns) || len(columns[c+1].Words) == 0 || columns[c+1].Words[0] != "="):
			columns[c-1].Unit = strings.Trim(words[0], marks)
		default:
			label, sure = label+" "+words[0], sure || strings.ContainsAny(words[0], ":=")
		}
	}
	for c := 0; c < len(columns) && (count > 1 || sure); c++ {
		columns[c].Heading, columns[c].Aliases = cell.Tidy(names[c]), []string{fmt.Sprint("column", c)}
	}
}

// nameByChannelList reads a preamble in which "2 channels" is followed by a name and a unit for each, a line apiece,
// as BIOPAC writes it. The names join those above the columns, which only number the channels.
func (f *finder) nameByChannelList(columns []table.Column) {
	for i, row := range f.rows[:f.start] {
		m := channelCount().FindStringSubmatch(strings.Trim(row.Line, " \t,;"))
		if m == nil {
			continue
		}
		count, _ := strconv.Atoi(m[1]) // three digits always parse
		if count > len(columns) || i+2*count >= f.start {
			return
		}
		list, named := f.rows[i+1:][:2*count], columns[len(columns)-count:]
		if slices.ContainsFunc(named, func(c table.Column) bool {
			return c.Heading != "" && !channelNumber().MatchString(c.Heading)
		}) {
			return
		}
		for k := range named {
			name, unit := cell.Tidy(strings.Trim(list[2*k].Line, ",;")), cell.Tidy(strings.Trim(list[2*k+1].Line, ",;"))
			c := &named[k]
			c.Heading, c.Aliases, c.Unit = strings.TrimSpace(c.Heading+" "+name), []string{c.Heading, name}, unit
		}
		return
	}
}

var channelNumber = once.Pattern(`^(?i)ch ?\d+$`)
