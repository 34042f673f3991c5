package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
)

// rival is what flowtopo is compared with in a trial.
type rival int

const (
	peers rival = iota // the faster of Ripser and GUDHI, on the same edge values
	rips               // its own Rips filtration, on the same delay vectors
	tenth              // itself, on a tenth of the samples
	nobody
)

// source gives points.
type source struct {
	name  string
	write func(ctx context.Context, b *bench, path string, n int) error
	// collapses is the number of edge collapses that GUDHI tries first. The others are stopped once they are slower.
	collapses int
}

type trial struct {
	source
	filtration string
	samples    int
	rival      rival
	dim        int  // of the delay vectors of the first channel, or 0 to take the rows as points
	derived    bool // k and τ come from the period, and are not the paper's
	brief      bool // it is in the manual's table
}

// delay is that of the delay vectors, in samples.
const delay = 10

func (t trial) input() string {
	if t.derived {
		return fmt.Sprintf("%s-%dd-derived", t.source.name, t.dim)
	} else if t.dim > 0 {
		return fmt.Sprintf("%s-%dd", t.source.name, t.dim)
	}
	return t.source.name
}

func (t trial) name() string { return fmt.Sprintf("%s/%s/%d", t.input(), t.filtration, t.samples) }

// rows is the length of the file that gives the trial's number of states.
func (t trial) rows() int { return t.samples + delay*max(t.dim-1, 0) }

func (t trial) arguments(path string) []string {
	args := []string{"persistence", path, "--method", t.filtration}
	if t.filtration == "ellipsoid" && !t.derived {
		args = append(args, "--k", "20", "--tau", "7")
	}
	if t.dim > 0 {
		return append(args, "--columns", "0", "--embed", fmt.Sprint(t.dim, ",", delay))
	}
	return append(args, "--embed", "none")
}

func allTrials(recording string) []trial {
	hamiltonian, chirp := simulated("hamiltonian", "noise=0.02"), simulated("chirp", "snr_db=20")
	pedalling := simulated("pedalling")
	var trials []trial
	series := func(s source, sizes ...int) {
		for i, n := range sizes {
			trials = append(trials, trial{source: s, filtration: "rips", samples: n, brief: i == len(sizes)-1})
		}
	}
	series(hamiltonian, 500, 1000, 1500)
	series(chirp, 500, 1000, 2000)
	series(cloud("gaussian-8d", 8, gaussian), 500, 1000, 2000)

	loops := []source{hamiltonian, pedalling}
	if recording != "" {
		loops = append(loops, recorded(recording))
	}
	for _, s := range loops {
		for _, filtration := range []string{"ellipsoid", "fermat"} {
			trials = append(trials, trial{source: s, filtration: filtration, samples: 1000})
		}
	}
	line := cloud("line", 1, uniform)
	for _, s := range []source{cloud("sphere", 3, onSphere), cloud("gaussian-100d", 100, gaussian), line} {
		trials = append(trials, trial{source: s, filtration: "rips", samples: 2000})
	}
	trials = append(trials, trial{source: line, filtration: "rips", samples: 100}) // start-up is all there is to it

	for _, dim := range []int{3, 4, 8, 16} {
		for _, derived := range []bool{false, true} {
			trials = append(trials, trial{
				source: pedalling, filtration: "ellipsoid", samples: 2000, rival: rips,
				dim: dim, derived: derived, brief: dim > 3,
			})
		}
	}
	long := func(samples int, r rival) trial {
		return trial{source: pedalling, filtration: "ellipsoid", samples: samples, rival: r, brief: true}
	}
	return append(trials, long(20_000, nobody), long(50_000, nobody), long(1_000_000, tenth))
}

// simulated leaves the work to flowtopo, since a process inherits the peak memory of the one that starts it.
func simulated(name string, settings ...string) source {
	return source{name, func(ctx context.Context, b *bench, path string, n int) error {
		args := []string{b.flowtopo, "generate", name, "-o", path}
		for _, setting := range slices.Concat(settings, []string{fmt.Sprint("samples=", n)}) {
			args = append(args, "--set", setting)
		}
		_, err := job{args: args}.run(ctx)
		return err
	}, 1}
}

func recorded(from string) source {
	return source{"recording", func(ctx context.Context, b *bench, path string, n int) error {
		args := []string{b.flowtopo, "denoise", from, "--method", "none", "--rows", fmt.Sprint(":", n), "-o", path}
		_, err := job{args: args}.run(ctx)
		return err
	}, 0}
}

func cloud(name string, dim int, place func(*rand.Rand, []float64)) source {
	return source{name, func(_ context.Context, _ *bench, path string, n int) error {
		var text []byte
		point, random := make([]float64, dim), rand.New(rand.NewPCG(1, 1))
		for range n {
			place(random, point)
			for _, value := range point {
				text = append(strconv.AppendFloat(text, value, 'g', -1, 64), ',')
			}
			text[len(text)-1] = '\n'
		}
		return os.WriteFile(path, text, 0o600)
	}, 0}
}

func uniform(random *rand.Rand, point []float64) {
	for c := range point {
		point[c] = random.Float64()
	}
}

func gaussian(random *rand.Rand, point []float64) {
	for c := range point {
		point[c] = random.NormFloat64()
	}
}

func onSphere(random *rand.Rand, point []float64) {
	gaussian(random, point)
	floats.Scale(1/floats.Norm(point, 2), point)
}
