package builtin

import (
	"flowtopo/methods/adaptiveaverage"
	"flowtopo/methods/external"
	"flowtopo/methods/localprojection"
	"flowtopo/methods/lowpass"
	"flowtopo/methods/movingaverage"
	"flowtopo/methods/none"
	"flowtopo/methods/savgol"
	"flowtopo/methods/spline"
)

func init() {
	plugins = append(plugins,
		entry("none", none.New, "no filter at all"),
		entry("moving-average", movingaverage.New, "the mean of a fixed window"),
		entry("adaptive-moving-average", adaptiveaverage.New, "the mean over half the local period"),
		entry("savgol", savgol.New, "the Savitzky-Golay filter, cross-validated"),
		entry("spline", spline.New, "the Whittaker smoother, cross-validated"),
		entry("lowpass", lowpass.New, "a zero-phase Butterworth filter, cross-validated"),
		entry("local-projection", localprojection.New, "delay vectors projected onto their neighbours' main directions (GHKSS)"),
		entry("external", external.New, "a command of your own, in any language: CSV in, CSV out"),
	)
}
