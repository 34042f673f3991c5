package claims

import (
	"fmt"
	"image/color"
	"slices"
	"strings"

	"flowtopo/internal/figure"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

// sensitivity judges the experiment's main claims at every point of a config's sweep, by the rules of the
// verdicts. The SNR is no part of a point, since each claim names its own levels.
func sensitivity(results runner.Results) ([]table.Table, []runner.Figure) {
	axes := slices.DeleteFunc(slices.Clone(results.Axes), func(a runner.Axis) bool { return a.Column == snrColumn })
	if len(axes) == 0 {
		return nil, nil
	}
	verdicts := table.Table{
		Name: results.Config, Keys: 1 + len(axes), Columns: []string{"id"},
		Caption: "The verdict on each main claim at each point of the sweep.",
	}
	for _, axis := range axes {
		verdicts.Columns = append(verdicts.Columns, axis.Column)
	}
	verdicts.Columns = append(verdicts.Columns, "verdict", "shown", "measured")
	var figures []runner.Figure
	for _, c := range mainClaims(results.Experiment) {
		var findings []finding
		for _, point := range points(axes) {
			f := c.judge(evidence{results, point})
			findings = append(findings, f)
			row := []table.Cell{table.Text(c.id)}
			for _, m := range point {
				row = append(row, table.Text(m.value))
			}
			row = append(row, table.Text(string(f.verdict)), table.Text(f.brief()), table.Text(f.measured))
			verdicts.Rows = append(verdicts.Rows, row)
		}
		if count(findings, runner.NotTestable) < len(findings) {
			figures = append(figures, runner.Figure{
				Name: results.Config + "-" + c.id, Caption: caption(c, findings, results.Repeats),
				Render: heatMap(c.statement, axes, findings).Render,
			})
		}
	}
	return []table.Table{verdicts}, figures
}

func mainClaims(experiment string) []claim {
	var claims []claim
	for _, g := range groups() {
		for _, c := range g.claims {
			if c.main && g.experiment == experiment {
				claims = append(claims, c)
			}
		}
	}
	return claims
}

// points returns every combination of the axes' values, the first axis changing fastest.
func points(axes []runner.Axis) [][]match {
	if len(axes) == 0 {
		return [][]match{nil}
	}
	var all [][]match
	for _, rest := range points(axes[1:]) {
		for _, value := range axes[0].Values {
			all = append(all, append([]match{{axes[0].Column, value}}, rest...))
		}
	}
	return all
}

func count(findings []finding, verdict runner.Verdict) int {
	n := 0
	for _, f := range findings {
		if f.verdict == verdict {
			n++
		}
	}
	return n
}

// brief is what a cell of a map has room for.
func (f finding) brief() string {
	switch len(f.comparisons) {
	case 0:
		return ""
	case 1:
		return threeDigits(f.comparisons[0].Mean)
	}
	return fmt.Sprintf("%d of %d", tally(f.comparisons, holds), len(f.comparisons))
}

func caption(c claim, findings []finding, draws int) string {
	cell := "A cell gives the measured mean."
	if slices.ContainsFunc(findings, func(f finding) bool { return len(f.comparisons) > 1 }) {
		cell = "A cell counts the comparisons that hold."
	}
	return fmt.Sprintf("Reproduced at %d of %d settings, partly at %d, with %d draws each. %s %s",
		count(findings, runner.Reproduced), len(findings), count(findings, runner.Partly), draws, c.rule, cell)
}

// verdictFills are told apart by readers who confuse red and green.
var verdictFills = []struct {
	verdict runner.Verdict
	fill    figure.Style
}{
	{runner.Reproduced, figure.Style{Colour: color.NRGBA{R: 0x89, G: 0xCA, B: 0xF0, A: 0xFF}}},
	{runner.Partly, figure.Style{Colour: color.NRGBA{R: 0xF7, G: 0xE2, B: 0xB2, A: 0xFF}}},
	{runner.Inconclusive, figure.Style{Colour: color.NRGBA{R: 0xD9, G: 0xC8, B: 0xEC, A: 0xFF}}},
	{runner.NotReproduced, figure.Style{Colour: color.NRGBA{R: 0xDF, G: 0x86, B: 0x40, A: 0xFF}}},
	{runner.NotTestable, figure.Style{Colour: figure.LightGrey}},
}

// heatMap has the first two axes within each panel, and a panel for each point of the others. The findings are
// in the order of points(axes).
func heatMap(title string, axes []runner.Axis, findings []finding) figure.Figure {
	const mostColumns, rowHeight = 4, 17
	x, y := figure.Axis{Label: axes[0].Column, Names: axes[0].Values}, figure.Axis{Names: []string{""}}
	if len(axes) > 1 {
		y = figure.Axis{Label: axes[1].Column, Names: axes[1].Values}
	}
	drawing := figure.Figure{
		Title: strings.TrimSuffix(title, "."), Simulated: true, Columns: 1,
		ShareX: true, ShareY: true, PanelHeight: rowHeight * float64(len(y.Names)),
	}
	outer := axes[min(2, len(axes)):]
	if len(outer) > 0 {
		drawing.Columns = min(len(outer[0].Values), mostColumns)
	}
	size := len(x.Names) * len(y.Names)
	for p, point := range points(outer) {
		drawing.Panels = append(drawing.Panels, figure.Panel{
			Title: strings.ReplaceAll(describe(point), " = ", " "), X: x, Y: y,
			Marks: cells(findings[p*size:(p+1)*size], len(x.Names), findings),
		})
	}
	return drawing
}

// cells draws one panel's findings. It lists every verdict that the whole map has, to keep the legend in order.
func cells(findings []finding, width int, all []finding) []figure.Mark {
	const half, textSize = 0.48, 6
	var marks, texts []figure.Mark
	for _, kind := range verdictFills {
		tiles := figure.Polygons{Fill: kind.fill, Label: string(kind.verdict)}
		for i, f := range findings {
			if x, y := float64(i%width), float64(i/width); f.verdict == kind.verdict {
				tiles.Polygons = append(tiles.Polygons, figure.Rectangle(x-half, y-half, x+half, y+half))
				texts = append(texts, figure.Text{X: x, Y: y, Text: f.brief(), Style: figure.Style{Width: textSize}})
			}
		}
		if count(all, kind.verdict) > 0 {
			marks = append(marks, tiles)
		}
	}
	return append(marks, texts...)
}
