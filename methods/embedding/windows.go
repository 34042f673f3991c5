package embedding

import (
	"fmt"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"flowtopo/methods/internal/dsp"
	"flowtopo/signal"
)

const (
	// A window is reduced to the means of this many parts. Leading components are smooth, so little is lost,
	// and the cost per sample does not grow with the window.
	mostParts = 24
	// A signal with more channels is first reduced to this many principal components.
	mostChannels = 6
	// The components are fitted to at most this many evenly spread vectors.
	mostFitted = 2000
)

// Windows returns a state per sample: the window of the given length centred on it, less the window's own mean
// in each channel, projected on the leading principal components of all windows. With a length of one period
// this opens a flat or tangled cycle into a loop, and removes a drifting baseline. Near the ends the signal is
// continued with that period.
func Windows(x signal.Signal, length, components int) signal.Signal {
	rate := x.Rate
	if x.Dim() > mostChannels {
		wide := x
		x = project(wide.Len(), wide.Dim(), mostChannels, func(i int, into []float64) { copy(into, wide.At(i)) })
	}
	length = max(1, min(length, x.Len()))
	parts, d := min(length, mostParts), x.Dim()
	sums := runningSums(x, length)
	states := project(x.Len(), parts*d, components, func(i int, into []float64) {
		window := sums[i*d:]
		for part := range parts {
			from, to := part*length/parts, (part+1)*length/parts
			for c := range d {
				mean := (window[length*d+c] - window[c]) / float64(length)
				into[part*d+c] = (window[to*d+c]-window[from*d+c])/float64(to-from) - mean
			}
		}
	})
	states.Rate = rate
	return states
}

// runningSums returns the running sum of each channel over the signal, continued by half a period at each end.
func runningSums(x signal.Signal, period int) []float64 {
	n, d := x.Len(), x.Dim()
	sums := make([]float64, (n+period+1)*d)
	for at := range n + period {
		i := at - period/2
		if i < 0 {
			i += period
		} else if i >= n {
			i -= period
		}
		for c, v := range x.At(max(0, min(i, n-1))) {
			sums[(at+1)*d+c] = sums[at*d+c] + (v - x.Values[c]) // an offset would swamp the sum's precision
		}
	}
	return sums
}

// project returns the coordinates of n vectors on their leading principal axes.
func project(n, size, components int, vector func(i int, into []float64)) signal.Signal {
	names := make([]string, components)
	for c := range names {
		names[c] = fmt.Sprintf("pc%d", c+1)
	}
	states := signal.New(n, names...)
	if n < 2 {
		return states
	}
	fitted := mat.NewDense(min(n, mostFitted), size, nil)
	for row := range min(n, mostFitted) {
		vector(dsp.Stratified(row, min(n, mostFitted), n), fitted.RawRowView(row))
	}
	axes := principalAxes(fitted, components)
	current := make([]float64, size)
	for i := range n {
		vector(i, current)
		for c, axis := range axes {
			states.At(i)[c] = floats.Dot(axis, current)
		}
	}
	return states
}

// principalAxes returns up to count axes of the rows, by falling variance.
func principalAxes(rows *mat.Dense, count int) [][]float64 {
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, rows, nil)
	var eigen mat.EigenSym
	if !eigen.Factorize(&covariance, true) {
		return nil
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	size := covariance.SymmetricDim()
	axes := make([][]float64, min(count, size))
	for c := range axes {
		axes[c] = mat.Col(nil, size-1-c, &vectors)
	}
	return axes
}
