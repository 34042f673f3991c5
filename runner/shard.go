package runner

import (
	"fmt"
	"strconv"
	"strings"
)

// Shard is every Of-th job, starting with job number Index, from 1. The zero value is all jobs.
type Shard struct{ Index, Of int }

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

// Holds reports whether the shard has the job at a position, from 0, in the list of all jobs.
func (s Shard) Holds(position int) bool { return s.Of == 0 || position%s.Of == s.Index-1 }

func (s Shard) filter(tasks []task) []task {
	var own []task
	for i, t := range tasks {
		if s.Holds(i) {
			own = append(own, t)
		}
	}
	return own
}
