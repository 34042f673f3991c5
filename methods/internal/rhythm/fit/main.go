// Command fit fits the networks of package rhythm to simulated signals and to a folder of labelled recordings, and
// checks them on each kind of recording after leaving that kind out.
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"

	"flowtopo/methods/internal/parallel"
	"flowtopo/methods/internal/rhythm"
)

var (
	cycleTraining = training{members: 1, units: 12, epochs: 10, decay: 0.02, blur: 0.1}
	firstTraining = training{members: 1, units: 16, epochs: 6, decay: 0.05, blur: 0.1}
	finalTraining = training{members: 3, units: 24, epochs: 16, decay: 0.05, blur: 0.2}
)

const recordedWeight, hintedWeight = 2, 0.3

func main() {
	folder := flag.String("recordings", "", "the `folder` of labelled recordings, with a manifest.csv")
	masked := flag.String("masked", "", "the `kinds` whose labelled rhythm is not their plainest, with commas between")
	simulated := flag.Int("simulated", 300, "the number of signals of each simulated family")
	varied := flag.Int("varied", 16, "the number of variations of each recording")
	check := flag.Bool("check", false, "also leave out each kind in turn, and print the scores")
	out := flag.String("o", "weights.json", "the `file` to write")
	flag.Parse()
	ctx := context.Background()
	c, err := gather(ctx, *folder, strings.Split(*masked, ","), *simulated, *varied)
	if err == nil {
		err = c.prepare(ctx)
	}
	if err == nil {
		c.weights.Rhythm = finalTraining.fit(c.lessons(func(example) bool { return true }))
		err = os.WriteFile(*out, []byte(format(c.weights)), 0o644)
	}
	if err == nil && *check {
		err = c.check(ctx, os.Stdout)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// course is the examples, and what has been made of them.
type course struct {
	examples []example
	exams    []exam
	weights  rhythm.Weights
}

func gather(ctx context.Context, folder string, masked []string, simulated, varied int) (*course, error) {
	recordings, err := readRecordings(ctx, folder, masked)
	if err != nil {
		return nil, err
	}
	simulations, err := simulate(ctx, simulated)
	c := &course{examples: slices.Concat(recordings, variations(recordings, varied), simulations)}
	for k := range c.examples {
		c.examples[k].finish()
	}
	return c, err
}

// each works on all the examples, side by side.
func (c *course) each(ctx context.Context, stage string, work func(k int, e example) error) error {
	log.Println(stage)
	errs := make([]error, len(c.examples))
	return cmp.Or(parallel.For(ctx, len(c.examples), 1, func(k, _ int) { errs[k] = work(k, c.examples[k]) }), cmp.Or(errs...))
}

// prepare fits the network that judges cycles, and a first one that ranks, by which it then sets the exams.
func (c *course) prepare(ctx context.Context) error {
	lessons, surveys := make([][]choice, len(c.examples)), make([][]rhythm.Candidate, len(c.examples))
	if err := c.each(ctx, "judging cycles", func(k int, e example) (err error) {
		if e.labels != nil && !e.masked && (e.recorded || k%2 == 0) {
			lessons[k], err = e.cycleLessons(ctx)
		}
		return err
	}); err != nil {
		return err
	}
	c.weights.Cycle = cycleTraining.fit(slices.Concat(lessons...))

	clear(lessons)
	if err := c.each(ctx, "surveying", func(k int, e example) (err error) {
		if surveys[k], err = e.survey(ctx, &c.weights); !e.recorded {
			lessons[k] = []choice{e.choose(surveys[k], 0)}
		}
		return err
	}); err != nil {
		return err
	}
	c.weights.Rhythm = firstTraining.fit(slices.Concat(lessons...))

	c.exams = make([]exam, len(c.examples))
	return c.each(ctx, "reading the finalists", func(k int, e example) (err error) {
		c.exams[k], err = e.exam(ctx, surveys[k], &c.weights, k)
		surveys[k] = nil
		return err
	})
}

// lessons returns the weighted choices of the examples that are kept.
func (c *course) lessons(keep func(example) bool) (all []choice) {
	for k, e := range c.examples {
		add := func(weight float64, lessons ...choice) {
			for _, l := range lessons {
				if l.weight *= weight; e.recorded && e.count == 0 {
					l.weight *= recordedWeight
				}
				all = append(all, l)
			}
		}
		if !keep(e) {
			continue
		}
		if add(hintedWeight, c.exams[k].hinted); !e.masked {
			add(1, c.exams[k].plain)
			add(hintedWeight, c.exams[k].more...)
		}
	}
	return all
}

// format writes JSON with a unit on each line.
func format(w rhythm.Weights) string {
	network := func(n rhythm.Network) string {
		var units []string
		for _, unit := range n.Units {
			units = append(units, strings.ReplaceAll(fmt.Sprintf("%.5g", unit), " ", ","))
		}
		return fmt.Sprintf("{\"Bias\": %.5g, \"Units\": [\n%s\n]}", n.Bias, strings.Join(units, ",\n"))
	}
	return fmt.Sprintf("{\"Cycle\": %s,\n\"Rhythm\": %s}\n", network(w.Cycle), network(w.Rhythm))
}
