package diagram

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"flowtopo/methods"
	"flowtopo/methods/persistence"
)

// Landmarks is how many samples stand in for all: a number, or one of two words. It is a flag's value.
type Landmarks int

// AutoLandmarks takes some only above the exact limit, and NoLandmarks never.
const (
	AutoLandmarks Landmarks = iota
	NoLandmarks
)

const (
	leastLandmarks = 4 // fewer cannot enclose a hole
	// automaticShare is the exact limit over the number of landmarks above it. They then take a few seconds.
	automaticShare = 5
)

// IsNumber reports whether landmarks were asked for.
func (c *Landmarks) IsNumber() bool { return *c >= leastLandmarks }

// Type stands for the value in the help.
func (c *Landmarks) Type() string { return "N" }

func (c *Landmarks) String() string {
	switch *c {
	case AutoLandmarks:
		return "auto"
	case NoLandmarks:
		return "none"
	}
	return strconv.Itoa(int(*c))
}

// Set parses auto, none or a number.
func (c *Landmarks) Set(text string) error {
	count, err := strconv.ParseInt(text, 0, 0)
	switch {
	case text == "auto":
		*c = AutoLandmarks
	case text == "none":
		*c = NoLandmarks
	case err != nil || count < leastLandmarks || count > persistence.MaxSourceVertices:
		return fmt.Errorf("it must be auto, none, or from %d to %d", leastLandmarks, persistence.MaxSourceVertices)
	default:
		*c = Landmarks(count)
	}
	return nil
}

// subsample replaces the samples by landmarks, if they are asked for or the samples are too many, and says so.
func (in *Input) subsample(ctx context.Context, space methods.Space, landmarks Landmarks) error {
	count, limit, reason := int(landmarks), methods.ExactLimit(space), ""
	switch {
	case landmarks == AutoLandmarks && in.kept.Total > limit:
		count, reason = limit/automaticShare, fmt.Sprintf(", since the exact diagram stops at %d samples", limit)
	case !landmarks.IsNumber() || count >= in.kept.Total:
		return nil
	case count > limit:
		return persistence.CheckSize(count)
	}
	chosen, err := methods.ChooseLandmarks(ctx, space, count)
	if err != nil {
		return err
	}
	in.kept.Samples, in.kept.Bound, in.kept.Proved = chosen.Samples, chosen.Bound, chosen.Proved
	in.Notes.Warn("this is a subsample%s: %d landmarks of %d samples, each of which is within a distance of %.4g of one",
		reason, len(in.kept.Samples), in.kept.Total, chosen.Cover)
	switch {
	case chosen.Proved:
		in.Notes.Chose("bound", "%.4g, proved: no birth or death is further than that from the exact one", chosen.Bound)
	case math.IsNaN(chosen.Bound):
		in.Notes.Warn("there is no bound on the error: this filtration's scales can depend on which samples are kept")
	default:
		in.Notes.Chose("bound", "%.4g, an estimate of the most by which a birth or death is off; it is not proved", chosen.Bound)
	}
	return nil
}
