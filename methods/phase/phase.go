// Package phase denoises a cyclic signal, times its returns and cuts it into cycles, by finding the phase of every
// sample. Averaging neighbours in state space cannot remove noise along the trajectory; knowing the phase can.
//
// The first phase is that of the best of many proposed rhythms, among them the circular coordinate of the dominant loop
// of the ellipsoidal filtration. It is refined in turn with a Fourier series of each channel in the phase. The filter
// then adds back the part of the residual that is not noise.
//
// The method sees only the samples, and its time and memory are linear in their number.
package phase

import (
	"flowtopo/methods"
	"flowtopo/param"
)

// Method is a denoiser and a return-time estimator.
type Method struct {
	Embed methods.Embedding // of the states in which the loop is sought
	// Period, if positive, is about how many samples the wanted cycle takes. It picks one of several rhythms.
	Period float64
	// SkipLoop leaves the loop out of the proposals, which shows what topology adds.
	SkipLoop bool
	// KeepOutliers treats as signal the samples that lie far from the cycle and from their neighbours.
	KeepOutliers bool
	// CycleOnly makes the filter return the fitted cycle without any of the residual. That removes coloured noise,
	// and with it drift and whatever else differs from cycle to cycle.
	CycleOnly bool
}

// New returns the method that chooses everything from the signal.
func New() *Method { return &Method{} }

// Params binds the method's parameters.
func (m *Method) Params() param.List {
	return param.List{
		param.Var(&m.Embed, "embed", "how samples become the states in which the loop is sought: auto, none or DIM,DELAY"),
		param.Float(&m.Period, "period", "about how many samples the wanted cycle takes, if the signal has several rhythms").
			Between(3, 1e7).Or("auto", 0),
		param.Bool(&m.SkipLoop, "skip_loop", "do not propose the phase round the dominant loop"),
		param.Bool(&m.KeepOutliers, "keep_outliers", "treat samples far from the cycle as signal"),
		param.Bool(&m.CycleOnly, "cycle_only", "drop the whole residual: coloured noise, but also drift and odd cycles"),
	}
}
