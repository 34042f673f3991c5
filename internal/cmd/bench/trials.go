package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"flowtopo/datasets"
	"flowtopo/datasets/recording"
	"flowtopo/param"
	"flowtopo/signal"
)

// contest is what flowtopo is compared with in a trial.
type contest int

const (
	sameEdges  contest = iota // persistence alone, against Ripser and GUDHI
	samePoints                // the whole process, against Ripser
	alone
)

// source gives n points.
type source struct {
	name string
	load func(ctx context.Context, n int) (signal.Signal, error)
}

type trial struct {
	source
	filtration string
	samples    int
	contest    contest
}

func (t trial) name() string {
	return fmt.Sprintf("%s%s/%s/%d", map[contest]string{samePoints: "process/", alone: "large/"}[t.contest],
		t.source.name, t.filtration, t.samples)
}

// repeats is the number of runs of flowtopo whose median is reported.
func (t trial) repeats() int {
	switch {
	case t.contest == alone:
		return 1
	case t.samples > 2000:
		return 3
	}
	return 5
}

// settings are the paper's, with the samples taken as they are.
func (t trial) settings() []param.Setting {
	settings := []param.Setting{{Name: "embed", Value: "none"}}
	if t.filtration == "ellipsoid" {
		settings = append(settings, param.Setting{Name: "k", Value: "20"}, param.Setting{Name: "tau", Value: "7"})
	}
	return settings
}

var sizes = []float64{500, 1500, 3500}

func allTrials(recordingPath string) []trial {
	hamiltonian := simulated("hamiltonian", param.Setting{Name: "noise", Value: "0.02"})
	pedalling := simulated("pedalling")
	loops := []source{hamiltonian, simulated("chirp", param.Setting{Name: "snr_db", Value: "20"}), pedalling}
	clouds := []source{cloud("uniform-2d", 2, uniform), cloud("sphere", 3, onSphere), cloud("gaussian-16d", 16, gaussian)}
	if recordingPath != "" {
		loops = append(loops, recorded(recordingPath))
	}

	var trials []trial
	addSizes := func(s source, filtration string) {
		for _, n := range sizes {
			trials = append(trials, trial{s, filtration, int(n), sameEdges})
		}
	}
	for _, s := range loops {
		for _, filtration := range []string{"ellipsoid", "rips", "fermat"} {
			addSizes(s, filtration)
		}
	}
	for _, s := range clouds {
		addSizes(s, "rips")
	}
	trials = append(trials, trial{hamiltonian, "rips", 700, samePoints})
	line, onePoint := cloud("line", 1, uniform), cloud("one-point", 2, func(*rand.Rand, []float64) {})
	for _, s := range append(clouds, cloud("gaussian-100d", 100, gaussian), loops[len(loops)-1], line, onePoint) {
		trials = append(trials, trial{s, "rips", 2000, samePoints})
	}
	trials = append(trials, trial{line, "rips", 100, samePoints}) // start-up is all there is to it
	return append(trials, trial{pedalling, "ellipsoid", 10_000, alone}, trial{hamiltonian, "ellipsoid", 10_000, alone},
		trial{pedalling, "fermat", 10_000, alone}, trial{pedalling, "ellipsoid", 20_000, alone})
}

func simulated(name string, settings ...param.Setting) source {
	return source{name, func(ctx context.Context, n int) (signal.Signal, error) {
		dataset, err := datasets.Registry().New(name, append(settings, param.Setting{Name: "samples", Value: strconv.Itoa(n)})...)
		if err != nil {
			return signal.Signal{}, err
		}
		data, err := dataset.Load(ctx, datasets.Draw{Seed: 1})
		return data.Observed, err
	}}
}

func recorded(path string) source {
	return source{"recording", func(ctx context.Context, n int) (signal.Signal, error) {
		read, err := recording.ReadFile(ctx, path, recording.Options{Rows: recording.Rows{To: n}})
		if err != nil {
			return signal.Signal{}, err
		}
		return read.Signal, read.Signal.Check(n)
	}}
}

func cloud(name string, dim int, place func(*rand.Rand, []float64)) source {
	return source{name, func(_ context.Context, n int) (signal.Signal, error) {
		channels := make([]string, dim)
		for c := range channels {
			channels[c] = fmt.Sprint("c", c)
		}
		x, random := signal.New(n, channels...), rand.New(rand.NewPCG(1, 1))
		for i := range n {
			place(random, x.At(i))
		}
		return x, nil
	}}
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
