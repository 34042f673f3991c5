// Package builtin is the registry of methods. A new method is one package and one entry here.
package builtin

import (
	"flowtopo/methods"
	"flowtopo/methods/adaptiveaverage"
	"flowtopo/methods/bandpass"
	"flowtopo/methods/canova"
	"flowtopo/methods/cknn"
	"flowtopo/methods/dtm"
	"flowtopo/methods/ellipsoid"
	"flowtopo/methods/external"
	"flowtopo/methods/fermat"
	"flowtopo/methods/knn"
	"flowtopo/methods/localprojection"
	"flowtopo/methods/lowpass"
	"flowtopo/methods/movingaverage"
	"flowtopo/methods/none"
	"flowtopo/methods/phase"
	"flowtopo/methods/rips"
	"flowtopo/methods/savgol"
	"flowtopo/methods/spline"
	"flowtopo/methods/tangent"
	"flowtopo/param"
)

func own() []param.Plugin[methods.Method] {
	return []param.Plugin[methods.Method]{
		entry("ellipsoid", ellipsoid.New, "the paper's ellipsoids, shaped by neighbours in time and in space"),
		entry("rips", rips.New, "balls: the Vietoris-Rips filtration"),
		entry("fermat", fermat.New, "the cheapest path through the samples, where long hops cost most"),
		entry("canova", canova.New, "purely spatial ellipsoids with fixed axis ratios"),
		entry("dtm", dtm.New, "the paper's ellipsoids, weighted by the distance to measure against outliers"),
		entry("cknn", cknn.New, "balls that adapt to the density: continuous k nearest neighbours"),
		entry("tangent", tangent.New, "the paper's ellipsoids, shaped only by neighbours that move the same way"),
		entry("phase", phase.New, "a mean cycle fitted in the phase, with what stands out of the rest"),
		entry("knn", knn.New, "the mean of the nearest samples in state space"),
		entry("moving-average", movingaverage.New, "the mean of a fixed window"),
		entry("adaptive-moving-average", adaptiveaverage.New, "the mean over half the local period"),
		entry("savgol", savgol.New, "the Savitzky-Golay filter, cross-validated"),
		entry("spline", spline.New, "the Whittaker smoother, cross-validated"),
		entry("lowpass", lowpass.New, "a zero-phase Butterworth filter, cross-validated"),
		entry("bandpass", bandpass.New, "a zero-phase Butterworth band round the harmonics of the cycle"),
		entry("local-projection", localprojection.New, "delay vectors projected onto their neighbours' main directions (GHKSS)"),
		entry("none", none.New, "no filter at all"),
		entry("external", external.New, "a command of your own, in any language: CSV in, CSV out"),
	}
}

func entry[M methods.Method](name string, create func() M, doc string) param.Plugin[methods.Method] {
	return param.Plugin[methods.Method]{Name: name, Doc: doc, New: func() methods.Method { return create() }}
}
