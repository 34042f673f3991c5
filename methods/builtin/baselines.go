package builtin

import (
	"flowtopo/methods"
	"flowtopo/methods/adaptiveaverage"
	"flowtopo/methods/localprojection"
	"flowtopo/methods/lowpass"
	"flowtopo/methods/movingaverage"
	"flowtopo/methods/none"
	"flowtopo/methods/savgol"
	"flowtopo/methods/spline"
	"flowtopo/param"
)

func init() {
	plugins = append(plugins, []param.Plugin[methods.Method]{
		{Name: "none", Doc: "no filter at all", New: func() methods.Method { return none.New() }},
		{Name: "moving-average", Doc: "mean of a fixed window", New: func() methods.Method { return movingaverage.New() }},
		{Name: "adaptive-moving-average", Doc: "mean over half the local period",
			New: func() methods.Method { return adaptiveaverage.New() }},
		{Name: "savgol", Doc: "Savitzky-Golay filter, cross-validated", New: func() methods.Method { return savgol.New() }},
		{Name: "spline", Doc: "Whittaker smoother, cross-validated", New: func() methods.Method { return spline.New() }},
		{Name: "lowpass", Doc: "zero-phase Butterworth filter, cross-validated",
			New: func() methods.Method { return lowpass.New() }},
		{Name: "local-projection", Doc: "projection of delay vectors onto their neighbours' principal directions (GHKSS)",
			New: func() methods.Method { return localprojection.New() }},
	}...)
}
