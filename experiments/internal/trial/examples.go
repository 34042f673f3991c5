package trial

import (
	"slices"

	"flowtopo/param"
	"flowtopo/runner/table"
)

// Illustration says which draw the figures show. A job cannot know how its draw ranks, so the config names one, and
// the caption, which is made from all draws, says whether that is the median.
type Illustration struct {
	Repeat int
	// Draws are ranked by the mean of a column over a job's rows. What names that in a caption.
	Table, Column, What string
	Everywhere          bool // every point of the sweep is shown, and not only the featured ones
}

// Param binds the draw.
func (d *Illustration) Param() param.Param {
	const doc = "the draw that figures show, or the first if there are too few; captions name the median one"
	return param.Int(&d.Repeat, "example_repeat", doc).AtLeast(0)
}

// Illustrates reports whether figures may need the job's pictures. Only repeat 0 is told where in the sweep it is, so
// another draw is kept at every point.
func (t *Trial[M]) Illustrates(d Illustration) bool {
	return t.Job.Featured || d.Repeat > 0 && t.Job.Repeat == d.Repeat
}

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
