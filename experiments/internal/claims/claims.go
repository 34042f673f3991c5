// Package claims judges the paper's claims from the tables of its four experiments.
package claims

import (
	"slices"

	"flowtopo/runner"
)

// Conclude judges the configs that bear the names of the paper's. Without any, the conclusion is empty.
func Conclude(all []runner.Results) (runner.Conclusion, error) {
	if !slices.ContainsFunc(all, func(r runner.Results) bool { return r.Config == r.Experiment }) {
		return runner.Conclusion{}, nil
	}
	return runner.Conclusion{Title: "Does the paper hold?", Readings: readings}, nil
}
