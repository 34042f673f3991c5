package recording

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/column"
	"flowtopo/datasets/internal/limit"
)

func (r *reading) chooseChannels() error {
	result := &r.result
	for c, role := range r.survey.Roles {
		set := r.survey.Sets[r.survey.SetOf(c)]
		result.Columns = append(result.Columns, Column{Heading: r.heading(c), Role: string(role)})
		if len(r.survey.Sets) > 1 {
			result.Columns[c].Rate = set.Rate
		}
	}
	most := limit.Channels
	if matrix := column.MatrixColumns(r.table); matrix != nil && r.Use != Series && len(r.Columns) == 0 {
		result.Chosen, result.Reason, most = matrix, "they make a matrix of distances", limit.Columns
	} else if len(r.Columns) > 0 {
		if err := r.takeNamedColumns(); err != nil {
			return optionError{fmt.Errorf("%s: %w", r.name("columns"), err)}
		}
	} else if err := r.takeDefaultColumns(); err != nil {
		return err
	}
	if len(result.Chosen) > most {
		return r.tooManyChannels()
	}
	r.set = r.survey.Sets[r.survey.SetOf(result.Chosen[0])]
	if r.group, result.TimeColumn = r.table.Groups[r.set.Group], r.set.Time; slices.Contains(result.Chosen, r.set.Time) {
		result.TimeColumn = -1
	}
	if r.set.OwnTime {
		r.group.Rate = 0 // a header's rate cannot be that of every clock
	}
	taken := map[string]bool{}
	for _, c := range result.Chosen {
		name, unit := cell.SplitUnit(r.heading(c))
		if taken[name] {
			name = fmt.Sprintf("%s_%d", name, c)
		}
		taken[name] = true
		result.Signal.Channels = append(result.Signal.Channels, name)
		result.Units = append(result.Units, cmp.Or(unit, r.table.Columns[c].Unit))
	}
	return nil
}

func (r *reading) tooManyChannels() error {
	return fmt.Errorf("%d channels are more than the limit of %d; choose some with %s",
		len(r.result.Chosen), limit.Channels, r.name("columns"))
}

func (r *reading) heading(c int) string {
	switch heading := r.table.Columns[c].Heading; {
	case heading != "":
		return heading
	case c == r.survey.Sets[r.survey.SetOf(c)].Time && r.survey.SetOf(c) == 0:
		return "time"
	}
	return fmt.Sprint("column", c)
}

func (r *reading) takeDefaultColumns() error {
	choice := r.survey.Choose()
	r.result.Chosen, r.result.Reason = choice.Columns, choice.Reason
	if len(choice.Columns) == 0 {
		var found []string
		for _, c := range r.result.Columns {
			found = append(found, fmt.Sprintf("%s (%s)", cell.Quote(c.Heading), c.Role))
		}
		problem := fmt.Sprintf("no column looks like a signal: %s; choose with %s", cell.List(found), r.name("columns"))
		return errors.New(strings.Join(append([]string{problem}, r.table.Warnings...), "; ")) // they may hold the cause
	}
	if choice.Clue == column.Blind {
		r.warn("the %d columns have no names, so columns %d, %d and %d (from 0) were taken; choose others with %s, or %[5]s all",
			len(r.result.Columns), choice.Columns[0], choice.Columns[1], choice.Columns[2], r.name("columns"))
	}
	if r.Use == Series && column.MatrixColumns(r.table) != nil {
		r.warn("the table looks like a matrix of distances rather than samples; persistence can read it as one")
	}
	r.warnOfOtherSets(choice.Set)
	r.warnOfGuesses(choice)
	var unread []string
	for _, c := range r.survey.Sets[choice.Set].Columns {
		role, found := r.survey.Roles[c], r.table.Columns[c]
		if (role == column.Empty || role == column.Text) && (found.HasValues() || found.Kind == cell.Missing) {
			unread = append(unread, cell.Quote(r.heading(c)))
		}
	}
	if unread != nil {
		r.warn("left out for having few or no numbers in the first rows: %s; see %s", cell.List(unread), r.name("columns"))
	}
	return nil
}

