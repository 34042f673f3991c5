package runner

import (
	"cmp"
	"fmt"
	"slices"

	"flowtopo/runner/internal/config"
)

// A job that was in flight when its process died is a suspect, and runs last and alone. If the process dies again,
// the job has failed. A kill from outside looks just the same, so the job gets one more try before it is given up.
const (
	deathsToFail   = 2
	deathsToGiveUp = 3
)

func deathReason(deaths int) string {
	if deaths < deathsToGiveUp {
		return "the process was killed twice while this job ran, perhaps for lack of memory"
	}
	return fmt.Sprintf("the process was killed %d times while this job ran, perhaps for lack of memory; "+
		"it is tried again only with --retry-killed", deaths)
}

// trait is something that jobs have in common: their data set, method, repeat, or value on an axis.
type trait struct {
	config      string
	kind, value int
}

func (t task) traits() []trait {
	const dataset, method, repeat = -1, -2, -3 // the other kinds are axes
	point, name := t.plan.Point(t.job), t.plan.Name
	traits := []trait{{name, dataset, point.Dataset}, {name, method, point.Method}, {name, repeat, t.plan.Repeat(t.job)}}
	for axis, value := range point.Values {
		if value != config.Unswept {
			traits = append(traits, trait{name, axis, value})
		}
	}
	return traits
}

// history counts, for each trait, the suspects and the finished jobs that have it. What kills one job, such as a long
// recording, usually kills its like. It is empty if there is no suspect.
type history map[trait]struct{ suspects, finished int }

func (l ledger) history(all []task) history {
	h := history{}
	if !slices.ContainsFunc(all, l.isSuspect) {
		return h
	}
	for _, t := range all {
		suspect, finished := l.isSuspect(t), l.state(t) == Done
		for _, trait := range t.traits() {
			count := h[trait]
			if suspect {
				count.suspects++
			} else if finished {
				count.finished++
			}
			h[trait] = count
		}
	}
	return h
}

// safestFirst sorts tasks by how much they resemble the suspects, rather than the jobs that have finished.
func (h history) safestFirst(tasks []task) {
	if len(h) == 0 {
		return
	}
	risk := map[task]float64{}
	for _, t := range tasks {
		for _, trait := range t.traits() {
			risk[t] += float64(h[trait].suspects) / float64(max(1, h[trait].suspects+h[trait].finished))
		}
	}
	slices.SortStableFunc(tasks, func(a, b task) int { return cmp.Compare(risk[a], risk[b]) })
}

// looksDeadly reports whether a job is of a kind that has given several suspects and no result, while other kinds
// have given results. Such jobs wait even for the suspects, of which some were only bystanders.
func (h history) looksDeadly(t task) bool {
	if len(h) == 0 {
		return false
	}
	traits := t.traits()
	return slices.ContainsFunc(traits, func(of trait) bool { return h[of].finished > 0 }) &&
		slices.ContainsFunc(traits, func(of trait) bool { return h[of].suspects > 1 && h[of].finished == 0 })
}

func (l ledger) isSuspect(t task) bool { return l.Job(t.key()).Deaths > 0 && l.state(t) != Done }
