package claims

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"flowtopo/runner"
)

// rule turns tables into a verdict. Its text is made from the same values as its verdict, so that the two
// cannot drift apart.
type rule interface {
	fmt.Stringer
	// judge returns an error if the tables cannot answer.
	judge(evidence) (finding, error)
}

type finding struct {
	verdict     runner.Verdict
	measured    string
	comparisons []comparison
}

// comparison is one estimate held against one bound.
type comparison struct {
	ID       string `col:"id,key"`
	Quantity string `col:"quantity,key"`
	Case     string `col:"case,key"`
	estimate
	Wanted  string  `col:"wanted"`
	Holds   bool    `col:"holds"`
	Outcome outcome `col:"outcome"`

	margin float64 // how far the interval keeps from the bound; negative if it reaches past it
}

// outcome says where an interval lies.
type outcome string

const (
	holds     outcome = "holds"     // wholly where the claim puts it
	fails     outcome = "fails"     // wholly elsewhere
	straddles outcome = "straddles" // on both sides of the bound
)

var outcomeMarks = map[outcome]string{holds: "✓", fails: "✗", straddles: "?"}

// bound is the open range in which a claim puts a quantity.
type bound struct{ low, high float64 }

func above(v float64) bound { return bound{v, math.Inf(1)} }
func below(v float64) bound { return bound{math.Inf(-1), v} }

func (b bound) outcome(e estimate) outcome {
	switch {
	case b.low < e.Low && e.High < b.high:
		return holds
	case e.High <= b.low || b.high <= e.Low:
		return fails
	}
	return straddles
}

func (b bound) String() string {
	switch {
	case math.IsInf(b.high, 1):
		return fmt.Sprintf("above %g", b.low)
	case math.IsInf(b.low, -1):
		return fmt.Sprintf("below %g", b.high)
	}
	return fmt.Sprintf("between %g and %g", b.low, b.high)
}

// instance is a quantity in one case, such as at one noise level.
type instance struct {
	label  string
	values series
}

func only(values series) []instance { return []instance{{values: values}} }

// each makes an instance per name, labelled by a format with one %s.
func each(format string, names []string, values func(name string) series) []instance {
	instances := make([]instance, len(names))
	for i, name := range names {
		instances[i] = instance{fmt.Sprintf(format, name), values(name)}
	}
	return instances
}

// condition holds in a case if the quantity's whole interval is within the bound.
type condition struct {
	quantity  string
	of        estimator
	bound     bound
	instances []instance
}

// conditions is the rule that says reproduced if all hold in every case, not reproduced if all fail, and partly if
// there are both. It is inconclusive if the verdict hangs on an interval that straddles its bound.
type conditions []condition

func (all conditions) String() string {
	sentences := make([]string, len(all))
	for i, c := range all {
		var labels []string
		for _, instance := range c.instances {
			labels = append(labels, instance.label)
		}
		sentences[i] = fmt.Sprintf("%s must be %s", c.quantity, c.bound)
		if cases := strings.Join(labels, ", "); cases != "" {
			sentences[i] += " (" + cases + ")"
		}
	}
	return strings.Join(sentences, ". ") + "."
}

func (all conditions) judge(e evidence) (finding, error) {
	var f finding
	var sentences []string
	for _, c := range all {
		comparisons, err := c.compare(e)
		if err != nil {
			return finding{}, err
		}
		f.comparisons = append(f.comparisons, comparisons...)
		sentences = append(sentences, fmt.Sprintf("%s (should be %s): %s.", c.quantity, c.bound, summarize(comparisons)))
	}
	f.measured = strings.Join(sentences, " ")
	switch held, failed := tally(f.comparisons, holds), tally(f.comparisons, fails); {
	case held == len(f.comparisons):
		f.verdict = runner.Reproduced
	case failed == len(f.comparisons):
		f.verdict = runner.NotReproduced
	case held > 0 && failed > 0:
		f.verdict = runner.Partly
	default:
		f.verdict = runner.Inconclusive
	}
	return f, nil
}

func (c condition) compare(e evidence) ([]comparison, error) {
	comparisons := make([]comparison, len(c.instances))
	for i, instance := range c.instances {
		found, err := instance.values.estimate(e, c.of)
		if err != nil {
			return nil, err
		}
		margin := min(found.Low-c.bound.low, c.bound.high-found.High)
		comparisons[i] = comparison{
			Quantity: c.quantity, Case: instance.label, estimate: found,
			Wanted: c.bound.String(), Holds: margin > 0, Outcome: c.bound.outcome(found), margin: margin,
		}
	}
	return comparisons, nil
}

func tally(comparisons []comparison, wanted outcome) int {
	n := 0
	for _, c := range comparisons {
		if c.Outcome == wanted {
			n++
		}
	}
	return n
}

func byMargin(a, b comparison) int { return cmp.Compare(a.margin, b.margin) }

// summarize lists a few comparisons, and gives the two extremes of many.
func summarize(comparisons []comparison) string {
	const few = 4
	if len(comparisons) > few {
		return fmt.Sprintf("holds in %d of %d cases; best %s; worst %s", tally(comparisons, holds), len(comparisons),
			slices.MaxFunc(comparisons, byMargin), slices.MinFunc(comparisons, byMargin))
	}
	parts := make([]string, len(comparisons))
	for i, c := range comparisons {
		parts[i] = c.String()
	}
	return strings.Join(parts, "; ")
}

func (c comparison) String() string {
	return strings.Join(strings.Fields(c.format(threeDigits)+" "+c.Case+" "+outcomeMarks[c.Outcome]), " ")
}
