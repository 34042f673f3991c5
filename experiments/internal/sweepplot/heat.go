package sweepplot

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"flowtopo/experiments/internal/summary"
	"flowtopo/internal/figure"
)

// heatMaps draws a map over two axes for each series and facet. The maps of a facet share their colours.
func (p plotting) heatMaps(across, up int, all []series) planned {
	columns, fewerColumns := p.thinned(across, all)
	rows, fewerRows := p.thinned(up, all)
	x := figure.Axis{Label: axisTitle(p.axes[across]), Names: shortened(columns)}
	y := figure.Axis{Label: axisTitle(p.axes[up]), Names: shortened(rows)}
	f := figure.Figure{
		Columns:    len(p.facets),
		PanelWidth: min(200, max(100, 24*float64(len(columns)))), PanelHeight: min(150, max(70, 14*float64(len(rows)))),
		Panels: make([]figure.Panel, len(all)*len(p.facets)),
	}
	if len(p.facets) == 1 {
		f.Columns = 3
	}
	for i, facet := range p.facets {
		grids, low, high := make([][][]float64, len(all)), math.Inf(1), math.Inf(-1)
		for j, s := range all {
			grids[j] = meansOver(s.in(facet), across, up, columns, rows)
			for _, v := range slices.Concat(grids[j]...) {
				if v > 0 || v <= 0 && !p.Log {
					low, high = min(low, v), max(high, v)
				}
			}
		}
		for j, s := range all {
			if !slices.ContainsFunc(s.samples, func(s sample) bool { return s.isIn(facet) }) {
				continue
			}
			heat := figure.Heat{
				Values: grids[j], Label: p.Label(p.source, facet), Min: low, Max: high, Log: p.Log, Diverging: p.Diverging,
			}
			title := strings.TrimSuffix(s.title+", "+p.facetTitle(facet), ", ")
			f.Panels[j*len(p.facets)+i] = figure.Panel{Title: title, X: x, Y: y, Marks: []figure.Mark{heat}}
		}
	}
	statistic := p.meanOverDraws()
	var others []string
	for axis := range p.axes {
		if axis != across && axis != up && slices.ContainsFunc(all, func(s series) bool { return s.varies(axis) }) {
			others = append(others, axisTitle(p.axes[axis]))
		}
	}
	if len(others) > 0 {
		statistic += ", averaged over all values of " + commaList(others)
	}
	caption := fmt.Sprintf("%s over %s and %s: %s.", p.What, x.Label, y.Label, statistic) + fewerColumns + fewerRows
	return planned{f, []string{"over", p.axes[across].Column, p.axes[up].Column}, statistic, caption}
}

// thinned returns as many of an axis's values as a map has room for, and a sentence for the caption if it has more.
func (p plotting) thinned(axis int, all []series) ([]string, string) {
	const most = 50
	values, _ := valuesOf(axis, all)
	if len(values) <= most {
		return values, ""
	}
	shown := make([]string, most)
	for i := range shown {
		shown[i] = values[i*(len(values)-1)/(most-1)]
	}
	return shown, fmt.Sprintf(" Only %d of the %d values of %s are drawn.", most, len(values), axisTitle(p.axes[axis]))
}

// meansOver returns, by row and column, the mean of the samples that fall in each cell.
func meansOver(samples []sample, across, up int, columns, rows []string) [][]float64 {
	cells := map[[2]string][]float64{}
	for _, s := range samples {
		if cell := [2]string{s.Point[across], s.Point[up]}; slices.Contains(columns, cell[0]) && slices.Contains(rows, cell[1]) {
			cells[cell] = append(cells[cell], s.Mean)
		}
	}
	grid := make([][]float64, len(rows))
	for r, row := range rows {
		for _, column := range columns {
			grid[r] = append(grid[r], summary.Mean(cells[[2]string{column, row}]).Mean)
		}
	}
	return grid
}

// shortened rounds numbers for labels, unless that makes two alike.
func shortened(values []string) []string {
	short := slices.Clone(values)
	for i, value := range values {
		if v := number(value); !math.IsNaN(v) {
			short[i] = figure.Number(v)
		}
	}
	if len(slices.Compact(slices.Sorted(slices.Values(short)))) < len(short) {
		return values
	}
	return short
}
