package config

import (
	"fmt"
	"hash/fnv"
	"math/big"
	"math/rand/v2"
	"slices"
)

// grid is the combinations of some axes, given the values of those before them.
type grid struct {
	base           []int       // with the values that pairs have settled
	whole, sampled []dimension // the budget applies to the second
	budget         int
	seeds          [2]uint64
}

// dimension is an axis, or several that are paired.
type dimension struct {
	axes   []int
	length int
}

func (c Config) grid(base, axes []int) grid {
	g := grid{base: slices.Clone(base), budget: c.Budget}
	var free []dimension
	for _, a := range axes {
		isPartner := func(b int) bool { return c.Axes[a].isPairedWith(c.Axes[b]) }
		for b, v := range base {
			if v != Unswept && isPartner(b) {
				g.base[a] = v
			}
		}
		if d := slices.IndexFunc(free, func(d dimension) bool { return isPartner(d.axes[0]) }); d >= 0 {
			free[d].axes = append(free[d].axes, a)
		} else if g.base[a] == Unswept {
			free = append(free, dimension{[]int{a}, len(c.Axes[a].Values)})
		}
	}
	stream := fnv.New64a() // so that the draws of the data's axes are not those of a method's
	for _, d := range free {
		if slices.ContainsFunc(d.axes, func(a int) bool { return c.Axes[a].Sampled }) {
			g.sampled = append(g.sampled, d)
			fmt.Fprintln(stream, c.Axes[d.axes[0]].Key)
		} else {
			g.whole = append(g.whole, d)
		}
	}
	if product(g.sampled).Cmp(big.NewInt(int64(g.budget))) <= 0 {
		g.whole, g.sampled = free, nil
	}
	g.seeds = [2]uint64{c.Seed, stream.Sum64()}
	return g
}

func product(dimensions []dimension) *big.Int {
	n := big.NewInt(1)
	for _, d := range dimensions {
		n.Mul(n, big.NewInt(int64(d.length)))
	}
	return n
}

func (g grid) size() *big.Int {
	n := product(g.whole)
	if g.sampled != nil {
		n.Mul(n, big.NewInt(int64(g.budget)))
	}
	return n
}

// combinations returns base with each combination of the axes' values, the last axis changing fastest.
func (c Config) combinations(base, axes []int) [][]int {
	g := c.grid(base, axes)
	all := g.draw()
	for _, d := range g.whole {
		longer := make([][]int, 0, len(all)*d.length)
		for _, values := range all {
			for v := range d.length {
				longer = append(longer, d.at(values, v))
			}
		}
		all = longer
	}
	slices.SortFunc(all, slices.Compare)
	return all
}

// draw is random search without replacement (Bergstra and Bengio, 2012). A larger budget continues the same
// sequence, so the jobs of the smaller one are kept.
func (g grid) draw() [][]int {
	if g.sampled == nil {
		return [][]int{g.base}
	}
	random, seen := rand.New(rand.NewPCG(g.seeds[0], g.seeds[1])), map[string]bool{}
	var drawn [][]int
	for len(drawn) < g.budget {
		values := g.base
		for _, d := range g.sampled {
			values = d.at(values, random.IntN(d.length))
		}
		if name := fmt.Sprint(values); !seen[name] {
			seen[name], drawn = true, append(drawn, values)
		}
	}
	return drawn
}

func (d dimension) at(values []int, v int) []int {
	values = slices.Clone(values)
	for _, a := range d.axes {
		values[a] = v
	}
	return values
}
