package runner

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"flowtopo/runner/internal/config"
	"flowtopo/runner/internal/plan"
)

// Shard I/N is the Ith of N even shares of the jobs, from 1. The zero value is all jobs.
type Shard struct{ index, of int }

// ParseShard reads the form I/N.
func ParseShard(text string) (Shard, error) {
	first, second, _ := strings.Cut(text, "/")
	index, errIndex := strconv.Atoi(first)
	of, errOf := strconv.Atoi(second)
	if errIndex != nil || errOf != nil || index < 1 || index > of {
		return Shard{}, fmt.Errorf("%q is not I/N with I from 1 to N, such as 2/8", text)
	}
	return Shard{index, of}, nil
}

// within returns the shard's tasks, in the order of all.
func (s Shard) within(all []task) []task {
	if s == (Shard{}) {
		return all
	}
	var own []task
	for i, shard := range deal(all, s.of) {
		if shard == s.index-1 {
			own = append(own, all[i])
		}
	}
	return own
}

// deal gives each task a shard, from 0. It deals them out like cards, method by method and setting by setting, so the
// shards' shares of each differ by one job at most. A setting's jobs are shuffled first, lest the shards line up with
// the data sets.
func deal(tasks []task, shards int) []int {
	configs, order, luck := map[*plan.Plan]int{}, make([]int, len(tasks)), make([]uint64, len(tasks))
	random := rand.NewPCG(1, 1) // every shard must draw the same
	for i, t := range tasks {
		if _, known := configs[t.plan]; !known {
			configs[t.plan] = len(configs)
		}
		order[i], luck[i] = i, random.Uint64()
	}
	slices.SortFunc(order, func(i, j int) int {
		a, b := tasks[i], tasks[j]
		if a.plan != b.plan {
			return configs[a.plan] - configs[b.plan]
		}
		p, q := a.plan.Point(a.job), b.plan.Point(b.job)
		difference := p.Method - q.Method
		for k, axis := range a.plan.Config.Axes {
			if axis.Section == config.Methods {
				difference = cmp.Or(difference, p.Values[k]-q.Values[k])
			}
		}
		return cmp.Or(difference, cmp.Compare(luck[i], luck[j]))
	})
	dealt := make([]int, len(tasks))
	for turn, i := range order {
		dealt[i] = turn % shards
	}
	return dealt
}
