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
	// Featured is set where each axis has the config's own value, or its first if it lacks that one. If pairs
	// or a budget leave that point out, it is set at the nearest.
	Featured bool `json:"featured,omitempty"`
}

// Chosen is the plug-ins at a point.
type Chosen struct{ Experiment, Dataset, Method Choice }

// Points returns the config's points: by data set, then by its axes and those of the options, then by method,
// then by the method's axes.
func (c Config) Points() []Point {
	var points []Point
	unswept := slices.Repeat([]int{Unswept}, len(c.Axes))
	for d, dataset := range c.Datasets {
		first := len(points)
		for _, shared := range c.combinations(unswept, c.sharedAxes(dataset)) {
			for m, method := range c.Methods {
				for _, values := range c.combinations(shared, c.axesOf(Methods, method)) {
					points = append(points, Point{Dataset: d, Method: m, Values: values})
				}
			}
		}
		c.feature(points[first:])
	}
	return points
}

// feature marks, among the points of one data set, each method's nearest to the config's own values.
func (c Config) feature(points []Point) {
	for m, method := range c.Methods {
		chosen, wanted := Chosen{c.Experiment, c.Datasets[points[0].Dataset], method}, make([]string, len(c.Axes))
		for a, axis := range c.Axes {
			own := chosen.Of(axis.Section).Value(axis.Param)
			wanted[a] = axis.Values[max(0, slices.IndexFunc(axis.Values, func(v string) bool { return axis.apply(own, v) == own }))]
		}
		nearest, most := 0, -1
		for i, point := range points {
			agreeing := 0
			for a, v := range point.Values {
				if point.Method == m && v != Unswept && c.Axes[a].Values[v] == wanted[a] {
					agreeing++
				}
			}
			if point.Method == m && agreeing > most {
				nearest, most = i, agreeing
			}
		}
		points[nearest].Featured = true
	}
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

// countJobs counts without expanding.
func (c Config) countJobs() *big.Int {
	jobs := new(big.Int)
	for _, dataset := range c.Datasets {
		base, shared := slices.Repeat([]int{Unswept}, len(c.Axes)), c.sharedAxes(dataset)
		places, settings := c.grid(base, shared).size(), new(big.Int)
		for _, a := range shared {
			base[a] = 0
		}
		for _, method := range c.Methods {
			settings.Add(settings, c.grid(base, c.axesOf(Methods, method)).size())
		}
		jobs.Add(jobs, places.Mul(places, settings))
	}
	return jobs.Mul(jobs, big.NewInt(int64(c.Repeats)))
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
