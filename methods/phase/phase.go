// Package phase denoises a cyclic signal, times its returns and cuts it into cycles, by finding the phase of every
// sample. Averaging neighbours in state space cannot remove noise along the trajectory; knowing the phase can.
//
// The first phase is the circular coordinate of the dominant loop of the ellipsoidal filtration, or a narrow-band
// phase where that fails. It is refined in turn with a Fourier series of each channel in the phase. The filter then
// adds back the part of the residual that is not noise.
//
// The method sees only the samples, and its time and memory are linear in their number.
package phase

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods"
	"flowtopo/methods/phase/internal/wiener"
	"flowtopo/param"
	"flowtopo/signal"
)

// Method is a denoiser and a return-time estimator.
type Method struct {
	Embed    methods.Embedding // of the states in which the loop is sought
	Outliers Outliers
}

// Outliers says what becomes of lone samples that lie far from the cycle and from their neighbours.
type Outliers string

// The ways to treat outliers.
const (
	Replace Outliers = "replace"
	Keep    Outliers = "keep"
)

// New returns the method that chooses everything from the signal.
func New() *Method { return &Method{Outliers: Replace} }

// Params binds the method's parameters.
func (m *Method) Params() param.List {
	return param.List{
		param.Var(&m.Embed, "embed", "how samples become the states in which the loop is sought: auto, none or DIM,DELAY"),
		param.Choice(&m.Outliers, "outliers", "what becomes of lone samples far from the cycle", Replace, Keep),
	}
}

// Denoise returns the fitted cycle and what stands out of the noise in the rest. Where there is no cycle, it returns
// what stands out of the noise in the signal itself.
func (m *Method) Denoise(ctx context.Context, x signal.Signal) (methods.Denoised, error) {
	clean := x.Clone()
	notes, err := m.eachPart(ctx, x, func(_ int, p *part) error {
		copy(clean.Slice(p.from, p.to).Values, p.signal.Slice(p.from-p.low, p.to-p.low).Values)
		if len(p.channels) == 0 {
			return nil
		}
		residual, phase := p.values(), []float64(nil)
		if p.model != nil {
			residual, phase = p.model.Residual(), p.model.Phase
		}
		kept, err := wiener.Recover(ctx, residual, phase, p.period())
		if err != nil {
			return err
		}
		for c, channel := range p.channels {
			floats.Add(kept[c], channel.Values)
			floats.Sub(kept[c], residual[c])
			channel.Restore(clean.Slice(p.from, p.to), kept[c][p.from-p.low:p.to-p.low])
		}
		return nil
	})
	if err != nil {
		return methods.Denoised{}, err
	}
	return methods.Denoised{Signal: clean, Notes: notes}, nil
}

// Returns gives each sample's lag to the sample whose phase is nearest to one turn later.
func (m *Method) Returns(ctx context.Context, x signal.Signal) (methods.Returns, error) {
	lags := make([]int, x.Len())
	notes, err := m.eachPart(ctx, x, func(_ int, p *part) error {
		if p.model != nil {
			copy(lags[p.from:p.to], returnLags(p.model.Phase, p.model.Followed())[p.from-p.low:])
		}
		return nil
	})
	if err != nil {
		return methods.Returns{}, err
	}
	return methods.Returns{Lags: lags, Notes: notes}, nil
}

// returnLags gives no lag unless the signal follows its cycle all the way to the return.
func returnLags(phase []float64, followed []bool) []int {
	lags := make([]int, len(phase))
	end := 0 // the first sample a turn or more ahead, or the first that is not followed
	for i := range phase {
		for end = max(end, i); end < len(phase) && followed[end] && phase[end] < phase[i]+1; {
			end++
		}
		if end == len(phase) || !followed[end] {
			continue
		}
		lags[i] = end - i
		if end-i > 1 && phase[i]+1-phase[end-1] < phase[end]-phase[i]-1 {
			lags[i]--
		}
	}
	return lags
}
