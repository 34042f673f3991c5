package accelerometer

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/experiments/internal/view"
	"flowtopo/internal/figure"
)

// scene draws traces on fixed axes.
type scene func(title string, traces []figure.Trace) figure.Panel

// isFlat reports whether the signal has only two channels.
func isFlat(axes []view.Axis) bool { return axes[2].Name == "" }

// sceneAround returns a scene that holds the raw trace, and so any average of it. The channels go to the
// directions in which the trace looks most open, since a flat loop could be seen edge-on.
func sceneAround(axes []view.Axis, raw figure.Trace) scene {
	if isFlat(axes) {
		return flatScene(axes)
	}
	var best scene
	widest := 0.0
	for _, order := range [][3]int{{0, 1, 2}, {1, 0, 2}, {0, 2, 1}, {2, 0, 1}, {1, 2, 0}, {2, 1, 0}} {
		candidate := turnedScene(axes, order, cubeAround(raw))
		if area := openness(candidate("", []figure.Trace{raw})); best == nil || area > widest {
			best, widest = candidate, area
		}
	}
	return best
}

func flatScene(axes []view.Axis) scene {
	return func(title string, traces []figure.Trace) figure.Panel {
		panel := view.Plane(axes, title)
		for _, t := range traces {
			panel.Marks = append(panel.Marks, figure.Line{X: t.X, Y: t.Y, Style: t.Style})
		}
		return panel
	}
}

// turnedScene lays the channels along the edges of the cube in the given order.
func turnedScene(axes []view.Axis, order [3]int, cube figure.Trace) scene {
	turn := func(traces ...figure.Trace) (turned []figure.Trace) {
		for _, t := range traces {
			channels := [3][]float64{t.X, t.Y, t.Z}
			t.X, t.Y, t.Z = channels[order[0]], channels[order[1]], channels[order[2]]
			turned = append(turned, t)
		}
		return turned
	}
	box := figure.BoxAround([3]string{axes[order[0]].Title(), axes[order[1]].Title(), axes[order[2]].Title()}, turn(cube)...)
	return func(title string, traces []figure.Trace) figure.Panel { return box.Scene(title, turn(traces...)...) }
}

// cubeAround returns two opposite corners of a box about the trace. No side is under half the longest: stretching
// a channel that hardly moves would show only its noise.
func cubeAround(t figure.Trace) figure.Trace {
	reach := func(values []float64) float64 { return (floats.Max(values) - floats.Min(values)) / 2 }
	least := max(reach(t.X), reach(t.Y), reach(t.Z)) / 2
	ends := func(values []float64) []float64 {
		middle, half := floats.Min(values)+reach(values), max(reach(values), least)
		return []float64{middle - half, middle + half}
	}
	return figure.Trace{X: ends(t.X), Y: ends(t.Y), Z: ends(t.Z)}
}

// openness returns the determinant of the covariance of the line that a panel shows.
func openness(panel figure.Panel) float64 {
	for _, mark := range panel.Marks {
		if line, ok := mark.(figure.Line); ok {
			shared := stat.Covariance(line.X, line.Y, nil)
			return stat.Variance(line.X, nil)*stat.Variance(line.Y, nil) - shared*shared
		}
	}
	return 0
}
