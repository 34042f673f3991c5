package study

import (
	"slices"

	"flowtopo/param"
	"flowtopo/runner/table"
)

// Examples holds the options that say which jobs keep their samples, so that figures can show them.
type Examples struct {
	draw    Illustration
	which   string
	without []string
	Samples int // how many are kept, from the first
}

const noExample, oneExample, allExamples = "none", "one", "all"

// DefaultExamples returns the options that keep only the runner's featured jobs, however large the sweep is.
func DefaultExamples(draw Illustration) Examples {
	return Examples{draw: draw, which: oneExample, Samples: 1000}
}

// Params binds the options.
func (e *Examples) Params() param.List {
	return param.List{
		param.Choice(&e.which, "examples",
			"points of the sweep that are shown: none, one (at the config's own values) or all",
			noExample, oneExample, allExamples),
		param.Int(&e.Samples, "example_samples", "how many samples of an example are kept, from the first").AtLeast(2),
		param.Texts(&e.without, "examples_without", "labels of methods that examples leave out"),
		e.draw.Param(),
	}
}

// Illustration returns what the figures are to show.
func (e Examples) Illustration() Illustration {
	e.draw.Everywhere = e.which == allExamples
	return e.draw
}

// AddExample records the tables that build returns, if the job is an example.
func (t *Trial[M]) AddExample(e Examples, build func() []table.Table) {
	switch {
	case e.which == noExample || slices.Contains(e.without, t.Job.Method.Label):
	case e.which == allExamples && t.Job.Repeat == 0:
		t.Add(build()...)
	case t.Illustrates(e.draw):
		t.AddPictures(build()...)
	}
}