// warnOfGuesses passes over an unnamed time or counter beside a smooth signal, of which there is little doubt.
func (r *reading) warnOfGuesses(choice column.Choice) {
	for _, c := range r.survey.Guessed {
		switch role := r.survey.Roles[c]; {
		case r.survey.SetOf(c) != choice.Set, role == column.Numbers, role == column.Label && choice.Clue == column.Singled:
		case role == column.Label:
			r.warnOfLabel(c)
		case r.table.Columns[c].Heading != "" || role == column.Time && (r.Use != Series || r.survey.Scattered):
			r.warn("column %s rises steadily, so it was taken as a %s and not as a channel; see %s",
				r.call(c), role, r.name("columns"))
		}
	}
	for _, c := range r.survey.Coordinates {
		if slices.Contains(r.result.Chosen, c) {
			r.warn("column %s rises steadily, but was taken as a coordinate; if it is a time, name the others with %s",
				r.call(c), r.name("columns"))
		}
	}
}

func (r *reading) warnOfLabel(c int) {
	r.warn("column %s stays on a few levels, so it was taken as a label and not as a channel; see %s", r.call(c),
		r.name("columns"))
}

// call returns a column's heading in quotes, or else its position.
func (r *reading) call(c int) string {
	if r.table.Columns[c].Heading == "" {
		return fmt.Sprint(c)
	}
	return cell.Quote(r.heading(c))
}

func (r *reading) warnOfOtherSets(taken int) {
	const fewNames = 3
	var others []string
	for i, set := range r.survey.Sets {
		var names []string
		for _, c := range set.Columns {
			if r.survey.Roles[c] == column.Numbers {
				names = append(names, cell.Quote(r.heading(c)))
			}
		}
		if len(names) > fewNames {
			names = append(names[:fewNames-1], fmt.Sprint(len(names)-fewNames+1, " more"))
		}
		if i != taken && names != nil {
			others = append(others, fmt.Sprintf("%s (%s)", strings.Join(names, ", "), r.describePace(i)))
		}
	}
	if others != nil {
		r.warn("the channels differ in rate or length, and those of %s were taken; %s chooses others: %s",
			r.describePace(taken), r.name("columns"), cell.List(others))
	}
}

func (r *reading) describePace(set int) string {
	s := r.survey.Sets[set]
	if s.Rate > 0 {
		return fmt.Sprintf("%.6g Hz", s.Rate)
	}
	return plural(r.table.Groups[s.Group].Rows, "row")
}

// dropLateLabels judges the channels that stood still in the first rows, now that all their values are known.
func (r *reading) dropLateLabels() {
	result := &r.result
	for k := len(result.Chosen) - 1; k >= 0 && len(r.Columns) == 0 && len(result.Chosen) > 1; k-- {
		c, x := result.Chosen[k], &result.Signal
		head := r.table.Columns[c].Head
		if !r.survey.MayBeLabel(c) || result.Units[k] != "" || len(head) == 0 || slices.Min(head) != slices.Max(head) ||
			!column.IsStepwise(x.Channel(k)) {
			continue
		}
		kept := x.Values[:0]
		for i, v := range x.Values {
			if i%x.Dim() != k {
				kept = append(kept, v)
			}
		}
		x.Values, x.Channels, result.Units = kept, slices.Delete(x.Channels, k, k+1), slices.Delete(result.Units, k, k+1)
		result.Chosen, result.Columns[c].Role = slices.Delete(result.Chosen, k, k+1), string(column.Label)
		r.warnOfLabel(c)
	}
}

// judgeMatrix looks at the whole of a table that is to be points.
func (r *reading) judgeMatrix() error {
	x := r.result.Signal
	kind := column.NoMatrix
	if r.Use != Series && len(r.Columns) == 0 && x.Len() == x.Dim() {
		kind = column.MatrixOf(x.Len(), func(row, c int) float64 { return x.At(row)[c] })
	}
	if r.result.Distances = kind == column.Distances; kind == column.Symmetric {
		r.warn("the table is a symmetric matrix, but not one of distances, so each row was taken as a point")
	} else if kind == column.NoMatrix && r.Use != Series && len(r.Columns) == 0 && column.MatrixColumns(r.table) != nil {
		r.warn("the table begins like a matrix of distances, but is not a whole one, so each row was taken as a point")
	}
	if x.Dim() > limit.Channels && !r.result.Distances {
		return r.tooManyChannels()
	}
	return nil
}
