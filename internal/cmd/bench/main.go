// Bench measures flowtopo beside Ripser and GUDHI, on the same inputs in one run, and checks that their bars agree.
// Run it with make bench.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"slices"
	"syscall"
	"time"
)

// bench is the settings of a run.
type bench struct {
	flowtopo, python string
	recording        string
	timeCap          time.Duration
	memoryCap        float64 // in bytes
	out, docs        string
	scratch          string
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx)
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context) error {
	var b bench
	flag.StringVar(&b.flowtopo, "flowtopo", "bin/flowtopo", "the command to measure")
	flag.StringVar(&b.python, "python", "python3", "a Python that has GUDHI")
	flag.StringVar(&b.recording, "recording", "", "a real recording to add to the cases")
	flag.DurationVar(&b.timeCap, "cap", 10*time.Second, "the CPU time that a peer first gets for one case")
	flag.Float64Var(&b.memoryCap, "memory", 4e9, "the bytes that a peer may take")
	flag.StringVar(&b.out, "out", "results/bench", "the folder for the tables and the plot")
	flag.StringVar(&b.docs, "docs", "", "a page whose table is to be rewritten")
	pattern := flag.String("cases", "", "run the cases whose names, such as chirp/rips/500, match this regular expression")
	flag.Parse()

	chosen, err := regexp.Compile(*pattern)
	if err != nil {
		return fmt.Errorf("-cases: %w", err)
	}
	trials := slices.DeleteFunc(allTrials(b.recording), func(t trial) bool { return !chosen.MatchString(t.name()) })
	switch {
	case len(trials) == 0:
		return fmt.Errorf("no case matches %q: their names are like chirp/rips/500", *pattern)
	case b.recording == "":
		fmt.Fprintln(os.Stderr, "warning: there is no real recording among the cases: set BENCH_RECORDING or FLOWTOPO_DATA")
	}
	return b.runAll(ctx, trials)
}

func (b *bench) runAll(ctx context.Context, trials []trial) error {
	const askVersion = "import gudhi, gudhi.sklearn.rips_persistence; print(gudhi.__version__, end='')"
	version, err := exec.CommandContext(ctx, b.python, "-c", askVersion).Output()
	if _, missing := exec.LookPath("ripser"); err != nil || missing != nil {
		return fmt.Errorf("this needs ripser on the PATH, and GUDHI with RipsPersistence in %s: "+
			"apt install ripser; conda install -c conda-forge gudhi scikit-learn", b.python)
	}
	if b.scratch, err = os.MkdirTemp("", "flowtopo-bench"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(b.scratch) }() // a leftover there does no harm

	var results []result
	for i, t := range trials {
		r, err := b.measure(ctx, t)
		if err = errors.Join(ctx.Err(), err); err != nil {
			return fmt.Errorf("%s: %w", t.name(), err)
		}
		results = append(results, r)
		fmt.Fprintf(os.Stderr, "%d of %d: %s", i+1, len(trials), r.row())
	}
	return b.publish(results, string(version))
}
