package summary

import (
	"slices"
	"strings"

	"flowtopo/runner"
)

// Parameter returns the name of the parameter that an axis sweeps.
func Parameter(axis runner.Axis) string { return axis.Key[strings.LastIndex(axis.Key, ".")+1:] }

// SweepsMethod reports whether an axis is of a method's parameter, and so leaves the data as they are.
func SweepsMethod(axis runner.Axis) bool { return strings.HasPrefix(axis.Key, "methods.") }

// SweepsFiles reports whether an axis is of the file that is read.
func SweepsFiles(axis runner.Axis) bool {
	return strings.HasPrefix(axis.Key, "dataset.") && (Parameter(axis) == "path" || Parameter(axis) == "url")
}

// choosesFile reports whether an axis is of files, or moves with one that is.
func choosesFile(results runner.Results, axis runner.Axis) bool {
	return SweepsFiles(axis) || axis.Pair != 0 && !SweepsMethod(axis) &&
		slices.ContainsFunc(results.Axes, func(other runner.Axis) bool { return other.Pair == axis.Pair && SweepsFiles(other) })
}

func axisColumns(results runner.Results) []string {
	columns := make([]string, len(results.Axes))
	for a, axis := range results.Axes {
		columns[a] = axis.Column
	}
	return columns
}
