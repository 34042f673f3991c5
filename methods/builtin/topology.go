package builtin

import (
	"flowtopo/methods"
	"flowtopo/methods/canova"
	"flowtopo/methods/dtm"
	"flowtopo/methods/ellipsoid"
	"flowtopo/methods/fermat"
	"flowtopo/methods/knn"
	"flowtopo/methods/rips"
	"flowtopo/param"
)

func init() {
	plugins = append(plugins,
		entry("ellipsoid", ellipsoid.New, "the paper's ellipsoids, shaped by neighbours in time and in space"),
		entry("rips", rips.New, "balls: the Vietoris-Rips filtration"),
		entry("fermat", fermat.New, "the cheapest path through the samples, where long hops cost most"),
		entry("canova", canova.New, "purely spatial ellipsoids with fixed axis ratios"),
		entry("dtm", dtm.New, "the paper's ellipsoids, weighted by the distance to measure against outliers"),
		entry("knn", knn.New, "the mean of the nearest samples in state space"),
	)
}

func entry[M methods.Method](name string, create func() M, doc string) param.Plugin[methods.Method] {
	return param.Plugin[methods.Method]{Name: name, Doc: doc, New: func() methods.Method { return create() }}
}
