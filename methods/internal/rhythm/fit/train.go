package main

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/methods/internal/rhythm"
)

// choice is one lesson for a network: of some options and "none", whose log odds are 0, to prefer those with merit.
type choice struct {
	weight  float64
	options []option
	none    float64 // its merit
}

type option struct {
	features []float64
	prior    float64 // added to the network's log odds
	merit    float64 // from 0 to 1
	f1       float64
}

// training says how a network is fitted.
type training struct {
	members       int // networks from different starts, whose log odds are averaged
	units, epochs int
	decay         float64 // of the weights
	blur          float64 // noise on the features, in their standard deviations
}

// fit returns the mean of the members, which is a network of all their units.
func (t training) fit(choices []choice) (mean rhythm.Network) {
	choices = slices.DeleteFunc(choices, func(c choice) bool { return c.weight == 0 || len(c.options) == 0 })
	for member := range t.members {
		n := t.descend(choices, rand.New(rand.NewPCG(1, uint64(member))))
		for _, unit := range n.Units {
			unit[0] /= float64(t.members)
		}
		mean.Units, mean.Bias = append(mean.Units, n.Units...), mean.Bias+n.Bias/float64(t.members)
	}
	return mean
}

// descend minimises the weighted mean of -log(the expected merit), where options are drawn by the softmax of their log odds.
// It takes steps of AdamW (Loshchilov and Hutter 2019) on standardised features.
func (t training) descend(choices []choice, random *rand.Rand) rhythm.Network {
	const batch, rate, slow, slower = 16, 0.01, 0.9, 0.999
	mean, deviation := moments(choices)
	width := len(mean) + 2
	weights := make([]float64, t.units*width+1)
	for k := range weights {
		weights[k] = random.NormFloat64() / math.Sqrt(float64(width))
	}
	gradient, first, second := make([]float64, len(weights)), make([]float64, len(weights)), make([]float64, len(weights))
	scale := 0.0
	for _, c := range choices {
		scale += c.weight / float64(len(choices))
	}
	noise := dice{random}.white(1 << 16)
	steps := t.epochs * len(choices) / batch
	var raw rhythm.Network
	for step := 1; step <= steps; step++ {
		raw = unstandardised(weights, mean, deviation)
		clear(gradient)
		for range batch {
			c := choices[random.IntN(len(choices))]
			c.options = c.contenders(raw)
			options := make([]option, len(c.options))
			for k, o := range c.options {
				options[k], options[k].features = o, make([]float64, len(mean))
				floats.SubTo(options[k].features, o.features, mean)
				floats.Div(options[k].features, deviation)
				floats.AddScaled(options[k].features, t.blur, noise[random.IntN(len(noise)-width):][:len(mean)])
			}
			c.options = options
			c.addGradient(gradient, networkOf(weights, width), c.weight/scale/batch)
		}
		size := rate * (1 + math.Cos(math.Pi*float64(step)/float64(steps))) / 2
		warm := math.Sqrt(1-math.Pow(slower, float64(step))) / (1 - math.Pow(slow, float64(step)))
		for k, g := range gradient {
			first[k], second[k] = slow*first[k]+(1-slow)*g, slower*second[k]+(1-slower)*g*g
			weights[k] -= size * (warm*first[k]/(math.Sqrt(second[k])+1e-8) + t.decay*weights[k])
		}
	}
	return raw
}

func networkOf(weights []float64, width int) rhythm.Network {
	n := rhythm.Network{Bias: weights[len(weights)-1]}
	for ; len(weights) > 1; weights = weights[width:] {
		n.Units = append(n.Units, weights[:width])
	}
	return n
}

// unstandardised returns the network that gives the same log odds from the features as they come.
func unstandardised(weights, mean, deviation []float64) rhythm.Network {
	n := networkOf(slices.Clone(weights), len(mean)+2)
	for _, unit := range n.Units {
		floats.Div(unit[2:], deviation)
		unit[1] -= floats.Dot(unit[2:], mean)
	}
	return n
}

func moments(choices []choice) (mean, deviation []float64) {
	var rows [][]float64
	for _, c := range choices {
		for _, o := range c.options {
			rows = append(rows, o.features)
		}
	}
	column := make([]float64, len(rows))
	for f := range rows[0] {
		for k, row := range rows {
			column[k] = row[f]
		}
		m, d := stat.PopMeanStdDev(column, nil)
		mean, deviation = append(mean, m), append(deviation, d+1e-9)
	}
	return mean, deviation
}

// chances returns the chance of each option, and last that of none.
func (c choice) chances(n rhythm.Network) []float64 {
	p := make([]float64, len(c.options)+1)
	for k, o := range c.options {
		p[k] = n.Apply(o.features) + o.prior
	}
	total := floats.LogSumExp(p)
	for k := range p {
		p[k] = math.Exp(p[k] - total)
	}
	return p
}

// contenders leaves out the options that have neither merit nor a chance, and so nothing to teach.
func (c choice) contenders(n rhythm.Network) (kept []option) {
	if len(c.options) == 1 {
		return c.options
	}
	for k, p := range c.chances(n)[:len(c.options)] {
		if p > 1e-4 || c.options[k].merit > 0.1 {
			kept = append(kept, c.options[k])
		}
	}
	return kept
}

func (c choice) addGradient(gradient []float64, n rhythm.Network, weight float64) {
	const mislabelled = 1e-3 // bounds the pull of a lesson that cannot be learnt
	p := c.chances(n)
	expected := c.none * p[len(c.options)]
	for k, o := range c.options {
		expected += p[k] * o.merit
	}
	for k, o := range c.options {
		pull := weight * p[k] * (expected - o.merit) / (expected + mislabelled)
		gradient[len(gradient)-1] += pull
		for u, unit := range n.Units {
			if sum, g := unit[1]+floats.Dot(unit[2:], o.features), gradient[u*len(unit):][:len(unit)]; sum > 0 {
				g[0], g[1] = g[0]+pull*sum, g[1]+pull*unit[0]
				floats.AddScaled(g[2:], pull*unit[0], o.features)
			}
		}
	}
}
