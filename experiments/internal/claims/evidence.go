package claims

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"flowtopo/experiments/internal/summary"
	"flowtopo/param"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

// match selects the rows that have a value in a column.
type match struct{ column, value string }

func method(label string) match { return match{"method", label} }
func channel(name string) match { return match{"channel", name} }
func scale(name string) match   { return match{"scale", name} }
func snr(decibels string) match { return match{snrColumn, decibels} }

const snrColumn = "snr_db"

// evidence is the tables of one config.
type evidence struct {
	runner.Results
	// point holds a value for each axis of a sensitivity config. It overrides what a claim asks for.
	point []match
}

// series gives a value for each noise draw, by repeat, so that two series pair up. Undefined values are NaN.
// Its error says why the tables cannot answer.
type series func(evidence) ([]float64, error)

// column returns the series in one column of a table's matching rows. A truth value counts as 0 or 1.
func column(tableName, name string, where ...match) series {
	return func(e evidence) ([]float64, error) {
		t, ok := table.Find(e.Tables, tableName)
		if !ok {
			return nil, fmt.Errorf("%s has no table %s", e.Config, tableName)
		}
		repeat, err := t.Column("repeat")
		if err != nil {
			return nil, err
		}
		wanted, err := t.Column(name)
		if err != nil {
			return nil, err
		}
		rows := e.rows(t, where)
		if len(rows) == 0 {
			return nil, fmt.Errorf("%s has no result for %s", e.Config, describe(where))
		}
		values, seen := slices.Repeat([]float64{math.NaN()}, e.Repeats), make([]bool, e.Repeats)
		for _, row := range rows {
			draw := int(row[repeat].Float())
			if seen[draw] {
				return nil, fmt.Errorf("%s varies more than the paper does: %s has several results", e.Config, describe(where))
			}
			values[draw], seen[draw] = number(row[wanted]), true
		}
		return values, nil
	}
}

func (e evidence) rows(t table.Table, where []match) [][]table.Cell {
	rows := slices.Clone(t.Rows)
	for _, m := range slices.Concat(where, e.point) {
		if i := slices.IndexFunc(e.point, func(p match) bool { return p.column == m.column }); i >= 0 {
			m = e.point[i]
		}
		j := slices.Index(t.Columns, m.column)
		if j < 0 {
			if !slices.Contains(e.Dataset.Settings, param.Setting{Name: m.column, Value: m.value}) {
				return nil
			}
			continue // not swept, and set to the very value
		}
		rows = slices.DeleteFunc(rows, func(row []table.Cell) bool {
			text := row[j].String()
			return text != m.value && text != "" // an empty key is an axis that does not apply to the row's method
		})
	}
	return rows
}

func number(c table.Cell) float64 {
	if c == table.Text("true") || c == table.Text("false") {
		return summary.Indicator(c == table.Text("true"))
	}
	return c.Float()
}

func describe(where []match) string {
	parts := make([]string, len(where))
	for i, m := range where {
		parts[i] = m.column + " = " + m.value
	}
	return strings.Join(parts, ", ")
}

// combine folds several series into one, draw by draw.
func combine(op func(a, b float64) float64, first series, rest ...series) series {
	return func(e evidence) ([]float64, error) {
		values, err := first(e)
		if err != nil {
			return nil, err
		}
		for _, next := range rest {
			others, err := next(e)
			if err != nil {
				return nil, err
			}
			for i := range values {
				values[i] = op(values[i], others[i])
			}
		}
		return values, nil
	}
}

func least(all []series) series    { return combine(math.Min, all[0], all[1:]...) }
func greatest(all []series) series { return combine(math.Max, all[0], all[1:]...) }

func (s series) plus(t series) series {
	return combine(func(a, b float64) float64 { return a + b }, s, t)
}
func (s series) minus(t series) series {
	return combine(func(a, b float64) float64 { return a - b }, s, t)
}
func (s series) over(t series) series {
	return combine(func(a, b float64) float64 { return a / b }, s, t)
}

// changeFrom is the size of the difference from t, as a share of t.
func (s series) changeFrom(t series) series {
	return combine(func(a, b float64) float64 { return math.Abs(a/b - 1) }, s, t)
}

// apply transforms the values that are defined.
func (s series) apply(f func(float64) float64) series {
	return func(e evidence) ([]float64, error) {
		values, err := s(e)
		for i, v := range values {
			if !math.IsNaN(v) {
				values[i] = f(v)
			}
		}
		return values, err
	}
}

// is gives 1 for the draws that pass the test, and 0 for the others.
func (s series) is(test func(float64) bool) series {
	return s.apply(func(v float64) float64 { return summary.Indicator(test(v)) })
}
