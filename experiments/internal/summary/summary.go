package summary

import (
	"cmp"
	"slices"

	"flowtopo/experiments/internal/trial"
	"flowtopo/methods"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

// The endings of the columns that hold an interval, which follow that of its mean.
const (
	LowEnding  = "_low"
	HighEnding = "_high"
)

// Share is the % of the draws whose value in a column counts, with Wilson's 95% interval.
type Share struct {
	Name, Of string
	Counts   func(value float64) bool
}

// Table describes a table of means over draws.
type Table struct {
	Name, Caption string
	Of            string   // the table with a row for each draw
	Intervals     []string // columns whose means get a 95% interval, in COLUMN_low and COLUMN_high
	Means         []string // columns that get a mean alone
	Shares        []Share
	// Best is the column by which a sweep's best settings are chosen, and Across the columns that are also summarised
	// over several data sets, which must have no unit. One summary of an experiment may give them.
	Best   Measure
	Across []string
}

// Tables makes the summaries of those tables that the results have. Each has the keys of its table but for
// repeat, then the number of draws, the means and the origin. A mean is over the draws on which its value is defined.
func Tables(results runner.Results, summaries ...Table) ([]table.Table, error) {
	var tables []table.Table
	for _, s := range summaries {
		if draws, ok := table.Find(results.Tables, s.Of); ok {
			t, err := s.of(draws, KeyWidth(results))
			if err != nil {
				return nil, err
			}
			comparisons, err := s.comparisons(results, draws)
			if err != nil {
				return nil, err
			}
			for _, t := range append(comparisons, t) {
				if draws.Stream == nil {
					t = t.Load()
				}
				tables = append(tables, t)
			}
		}
	}
	return tables, nil
}

// comparisons returns the table of best settings if there is a sweep, and that across data sets if there are several.
func (s Table) comparisons(results runner.Results, draws table.Table) (tables []table.Table, err error) {
	read := map[string]scores{}
	scoresIn := func(column string) scores {
		if _, known := read[column]; !known && err == nil {
			read[column], err = scoresOf(results, draws, column)
		}
		return read[column]
	}
	if s.Best.Column != "" && len(results.Axes) > 0 {
		tables = append(tables, scoresIn(s.Best.Column).best(s.Best))
	}
	if s.Across != nil && len(scoresIn(s.Across[0]).recordings) > 1 {
		var all []scores
		for _, column := range s.Across {
			all = append(all, scoresIn(column))
		}
		tables = append(tables, across(s.Across, all))
	}
	return tables, err
}

func (s Table) of(draws table.Table, width int) (table.Table, error) {
	repeat := width - 1
	t := table.Table{Name: s.Name, Caption: s.Caption, Summary: true, Keys: draws.Keys - 1}
	t.Columns = slices.Concat(draws.Columns[:repeat], draws.Columns[width:draws.Keys], []string{"draws"})
	var columns []int
	add := func(name, of string, interval bool) error {
		column, err := table.Table{Name: draws.Name, Columns: draws.Columns[width:]}.Column(of)
		columns, t.Columns = append(columns, width+column), append(t.Columns, name)
		if interval {
			t.Columns = append(t.Columns, name+LowEnding, name+HighEnding)
		}
		return err
	}
	var err error
	for i, name := range slices.Concat(s.Intervals, s.Means) {
		err = cmp.Or(err, add(name, name, i < len(s.Intervals)))
	}
	for _, share := range s.Shares {
		err = cmp.Or(err, add(share.Name, share.Of, true))
	}
	if err != nil {
		return table.Table{}, err
	}
	t.Columns = append(t.Columns, trial.OriginColumn)

	t.Stream = func(yield func([]table.Cell) bool) {
		var point []*gathered
		for row := range draws.All() {
			if point != nil && !slices.Equal(row[:repeat], point[0].first[:repeat]) {
				if !s.yieldMeans(point, width, draws.Keys, yield) {
					return
				}
				point = nil
			}
			point = gather(point, row, width, draws.Keys, columns)
		}
		s.yieldMeans(point, width, draws.Keys, yield)
	}
	return t, nil
}

// gathered is, over the draws of one point, the rows that have the same keys of their own, such as one channel.
type gathered struct {
	first  []table.Cell
	count  int
	values [][]float64 // by column
}

func gather(point []*gathered, row []table.Cell, width, keys int, columns []int) []*gathered {
	i := slices.IndexFunc(point, func(d *gathered) bool { return slices.Equal(d.first[width:keys], row[width:keys]) })
	if i < 0 {
		i, point = len(point), append(point, &gathered{first: row, values: make([][]float64, len(columns))})
	}
	point[i].count++
	for c, column := range columns {
		point[i].values[c] = append(point[i].values[c], row[column].Float())
	}
	return point
}

func (s Table) yieldMeans(point []*gathered, width, keys int, yield func([]table.Cell) bool) bool {
	for _, d := range point {
		row := slices.Concat(d.first[:width-1], d.first[width:keys], numbers(float64(d.count)))
		means := len(s.Intervals) + len(s.Means)
		for c, values := range d.values[:means] {
			e := Mean(values)
			if row = append(row, table.Number(e.Mean)); c < len(s.Intervals) {
				row = append(row, numbers(e.Low, e.High)...)
			}
		}
		for c, share := range s.Shares {
			e := Proportion(Column(d.values[means+c], func(v float64) float64 { return Indicator(share.Counts(v)) }))
			row = append(row, numbers(100*e.Mean, 100*e.Low, 100*e.High)...)
		}
		if !yield(append(row, d.first[len(d.first)-1])) {
			return false
		}
	}
	return true
}

// Loops is the summary of the table of loops.
var Loops = Table{
	Name: "loop_summary", Of: trial.LoopsTable, Intervals: []string{"birth", "death"}, Means: []string{"rival", "bars"},
	Shares: []Share{{Name: "weak", Of: "rival", Counts: IsWeak}},
	Caption: "The dominant H1 bar, which sets the scale: means over draws, with 95% intervals. Weak is the % of draws in " +
		"which it is missing, or under twice as long as the next.",
}

// IsWeak reports whether a loop with the given [trial.Loop.Rival] fails to dominate.
func IsWeak(rival float64) bool { return !methods.Loop{Dominance: 1 / rival}.Dominant() }
