package recording

import (
	"fmt"
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/column"
	"flowtopo/datasets/internal/table"
)

// chooseRows studies the columns, and narrows the table to one source if it holds several.
func (r *reading) chooseRows() error {
	use := column.Use(r.Use)
	r.survey = column.Study(r.table, use, -1)
	if r.Where == all {
		return nil
	}
	name, value, found := strings.Cut(r.Where, "=")
	var id int
	var err error
	switch {
	case r.Where == auto:
		var ids []string
		if id, ids = r.survey.Interleaver(r.survey.Sets[r.survey.Choose().Set]); id < 0 {
			return nil
		}
		value, name = ids[0], r.heading(id)
		for i := range ids {
			ids[i] = cell.Quote(ids[i])
		}
		r.warn("the rows of %d sources take turns under the column %s: %s; only the first was taken; %s %s chooses another, "+
			"and %[4]s all keeps every row", len(ids), r.call(id), cell.List(ids), r.name("where"), cell.Quote(name+"=VALUE"))
	case !found:
		return optionError{fmt.Errorf("%s: %q is not COLUMN=VALUE, auto or all", r.name("where"), r.Where)}
	default:
		if id, err = r.findColumn(strings.TrimSpace(name)); err != nil {
			return optionError{fmt.Errorf("%s: %w", r.name("where"), err)}
		}
	}
	r.table, r.id = r.table.Where(id, strings.TrimSpace(value)), id
	r.survey = column.Study(r.table, use, id)
	return nil
}

// idWatch notices where a column that tells recordings apart changes.
type idWatch struct {
	column  int
	last    string
	changes table.Tally
}

func (r *reading) watchIDs() (watches []idWatch) {
	for _, c := range r.set.Columns {
		if r.Where != all && c != r.id && r.survey.IsID(c) && !slices.Contains(r.result.Chosen, c) {
			watches = append(watches, idWatch{column: c})
		}
	}
	return watches
}

func (w *idWatch) see(cursor table.Cursor, row int) {
	if text := cursor.Text(w.column); text != w.last && text != "" {
		if w.last != "" {
			w.changes.Add(row, 1)
		}
		w.last = text
	}
}

// ownRows passes over the rows that a clock does not reach, where its channels are left empty or filled with zeros.
func (r *reading) ownRows(cursor table.Cursor) table.Cursor {
	started := false
	columns := append([]int{r.set.Time}, r.result.Chosen...)
	return table.Only{Cursor: cursor, Accept: func() bool {
		accepted := slices.ContainsFunc(columns, func(c int) bool {
			value, isNumber := cursor.Number(c)
			return isNumber && (value != 0 || !started) || !isNumber && cell.KindOf(cursor.Text(c)) >= cell.Text
		})
		started = started || accepted
		return accepted
	}}
}
