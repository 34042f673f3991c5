package cloud

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"flowtopo/methods/embedding"
	"flowtopo/methods/internal/dsp"
	"flowtopo/methods/internal/nearest"
	"flowtopo/signal"
)

const (
	components = 3
	// mostRawChannels is the most for which a sample's neighbours can outline an ellipsoid.
	mostRawChannels = 12
)

// candidate is one way to turn the signal into states.
type candidate struct {
	description string
	states      func() signal.Signal
}

// chooseEmbedding keeps the channels if they show one dominant loop, and else embeds them.
func (c *Cloud) chooseEmbedding(ctx context.Context) error {
	chosen, states, best := "none", c.Signal, trial{missed: math.Inf(1)}
	for i, candidate := range c.candidates() {
		next := candidate.states()
		result, err := c.try(ctx, next)
		if err != nil {
			return err
		}
		isRaw := i == 0 && c.rawCanShowLoop()
		if result.beats(best) && (result.dominant || !isRaw) {
			chosen, states, best = candidate.description, next, result
		}
		if best.settles() {
			break
		}
	}
	c.tried = best.loop
	c.notes.Chose("embedding", "%s", chosen)
	if !best.dominant && !c.cycle().Found {
		c.notes.NoLoop = "the signal has no cycle: it does not repeat, and its samples do not travel round a loop"
	}
	return c.use(states, states.Len())
}

// candidates lists the embeddings worth trying, the plainest first.
func (c *Cloud) candidates() (list []candidate) {
	x := c.Signal
	if c.rawCanShowLoop() {
		list = append(list, candidate{"none: the channels show one dominant loop", func() signal.Signal { return x }})
	}
	if !c.cycle().Found {
		return list
	}
	length := int(math.Round(c.cycle().Samples))
	windows := fmt.Sprintf("windows of %d samples on %d principal components", length, components)
	return append(list,
		candidate{windows, func() signal.Signal { return embedding.Windows(x, length, components) }},
		// Where a harmonic outweighs the fundamental, as with heel strikes, the plain windows wind several times
		// per cycle. A mean over half a period removes the even harmonics and weakens the others.
		candidate{"smoothed " + windows, func() signal.Signal {
			return embedding.Windows(dsp.MovingMean(x, func(int) int { return length / 2 }), length, components)
		}})
}

func (c *Cloud) rawCanShowLoop() bool {
	d := c.Signal.Dim()
	return 2 <= d && d <= mostRawChannels && (c.cycle().Found || flows(c.Signal))
}

// flows reports whether consecutive samples lie much closer together than samples in general.
func flows(x signal.Signal) bool {
	var step, variance float64
	for i := 1; i < x.Len(); i++ {
		step += nearest.SquaredDistance(x.At(i-1), x.At(i)) / float64(x.Len()-1)
	}
	for channel := range x.Dim() {
		variance += stat.PopVariance(x.Channel(channel), nil)
	}
	return step < variance
}
