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
	"fmt"
	"slices"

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
	// CycleOnly makes the filter return the fitted cycle alone, without drift or whatever differs from cycle to cycle.
	CycleOnly bool
	Drift     Drift
}

// Drift says what the filter does with what is slower than the cycle.
type Drift uint8

// The choices.
const (
	KeepDrift   Drift = iota
	RemoveDrift       // but keep the channel's mean
)

var driftNames = []string{"keep", "remove"}

func (d *Drift) String() string { return driftNames[min(*d, RemoveDrift)] }

// Set parses keep or remove.
func (d *Drift) Set(text string) error {
	if !slices.Contains(driftNames, text) {
		return fmt.Errorf("%q is not one of keep, remove", text)
	}
	*d = Drift(slices.Index(driftNames, text))
	return nil
}

// New returns the method that chooses everything from the signal.
func New() *Method { return &Method{} }

// Params binds the method's parameters.
func (m *Method) Params() param.List {
	drift := param.Var(&m.Drift, "drift", "what the filter does with drift that is slower than the cycle")
	drift.Choices = driftNames
	return param.List{
		param.Var(&m.Embed, "embed", "how samples become the states in which the loop is sought: auto, none or DIM,DELAY"),
		param.Float(&m.Period, "period", "about how many samples the wanted cycle takes, if the signal has several rhythms").
			Between(3, 1e7).Or("auto", 0),
		param.Bool(&m.SkipLoop, "skip_loop", "do not propose the phase round the dominant loop"),
		param.Bool(&m.KeepOutliers, "keep_outliers", "treat samples far from the cycle as signal"),
		param.Bool(&m.CycleOnly, "cycle_only", "give the fitted cycle alone, without drift or the shapes of odd cycles"),
		drift,
	}
}
