// Package signal holds the uniformly sampled multichannel signal that data sets produce and methods consume.
package signal

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Signal is a sequence of samples taken at even intervals. Read without its order, it is a point cloud.
// Copies of a Signal share their values, as slices do.
type Signal struct {
	Channels []string  // one name per channel
	Rate     float64   // samples per second; 0 if unknown
	Values   []float64 // sample by sample: channel c of sample i is Values[i*Dim()+c]
}

// New returns a signal of n samples, all zero.
func New(n int, channels ...string) Signal {
	return Signal{Channels: channels, Values: make([]float64, n*len(channels))}
}

// Dim returns the number of channels.
func (s Signal) Dim() int { return len(s.Channels) }

// Len returns the number of samples.
func (s Signal) Len() int {
	if len(s.Channels) == 0 {
		return 0
	}
	return len(s.Values) / len(s.Channels)
}

// At returns sample i, sharing memory with s.
func (s Signal) At(i int) []float64 {
	d := len(s.Channels)
	return s.Values[i*d : (i+1)*d : (i+1)*d]
}

// Channel returns a copy of channel c.
func (s Signal) Channel(c int) []float64 {
	values := make([]float64, s.Len())
	for i := range values {
		values[i] = s.Values[i*s.Dim()+c]
	}
	return values
}

// SetChannel overwrites channel c with values, which must have one entry per sample.
func (s Signal) SetChannel(c int, values []float64) {
	for i, v := range values {
		s.Values[i*s.Dim()+c] = v
	}
}

// Slice returns the samples from index from up to but not including index to, sharing memory with s.
func (s Signal) Slice(from, to int) Signal {
	s.Values = s.Values[from*s.Dim() : to*s.Dim()]
	return s
}

// Select returns a copy of the given samples, in the given order. Its rate is unknown.
func (s Signal) Select(samples []int) Signal {
	selected := New(len(samples), s.Channels...)
	for i, sample := range samples {
		copy(selected.At(i), s.At(sample))
	}
	return selected
}

// Clone returns a copy that shares no memory with s.
func (s Signal) Clone() Signal {
	return Signal{Channels: slices.Clone(s.Channels), Rate: s.Rate, Values: slices.Clone(s.Values)}
}

// Check returns an error unless s has a channel, at least minSamples whole samples, and only finite values.
func (s Signal) Check(minSamples int) error {
	switch {
	case s.Dim() == 0:
		return errors.New("the signal has no channels")
	case len(s.Values)%s.Dim() != 0:
		return fmt.Errorf("%d values do not make whole samples of %d channels", len(s.Values), s.Dim())
	case s.Len() < minSamples:
		return fmt.Errorf("too few samples: the signal has %d, and at least %d are needed", s.Len(), minSamples)
	}
	for i, v := range s.Values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return fmt.Errorf("sample %d of channel %q is %v", i/s.Dim(), s.Channels[i%s.Dim()], v)
		}
	}
	return nil
}
