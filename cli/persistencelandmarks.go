package cli

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"flowtopo/methods"
	"flowtopo/methods/persistence"
)

// landmarkCount is the value of --landmarks: a number, or one of two words.
type landmarkCount int

const (
	autoLandmarks landmarkCount = iota
	noLandmarks
	leastLandmarks = 4 // fewer cannot enclose a hole
	// automaticShare is the exact limit over the number of landmarks above it. They then take a few seconds.
	automaticShare = 5
)

func (c *landmarkCount) Type() string { return "N" }

func (c *landmarkCount) String() string {
	switch *c {
	case autoLandmarks:
		return "auto"
	case noLandmarks:
		return "none"
	}
	return strconv.Itoa(int(*c))
}

func (c *landmarkCount) Set(text string) error {
	count, err := strconv.ParseInt(text, 0, 0)
	switch {
	case text == "auto":
		*c = autoLandmarks
	case text == "none":
		*c = noLandmarks
	case err != nil || count < leastLandmarks || count > persistence.MaxSourceVertices:
		return fmt.Errorf("it must be auto, none, or from %d to %d", leastLandmarks, persistence.MaxSourceVertices)
	default:
		*c = landmarkCount(count)
	}
	return nil
}

// subsample replaces the samples by landmarks, if the flags or their number call for that, and says so.
func (f *persistenceFlags) subsample(ctx context.Context, space methods.Space, in *filtered) error {
	count, limit, reason := int(f.landmarks), methods.ExactLimit(space), ""
	switch {
	// A matrix has no place to say that it is a subsample, so it is one only on request.
	case f.landmarks == autoLandmarks && in.total > limit && f.format != lowerDistance:
		count, reason = limit/automaticShare, fmt.Sprintf(", since the exact diagram stops at %d samples", limit)
	case f.landmarks < leastLandmarks || count >= in.total:
		return nil
	case count > limit:
		return persistence.CheckSize(count)
	}
	chosen, err := methods.ChooseLandmarks(ctx, space, count)
	if err != nil {
		return err
	}
	in.samples, in.bound, in.proved = chosen.Samples, chosen.Bound, chosen.Proved
	in.notes.Warn("this is a subsample%s: %d landmarks of %d samples, each of which is within a distance of %.4g of one",
		reason, len(in.samples), in.total, chosen.Cover)
	switch {
	case chosen.Proved:
		in.notes.Chose("bound", "%.4g, proved: no birth or death is further than that from the exact one", chosen.Bound)
	case math.IsNaN(chosen.Bound):
		in.notes.Warn("there is no bound on the error: this filtration's scales can depend on which samples are kept")
	default:
		in.notes.Chose("bound", "%.4g, an estimate of the most by which a birth or death is off; it is not proved", chosen.Bound)
	}
	return nil
}
