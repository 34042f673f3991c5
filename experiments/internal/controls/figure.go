package controls

import (
	"slices"

	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/sweepplot"
	"flowtopo/internal/figure"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

// Rows returns the summary of a config of this experiment.
func Rows(results runner.Results) (rows []Row, err error) {
	t, ok := table.Find(results.Tables, Table)
	if !ok {
		return nil, nil
	}
	decode, err := table.Decoder[Row](t)
	if err != nil {
		return nil, err
	}
	for row := range t.All() {
		rows = append(rows, decode(row))
	}
	return rows, nil
}

// Figures has a row of panels for each data set, and a column for each task.
func (experiment) Figures(results runner.Results) ([]runner.Figure, error) {
	const mostSets, rowHeight = 8, 8.5
	rows, err := Rows(results)
	if len(rows) == 0 {
		return nil, err
	}
	var labels []string
	for _, method := range results.Methods {
		labels = append(labels, method.Label)
	}
	f := figure.Figure{
		Title: "Which part of the ellipsoids does the work?", Columns: len(Tasks), ShareY: true,
		PanelHeight: rowHeight * float64(max(4, len(labels))),
	}
	sets, omitted := sweepplot.Capped(summary.GroupBy(rows, func(r Row) string { return r.Dataset }), mostSets, "data sets")
	for _, set := range sets {
		for _, task := range Tasks {
			f.Panels = append(f.Panels, Panel(results, rows, Case{task, set[0].Dataset}, labels))
		}
	}
	var source sweepplot.Source
	for _, set := range sets {
		source.Simulated = source.Simulated || set[0].Origin == "simulated"
	}
	caption := "Each method at each task, at its best scale: means over draws, with 95% intervals, of which most are " +
		"smaller than the symbols. Further right is better, and the line marks " + labels[0] + "."
	return []runner.Figure{source.Figure(Table, caption+omitted, f)}, nil
}

// Case is a task on a data set.
type Case struct {
	Task    Task
	Dataset string
}

// Find returns a method's row in the case.
func (c Case) Find(rows []Row, method string) (Row, bool) {
	i := slices.IndexFunc(rows, func(r Row) bool { return Case{r.Task, r.Dataset} == c && r.Method == method })
	if i < 0 {
		return Row{}, false
	}
	return rows[i], true
}

var taskAxes = map[Task]figure.Axis{
	Loop:      {Label: "one loop: last scale / first"},
	Denoising: {Label: "gain over no filter (dB)"},
	Returns:   {Label: "right returns (%)"},
}

// Panel draws the scores of the methods with the given labels in one case, and a line through the first.
func Panel(results runner.Results, rows []Row, c Case, labels []string) figure.Panel {
	styles, names := sweepplot.Styles(results), slices.Clone(labels)
	slices.Reverse(names)
	panel := figure.Panel{Title: c.Dataset + ": " + string(c.Task), X: taskAxes[c.Task], Y: figure.Axis{Names: names}}
	for i, label := range labels {
		row, ok := c.Find(rows, label)
		if !ok {
			continue
		}
		if i == 0 {
			line := figure.Style{Colour: figure.Grey, Width: 0.6}
			panel.Marks = append(panel.Marks, figure.Rule{At: row.Value, Upright: true, Style: line})
		}
		score := summary.Estimate{Mean: row.Value, Low: row.Low, High: row.High}
		panel.Marks = append(panel.Marks, sweepplot.Dot(score, len(labels)-1-i, styles[label])...)
	}
	if panel.Marks == nil {
		panel.Note = "no truth to score by"
	}
	return panel
}
