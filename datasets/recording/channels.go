package recording

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/column"
	"flowtopo/datasets/internal/limit"
	"flowtopo/param"
)

func (r *reading) chooseChannels() error {
	result := &r.result
	for c, role := range r.survey.Roles {
		result.Columns = append(result.Columns, Column{Heading: r.heading(c), Role: string(role)})
	}
	if len(r.Columns) > 0 {
		if err := r.takeNamedColumns(); err != nil {
			return optionError{fmt.Errorf("%s: %w", r.name("columns"), err)}
		}
	} else if err := r.takeDefaultColumns(); err != nil {
		return err
	}
	if len(result.Chosen) > limit.Channels {
		return fmt.Errorf("%d channels are more than the limit of %d; choose some with %s",
			len(result.Chosen), limit.Channels, r.name("columns"))
	}
	group := r.table.Columns[result.Chosen[0]].Group
	result.Chosen = slices.DeleteFunc(result.Chosen, func(c int) bool { return r.table.Columns[c].Group != group })
	r.group = r.table.Groups[group]
	if slices.Contains(result.Chosen, result.TimeColumn) {
		result.TimeColumn = -1
	}
	for _, c := range result.Chosen {
		name, unit := cell.SplitUnit(r.heading(c))
		if unit == "" {
			unit = r.table.Columns[c].Unit
		}
		if slices.Contains(result.Signal.Channels, name) {
			name = fmt.Sprintf("%s_%d", name, c)
		}
		result.Signal.Channels, result.Units = append(result.Signal.Channels, name), append(result.Units, unit)
	}
	return nil
}

func (r *reading) heading(c int) string {
	switch heading := r.table.Columns[c].Heading; {
	case heading != "":
		return heading
	case c == r.survey.Time:
		return "time"
	}
	return fmt.Sprint("column", c)
}

func (r *reading) takeDefaultColumns() error {
	var blind bool
	r.result.Chosen, r.result.Reason, blind = r.survey.Channels()
	if len(r.result.Chosen) == 0 {
		var found []string
		for _, c := range r.result.Columns {
			found = append(found, fmt.Sprintf("%s (%s)", cell.Quote(c.Heading), c.Role))
		}
		problem := fmt.Sprintf("no column looks like a signal: %s; choose with %s", listSome(found), r.name("columns"))
		return errors.New(strings.Join(append([]string{problem}, r.table.Warnings...), "; ")) // they may hold the cause
	}
	if blind {
		r.warn("the %d columns have no names, so columns %d, %d and %d (from 0) were taken; choose others with %s",
			len(r.result.Columns), r.result.Chosen[0], r.result.Chosen[1], r.result.Chosen[2], r.name("columns"))
	}
	if rows := len(r.table.Columns[0].Head); blind && len(r.result.Columns) > max(rows, mostListed) {
		r.warn("there are more columns than rows; if each row is a channel, transpose the file")
	}
	for _, c := range r.survey.Guessed {
		if r.table.Columns[c].Heading == "" {
			continue
		}
		r.warn("column %s rises steadily, so it was taken as a %s and not as a channel; see %s",
			cell.Quote(r.heading(c)), r.survey.Roles[c], r.name("columns"))
	}
	var unread []string
	for c, role := range r.survey.Roles {
		hasNumbers := slices.ContainsFunc(r.table.Columns[c].Head, func(v float64) bool { return !math.IsNaN(v) })
		if (role == column.Empty || role == column.Text) && (hasNumbers || r.table.Columns[c].Kind == cell.Missing) {
			unread = append(unread, cell.Quote(r.heading(c)))
		}
	}
	if unread != nil {
		r.warn("left out for having few or no numbers in the first rows: %s; see %s", listSome(unread), r.name("columns"))
	}
	return nil
}

func (r *reading) takeNamedColumns() error {
	r.result.Reason = "as asked"
	for _, wanted := range r.Columns {
		c, err := r.findColumn(strings.TrimSpace(wanted))
		switch {
		case err != nil:
			return err
		case slices.Contains(r.result.Chosen, c):
			return fmt.Errorf("%s is named twice", cell.Quote(r.heading(c)))
		case r.survey.Roles[c] == column.Time, r.survey.Roles[c] == column.Counter:
			r.warn("column %d, %s, looks like a %s rather than a signal; positions count from 0",
				c, cell.Quote(r.heading(c)), r.survey.Roles[c])
		}
		r.result.Chosen = append(r.result.Chosen, c)
	}
	return nil
}

// findColumn tries the exact heading, then the name in any case and without its unit, then the position.
func (r *reading) findColumn(wanted string) (int, error) {
	var headings []string
	var exact, near []int
	for c, column := range r.result.Columns {
		headings = append(headings, column.Heading)
		if name, _ := cell.SplitUnit(column.Heading); column.Heading == wanted {
			exact = append(exact, c)
		} else if strings.EqualFold(column.Heading, wanted) || strings.EqualFold(name, wanted) {
			near = append(near, c)
		}
	}
	for _, matches := range [][]int{exact, near} {
		if len(matches) == 1 {
			return matches[0], nil
		} else if len(matches) > 1 {
			return 0, fmt.Errorf("%q names both column %d and column %d; give the position", wanted, matches[0], matches[1])
		}
	}
	position, err := strconv.Atoi(wanted)
	if err == nil && (position < 0 || position >= len(headings)) {
		return 0, fmt.Errorf("there is no column %d: the positions go from 0 to %d", position, len(headings)-1)
	} else if err != nil && len(headings) > mostListed {
		return 0, fmt.Errorf("unknown column %q: the file has %s", wanted, listSome(headings))
	} else if err != nil {
		return 0, param.Unknown("column", wanted, headings)
	}
	return position, nil
}

const mostListed = 30

func listSome(items []string) string {
	if len(items) > mostListed {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:mostListed], ", "), len(items)-mostListed)
	}
	return strings.Join(items, ", ")
}
