package delimited

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/layout"
	"flowtopo/datasets/internal/table"
)

// log turns lines such as "x:1.2 y:3.4" into rows. A value goes to the column of its key, so a line that lacks one
// has a missing value and shifts nothing. A record may span lines; it ends when the keys start again.
type log struct {
	lines        func() (string, int, error)
	decimalComma bool
	columns      map[string]int
	usual        []int // the columns that nearly every record fills
	record       layout.Row
	reached      int  // the last column that the record has filled
	started      bool // a row has been given
	cut          table.Tally
	chatter      table.Tally
	strangers    table.Tally
}

// logSource learns the keys from the head.
func logSource(head []layout.Row, rest func() (string, int, error), request table.Request) layout.Source {
	l := &log{decimalComma: request.Decimal == ',' || request.Decimal == 0 && hasDecimalCommas(head), columns: map[string]int{}}
	source := layout.Source{Request: request, Noun: "line", Next: l.next, Notes: l.notes}
	for _, p := range l.learn(head) {
		source.Names, source.Units = append(source.Names, p.key), append(source.Units, p.unit)
	}
	for c, name := range source.Names {
		if _, more := l.columns[name+"[1]"]; more && name != "" {
			source.Names[c] += "[0]"
		} else if strings.HasPrefix(name, "[") {
			source.Names[c] = ""
		}
	}
	for len(head) > 0 && len(l.known(head[0].Line)) == 0 {
		head[0].Cells = []string{strings.TrimSpace(head[0].Line)}
		source.Above, head = append(source.Above, head[0]), head[1:]
	}
	l.lines = func() (string, int, error) {
		if len(head) == 0 {
			return rest()
		}
		row := head[0]
		head = head[1:]
		return row.Line, row.Number, nil
	}
	return source
}

// hasDecimalCommas reports whether no value has a point, and every key has at most two numbers.
func hasDecimalCommas(head []layout.Row) bool {
	found := false
	for _, line := range sampleOf(head) {
		pairs, _ := pairsOf(line, true)
		for _, p := range pairs {
			if kind := cell.KindOf(p.value); kind == cell.Number && strings.Contains(p.value, ".") ||
				strings.HasSuffix(p.key, "[1]") {
				return false
			} else if kind == cell.Number && strings.Contains(p.value, ",") {
				found = true
			}
		}
	}
	return found
}

// learn returns a first pair for each column. The usual forms of line give the order. A key on very few lines is a
// message's, such as "Baud: 9600".
func (l *log) learn(head []layout.Row) (columns []pair) {
	var forms [][]pair
	var counts []int
	index, keys := map[string]int{}, map[string]int{}
	for _, row := range head {
		form, pairs := formOf(row.Line, l.decimalComma)
		if form == "" {
			continue
		}
		if _, seen := index[form]; !seen {
			index[form], forms, counts = len(forms), append(forms, pairs), append(counts, 0)
		}
		counts[index[form]]++
		for _, p := range pairs {
			keys[p.key]++
		}
	}
	most := slices.Max(append(counts, 0))
	for _, usual := range []bool{true, false} {
		for i, pairs := range forms {
			for _, p := range pairs {
				if _, known := l.columns[p.key]; known || usual != (2*counts[i] > most) || keys[p.key] < max(2, most/20) {
					continue
				}
				if usual {
					l.usual = append(l.usual, len(columns))
				}
				l.columns[p.key], columns = len(columns), append(columns, p)
			}
		}
	}
	return columns
}

// known returns the pairs of a line, or none unless a key other than that of a time stamp is a column's.
func (l *log) known(line string) []pair {
	pairs, _ := pairsOf(line, l.decimalComma)
	if !slices.ContainsFunc(pairs, func(p pair) bool {
		_, known := l.columns[p.key]
		return known && p.key != "" && p.key[0] != '['
	}) {
		return nil
	}
	return pairs
}

func (l *log) next(row *layout.Row) error {
	for {
		line, number, err := l.lines()
		if err != nil && (!errors.Is(err, io.EOF) || l.record.Cells == nil) {
			return err
		}
		pairs, done := l.known(line), l.record
		if pairs == nil && err == nil {
			l.chatter.Add(number, min(len(strings.TrimSpace(line)), 1))
			continue
		}
		ends := err != nil || l.startsAgain(pairs)
		if ends {
			l.record = layout.Row{}
		}
		l.fill(pairs, line, number)
		switch {
		case !ends || done.Cells == nil:
		case (!l.started && l.cut.Count == 0 || err != nil) &&
			slices.ContainsFunc(l.usual, func(c int) bool { return done.Cells[c] == "" }):
			l.cut.Add(done.Number, 1)
		default:
			*row, l.started = done, true
			return nil
		}
	}
}

func (l *log) startsAgain(pairs []pair) bool {
	for _, p := range pairs {
		if c, known := l.columns[p.key]; known && p.key != "" && p.key[0] != '[' {
			return c <= l.reached
		}
	}
	return false
}

func (l *log) fill(pairs []pair, line string, number int) {
	if l.record.Cells == nil && pairs != nil {
		l.record, l.reached = layout.Row{Number: number, Line: line, Cells: make([]string, len(l.columns))}, 0
	}
	strange := 0
	for _, p := range pairs {
		if c, known := l.columns[p.key]; !known {
			strange = 1
		} else if l.reached = max(l.reached, c); l.record.Cells[c] == "" {
			l.record.Cells[c] = p.value
		}
	}
	l.strangers.Add(number, strange)
}

func (l *log) notes() (notes []string) {
	for _, sort := range []struct {
		table.Tally
		what string
	}{
		{l.cut, "records that are cut off at the start or the end of the log were skipped"},
		{l.chatter, "lines of other text within the log were skipped"},
		{l.strangers, "some lines have values under rare keys, which were left out"},
	} {
		if sort.Count > 0 {
			notes = append(notes, fmt.Sprintf("%s: %d, from line %d", sort.what, sort.Count, sort.First))
		}
	}
	return notes
}
