package autotune

import (
	"context"
	"fmt"
	"math"

	"flowtopo/methods"
	"flowtopo/methods/embedding"
	"flowtopo/methods/internal/dsp"
	"flowtopo/methods/internal/nearest"
	"flowtopo/signal"
)

const (
	components = 3
	// mostRawChannels is the most for which a sample's neighbours can outline an ellipsoid.
	mostRawChannels = 12
	mostValues      = 1 << 27 // in a delay embedding: 1 GiB
)

// candidate is one way to turn the signal into states.
type candidate struct {
	description string
	raw         bool // the states are the channels themselves
	states      func() signal.Signal
}

// Embed returns the states that the options ask for, and records its choice in notes.
func (p Period) Embed(ctx context.Context, x signal.Signal, options methods.Cloud, notes *methods.Notes) (*Embedded, error) {
	if options.Embed == methods.AutoEmbedding {
		return p.chooseEmbedding(ctx, x, options, notes)
	}
	dim, delay := options.Embed.Dim, options.Embed.Delay
	complete := x.Len() - (dim-1)*delay
	switch {
	case dim < 1 || delay < 1:
		return nil, fmt.Errorf("embedding %d,%d: the dimension and the delay must be at least 1", dim, delay)
	case dim == 1:
		notes.Chose("embedding", "none")
		return p.embed(options, x, x.Len())
	case complete < LeastSamples:
		return nil, fmt.Errorf("too few samples: the signal has %d, and embedding %s needs at least %d",
			x.Len(), options.Embed, (dim-1)*delay+LeastSamples)
	case len(x.Values) > mostValues/dim:
		return nil, fmt.Errorf("embedding %s would hold more than %d values: choose a smaller dimension or fewer rows",
			options.Embed, mostValues)
	}
	notes.Chose("embedding", "dimension %d, delay %d", dim, delay)
	return p.embed(options, embedding.Delay(x, dim, delay), complete)
}

// chooseEmbedding keeps the channels if they show one dominant loop, and else embeds them.
func (p Period) chooseEmbedding(
	ctx context.Context, x signal.Signal, options methods.Cloud, notes *methods.Notes,
) (*Embedded, error) {
	chosen, best := "none", trial{missed: math.Inf(1)}
	for _, candidate := range p.candidates(x) {
		states := candidate.states()
		embedded, err := p.embed(options, states, states.Len())
		if err != nil {
			return nil, err
		}
		result, err := embedded.try(ctx)
		if err != nil {
			return nil, err
		}
		if result.beats(best) && (result.dominant || !candidate.raw) {
			chosen, best = candidate.description, result
		}
		if best.settles() {
			break
		}
	}
	notes.Chose("embedding", "%s", chosen)
	if !best.dominant && !p().Found {
		notes.NoLoop = "the signal has no cycle: it does not repeat, and its samples do not travel round a loop"
	}
	if best.Embedded == nil {
		return p.embed(options, x, x.Len())
	}
	return best.Embedded, nil
}

// candidates lists the embeddings worth trying, the plainest first.
func (p Period) candidates(x signal.Signal) (list []candidate) {
	cycle := p()
	if 2 <= x.Dim() && x.Dim() <= mostRawChannels && (cycle.Found || flows(x)) {
		list = append(list, candidate{"none: the channels show one dominant loop", true, func() signal.Signal { return x }})
	}
	if !cycle.Found {
		return list
	}
	length := int(math.Round(cycle.Samples))
	windows := fmt.Sprintf("windows of %d samples on %d principal components", length, components)
	return append(list,
		candidate{windows, false, func() signal.Signal { return embedding.Windows(x, length, components) }},
		// Where a harmonic outweighs the fundamental, as with heel strikes, the plain windows wind several times
		// per cycle. A mean over half a period removes the even harmonics and weakens the others.
		candidate{"smoothed " + windows, false, func() signal.Signal {
			return embedding.Windows(dsp.MovingMean(x, func(int) int { return length / 2 }), length, components)
		}})
}

// flows reports whether consecutive samples lie much closer together than samples in general.
func flows(x signal.Signal) bool {
	step := 0.0
	for i := 1; i < x.Len(); i++ {
		step += nearest.SquaredDistance(x.At(i-1), x.At(i)) / float64(x.Len()-1)
	}
	return step < dsp.TotalVariance(x)
}
