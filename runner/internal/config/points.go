package config

import (
	"math/big"
	"slices"
)

// Unswept marks an axis that does not apply to a point.
const Unswept = -1

// Point is one method on one data set, with a value for each axis that applies. It has a job per repeat.
type Point struct {
	Dataset int   `json:"dataset"` // these are positions in the config's lists
	Method  int   `json:"method"`
	Values  []int `json:"values"` // one per axis
	// Featured is set where each axis has the config's own value, or its first if it lacks that one.
	Featured bool `json:"featured,omitempty"`
}

// Chosen is the plug-ins at a point.
type Chosen struct{ Experiment, Dataset, Method Choice }

// Points returns the config's points: by data set, then by its axes and those of the options, then by method,
// then by the method's axes.
func (c Config) Points() []Point {
	var points []Point
	for d, dataset := range c.Datasets {
		unswept := slices.Repeat([]int{Unswept}, len(c.Axes))
		featured := make([][]int, len(c.Methods))
		for m, method := range c.Methods {
			featured[m] = c.featured(Chosen{c.Experiment, dataset, method})
		}
		for _, shared := range c.product(unswept, c.sharedAxes(dataset)) {
			for m, method := range c.Methods {
				for _, values := range c.product(shared, c.axesOf(Methods, method)) {
					points = append(points, Point{d, m, values, slices.Equal(values, featured[m])})
				}
			}
		}
	}
	return points
}

func (c Config) featured(chosen Chosen) []int {
	values := slices.Repeat([]int{Unswept}, len(c.Axes))
	for a, axis := range c.Axes {
		if choice := chosen.Of(axis.Section); axis.appliesTo(axis.Section, choice.Label) {
			own := choice.Value(axis.Param)
			values[a] = max(0, slices.IndexFunc(axis.Values, func(v string) bool { return axis.apply(own, v) == own }))
		}
	}
	return values
}

func (c Config) sharedAxes(dataset Choice) []int {
	axes := append(c.axesOf(Options, c.Experiment), c.axesOf(Datasets, dataset)...)
	slices.Sort(axes)
	return axes
}

func (c Config) axesOf(section Section, choice Choice) []int {
	var axes []int
	for i, axis := range c.Axes {
		if axis.appliesTo(section, choice.Label) {
			axes = append(axes, i)
		}
	}
	return axes
}

// product returns base with every combination of the given axes' values, the last axis changing fastest.
func (c Config) product(base, axes []int) [][]int {
	if len(axes) == 0 {
		return [][]int{base}
	}
	var all [][]int
	for v := range c.Axes[axes[0]].Values {
		next := slices.Clone(base)
		next[axes[0]] = v
		all = append(all, c.product(next, axes[1:])...)
	}
	return all
}

// countJobs counts without expanding.
func (c Config) countJobs() *big.Int {
	size := func(axes []int) *big.Int {
		n := big.NewInt(1)
		for _, i := range axes {
			n.Mul(n, big.NewInt(int64(len(c.Axes[i].Values))))
		}
		return n
	}
	datasets, methods := new(big.Int), new(big.Int)
	for _, dataset := range c.Datasets {
		datasets.Add(datasets, size(c.sharedAxes(dataset)))
	}
	for _, method := range c.Methods {
		methods.Add(methods, size(c.axesOf(Methods, method)))
	}
	return datasets.Mul(datasets, methods.Mul(methods, big.NewInt(int64(c.Repeats))))
}

// At returns the plug-ins with the point's values applied.
func (c Config) At(point Point) Chosen {
	at := func(section Section, choice Choice) Choice {
		choice.Settings = slices.Clone(choice.Settings)
		for a, axis := range c.Axes {
			if i := choice.index(axis.Param); i >= 0 && axis.Section == section && point.Values[a] != Unswept {
				choice.Settings[i].Value = axis.apply(choice.Settings[i].Value, axis.Values[point.Values[a]])
			}
		}
		return choice
	}
	return Chosen{at(Options, c.Experiment), at(Datasets, c.Datasets[point.Dataset]), at(Methods, c.Methods[point.Method])}
}

// Sections lists the sections in the order of a config.
var Sections = []Section{Options, Datasets, Methods}

// Of returns the plug-in of a section.
func (c Chosen) Of(section Section) Choice {
	switch section {
	case Options:
		return c.Experiment
	case Datasets:
		return c.Dataset
	}
	return c.Method
}

// Name returns the last part of an axis's key.
func (a Axis) Name() string {
	if a.Field != "" {
		return a.Field
	}
	return a.Param
}

// Column returns an axis's name if no other axis and nothing in taken has it too, and else its key.
func (c Config) Column(axis Axis, taken []string) string {
	shared := slices.ContainsFunc(c.Axes, func(a Axis) bool { return a.Key != axis.Key && a.Name() == axis.Name() })
	if shared || slices.Contains(taken, axis.Name()) {
		return axis.Key
	}
	return axis.Name()
}
