package recording

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/column"
	"flowtopo/internal/once"
	"flowtopo/param"
)

// all stands for every column of numbers, and for every row.
const all = "all"

// takeNamedColumns follows the user's list, in which a name wins over a position, a range and "all".
func (r *reading) takeNamedColumns() error {
	r.result.Reason = "as asked"
	taken := map[int]bool{}
	for _, wanted := range r.Columns {
		columns, err := r.findColumns(strings.TrimSpace(wanted))
		if err != nil {
			return err
		}
		for _, c := range columns {
			if r.result.Chosen = append(r.result.Chosen, c); taken[c] {
				return fmt.Errorf("%s is named twice", cell.Quote(r.heading(c)))
			} else if first := r.result.Chosen[0]; r.survey.SetOf(c) != r.survey.SetOf(first) {
				return fmt.Errorf("%s and %s were not sampled together (%s and %s); take one at a time", cell.Quote(r.heading(first)),
					cell.Quote(r.heading(c)), r.describePace(r.survey.SetOf(first)), r.describePace(r.survey.SetOf(c)))
			}
			taken[c] = true
			if role := r.survey.Roles[c]; (role == column.Time || role == column.Counter) && !strings.EqualFold(wanted, all) {
				r.warn("column %d, %s, looks like a %s rather than a signal; positions count from 0", c, cell.Quote(r.heading(c)), role)
			}
		}
	}
	return nil
}

func (r *reading) findColumns(wanted string) ([]int, error) {
	c, err := r.findColumn(wanted)
	if err == nil {
		return []int{c}, nil
	}
	if parts := r.partsOf(wanted); parts != nil {
		return parts, nil
	}
	if strings.EqualFold(wanted, all) {
		set := r.survey.Choose().Set
		r.warnOfOtherSets(set)
		if columns := r.survey.All(r.survey.Sets[set]); len(columns) > 0 {
			return columns, nil
		}
		return nil, errors.New("no column holds numbers other than times and counters")
	}
	for i, mark := range wanted[:min(len(wanted), 200)] {
		if mark != '-' && mark != ':' || mark == '-' && i == 0 {
			continue
		}
		if columns, isRange, err := r.findRange(wanted[:i], wanted[i+1:], mark == '-'); isRange {
			return columns, err
		}
	}
	return nil, err
}

// findRange reads FIRST-LAST, or FROM:TO, which like a range of rows stops before TO. The end may be left out.
func (r *reading) findRange(fromText, toText string, inclusive bool) (columns []int, isRange bool, err error) {
	bound := func(text string) (int, error) {
		if position, err := strconv.Atoi(text); err == nil {
			return position, nil
		}
		return r.findColumn(text)
	}
	count, toText := len(r.table.Columns), strings.TrimSpace(toText)
	from, fromErr := bound(cmp.Or(strings.TrimSpace(fromText), "0"))
	to, toErr := bound(cmp.Or(toText, strconv.Itoa(count)))
	if inclusive && toText != "" {
		to++
	}
	switch {
	case fromErr != nil || toErr != nil:
		return nil, false, nil
	case from < 0 || from >= count || to > count:
		return nil, true, fmt.Errorf("the range goes beyond the columns, whose positions go from 0 to %d", count-1)
	case to <= from:
		return nil, true, errors.New("the range holds no columns")
	}
	for c := from; c < to; c++ {
		columns = append(columns, c)
	}
	return columns, true, nil
}

// findColumn tries the exact heading, then the name in any case and without its unit, then another name that the file
// has for a column, then the position.
func (r *reading) findColumn(wanted string) (int, error) {
	var headings []string
	var exact, near, other []int
	for c, column := range r.table.Columns {
		heading := r.heading(c)
		headings = append(headings, heading)
		if name, _ := cell.SplitUnit(heading); heading == wanted {
			exact = append(exact, c)
		} else if strings.EqualFold(heading, wanted) || strings.EqualFold(name, wanted) {
			near = append(near, c)
		} else if slices.ContainsFunc(column.Aliases, func(alias string) bool { return strings.EqualFold(alias, wanted) }) {
			other = append(other, c)
		}
	}
	for _, matches := range [][]int{exact, near, other} {
		if len(matches) == 1 {
			return matches[0], nil
		} else if len(matches) > 1 {
			return 0, fmt.Errorf("%q names both column %d and column %d; give the position", wanted, matches[0], matches[1])
		}
	}
	position, err := strconv.Atoi(wanted)
	if err == nil && (position < 0 || position >= len(headings)) {
		return 0, fmt.Errorf("there is no column %d: the positions go from 0 to %d", position, len(headings)-1)
	} else if err != nil && len(headings) > cell.MostListed {
		return 0, fmt.Errorf("unknown column %q: the file has %s", wanted, cell.List(headings))
	} else if err != nil {
		return 0, param.Unknown("column", wanted, headings)
	}
	return position, nil
}

// partsOf returns the columns of a matrix or a marker, such as accel[0] and accel[1] of accel, or Heel X of Heel.
func (r *reading) partsOf(name string) (columns []int) {
	for c, column := range r.table.Columns {
		if slices.ContainsFunc(append([]string{column.Heading}, column.Aliases...), func(heading string) bool {
			part, found := strings.CutPrefix(strings.ToLower(heading), strings.ToLower(name))
			return found && name != "" && partSuffix().MatchString(part)
		}) {
			columns = append(columns, c)
		}
	}
	return columns
}

var partSuffix = once.Pattern(`^(?:\[\d+\]|[ ._][xyz])$`)
